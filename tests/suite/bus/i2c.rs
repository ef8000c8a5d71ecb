//! The I2C backpack. The tests of every bus run on it too.

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use embedded_hal::digital::PinState;
use embedded_hal::digital::PinState::{High, Low};
use embedded_hal::i2c::{ErrorKind, I2c, NoAcknowledgeSource};
use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::i2c;
use st7920_lcd::bus::{Pcf8574, PinMap};
use st7920_lcd::sim::{Delay, Failure, Glass, Simulator, ViolationKind};
use st7920_lcd::{Banded, Error, Panel, St7920, TestPattern};

use crate::support::*;

#[test]
fn a_frame_takes_under_460_ms_at_100_khz_and_172_at_400_and_any_clock_keeps_the_pace() {
    for (hz, limit_ms) in [
        (100_000, 460),
        (216_000, 210),
        (400_000, 172),
        (1_000_000, 137),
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

    lcd.set_backlight(Low);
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
    assert!(violation_kinds(&sim).contains(&ViolationKind::ShortSetup));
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

/// Returns the boards that are sold, plus one with a scrambled pin order.
fn boards() -> [(Board, PinMap); 5] {
    let board = |nets, lit_when| Board { nets, lit_when };
    let map = |rs, rw, e, data, led, lit| PinMap::new(rs, rw, e, data, led, lit).unwrap();
    [
        (board("DB4 DB5 DB6 DB7 E RW RS LED", Low), PinMap::MJKDZ),
        (
            board("DB4 DB5 DB6 DB7 RS RW E LED", Low),
            map(4, 5, 6, [0, 1, 2, 3], 7, Low),
        ),
        (
            board("RS RW E LED DB4 DB5 DB6 DB7", Low),
            map(0, 1, 2, [4, 5, 6, 7], 3, Low),
        ),
        (Board::COMMON, map(0, 1, 2, [4, 5, 6, 7], 3, High)),
        (
            board("LED DB6 RW DB4 RS DB7 DB5 E", High),
            map(4, 2, 7, [3, 6, 1, 5], 0, High),
        ),
    ]
}

/// Returns a bus with the default pin map on `board`, and a closure that takes the levels written.
fn bus_on(
    board: Board,
    sim: &Simulator,
) -> (Pcf8574<Backpack, Delay>, impl Fn() -> Vec<u8> + use<>) {
    let backpack = Backpack::on(board, sim, 100_000);
    let writes = backpack.writes.clone();
    let bus = Pcf8574::new(backpack, Backpack::ADDRESS, sim.delay(), 100_000);
    (bus, move || {
        std::mem::take(&mut *writes.lock().unwrap()).concat()
    })
}

fn test_pattern() -> Glass {
    let mut glass = Glass::blank(Panel::Size128x64);
    let Ok(()) = TestPattern::new().draw(&mut glass);
    glass
}

/// Flushes, and returns whether the flush succeeded.
fn flush(lcd: &mut St7920<Pcf8574<Backpack, Delay>>, how: Flush) -> bool {
    match how {
        #[cfg(feature = "async")]
        Flush::Async => embassy_futures::block_on(lcd.flush_async()).is_ok(),
        _ => lcd.flush().is_ok(),
    }
}

#[test]
fn every_board_shows_the_picture_with_its_map_and_is_lit_until_told_otherwise() {
    for (board, pins) in boards() {
        for how in [Flush::Blocking, Flush::Async] {
            let sim = Simulator::parallel();
            let (bus, levels) = bus_on(board, &sim);
            let mut lcd = St7920::new(bus.with_pins(pins));
            let Ok(()) = TestPattern::new().draw(&mut lcd);
            assert!(flush(&mut lcd, how));
            assert_eq!(sim.glass(), test_pattern(), "{board:?}");
            assert!(levels().into_iter().all(|port| board.is_lit(port)));

            lcd.set_backlight(!board.lit_when);
            assert!(flush(&mut lcd, how));
            assert!(matches!(levels()[..], [a, b] if !board.is_lit(a) && !board.is_lit(b)));
            sim.assert_clean();
        }
    }
}

#[test]
fn the_default_map_shows_no_picture_on_a_board_with_other_lines() {
    for (board, _) in boards() {
        let sim = Simulator::parallel();
        let mut lcd = St7920::new(bus_on(board, &sim).0);
        let Ok(()) = TestPattern::new().draw(&mut lcd);
        lcd.flush().unwrap();
        let is_common = board.nets == Board::COMMON.nets;
        assert_eq!(sim.glass() == test_pattern(), is_common, "{board:?}");
    }
}

#[test]
fn every_board_recovers_from_a_failure_at_any_level_and_e_falls_alone() {
    for (board, pins) in boards() {
        for how in [Flush::Blocking, Flush::Async] {
            let sim = Simulator::parallel();
            let (bus, levels) = bus_on(board, &sim);
            let mut lcd = St7920::new(bus.with_pins(pins));
            let mut expected = test_pattern();
            let mut cut_pulses = 0;
            let Ok(()) = TestPattern::new().draw(&mut lcd);
            assert!(flush(&mut lcd, how));
            // The model makes four calls for each level.
            for call in (0..).step_by(4) {
                let pixel = Pixel(Point::new(40 + call as i32 / 4, 3), On);
                let Ok(()) = pixel.draw(&mut lcd);
                let Ok(()) = pixel.draw(&mut expected);
                levels();
                sim.fail_call(call, Failure::SomeEffect);
                if flush(&mut lcd, how) {
                    break;
                }
                let written = levels();
                let cut = written[call as usize / 4];
                let next = written[written.len() - 2];
                for net in board.nets.split(' ') {
                    let stays_high = net != "E" && board.is_high(cut, net);
                    assert_eq!(board.is_high(next, net), stays_high, "{net} of {board:?}");
                }
                cut_pulses += u32::from(board.is_high(cut, "E"));
                assert!(flush(&mut lcd, how));
                assert_eq!(sim.glass(), expected, "call {call} on {board:?}");
            }
            assert!(cut_pulses >= 8, "an address and a word");
        }
    }
}

#[test]
fn with_backlight_sets_the_level_of_the_pin_on_every_board() {
    for (board, pins) in boards() {
        for level in [Low, High] {
            let (bus, levels) = bus_on(board, &Simulator::parallel());
            St7920::new(bus.with_pins(pins).with_backlight(level))
                .init()
                .unwrap();
            let at_level = |port| PinState::from(board.is_high(port, "LED")) == level;
            assert!(levels().into_iter().all(at_level));
        }
    }
}

#[test]
fn a_map_needs_eight_different_pins_below_8() {
    let map = |[rs, rw, e, db4, db5, db6, db7, led]: [u8; 8]| {
        PinMap::new(rs, rw, e, [db4, db5, db6, db7], led, Low)
    };
    let mjkdz = [6, 5, 4, 0, 1, 2, 3, 7];
    assert_eq!(map(mjkdz), Ok(PinMap::MJKDZ));
    for (line, pin) in (0..8).flat_map(|line| (0..=u8::MAX).map(move |pin| (line, pin))) {
        let mut pins = mjkdz;
        pins[line] = pin;
        assert_eq!(map(pins).is_ok(), pins == mjkdz, "{pins:?}");
    }
}

#[test]
fn banded_switches_the_backlight_at_once_and_sends_the_chip_nothing() {
    for (board, pins) in boards() {
        let sim = Simulator::parallel();
        let (bus, levels) = bus_on(board, &sim);
        let is_lit = || board.is_lit(*levels().last().unwrap());
        let mut lcd = Banded::new(bus.with_pins(pins));
        lcd.set_backlight(!board.lit_when).unwrap();
        assert!(!is_lit() && sim.take_log().is_empty());

        lcd.draw(|band| TestPattern::new().draw(band)).unwrap();
        assert!(!levels().into_iter().any(|port| board.is_lit(port)));
        sim.take_log();
        lcd.set_backlight(board.lit_when).unwrap();
        assert!(is_lit() && sim.take_log().is_empty());
        assert_eq!(sim.glass(), test_pattern());
        sim.assert_clean();
    }
}

#[test]
fn banded_reports_a_backlight_that_failed_and_keeps_its_level() {
    let sim = Simulator::parallel();
    let (bus, levels) = bus_on(Board::COMMON, &sim);
    let mut lcd = Banded::new(bus);
    lcd.init().unwrap();
    levels();
    sim.fail_call(0, Failure::NoEffect);
    assert!(matches!(lcd.set_backlight(Low), Err(Error::I2c(_))));
    lcd.print_row(0, "Hi").unwrap();
    assert!(!levels().into_iter().any(|port| Board::COMMON.is_lit(port)));
    assert_eq!(sim.text()[0], "Hi");
}

#[test]
fn a_new_backlight_level_is_not_flushed_yet() {
    let sim = Simulator::parallel();
    let mut lcd = St7920::new(Pcf8574::new(
        Backpack::new(&sim, 400_000),
        Backpack::ADDRESS,
        sim.delay(),
        400_000,
    ));
    for _ in 0..2 {
        assert!(!lcd.is_flushed());
        lcd.flush().unwrap();
        assert!(lcd.is_flushed());
        lcd.set_backlight(PinState::Low);
    }
}
