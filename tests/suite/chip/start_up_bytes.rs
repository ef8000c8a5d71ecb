//! The bytes and waits of start-up, written out from the datasheet.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::spi::{Mock as Spi, Transaction};
use st7920_lcd::bus::{Serial, TiedHigh};
use st7920_lcd::{St7920, Timing};

use crate::support::*;

/// Page 26: `11111 RW RS 0`, then `DDDD0000` for each nibble.
fn framed(sync: u8, bytes: &[u8]) -> [Transaction<u8>; 2] {
    let frames = bytes
        .iter()
        .flat_map(|byte| [sync, byte / 16 * 16, byte % 16 * 16])
        .collect();
    [Transaction::write_vec(frames), Transaction::flush()]
}

/// The start-up flowchart of page 34, preceded by the function sets that resynchronise the chip.
/// Two spaces are written after the last byte, to end any half-sent graphics address.
const START_UP: [u8; 9] = [0x30, 0x30, 0x30, 0x30, 0x30, 0x08, 0x01, 0x06, 0x80];

const MODES: [u8; 6] = [0x02, 0x34, 0x36, 0x36, 0x03, 0x40];

/// Returns every SPI call of a start-up with a blank image, at a clock slow enough to pace the
/// chip.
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
    let mut cs = mock_pin("L HL HL");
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
