//! Captures of the two wires of an I2C backpack.

use std::convert::Infallible;

use embedded_hal::i2c::{self, I2c, Operation};
use st7920_lcd::bus::Pcf8574;

use super::*;

/// I2C at 100 kHz, on which every device but `absent` answers.
struct ProbedI2c {
    time: Analyser,
    scl: Probe,
    sda: Probe,
    absent: u8,
}

impl ProbedI2c {
    fn set(&mut self, levels: &[(bool, bool)]) {
        for &(scl, sda) in levels {
            let Ok(()) = self.scl.set_state(scl.into());
            let Ok(()) = self.sda.set_state(sda.into());
            self.time.delay_us(5);
        }
    }

    fn byte(&mut self, byte: u8, is_refused: bool) {
        for bit in (0..8)
            .map(|bit| (byte << bit) & 0x80 != 0)
            .chain([is_refused])
        {
            self.set(&[(false, bit), (true, bit)]);
        }
    }

    fn transfer(&mut self, address: u8, operation: &mut Operation<'_>) {
        let is_refused = address == self.absent;
        self.set(&[(true, true), (true, false)]);
        self.byte(
            2 * address + u8::from(matches!(operation, Operation::Read(_))),
            is_refused,
        );
        match operation {
            Operation::Write(bytes) => bytes.iter().for_each(|&byte| self.byte(byte, is_refused)),
            // The byte read would pulse E if replay mistook it for a write.
            Operation::Read(bytes) => {
                bytes.fill(0x0C);
                self.byte(0x0C, true);
            }
        }
        self.set(&[(false, false), (true, false), (true, true)]);
    }
}

impl i2c::ErrorType for ProbedI2c {
    type Error = Infallible;
}

/// After each transfer, an OLED gets some bytes too.
impl I2c for ProbedI2c {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Infallible> {
        operations
            .iter_mut()
            .for_each(|operation| self.transfer(address, operation));
        self.transfer(
            0x3C,
            &mut Operation::Write(&[0x40, 0x7C, 0x12, 0x11, 0x12, 0x7C, 0x00, 0x7F]),
        );
        Ok(())
    }
}

/// Wires a backpack at `address` to a bus on which the device at `absent` does not answer.
pub fn backpack(analyser: &Analyser, address: u8, absent: u8) -> impl Bus + use<> {
    let i2c = ProbedI2c {
        time: analyser.clone(),
        scl: analyser.pin("SCL"),
        sda: analyser.pin("SDA"),
        absent,
    };
    Pcf8574::new(i2c, address, analyser.clone(), 100_000)
}

fn record_backpack(address: u8, absent: u8) -> (Analyser, u64) {
    record(Timing::DATASHEET, |analyser| {
        backpack(analyser, address, absent)
    })
}

#[test]
fn a_backpack_is_decoded_among_other_devices_from_any_start() {
    for address in [0x27, 0x3F] {
        let (analyser, started) = record_backpack(address, 0);
        for from in [0, started, started - 333_000] {
            assert_shows_without_fault(
                &replay(analyser.sample(RATES[1], from).vcd(), &[]),
                &picture(),
            );
        }
        let unnamed = analyser
            .sample(RATES[1], started)
            .csv()
            .replace("SCL,SDA", "D0,D1");
        let report = report(unnamed, &["--map", "scl=D0,sda=D1"]);
        assert!(report.starts_with(&format!(
            "Bus: 4-bit, through an I2C backpack at {address:#04X}"
        )));
        assert!(report.contains("|  Replay|"));
    }
}

#[test]
fn two_wires_with_no_backpack_are_explained() {
    let unanswered = refusal(record_backpack(0x27, 0x27).0.sample(RATES[1], 0).vcd());
    assert!(
        unanswered.ends_with("0x27 took no byte, 0x3C got no pulses of E on P2"),
        "{unanswered}"
    );

    let serial = short_capture().csv().replace("SCLK,MOSI", "SCL,SDA");
    assert!(refusal(&serial).ends_with("add --map sclk=SCL,sid=SDA"));
    assert_hi(&serial, &["--map", "sclk=SCL,sid=SDA"]);
}
