//! A polled flush on clocks that wrap before 2^32.

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::sim::Simulator;
use st7920_lcd::{St7920, Timing};

use crate::support::*;

/// The reading of a clock whose timer has run for that many nanoseconds.
type Clock = fn(u64) -> u32;

/// When the 168 MHz cycle counter of an STM32F4 wraps, which is in the middle of a microsecond.
const CYCLES_WRAP_NS: u64 = (1_000 << 32) / 168;

/// Clocks that wrap early, each with its period in nanoseconds.
const CLOCKS: [(Clock, u64); 4] = [
    (|ns| (ns / 1_000) as u16 as u32, 65_536_000),
    (|ns| (ns / 1_000 % 20_000) as u32, 20_000_000),
    (|ns| (ns * 168 / 1_000) as u32 / 168, CYCLES_WRAP_NS),
    // A timer that counts down from 999, as the manual says to pass it.
    (|ns| u32::MAX - (999 - ns / 1_000 % 1_000) as u32, 1_000_000),
];

/// Polls a first flush, on a chip that ignores its bus for almost all of `power_on_ms`.
fn start_up(wiring: Wiring, power_on_ms: u16, clock: impl Fn(u64) -> u32) -> Simulator {
    let sim = wiring.simulator().with_power_on_ms(power_on_ms - 1);
    let timing = Timing::DATASHEET.with_power_on_ms(power_on_ms);
    let mut lcd = St7920::new(wiring.bus(&sim)).with_timing(timing);
    let Ok(()) = lcd.clear(BinaryColor::On);
    let mut read = || clock(sim.now().as_nanos() as u64);
    while lcd.poll_flush(&mut read).is_err() {
        sim.advance(Duration::from_nanos(7_300));
        assert!(sim.now().as_secs() < 5, "the flush does not end");
    }
    sim
}

#[test]
fn no_byte_is_early_on_any_bus_wherever_and_whenever_the_clock_wraps() {
    let mut rng = Rng::with_seed(20_000);
    for wiring in Wiring::ALL {
        for (index, (clock, period_ns)) in CLOCKS.into_iter().enumerate() {
            // The clock first wraps during the power-on wait in one case, and while bytes are sent
            // in the other.
            for first_wrap_ns in [rng.u64(..50_000_000), rng.u64(50_000_000..150_000_000)] {
                let start_ns = period_ns - first_wrap_ns % period_ns;
                let sim = start_up(wiring, 50, |ns| clock(start_ns + ns));
                let broken = sim.take_violations();
                assert_eq!(broken.first(), None, "clock {index} on {wiring:?}");
                assert_eq!(lit_pixels(&sim).len(), 128 * 64);
            }
        }
    }
}

#[test]
fn a_wait_for_power_may_span_many_turns_of_the_clock() {
    for (clock, _) in CLOCKS {
        let sim = start_up(Wiring::SERIAL, 500, clock);
        sim.assert_clean();
        assert!((500..505).contains(&sim.take_log()[0].time.as_millis()));
    }
}

#[test]
fn a_clock_that_counts_down_seems_to_stand_still() {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(1_000_000));
    for _ in 0..10_000 {
        let _ = lcd.poll_flush(|| 65_535 - (65_500 + sim.now().as_micros() as u32) % 65_536);
        sim.advance(Duration::from_micros(10));
    }
    assert_eq!(traffic(&sim).len(), 1);
    sim.assert_clean();
}
