//! Bytes and pin moves, written out from the datasheet and checked by embedded-hal-mock.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_hal_mock::eh1::MockError;
use embedded_hal_mock::eh1::delay::{CheckedDelay, NoopDelay, Transaction as Wait};
use embedded_hal_mock::eh1::digital::{Mock as Pin, State, Transaction as Move};
use embedded_hal_mock::eh1::spi::{Mock as Spi, Transaction};
use st7920_lcd::bus::Register::{Data, Instruction};
use st7920_lcd::bus::{BitBang, Bus, Parallel4, Parallel8, Serial, TiedHigh};
use st7920_lcd::{Error, Pulses, Signal, St7920, Timing};

use crate::support::*;

const PULSES: &Pulses = &Pulses::DATASHEET;

/// A pin that expects these levels, written as `H` and `L`.
fn pin(levels: &str) -> Pin {
    let moves: Vec<_> = levels
        .chars()
        .filter(|c| *c != ' ')
        .map(|c| Move::set(if c == 'H' { State::High } else { State::Low }))
        .collect();
    Pin::new(&moves)
}

fn waits(ns: &[u32]) -> CheckedDelay {
    CheckedDelay::new(&ns.iter().map(|&ns| Wait::delay_ns(ns)).collect::<Vec<_>>())
}

/// Page 26: `11111 RW RS 0`, then `DDDD0000` for each nibble.
fn framed(sync: u8, bytes: &[u8]) -> [Transaction<u8>; 2] {
    let frames = bytes
        .iter()
        .flat_map(|byte| [sync, byte / 16 * 16, byte % 16 * 16])
        .collect();
    [Transaction::write_vec(frames), Transaction::flush()]
}

/// The start-up flowchart of page 34, preceded by the function sets that resynchronise the chip. Two
/// spaces are written after the last byte, to end any half-sent graphics address.
const START_UP: [u8; 9] = [0x30, 0x30, 0x30, 0x30, 0x30, 0x08, 0x01, 0x06, 0x80];
const MODES: [u8; 6] = [0x02, 0x34, 0x36, 0x36, 0x03, 0x40];

/// Returns every SPI call of a start-up with a blank image, at a clock slow enough to pace the chip.
fn start_up() -> Vec<Transaction<u8>> {
    let mut calls = vec![Transaction::flush()];
    calls.extend(START_UP.iter().flat_map(|&byte| framed(0xF8, &[byte])));
    calls.extend(framed(0xFA, b"  "));
    calls.extend(MODES.iter().flat_map(|&byte| framed(0xF8, &[byte])));
    for y in 0..32 {
        calls.extend([framed(0xF8, &[0x80 + y, 0x80]), framed(0xFA, &[0; 32])].concat());
    }
    calls.extend([framed(0xF8, &[0x02]), framed(0xF8, &[0x32])].concat());
    for (address, fill) in [
        (0x40, 0),
        (0x50, 0),
        (0x60, 0),
        (0x70, 0),
        (0x80, b' '),
        (0x90, b' '),
    ] {
        calls.extend([framed(0xF8, &[address]), framed(0xFA, &[fill; 32])].concat());
    }
    calls.extend(framed(0xF8, &[0x0C]));
    calls.push(Transaction::flush());
    calls
}

/// Pixel (17, 33) is on the folded half: Y 1, X 8 + 1, second bit from the left.
fn one_pixel() -> Vec<Transaction<u8>> {
    let write = |bytes: &[u8]| [Transaction::write_vec(bytes.to_vec()), Transaction::flush()];
    let set = write(&[0xF8, 0x30, 0x60]);
    let address = write(&[0xF8, 0x80, 0x10, 0xF8, 0x80, 0x90]);
    let word = write(&[0xFA, 0x40, 0x00, 0xFA, 0x00, 0x00]);
    [&set[..], &address, &word, &[Transaction::flush()]].concat()
}

#[test]
fn serial_start_up_and_one_pixel() {
    let mut spi = Spi::new(&[start_up(), one_pixel()].concat());
    let mut cs = pin("L HL HL");
    let mut lcd = St7920::new(Serial::new(spi.clone(), cs.clone(), NoopDelay, 289_156));
    lcd.init().unwrap();
    Pixel(Point::new(17, 33), BinaryColor::On)
        .draw(&mut lcd)
        .unwrap();
    lcd.flush().unwrap();
    // The mocks would panic at any further call.
    lcd.flush().unwrap();
    spi.done();
    cs.done();
}

#[test]
#[cfg(feature = "async")]
fn async_makes_the_same_spi_calls_with_one_write_to_a_run() {
    let mut spi = Spi::new(&[start_up(), one_pixel()].concat());
    let mut lcd = St7920::new(Serial::new(
        spi.clone(),
        TiedHigh,
        NoopDelay,
        Timing::DATASHEET.spi_hz(),
    ));
    embassy_futures::block_on(lcd.init_async()).unwrap();
    Pixel(Point::new(17, 33), BinaryColor::On)
        .draw(&mut lcd)
        .unwrap();
    embassy_futures::block_on(lcd.flush_async()).unwrap();
    spi.done();
}

