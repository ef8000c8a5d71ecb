//! Shared SPI, display-interface in both directions, and users' own ports.

use std::cell::RefCell;

#[cfg(feature = "async")]
use display_interface::AsyncWriteOnlyDataCommand;
use display_interface::DataFormat::{self, *};
use display_interface::{DisplayError, WriteOnlyDataCommand};
use embedded_hal::spi::SpiDevice;
use embedded_hal_bus::spi::RefCellDevice;
use embedded_hal_mock::eh1::delay::NoopDelay;
use st7920_lcd::bus::{
    ActiveHigh, BusyFlag, Interface, Parallel4, Parallel8, SerialDevice, TiedHigh,
};
use st7920_lcd::sim::{Failure, Reading, Rule, Simulator};
use st7920_lcd::{Error, Paced, Signal, St7920};

use crate::support::*;

#[test]
fn a_second_device_may_talk_between_any_two_bytes() {
    let sim = Simulator::serial().with_gate();
    let shared = RefCell::new(sim.spi(1_000_000));
    let mut card = RefCellDevice::new_no_delay(&shared, TiedHigh).unwrap();
    let display = RefCellDevice::new_no_delay(&shared, ActiveHigh(sim.pin(Signal::Cs))).unwrap();
    let mut lcd = St7920::new(SerialDevice::new(display, sim.delay(), 1_000_000));
    lcd.print(0, 2, "shared");
    while lcd.poll_flush(|| sim.now().as_micros() as u32).is_err() {
        card.write(&[0xFF, 0x51, 0xF8, 0x00, 0x10]).unwrap();
    }
    assert_eq!(sim.text(), ["", "", "shared", ""]);
    sim.assert_clean();
}

#[test]
fn behind_a_gate_a_second_display_on_the_same_lines_breaks_no_rule() {
    for (sim, broken) in [
        (Simulator::serial().with_gate(), vec![]),
        (Simulator::serial(), vec![Rule::ChipSelect]),
    ] {
        let shared = RefCell::new(sim.spi(1_000_000));
        let ours = RefCellDevice::new_no_delay(&shared, ActiveHigh(sim.pin(Signal::Cs))).unwrap();
        let other = RefCellDevice::new_no_delay(&shared, TiedHigh).unwrap();
        let mut ours = St7920::new(SerialDevice::new(ours, sim.delay(), 1_000_000));
        let mut other = St7920::new(SerialDevice::new(other, sim.delay(), 1_000_000));
        ours.print(0, 0, "ours");
        other.print(0, 0, "other");
        ours.flush().unwrap();
        other.flush().unwrap();
        assert_eq!(
            (sim.text()[0].as_str(), broken_rules(&sim)),
            ("ours", broken)
        );
    }
}

