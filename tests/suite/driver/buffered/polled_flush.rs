//! `poll_flush`, called from a main loop, an alarm or a periodic timer.

use std::cell::Cell;
use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use fastrand::Rng;
use st7920_lcd::Timing;

use crate::support::*;

#[test]
fn an_interrupt_during_a_poll_cannot_shorten_a_gap() {
    let mut rig = Rig::new(Wiring::Parallel8).with_content();
    let mut rng = Rng::with_seed(8);
    let mut clock = || {
        // The interrupt strikes just after the clock was read.
        let now = rig.sim.now().as_micros() as u32;
        rig.sim.advance(Duration::from_nanos(if rng.u8(..4) == 0 {
            rng.u64(..200_000)
        } else {
            310
        }));
        now
    };
    nb::block!(rig.lcd.poll_flush(&mut clock)).unwrap();
    rig.show();
}

#[test]
fn a_clock_that_stands_still_sends_nothing_early() {
    let mut rig = Rig::new(Wiring::SERIAL);
    for _ in 0..100 {
        assert_eq!(rig.lcd.poll_flush(|| u32::MAX), Err(nb::Error::WouldBlock));
    }
    assert_eq!(traffic(&rig.sim), []);
    rig.sim.assert_clean();
}

#[test]
fn reading_the_status_between_polls_starves_nothing() {
    let sim = st7920_lcd::sim::Simulator::parallel();
    let mut lcd = st7920_lcd::St7920::new(Wiring::readable::<4>(&sim));
    lcd.init().unwrap();
    lcd.print(0, 0, "polled");
    for _ in 0..20 {
        let _ = lcd.poll_flush(|| sim.now().as_micros() as u32);
        lcd.controller().status().unwrap();
        sim.advance(Duration::from_micros(95));
    }
    assert_eq!(sim.text()[0], "polled");
    sim.assert_clean();
}

#[test]
fn a_poll_that_is_not_due_only_reads_the_clock() {
    let mut rig = Rig::new(Wiring::Parallel4).started();
    rig.toggle(0, 0);
    rig.poll_times(3);
    let now = rig.sim.now().as_micros() as u32;
    let readings = Cell::new(0);
    let clock = || {
        readings.set(readings.get() + 1);
        now.wrapping_sub(60_000)
    };
    // The first poll sends a byte, and the second finds that the next byte is not yet due.
    (0..2).for_each(|_| drop(rig.lcd.poll_flush(clock)));
    let before = (rig.sim.hal_calls(), readings.replace(0));
    assert_eq!(rig.lcd.poll_flush(clock), Err(nb::Error::WouldBlock));
    assert_eq!((rig.sim.hal_calls(), readings.get()), (before.0, 1));
    rig.show_by(Flush::Polled);
}

/// Guards against a fault known from u8g2 and Marlin: a screen update that stalls the main loop.
#[test]
fn a_poll_sends_at_most_one_byte_and_an_unchanged_frame_moves_no_pin() {
    for wiring in Wiring::ALL
        .into_iter()
        .filter(|&wiring| wiring != Wiring::Interface)
    {
        let mut rig = Rig::new(wiring).with_content();
        let mut done = false;
        while !done {
            let before = rig.sim.now();
            done = rig.poll().is_ok();
            assert!(rig.sim.take_log().len() <= 1);
            let wire_us = if let Wiring::Serial(hz)
            | Wiring::SerialTiedHigh(hz)
            | Wiring::Device(hz) = wiring
            {
                24_000_000 / hz
            } else if let Wiring::Backpack(hz) = wiring {
                // An address and five levels, with a start and a stop.
                56_000_000 / hz
            } else if wiring.is_serial() {
                // 48 phases of the clock, and one more as the lines first come to rest.
                49
            } else {
                15
            };
            assert!(
                (rig.sim.now() - before).as_micros() <= wire_us.into(),
                "a call waited on {wiring:?}"
            );
            rig.sim.advance(Duration::from_micros(40));
        }
        rig.show();

        let before = (rig.sim.hal_calls(), rig.sim.now());
        Flush::ALL
            .into_iter()
            .for_each(|how| assert_eq!(rig.show_by(how), []));
        assert_eq!(
            (rig.sim.hal_calls(), rig.sim.now()),
            before,
            "an unchanged frame moved a pin"
        );
    }
}

/// Flushes from an alarm on a 16-bit clock, which `delay_us` sets. Returns the number of polls.
fn flush_by_alarm(rig: &mut Rig, mut delay_us: impl FnMut(u32) -> u32) -> u32 {
    let sim = rig.sim.clone();
    let clock = || sim.now().as_micros() as u32 % 65_536;
    for polls in 1..100_000 {
        if rig.lcd.poll_flush(clock).is_ok() {
            rig.assert_exact();
            sim.assert_clean();
            return polls;
        }
        let advised_us = rig.lcd.next_poll_us(clock);
        assert!((1..=5_000).contains(&advised_us));
        sim.advance(micros(delay_us(advised_us).into()));
    }
    panic!("the flush does not end on {:?}", rig.wiring);
}

#[test]
fn an_alarm_takes_about_one_poll_a_byte_and_little_more_than_a_blocking_flush() {
    for wiring in Wiring::ALL {
        for (timing, (byte_us, switch_us)) in
            [(Timing::DATASHEET, (83, 83)), (Timing::FAST, (20, 45))]
        {
            let mut rig = Rig::new(wiring).map(|lcd| lcd.with_timing(timing.with_power_on_ms(500)));
            rig.sim.set_pace_us(byte_us, switch_us);
            flush_by_alarm(&mut rig, |us| us);
            assert!(rig.sim.now() < micros(900_000), "start-up on {wiring:?}");
            rig.act(Action::Clear(On));
            let start = rig.sim.now();
            let polls = flush_by_alarm(&mut rig, |us| us);
            let by_alarm = rig.sim.now() - start;
            rig.act(Action::Clear(Off));
            assert!(polls < 1_088 * 11 / 10, "{polls} polls on {wiring:?}");
            if !matches!(wiring, Wiring::BusyFlag4 | Wiring::BusyFlag8) {
                assert!(
                    by_alarm < rig.time_to_show().mul_f32(1.2),
                    "{by_alarm:?} on {wiring:?}"
                );
            }
        }
    }
}

#[test]
fn an_alarm_that_comes_early_or_late_or_after_a_fault_is_safe() {
    let mut rng = Rng::with_seed(35);
    for wiring in Wiring::MAIN {
        let mut rig = Rig::new(wiring).with_content();
        for round in 0..20 {
            rig.change_three_words(round);
            rig.flush_for(rng.usize(..60));
            flush_by_alarm(&mut rig, |us| rng.u32(..2 * us + 2));
        }
    }
}

#[test]
fn a_timer_with_the_manuals_period_sends_a_byte_on_every_tick() {
    for wiring in [
        Wiring::SERIAL,
        Wiring::BitBang,
        Wiring::Parallel4,
        Wiring::Parallel8,
    ] {
        let mut rig = Rig::new(wiring).started();
        rig.act(Action::Clear(On));
        let start = rig.sim.now();
        let ticks = (1..).take_while(|&tick| {
            rig.sim
                .advance((start + micros(110 * tick)).saturating_sub(rig.sim.now()));
            let clock = || {
                rig.sim.advance(Duration::from_nanos(130));
                rig.sim.now().as_micros() as u32
            };
            rig.lcd.poll_flush(clock).is_err()
        });
        assert!(ticks.count() <= 1_088 + 10, "on {wiring:?}");
        rig.show();
    }
}