#[test]
fn four_bit_start_up_and_its_waits() {
    let mut rig = Rig::new(Wiring::Parallel4);
    rig.lcd.init().unwrap();
    let log = rig.sim.take_log();
    // The pull-ups fill in the low half of the first four pulses.
    let bytes: Vec<u8> = log.iter().take(19).map(|event| event.byte).collect();
    assert_eq!(
        bytes,
        [
            0x3F, 0x3F, 0x3F, 0x2F, 0x20, 0x20, 0x08, 0x01, 0x28, 0x06, 0x80, 0x20, 0x20, 0x02,
            0x24, 0x26, 0x26, 0x03, 0x40
        ]
    );

    let after = |index: usize| (log[index + 1].time - log[index].time).as_micros();
    assert!(log[0].time.as_millis() > 40);
    assert!((1..7).all(|index| after(index) > 100));
    assert!(after(7) > 11_490, "CLEAR");
    assert!(
        after(0) > 5_290 && after(13) > 5_290,
        "HOME, as the module sheets list it, with the slowest oscillator"
    );
}

#[test]
fn eight_bit_pin_moves() {
    // 0xA5 as data, then 0x0C as an instruction.
    let data = ["HL", "LL", "HH", "LH", "LL", "HL", "LL", "HL"].map(pin);
    // Each change of E or RS is held for 2 us. After the last byte, that hold is merged into the wait
    // for the chip.
    let delay = waits(&[&[2_000; 6][..], &[72_000]].concat());
    let mut bus = Parallel8::new(pin("HL"), pin("L HL HL"), data, delay).with_rw(pin("L"));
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
    let data = (pin("LL"), pin("HL"), pin("LH"), pin("HL"));
    let mut bus = Parallel4::new(pin("H"), pin("L HL HL"), data, NoopDelay);
    bus.write(Data, &[0xA4], PULSES).unwrap();

    let (rs, e, (d4, d5, d6, d7), ..) = bus.release();
    [rs, e, d4, d5, d6, d7].iter_mut().for_each(Pin::done);
}

#[test]
fn bit_banged_pin_moves() {
    let sclk = pin(&("LH".repeat(24) + "L"));
    let sid = pin("HHHHHLHL HLHLLLLL LHLHLLLL");
    let delay = waits(&[300; 48]);
    let mut bus = BitBang::new(sclk, sid, pin("HL"), delay);
    bus.write(Data, &[0xA5], PULSES).unwrap();
    bus.idle(PULSES).unwrap();

    let (sclk, sid, cs, mut delay) = bus.release();
    [sclk, sid, cs].iter_mut().for_each(Pin::done);
    delay.done();
}

#[test]
fn reset_is_low_through_the_wait_for_power() {
    let mut spi = Spi::new(&[Transaction::flush()]);
    let mut rst = pin("LH");
    let mut delay = waits(&[50_000_000]);
    St7920::new(Serial::new(spi.clone(), TiedHigh, delay.clone(), 1_000_000))
        .reset(&mut rst)
        .unwrap();
    spi.done();
    rst.done();
    delay.done();
}

#[test]
fn an_impossible_clock_is_an_error_and_moves_no_pin() {
    for hz in [0, 2_500_001, u32::MAX] {
        let mut spi = Spi::new(&[]);
        let mut cs = pin("");
        let mut lcd = St7920::new(Serial::new(spi.clone(), cs.clone(), NoopDelay, hz));
        assert_eq!(lcd.init(), Err(Error::SpiClock));
        assert_eq!(lcd.poll_flush(|| 0), Err(nb::Error::Other(Error::SpiClock)));
        #[cfg(feature = "async")]
        assert_eq!(
            embassy_futures::block_on(lcd.flush_async()),
            Err(Error::SpiClock)
        );
        spi.done();
        cs.done();
        assert!(
            Rig::new(Wiring::Device(hz))
                .lcd
                .init()
                .unwrap_err()
                .contains("at most 2.5 MHz")
        );
    }
}

#[test]
fn an_error_names_its_pin_and_keeps_its_cause() {
    let cause = MockError::Io(std::io::ErrorKind::TimedOut);
    let broken = Pin::new(&[Move::set(State::Low).with_error(cause.clone())]);
    let mut bus = Parallel4::new(
        pin("L"),
        pin("L"),
        [pin("L"), broken, pin(""), pin("")],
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
fn timing_values() {
    assert_eq!(Timing::default(), Timing::DATASHEET);
    assert_eq!(
        [Timing::DATASHEET, Timing::FAST, Timing::SLOW].map(|timing| timing.spi_hz()),
        [289_156, 1_200_000, 144_578]
    );
    assert_eq!(Timing::DATASHEET.with_pace_us(0, 0).spi_hz(), 2_500_000);
    assert_eq!(
        Timing::DATASHEET.with_pace_us(30, 5),
        Timing::DATASHEET.with_pace_us(30, 30)
    );
}

#[test]
fn extreme_timings_work() {
    let longest = PULSES
        .with_setup_ns(u16::MAX)
        .with_enable_ns(u16::MAX, u16::MAX)
        .with_clock_phase_ns(u16::MAX);
    let timing = Timing::DATASHEET
        .with_pace_us(u16::MAX, u16::MAX)
        .with_clear_us(u16::MAX)
        .with_power_on_ms(u16::MAX);
    for timing in [timing, Timing::DATASHEET.with_pulses(longest)] {
        for wiring in [
            Wiring::Serial(1),
            Wiring::SERIAL,
            Wiring::BitBang,
            Wiring::Parallel4,
        ] {
            Rig::new(wiring)
                .map(|lcd| lcd.with_timing(timing))
                .furnished()
                .show();
        }
    }
}
