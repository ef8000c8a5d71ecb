//! Wraps a bus and spaces its bytes so that the chip is ready for each, even across calls.
//!
//! The link waits before a byte rather than after it, because the length of the wait depends on
//! which byte comes next. A call therefore returns while the chip is still busy, and the link
//! remembers the remaining wait for the next call.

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

use crate::bus::{LentDelay, Register, Width, Wiring};
use crate::timing::Timing;

#[derive(Debug)]
#[repr(C)] // With Rust's default field order, `new` links 600 bytes of `memcpy`.
pub(crate) struct Link<BUS> {
    lines: Lines,
    /// Counts async attempts to send a slow instruction, so that `jitter_us` can vary the wait.
    #[cfg(feature = "async")]
    attempts: u8,
    wire_time: WireTime,
    pace: Pace,
    stopwatch: Stopwatch,
    bus: BUS,
}

impl<BUS> Link<BUS> {
    #[inline(always)] // Avoids a second copy of the driver on the stack.
    pub(crate) const fn new(bus: BUS) -> Self {
        Self {
            lines: Lines::UNKNOWN,
            #[cfg(feature = "async")]
            attempts: 0,
            pace: Pace::new(Timing::datasheet()),
            stopwatch: Stopwatch::STOPPED,
            wire_time: WireTime::Unchecked,
            bus,
        }
    }

    pub(crate) fn release(self) -> BUS {
        self.bus
    }

    /// Returns the bus so that the caller can change its idle levels, such as the backlight. Marks
    /// the lines as unknown, so that the next call applies the new levels.
    pub(crate) fn unsettled_bus(&mut self) -> &mut BUS {
        self.lines.idling_begins();
        &mut self.bus
    }

    pub(crate) fn timing(&self) -> &Timing {
        self.pace.timing()
    }

    /// Replaces the timing, and restarts the power-on wait.
    #[inline(always)] // Avoids a second copy of the driver on the stack.
    pub(crate) const fn restart_with(&mut self, timing: Timing) {
        self.pace = Pace::new(timing);
        self.stopwatch.stop();
    }

    /// Replaces the timing, without shortening the wait before the next byte.
    pub(crate) fn set_timing(&mut self, timing: Timing) {
        self.pace.change(timing);
    }

    pub(crate) fn delay(&mut self) -> LentDelay<'_, BUS> {
        LentDelay(&mut self.bus)
    }

    /// Restarts the power-on wait, as if the chip had only just been powered.
    pub(crate) const fn await_power(&mut self) {
        self.pace.powered();
        self.stopwatch.stop();
    }

    /// Returns whether a transfer has failed or been cancelled, and clears that flag.
    pub(crate) fn take_interruption(&mut self) -> bool {
        self.lines.take_interruption()
    }

    /// Records a transfer that is about to start, and the `pending_us` to wait after it. The
    /// transfer counts as interrupted until it ends.
    fn begin(&mut self, register: Register, pending_us: u32) {
        self.lines.transfer_begins();
        self.pace.sending(register, pending_us);
        self.stopwatch.stop();
    }

    /// Records that the bus is about to idle. After a fault, `Bus::idle` may finish a partly sent byte,
    /// so the stopwatch is stopped: time measured before that byte must not count toward the next wait.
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

    /// Returns the part of a byte's wire time that counts toward the gap before that byte.
    ///
    /// On a 4-bit bus only half counts, so that the gap is over by the first nibble. It is not known
    /// whether a busy chip accepts that nibble.
    fn lead_ns(&self) -> u32 {
        match self.width() {
            Width::Eight => self.wire_ns(),
            Width::Four => self.wire_ns() / 2,
        }
    }
}
