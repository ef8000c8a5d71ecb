//! A bus that keeps the chip's pace, across calls too.
//!
//! Each wait comes before the byte that needs it, since its length depends on that byte. So a call
//! ends with the chip still busy, and the rest of the wait is remembered here.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod lines;
mod pace;
mod poll;
mod stopwatch;
mod wire_time;

use lines::Lines;
use pace::Pace;
use stopwatch::Stopwatch;
use wire_time::WireTime;

use crate::bus::{Register, Width, Wiring};
use crate::timing::Timing;

#[derive(Debug)]
#[repr(C)] // In Rust's own order, building it links 600 bytes of `memcpy`.
pub(crate) struct Link<BUS> {
    lines: Lines,
    /// Counts the async attempts at instructions with a long wait.
    #[cfg(feature = "async")]
    attempts: u8,
    wire_time: WireTime,
    pace: Pace,
    stopwatch: Stopwatch,
    bus: BUS,
}

impl<BUS> Link<BUS> {
    #[inline(always)] // See `St7920::new`.
    pub(crate) const fn new(bus: BUS) -> Self {
        Self {
            lines: Lines::UNKNOWN,
            #[cfg(feature = "async")]
            attempts: 0,
            pace: Pace::new(Timing::DATASHEET),
            stopwatch: Stopwatch::STOPPED,
            wire_time: WireTime::Unchecked,
            bus,
        }
    }

    pub(crate) fn release(self) -> BUS {
        self.bus
    }

    /// For a change to the bus's resting levels, which the next call will then set.
    pub(crate) fn unsettled_bus(&mut self) -> &mut BUS {
        self.lines.idling_begins();
        &mut self.bus
    }

    pub(crate) fn timing(&self) -> &Timing {
        self.pace.timing()
    }

    /// The wait for power begins anew.
    #[inline(always)] // See `St7920::new`.
    pub(crate) const fn set_timing(&mut self, timing: Timing) {
        self.pace = Pace::new(timing);
        self.stopwatch.stop();
    }

    /// Assumes that the chip has only just been powered.
    pub(crate) const fn await_power(&mut self) {
        self.pace.powered();
        self.stopwatch.stop();
    }

    /// Whether a transfer has failed or been cancelled since the last call of this.
    pub(crate) fn take_interruption(&mut self) -> bool {
        self.lines.take_interruption()
    }

    /// Prepares for the worst, just before bytes go out.
    fn begin(&mut self, register: Register, pending_us: u32) {
        self.lines.transfer_begins();
        self.pace.sending(register, pending_us);
        self.stopwatch.stop();
    }

    /// After a fault `idle` may finish a byte, so no earlier clock reading counts toward the next wait.
    fn begin_idling(&mut self) {
        if self.lines.are_unknown() {
            self.stopwatch.stop();
        }
        self.lines.idling_begins();
    }
}

impl<BUS: Wiring> Link<BUS> {
    pub(crate) fn width(&self) -> Width {
        self.bus.width()
    }

    fn wire_ns(&self) -> u32 {
        self.bus.byte_ns(&self.timing().pulses)
    }

    /// The part of that which counts toward the pace. Nobody has shown that a busy chip takes the first
    /// nibble of a byte, so on 4 bits the gap ends there.
    fn lead_ns(&self) -> u32 {
        match self.width() {
            Width::Eight => self.wire_ns(),
            Width::Four => self.wire_ns() / 2,
        }
    }
}
