//! A bus that keeps the chip's pace, across calls too.
//!
//! Each wait comes before the byte that needs it, since its length depends on that byte. So a call
//! ends with the chip still busy, and the rest of the wait is remembered here.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod poll;

use crate::bus::{MAX_RUN, Register, Wiring};
use crate::protocol::{Kind, Settle};
use crate::timing::Timing;

const BRIEF_NS: u32 = 100_000;

/// How long RST is held low: ten times the least (datasheet p. 36), for coarse timers.
const RESET_NS: u32 = 100_000;

/// The state of the wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Lines {
    Unknown,
    Active,
    AtRest,
}

#[derive(Debug)]
#[repr(C)] // Small fields first: see `Planner`.
pub(crate) struct Link<BUS> {
    last: Register,
    lines: Lines,
    /// Set for the length of every transfer, so that it stays set if one never ends.
    interrupted: bool,
    /// Counts the async attempts at instructions with a long wait.
    #[cfg(feature = "async")]
    attempts: u8,
    /// To be waited before the next byte, on top of the pace.
    owed_ns: u32,
    /// For polling: a clock reading from after the last pin move.
    since_us: Option<u32>,
    pub(crate) timing: Timing,
    pub(crate) bus: BUS,
}

impl<BUS> Link<BUS> {
    #[inline(always)]
    pub(crate) const fn new(bus: BUS) -> Self {
        Self {
            bus,
            timing: Timing::DATASHEET,
            owed_ns: Timing::DATASHEET.power_on_ns(),
            since_us: None,
            last: Register::Instruction,
            lines: Lines::Unknown,
            interrupted: false,
            #[cfg(feature = "async")]
            attempts: 0,
        }
    }

    #[inline(always)]
    pub(crate) const fn set_timing(&mut self, timing: Timing) {
        self.timing = timing;
        self.await_power();
    }

    /// Assumes that the chip has only just been powered.
    pub(crate) const fn await_power(&mut self) {
        self.owed_ns = self.timing.power_on_ns();
        self.since_us = None;
    }

    /// Whether a transfer has failed or been cancelled since the last call of this.
    pub(crate) fn take_interruption(&mut self) -> bool {
        core::mem::take(&mut self.interrupted)
    }

    /// Prepares for the worst, just before bytes go out.
    fn begin(&mut self, kind: Kind, settle: Settle) {
        self.lines = Lines::Unknown;
        self.interrupted = true;
        self.last = kind.register();
        self.since_us = None;
        let clear_ns = self.timing.clear_ns();
        self.owed_ns = [0, BRIEF_NS, clear_ns / 2, clear_ns][settle as usize];
    }

    fn end(&mut self) {
        self.lines = Lines::Active;
        self.interrupted = false;
    }
}

impl<BUS: Wiring> Link<BUS> {
    fn wire_ns(&self) -> u32 {
        self.bus.byte_ns(&self.timing.pulses)
    }

    /// Whether the wire alone keeps the bytes of a run far enough apart.
    pub(crate) fn is_clock_paced(&self) -> bool {
        self.wire_ns() >= u32::from(self.timing.byte_us) * 1_000
    }

    /// How many bytes may go in one write.
    fn burst(&self) -> usize {
        if self.is_clock_paced() { MAX_RUN } else { 1 }
    }

    /// The part of the pace before a byte for `register` that the wire does not cover.
    fn gap_ns(&self, register: Register) -> u32 {
        let us = if register == self.last {
            self.timing.byte_us
        } else {
            self.timing.switch_us
        };
        (u32::from(us) * 1_000).saturating_sub(self.wire_ns())
    }
}
