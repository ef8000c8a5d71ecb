//! The parallel buses: their pin moves, errors and ports.

use embedded_hal_mock::eh1::MockError;
use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::digital::{Mock as Pin, State, Transaction as Move};
use st7920_lcd::bus::Register::{Data, Instruction};
use st7920_lcd::bus::{ActiveHigh, Bus, BusyFlag, Parallel4, Parallel8};
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Error, Signal, St7920};

use crate::support::*;

#[test]
fn eight_bit_pin_moves() {
    // 0xA5 as data, then 0x0C as an instruction.
    let data = ["HL", "LL", "HH", "LH", "LL", "HL", "LL", "HL"].map(mock_pin);
    // Each change of E or RS is held for 2 us. After the last byte, that hold is merged into the
    // wait for the chip.
    let delay = mock_delay(&[&[2_000; 6][..], &[72_000]].concat());
    let mut bus =
        Parallel8::new(mock_pin("HL"), mock_pin("L HL HL"), data, delay).with_rw(mock_pin("L"));
    bus.write(Data, &[0xA5], PULSES).unwrap();
    bus.write(Instruction, &[0x0C], PULSES).unwrap();
    bus.delay_us(70);

    let (rs, e, data, mut delay, rw) = bus.release();
    [rs, e, rw]
        .into_iter()
        .chain(data)
        .for_each(|mut pin| pin.done());
    delay.done();
}

#[test]
fn four_bit_pin_moves_with_the_high_nibble_first() {
    // 0xA4: 1010 and then 0100, on DB7 to DB4.
    let data = (
        mock_pin("LL"),
        mock_pin("HL"),
        mock_pin("LH"),
        mock_pin("HL"),
    );
    let mut bus = Parallel4::new(mock_pin("H"), mock_pin("L HL HL"), data, NoopDelay);
    bus.write(Data, &[0xA4], PULSES).unwrap();

    let (rs, e, (d4, d5, d6, d7), ..) = bus.release();
    [rs, e, d4, d5, d6, d7].iter_mut().for_each(Pin::done);
}

#[test]
fn an_error_names_its_pin_and_keeps_its_cause() {
    let cause = MockError::Io(std::io::ErrorKind::TimedOut);
    let broken = Pin::new(&[Move::set(State::Low).with_error(cause.clone())]);
    let mut bus = Parallel4::new(
        mock_pin("L"),
        mock_pin("L"),
        [mock_pin("L"), broken, mock_pin(""), mock_pin("")],
        NoopDelay,
    );
    let Err(Error::Port(error)) = bus.write(Instruction, &[0], PULSES) else {
        panic!("not the port's error")
    };
    assert_eq!((error.signal, &error.cause), (Signal::Db5, &cause));
    let error: &dyn std::error::Error = &error;
    assert_eq!(error.to_string(), "the DB5 pin failed: Io(TimedOut)");

    let (rs, e, data, ..) = bus.release();
    [rs, e]
        .into_iter()
        .chain(data)
        .for_each(|mut pin| pin.done());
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