/// Hands each `DataFormat` to `send`, and returns the bytes that it stands for.
fn every_format(mut send: impl FnMut(DataFormat<'_>)) -> Vec<u8> {
    let long: Vec<u8> = (0..70).collect();
    send(U8(&long));
    send(U8(&[]));
    send(U8Iter(&mut [1, 2, 3].into_iter()));
    send(U16(&[0x0405]));
    send(U16BE(&mut [0x0607, 0x0809]));
    send(U16LE(&mut [0x0A0B]));
    send(U16BEIter(&mut [0x0C0D].into_iter()));
    send(U16LEIter(&mut [0x0E0F].into_iter()));
    [
        &long[..],
        &[1, 2, 3],
        &0x0405_u16.to_ne_bytes(),
        &[6, 7, 8, 9, 0x0B, 0x0A, 0x0C, 0x0D, 0x0F, 0x0E],
    ]
    .concat()
}

#[test]
#[cfg(feature = "async")]
fn every_data_format_arrives_in_pace() {
    for hz in [333_333, 2_000_000] {
        let sim = Simulator::serial();
        let mut paced = Paced::new(sim.serial_bus(hz));
        WriteOnlyDataCommand::send_commands(&mut paced, U16BE(&mut [0x3001, 0x0206])).unwrap();
        assert_eq!(traffic(&sim), instructions(&[0x30, 0x01, 0x02, 0x06]));

        let expected =
            every_format(|format| WriteOnlyDataCommand::send_data(&mut paced, format).unwrap());
        assert_eq!(traffic(&sim), data(&expected));
        every_format(|format| {
            embassy_futures::block_on(AsyncWriteOnlyDataCommand::send_data(&mut paced, format))
                .unwrap()
        });
        assert_eq!(traffic(&sim), data(&expected));
        sim.assert_clean();
    }
}

#[test]
#[cfg(feature = "async")]
fn an_iterator_ends_at_its_first_none() {
    let sim = Simulator::serial();
    let mut paced = Paced::new(sim.serial_bus(1_000_000));
    let text = || {
        b"Hi\0junk"
            .iter()
            .map_while(|&byte| (byte != 0).then_some(byte))
    };
    WriteOnlyDataCommand::send_data(&mut paced, U8Iter(&mut text())).unwrap();
    let mut words = [1, 0, 2]
        .into_iter()
        .map_while(|word| (word != 0).then_some(word));
    let sent = AsyncWriteOnlyDataCommand::send_data(&mut paced, U16BEIter(&mut words));
    embassy_futures::block_on(sent).unwrap();
    assert_eq!(traffic(&sim), data(b"Hi\0\x01"));
}

#[test]
fn a_paced_four_bit_bus_can_be_started_from_outside() {
    let sim = Simulator::parallel();
    let mut paced = Paced::new(sim.parallel4_bus());
    WriteOnlyDataCommand::send_commands(&mut paced, U8(&[0x33, 0x32, 0x20, 0x20, 0x01, 0x0C]))
        .unwrap();
    WriteOnlyDataCommand::send_data(&mut paced, U8(b"32")).unwrap();
    assert_eq!(sim.text()[0], "32");
    sim.assert_clean();
}

#[test]
fn a_paced_bus_names_the_source_of_an_error() {
    let sim = Simulator::serial();
    let mut paced = Paced::new(sim.serial_bus(1_000_000));
    WriteOnlyDataCommand::send_data(&mut paced, U8(b"a")).unwrap();
    sim.fail_call(0, Failure::NoEffect);
    assert!(matches!(
        WriteOnlyDataCommand::send_data(&mut paced, U8(b"a")),
        Err(DisplayError::CSError)
    ));
    sim.fail_call(1, Failure::NoEffect);
    assert!(matches!(
        WriteOnlyDataCommand::send_data(&mut paced, U8(b"a")),
        Err(DisplayError::BusWriteError)
    ));
}

#[test]
fn a_paced_bus_waits_for_clear_unless_it_is_sure_of_the_extended_set() {
    for (function, fails) in [(0x34, true), (0x36, false)] {
        let sim = Simulator::serial().with_reading(Reading::Strict);
        let mut paced = Paced::new(sim.serial_bus(1_000_000));
        let mut send = |bytes: &[u8]| WriteOnlyDataCommand::send_commands(&mut paced, U8(bytes));
        send(&[0x30]).unwrap();
        if fails {
            sim.fail_call(0, Failure::NoEffect);
        }
        assert_eq!(send(&[function]).is_err(), fails);
        send(&[0x01, 0x0C]).unwrap();
        sim.assert_clean();
    }
}

/// Records the length of each data call, and fails when told to.
#[derive(Default)]
struct Recorder {
    runs: Vec<usize>,
    broken: bool,
}

impl WriteOnlyDataCommand for Recorder {
    fn send_commands(&mut self, _: DataFormat<'_>) -> Result<(), DisplayError> {
        if self.broken {
            Err(DisplayError::DCError)
        } else {
            Ok(())
        }
    }

    fn send_data(&mut self, format: DataFormat<'_>) -> Result<(), DisplayError> {
        let U8(bytes) = format else {
            return Err(DisplayError::DataFormatNotImplemented);
        };
        self.runs.push(bytes.len());
        Ok(())
    }
}

#[test]
fn an_interface_gets_whole_runs_only_if_it_is_slow_enough() {
    for (byte_ns, run) in [(71_999, 1), (72_000, 32)] {
        let mut lcd =
            St7920::new(Interface::new(Recorder::default(), NoopDelay).with_byte_ns(byte_ns));
        lcd.init().unwrap();
        // The two spaces of start-up come first.
        assert_eq!(
            lcd.release().release().0.runs[2_usize.div_ceil(run)..],
            vec![run; 38 * 32 / run]
        );
    }
    let mut lcd = St7920::new(Interface::new(
        Recorder {
            broken: true,
            ..Recorder::default()
        },
        NoopDelay,
    ));
    assert!(matches!(
        lcd.init(),
        Err(Error::Interface(DisplayError::DCError))
    ));
}

#[test]
fn a_tuple_of_unlike_pins_is_a_port() {
    let sim = Simulator::parallel();
    let pin = |line| sim.pin(line);
    let twice_inverted = ActiveHigh(ActiveHigh(pin(Signal::Db3)));
    let pins = (
        pin(Signal::Db0),
        pin(Signal::Db1),
        pin(Signal::Db2),
        twice_inverted,
        pin(Signal::Db4),
        pin(Signal::Db5),
        pin(Signal::Db6),
        pin(Signal::Db7),
    );
    let mut lcd = St7920::new(Parallel8::new(
        pin(Signal::Rs),
        pin(Signal::E),
        pins,
        sim.delay(),
    ));
    lcd.print(0, 0, "any pins");
    lcd.flush().unwrap();
    assert_eq!(sim.text()[0], "any pins");
    sim.assert_clean();
}

#[test]
#[cfg(feature = "async")]
fn a_bus_and_its_port_can_be_borrowed() {
    let sim = Simulator::parallel();
    let (mut port, pin) = (sim.port(), |signal| sim.pin(signal));
    let mut bus = Parallel4::new(pin(Signal::Rs), pin(Signal::E), &mut port, sim.delay())
        .with_rw(pin(Signal::Rw));
    let mut lcd = St7920::new(BusyFlag::new(&mut bus, 100));
    lcd.print(0, 0, "blocking");
    lcd.flush().unwrap();
    assert_eq!(sim.text()[0], "blocking");

    let mut lcd = St7920::new(&mut bus);
    lcd.print(0, 0, "async");
    embassy_futures::block_on(lcd.flush_async()).unwrap();
    assert_eq!(sim.text()[0], "async");
    sim.assert_clean();
}
