//! The I2C backpack. The tests of every bus run on it too.

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_hal::digital::PinState;
use embedded_hal::i2c::{ErrorKind, I2c, NoAcknowledgeSource};
use embedded_hal_mock::eh1::{delay::NoopDelay, i2c};
use st7920_lcd::bus::Pcf8574;
use st7920_lcd::sim::{Rule, Simulator};
use st7920_lcd::{Error, St7920};

use crate::support::*;

#[test]
fn a_frame_takes_under_460_ms_at_100_khz_and_160_at_400_and_any_clock_keeps_the_pace() {
    for (hz, limit_ms) in [
        (100_000, 460),
        (250_000, 180),
        (400_000, 160),
        (1_000_000, 125),
    ] {
        for how in [Flush::Blocking, Flush::Async] {
            let mut rig = Rig::new(Wiring::Backpack(hz)).started();
            rig.act(Action::Clear(On));
            let start = rig.sim.now();
            rig.show_by(how);
            let time = rig.sim.now() - start;
            println!("{hz} Hz, {how:?}: {time:?}");
            assert!(time <= Duration::from_millis(limit_ms));
        }
    }
}

#[test]
fn a_run_is_one_write_that_sets_rs_first_and_keeps_the_backlight() {
    let sim = Simulator::parallel();
    let backpack = Backpack::new(&sim, 100_000);
    let writes = backpack.writes.clone();
    let take = || std::mem::take(&mut *writes.lock().unwrap());
    let mut lcd = St7920::new(Pcf8574::new(
        backpack,
        Backpack::ADDRESS,
        sim.delay(),
        100_000,
    ));
    lcd.init().unwrap();
    assert_eq!(take()[..2], [&[0xFB, 0x08][..], &[0x08, 0x3C, 0x38]]);

    lcd.print(0, 1, "Hi");
    lcd.flush().unwrap();
    let data = [0x09, 0x4D, 0x49, 0x8D, 0x89, 0x6D, 0x69, 0x9D, 0x99];
    assert_eq!(take(), [&[0x08, 0x9C, 0x98, 0x0C, 0x08][..], &data]);

    lcd.set_backlight(PinState::Low);
    lcd.flush().unwrap();
    lcd.flush().unwrap();
    assert_eq!(take(), [[0x91, 0x00]]);
    lcd.print(0, 1, "Ho");
    lcd.flush().unwrap();
    assert!(take().concat().iter().all(|level| level & 0x08 == 0));
    assert_eq!(sim.text()[1], "Ho");
    sim.assert_clean();
}

#[test]
fn the_simulator_notices_rs_that_comes_with_e() {
    let sim = Simulator::parallel();
    let mut backpack = Backpack::new(&sim, 100_000);
    backpack.write(Backpack::ADDRESS, &[0xFB, 0x00]).unwrap();
    sim.advance(Duration::from_millis(50));
    backpack.write(Backpack::ADDRESS, &[0x45, 0x41]).unwrap();
    assert!(broken_rules(&sim).contains(&Rule::Pulse));
}

#[test]
fn a_wrong_address_is_an_error() {
    let nack = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
    let attempt = i2c::Transaction::read(0x3F, vec![0]).with_error(nack);
    let mut mock = i2c::Mock::new(&[attempt.clone(), attempt]);
    let mut lcd = St7920::new(Pcf8574::new(&mut mock, 0x3F, NoopDelay, 100_000));
    assert_eq!(lcd.init(), Err(Error::I2c(nack)));
    mock.done();
}
