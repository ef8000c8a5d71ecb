//! The presets and limits of `Timing`.

use st7920_lcd::sim::ViolationKind;
use st7920_lcd::{St7920, Timing};

use crate::support::*;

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
                .with_content()
                .show();
        }
    }
}

/// Guards against a fault known from Marlin: one module works, and the next does not.
#[test]
fn a_slow_chip_works_with_the_slow_timing_and_not_with_the_fast() {
    for wiring in Wiring::MAIN {
        rig_with_timing(
            wiring.simulator().with_pace_us(144, 144),
            wiring,
            Timing::SLOW,
        )
        .show();
        let mut rig = rig_with_timing(
            wiring.simulator().with_pace_us(144, 144),
            wiring,
            Timing::FAST,
        );
        rig.lcd.init().unwrap();
        assert!(violation_kinds(&rig.sim).contains(&ViolationKind::Busy));
    }
}

#[test]
fn slow_doubles_the_time_that_pins_take_for_a_byte() {
    fn shortest_us(wiring: Wiring, timing: Timing) -> u128 {
        // At this pace the default pulses fill the whole gap.
        let pace_us = if wiring == Wiring::BitBang { 48 } else { 1 };
        let sim = wiring.simulator().with_pace_us(1, 1);
        let timing = timing.with_pace_us(pace_us, pace_us);
        let mut lcd = St7920::new(wiring.bus(&sim)).with_timing(timing);
        lcd.init().unwrap();
        let log = sim.take_log();
        let gaps = log.windows(2).map(|pair| pair[1].time - pair[0].time);
        gaps.min().unwrap().as_micros()
    }
    for (wiring, expected) in [(Wiring::Parallel8, [4, 8]), (Wiring::BitBang, [48, 96])] {
        let times = [Timing::DATASHEET, Timing::SLOW].map(|timing| shortest_us(wiring, timing));
        assert_eq!(times, expected);
    }
}
