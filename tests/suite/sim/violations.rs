//! Each test breaks a rule of the datasheet on purpose, and checks that the simulator reports it.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{MODE_1, MODE_3};
use st7920_lcd::bus::Register::{Data, Instruction};
use st7920_lcd::bus::{Bus, Parallel8, ReadPort, Serial};
use st7920_lcd::sim::Simulator;
use st7920_lcd::sim::ViolationKind::*;
use st7920_lcd::{Pulses, Signal, St7920, Timing};

use super::{powered, write};
use crate::support::*;

#[test]
fn a_byte_that_comes_while_busy_is_lost_and_explained() {
    let sim = powered(Simulator::serial());
    sim.serial_bus(1_000_000)
        .write(Data, b"abcde", &Pulses::DATASHEET)
        .unwrap();
    assert_eq!(traffic(&sim), data(b"ae"));
    let violations = sim.take_violations();
    assert_eq!(violations.len(), 3);
    assert_eq!(
        violations[0].to_string(),
        "at 41.0475ms: a byte was lost: it came 59µs too fast, with the chip still busy"
    );
}

#[test]
#[should_panic(expected = "only just been powered")]
fn assert_clean_fails_on_a_byte_before_power_is_up() {
    let sim = Simulator::serial();
    write(&mut sim.serial_bus(1_000_000), Instruction, &[0x30]);
    sim.assert_clean();
}

#[test]
fn clear_keeps_the_chip_busy_for_longer() {
    let mut rig =
        Rig::new(Wiring::SERIAL).map(|lcd| lcd.with_timing(Timing::DATASHEET.with_clear_us(1_400)));
    rig.lcd.init().unwrap();
    assert!(violation_kinds(&rig.sim).contains(&Clearing));
}

#[test]
fn on_four_bits_the_pace_runs_to_the_first_nibble() {
    for (wait_us, taken) in [(79, &b"ab"[..]), (78, b"a")] {
        let sim = powered(Simulator::parallel());
        let mut bus = sim.parallel4_bus();
        bus.write_nibble(0x02, &Pulses::DATASHEET).unwrap();
        bus.delay_us(100);
        sim.take_log();
        // A nibble takes 4 us, so the second byte ends in time either way.
        bus.write_spaced(Data, b"ab", wait_us, &Pulses::DATASHEET)
            .unwrap();
        assert_eq!(traffic(&sim), data(taken));
        assert_eq!(violation_kinds(&sim), &[Busy][..2 - taken.len()]);
    }
}

/// Runs a script of space-separated steps: a pin change such as `E+` or `E-`, a wait in
/// nanoseconds, or `read`.
fn move_pins(sim: &Simulator, script: &str) {
    use Signal::*;
    for word in script.split(' ') {
        let (name, sign) = word.split_at(word.len() - 1);
        let mut lines = [Cs, Sid, Sclk, Rs, Rw, E, Db7].into_iter();
        match lines.find(|line| line.to_string() == name) {
            Some(line) => sim.pin(line).set_state((sign == "+").into()).unwrap(),
            None if word == "read" => drop(ReadPort::<8>::read(&mut sim.port())),
            None => sim.delay().delay_ns(word.parse().unwrap()),
        }
    }
}

#[test]
fn each_short_pulse_is_reported() {
    // In each script, `_` stands for the wait under test, and `least` is its datasheet minimum.
    for (script, least, kind, what) in [
        ("RS- 99 E+ _ E-", 160, ShortPulse(Signal::E), "the E pulse"),
        (
            "RS- 99 E+ 500 E- _ E+",
            1_300,
            ShortPulse(Signal::E),
            "the E cycle",
        ),
        ("RS- _ E+", 10, ShortSetup, "the RS and R/W setup time"),
        (
            "RS- 99 E+ 500 DB7- _ E-",
            40,
            ShortSetup,
            "the data setup time",
        ),
        (
            "RS- 99 E+ 500 E- _ DB7-",
            20,
            ShortHold,
            "the hold time after E",
        ),
        (
            "RS- R/W+ 99 E+ _ E-",
            320,
            ShortPulse(Signal::E),
            "the E pulse of a read",
        ),
        (
            "RS- R/W+ 99 E+ _ read",
            260,
            ShortSetup,
            "the wait for read data",
        ),
        (
            "CS+ 99 SCLK+ _ SCLK-",
            200,
            ShortPulse(Signal::Sclk),
            "a phase of SCLK",
        ),
        ("CS+ 99 SCLK+ _ SID+", 40, ShortHold, "the SID hold time"),
        ("CS+ 99 SID+ _ SCLK+", 40, ShortSetup, "the SID setup time"),
        ("CS+ _ SCLK+", 60, ShortSetup, "the CS setup time"),
        ("CS+ 99 SCLK+ _ CS-", 60, ShortHold, "the CS hold time"),
    ] {
        let [short, enough] = [least - 1, least].map(|ns: u32| {
            let wiring = if script.starts_with("CS") {
                Wiring::BitBang
            } else {
                Wiring::Parallel8
            };
            let sim = powered(wiring.simulator());
            move_pins(&sim, &script.replace('_', &ns.to_string()));
            sim.take_violations()
        });
        assert_eq!(
            (short.len(), short[0].kind, enough),
            (1, kind, vec![]),
            "{what}"
        );
        assert!(
            short[0].explanation.starts_with(&format!("{what} was")),
            "{what}"
        );
    }
}

