//! Shared SPI, display-interface, and users' own ports.

use std::cell::RefCell;

use display_interface::DataFormat::{self, *};
use display_interface::{DisplayError, WriteOnlyDataCommand};
use embedded_hal::spi::SpiDevice;
use embedded_hal_bus::spi::RefCellDevice;
use embedded_hal_mock::eh1::delay::NoopDelay;
use st7920_lcd::bus::{
    ActiveHigh, BusyFlag, Interface, Parallel4, Parallel8, SerialDevice, TiedHigh,
};
use st7920_lcd::sim::{Failure, Simulator, ViolationKind};
use st7920_lcd::{Error, Signal, St7920};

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
        (Simulator::serial(), vec![ViolationKind::Deselected]),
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
            (sim.text()[0].as_str(), violation_kinds(&sim)),
            ("ours", broken)
        );
    }
}

#[test]
fn an_interface_that_refuses_empty_writes_recovers_from_an_error() {
    for how in Flush::ALL {
        let mut rig = Rig::new(Wiring::Interface).started();
        rig.toggle(0, 0);
        rig.sim.fail_call(0, Failure::NoEffect);
        rig.flush(how).unwrap_err();
        rig.show_by(how);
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
    for (byte_us, run) in [(82, 1), (83, 32)] {
        let mut lcd =
            St7920::new(Interface::new(Recorder::default(), NoopDelay).with_byte_us(byte_us));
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
    let mut port = sim.port();
    let pin = |signal| sim.pin(signal);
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
