//! Wraps a bus and spaces its bytes so that the chip is ready for each, even across calls.
//!
//! The link waits before a byte rather than after it, because the length of the wait depends on
//! which byte comes next. A call therefore returns while the chip is still busy, and the link
//! remembers the remaining wait for the next call.
//!
//! # The invariant
//!
//! **[`Pace`] holds the wait before the next byte. That wait is long enough for every byte that may
//! have reached the chip. It is counted from the last moment at which the chip may have latched a
//! byte.**
//!
//! Every byte is sent after that wait, so none arrives early. The invariant holds wherever the code
//! fails or a future is dropped, because the link's state changes only in these ways:
//!
//! - *Before* the bus is given a byte, `begin` lengthens the wait to cover both the new byte and
//!   the previous one, since either may turn out to be the last that the chip received. A change of
//!   timing likewise lengthens the gap to cover both timings.
//! - Only *after* the bus has reported success does `end` shorten the wait, to what the new byte
//!   needs.
//! - Time is subtracted from the wait only after it has passed, and only if no byte could be
//!   latched during it. After a fault the hardware may still be sending, and idling the bus may
//!   finish a partly sent byte. So the link waits for the hardware, then idles the bus, and only
//!   then starts the wait.

mod delays;
mod lines;
mod pace;
mod poll;
mod stopwatch;

use lines::BusLines;
use pace::Pace;
use stopwatch::{Stopwatch, WireTime};

use crate::bus::{LentDelay, Register, Width, Wiring};
use crate::chip::Timing;

#[derive(Debug)]
// With Rust's default field order, `new` would call `memcpy`, which adds 600 bytes of code.
#[repr(C)]
pub(crate) struct Link<BUS> {
    lines: BusLines,
    /// Counts async attempts to send a slow instruction (CLEAR or HOME), so that `jitter_us` can
    /// vary the wait.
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
            lines: BusLines::UNKNOWN,
            #[cfg(feature = "async")]
            attempts: 0,
            pace: Pace::new(Timing::datasheet()),
            stopwatch: Stopwatch::stopped(),
            wire_time: WireTime::Unchecked,
            bus,
        }
    }

    pub(crate) fn release(self) -> BUS {
        self.bus
    }

    /// Returns the bus so that the caller can change its idle levels, such as the backlight. Marks
    /// the lines as unknown, so that the next call applies the new levels.
    pub(crate) fn bus_mut(&mut self) -> &mut BUS {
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

    /// Returns whether the last transfer succeeded and the lines are at their idle levels.
    pub(crate) fn is_idle(&self) -> bool {
        self.lines.are_idle() && !self.lines.were_interrupted()
    }

    /// Returns whether a transfer has failed or been cancelled, and clears that flag.
    pub(crate) fn take_interruption(&mut self) -> bool {
        self.lines.take_interruption()
    }

    /// Records a transfer that is about to start, and the `extra_us` to wait after it. The
    /// transfer counts as interrupted until it ends.
    fn begin(&mut self, register: Register, extra_us: u16) {
        self.lines.transfer_begins();
        self.pace.may_be_sending(register, extra_us);
        self.stopwatch.stop();
    }

    /// Records that the transfer has reached the chip.
    fn end(&mut self) {
        self.lines.transfer_ended();
        self.pace.sent();
    }

    /// Records that the bus is about to idle. After a fault, `Bus::idle` may finish a partly sent
    /// byte, so the stopwatch is stopped: time measured before that byte must not count toward the
    /// next wait.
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

    fn wire_us(&self) -> u16 {
        self.bus.byte_us(&self.timing().pulses)
    }

    /// Returns about how long each byte of a flush takes.
    fn byte_time_us(&self) -> u16 {
        self.pace
            .spacing_us(self.lead_us())
            .saturating_add(self.wire_us())
    }

    /// Returns how much of a byte's wire time (the time to send it) counts toward the gap before
    /// that byte.
    ///
    /// On a 4-bit bus only half counts, so that the gap has ended when the first nibble is latched.
    /// It is not known whether a busy chip accepts that nibble.
    fn lead_us(&self) -> u16 {
        match self.width() {
            Width::Eight => self.wire_us(),
            Width::Four => self.wire_us() / 2,
        }
    }
}
