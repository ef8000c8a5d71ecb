//! What the simulator tells of a run.

use core::fmt;
use core::time::Duration;
use std::string::String;

use super::decode::Context;
use crate::bus::Register;

/// A byte that the chip took. It prints decoded, as in `0x83 graphics address y=3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// When it was latched.
    pub time: Duration,
    /// Where it went.
    pub register: Register,
    /// Its value.
    pub byte: u8,
    /// Whether it was written to a row of text or graphics that the glass was showing.
    pub hit_shown_row: bool,
    /// Whether, after it, the glass showed RAM that was never written since power-on.
    pub left_noise_shown: bool,
    /// Whether, after it, the glass was dark with graphics on; not part of the API.
    #[doc(hidden)]
    pub left_dark_with_graphics_on: bool,
    /// Only a playback logs bytes that were lost; not part of the API.
    #[doc(hidden)]
    pub was_lost: bool,
    pub(super) context: Context,
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#04X} ", self.byte)?;
        self.context.describe(self.register, self.byte, f)?;
        f.write_str(if self.was_lost { " (lost)" } else { "" })
    }
}

/// A rule of the datasheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// No byte while the chip is busy, and on 4 bits no first nibble.
    Pace,
    /// No byte right after power-on, or during and right after a reset.
    PowerOn,
    /// Pulse widths, and setup and hold times.
    Pulse,
    /// CS is active high.
    ChipSelect,
    /// No traffic reaches a deselected chip.
    SharedLines,
    /// The interface in use is the one that PSB and the DL bit select.
    InterfaceMode,
    /// The chip and the MCU never drive the data lines at once.
    Contention,
    /// An instruction exists, and comes in the mode and order that it needs.
    Instruction,
}

/// A broken rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// When it was broken.
    pub time: Duration,
    /// Which one.
    pub rule: Rule,
    /// What happened, in plain words.
    pub explanation: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {:?}: {}", self.time, self.explanation)
    }
}
