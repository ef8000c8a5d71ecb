//! Changing a driver that is already running, and borrowing its delay.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use fastrand::Rng;
use st7920_lcd::bus::Serial;
use st7920_lcd::charset::{BIG5, GB2312};
use st7920_lcd::instruction::Instruction;
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Banded, Controller, Signal, St7920, Timing};

use crate::support::*;

fn us_between_first_two_bytes(sim: &Simulator) -> u128 {
    let log = sim.take_log();
    (log[1].time - log[0].time).as_micros()
}

#[test]
fn a_new_timing_applies_with_no_start_up_and_no_power_on_wait() {
    let sim = Simulator::serial().with_pace_us(20, 45);
    let mut rig = Rig::on(sim, Wiring::Serial(2_000_000), PANELS[0], ROTATIONS[0]).started();
    let mut times = Vec::new();
    for (round, timing) in [Timing::SLOW, Timing::FAST, Timing::DATASHEET]
        .into_iter()
        .enumerate()
    {
        rig.lcd.set_timing(timing);
        rig.toggle(16 * round as i32, 0);
        times.push(rig.time_to_show());
    }
    assert!(times[1] < times[2] && times[2] < times[0], "{times:?}");
    assert!(times[0] < Duration::from_millis(2), "{times:?}");
}

#[test]
fn a_wait_that_is_running_is_not_cut_short() {
    let hasty = Timing::FAST.with_clear_us(0).with_power_on_ms(10);
    for (first, least_us) in [
        (Instruction::Clear, 23_166),
        (Instruction::Home, 11_666),
        (
            Instruction::MoveCursor(st7920_lcd::instruction::Direction::Right),
            166,
        ),
    ] {
        let sim = Simulator::serial();
        let mut chip = Controller::new(sim.serial_bus(2_000_000)).with_timing(Timing::SLOW);
        chip.init().unwrap();
        sim.take_log();
        chip.execute(first).unwrap();
        chip.set_timing(hasty);
        chip.execute(Instruction::Home).unwrap();
        assert!((least_us..least_us + 20).contains(&us_between_first_two_bytes(&sim)));
    }
}

#[test]
fn before_the_first_flush_the_longer_power_on_wait_holds() {
    for (ms, expected) in [(10, 50), (300, 300)] {
        for how in Flush::ALL {
            let mut rig = Rig::new(Wiring::SERIAL);
            rig.lcd.set_timing(Timing::DATASHEET.with_power_on_ms(ms));
            rig.flush(how).unwrap();
            assert_eq!(rig.sim.take_log()[0].time.as_millis(), expected, "{how:?}");
        }
    }
}

#[test]
fn the_timing_may_change_before_every_poll() {
    let mut rng = Rng::with_seed(1);
    let timings = [
        Timing::SLOW,
        Timing::DATASHEET,
        Timing::DATASHEET.with_pace_us(90, 200),
    ];
    for wiring in Wiring::MAIN {
        let mut rig = Rig::new(wiring);
        rig.scribble(1);
        let is_done = (0..1_000_000).any(|_| {
            rig.lcd.set_timing(rng.choice(timings).unwrap());
            rig.sim.advance(Duration::from_micros(7));
            rig.poll().is_ok()
        });
        assert!(is_done);
        rig.assert_exact();
        rig.sim.assert_clean();
    }
}

#[test]
fn a_new_charset_encodes_later_text_and_leaves_earlier_text() {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(1_000_000));
    lcd.print(0, 0, "中 21°");
    lcd.set_charset(GB2312);
    lcd.print(0, 1, "中 21°");
    lcd.flush().unwrap();
    assert_eq!(sim.text()[..2], ["? 21Ⓓ", "中 21 °"]);

    sim.take_log();
    lcd.set_charset(BIG5);
    lcd.print(0, 2, "中");
    lcd.flush().unwrap();
    assert_eq!(traffic(&sim)[1..], data(&[0xA4, 0xA4]));
}

const WAITS_MS: [u32; 5] = [0, 1, 4_295, 10_000, 5_000_000];

#[test]
fn the_lent_delay_waits_as_long_as_asked_on_every_bus_and_driver() {
    fn check(sim: &Simulator, mut delay: impl DelayNs) {
        let mut took = |wait: &dyn Fn(&mut dyn DelayNs)| {
            let start = sim.now();
            wait(&mut delay);
            (sim.now() - start).as_micros()
        };
        for ms in WAITS_MS {
            assert_eq!(took(&|delay| delay.delay_ms(ms)), 1_000 * u128::from(ms));
        }
        assert_eq!(took(&|delay| delay.delay_us(u32::MAX)), u32::MAX.into());
        assert_eq!(took(&|delay| delay.delay_ns(u32::MAX)), 4_294_968);
    }
    for wiring in Wiring::ALL {
        let sim = wiring.simulator();
        check(&sim, St7920::new(wiring.bus(&sim)).delay());
    }
    let sim = Simulator::serial();
    check(&sim, Banded::new(sim.serial_bus(250_000)).delay());
    check(&sim, Controller::new(sim.serial_bus(250_000)).delay());
}

#[test]
fn the_lent_delay_asks_the_hal_for_no_more_than_start_up_does() {
    struct Longest(u32);
    impl DelayNs for Longest {
        fn delay_ns(&mut self, ns: u32) {
            self.0 = self.0.max(ns);
        }
    }
    let sim = Simulator::serial();
    let mut longest = Longest(0);
    let bus = Serial::new(sim.spi(250_000), sim.pin(Signal::Cs), &mut longest, 250_000);
    St7920::new(bus).delay().delay_ms(60_000);
    assert_eq!(longest.0, 50_000_000);
}

#[cfg(feature = "async")]
#[test]
fn the_lent_delay_of_an_async_bus_is_async() {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(250_000));
    embassy_futures::block_on(embedded_hal_async::delay::DelayNs::delay_ms(
        &mut lcd.delay(),
        10_000,
    ));
    assert_eq!(sim.now(), Duration::from_secs(10));
}
