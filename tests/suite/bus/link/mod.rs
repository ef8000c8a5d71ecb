//! The link, which waits until the chip is ready for each byte.

mod clock;
mod clock_wraps;
mod faults;
mod interrupts;
mod pace;
mod random_programs;
mod timing_changes;

use std::time::Duration;

use st7920_lcd::mode::Mode;
use st7920_lcd::sim::{Failure, ViolationKind};
use st7920_lcd::{Pulses, Timing};

use crate::support::*;

impl<M: Mode> Rig<M> {
    /// Ignores the other rules: on some buses nothing can end a frame or byte that was cut short.
    #[track_caller]
    fn assert_no_early_byte(&self) {
        let mut violations = self.sim.take_violations().into_iter();
        let early = violations
            .find(|found| matches!(found.kind, ViolationKind::Busy | ViolationKind::Clearing));
        assert_eq!(early, None, "on {:?}", self.wiring);
    }

    /// Runs `flush_async` under a timeout, again and again. Returns whether it ended.
    #[cfg(feature = "async")]
    fn flush_under_timeouts(&mut self, timeout: Duration) -> bool {
        (0..5_000).any(|_| {
            let deadline = self.sim.now() + timeout;
            poll_while(self.lcd.flush_async(), || self.sim.now() < deadline) == Some(Ok(()))
        })
    }
}

/// The least timeout that the doc of `flush_async` allows.
#[cfg(feature = "async")]
fn least_timeout(wiring: Wiring, switch_us: u16, pulses: &Pulses) -> Duration {
    let pace = micros(switch_us.into());
    let byte = match wiring {
        // This bus sends instructions as two slow nibbles.
        Wiring::Interface => pace + micros(180),
        _ if wiring.is_serial() => pace.max(lone_byte(wiring, pulses)),
        _ => pace + lone_byte(wiring, pulses),
    };
    (25 * byte).max(micros(2_000))
}

/// The time that the bus takes to send one byte by itself, with its setup times.
fn lone_byte(wiring: Wiring, pulses: &Pulses) -> Duration {
    let whole_us = |ns: u16| micros(ns.div_ceil(1_000).max(2).into());
    let strobe = whole_us(pulses.setup_ns.saturating_add(pulses.enable_high_ns))
        + whole_us(pulses.enable_low_ns);
    let on_the_wire = match wiring {
        Wiring::Serial(hz) | Wiring::SerialTiedHigh(hz) | Wiring::Device(hz) => {
            Duration::from_secs(24) / hz
        }
        Wiring::BitBang | Wiring::BitBangTiedHigh => 48 * whole_us(pulses.clock_phase_ns),
        Wiring::Parallel8 | Wiring::BusyFlag8 => strobe,
        Wiring::Parallel4 | Wiring::BusyFlag4 | Wiring::Interface => 2 * strobe,
        Wiring::Backpack(hz) => Duration::from_secs(56) / hz,
    };
    on_the_wire + 2 * whole_us(pulses.setup_ns)
}