#[test]
fn a_short_reset_is_reported() {
    let sim = Simulator::serial();
    let mut rst = sim.pin(Signal::Rst);
    rst.set_low().unwrap();
    sim.delay().delay_us(9);
    rst.set_high().unwrap();
    assert_eq!(violation_kinds(&sim), [ShortPulse(Signal::Rst)]);
}

#[test]
fn spi_mode_3_works_and_mode_1_does_not() {
    for (mode, expected) in [(MODE_3, vec![]), (MODE_1, vec![ShortSetup])] {
        let sim = Simulator::serial();
        let mut lcd = St7920::new(Serial::new(
            sim.spi(2_500_000).with_mode(mode),
            sim.pin(Signal::Cs),
            sim.delay(),
            2_500_000,
        ));
        lcd.print(0, 0, "mode");
        lcd.flush().unwrap();
        assert_eq!(violation_kinds(&sim), expected);
        assert!(mode == MODE_1 || sim.text()[0] == "mode");
    }
}

#[test]
fn the_wrong_interface_mode_is_reported() {
    for (sim, wiring) in [
        (Simulator::parallel(), Wiring::SERIAL),
        (Simulator::serial(), Wiring::Parallel8),
    ] {
        St7920::new(wiring.bus(&sim)).init().unwrap();
        assert_eq!(
            (violation_kinds(&sim), traffic(&sim)),
            (vec![WrongBus], vec![])
        );
    }
    let sim = powered(Simulator::parallel());
    write(&mut sim.parallel4_bus(), Data, b"A");
    assert!(violation_kinds(&sim).contains(&WrongWidth));

    let sim = powered(Simulator::parallel());
    let mut bus = sim.parallel8_bus();
    write(&mut bus, Instruction, &[0x20]);
    write(&mut bus, Data, b"A");
    assert_eq!(violation_kinds(&sim), [WrongWidth]);
}

#[test]
fn rw_left_high_is_contention() {
    let sim = powered(Simulator::parallel());
    let _forgotten = sim.pin(Signal::Rw);
    write(
        &mut Parallel8::new(
            sim.pin(Signal::Rs),
            sim.pin(Signal::E),
            sim.port(),
            sim.delay(),
        ),
        Instruction,
        &[0x30],
    );
    assert_eq!(violation_kinds(&sim), [Contention]);
    assert_eq!(ReadPort::<8>::read(&mut sim.port()), Ok(0x30));
}

#[test]
fn an_instruction_in_the_wrong_mode_is_reported() {
    for bytes in [
        &[0x34, 0x08][..],
        &[0x34, 0x40],
        &[0x34, 0x03, 0x30, 0x40],
        &[0x34, 0x80, 0x80, 0x80],
        &[0x34, 0x10],
        &[0x00],
    ] {
        let sim = powered(Simulator::serial());
        write(&mut sim.serial_bus(1_000_000), Instruction, bytes);
        let kind = if bytes == [0x34, 0x08] {
            ExtendedDisplayControl
        } else {
            IgnoredInstruction
        };
        assert_eq!(violation_kinds(&sim), [kind], "{bytes:02X?}");
    }
}

#[test]
fn by_default_a_pace_of_82_us_is_too_fast() {
    let sim = Simulator::serial();
    let timing = st7920_lcd::Timing::DATASHEET.with_pace_us(82, 82);
    St7920::new(sim.serial_bus(1_000_000))
        .with_timing(timing)
        .init()
        .unwrap();
    assert!(sim.take_violations().len() > 500);
}
