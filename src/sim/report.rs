//! The events and rule violations that the simulator reports.

use core::fmt;
use core::time::Duration;
use std::string::String;

use super::decode::Context;
use crate::bus::Register;

/// A byte that the chip accepted. `Display` prints it decoded, as in `0x83 graphics address y=3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// When it was latched.
    pub time: Duration,
    /// The register that the byte was written to.
    pub register: Register,
    /// Its value.
    pub byte: u8,
    /// Whether it was written to a row of text or graphics that the glass was showing.
    pub hit_shown_row: bool,
    /// Whether, after this byte, the glass showed RAM that had not been written since power-on.
    pub left_noise_shown: bool,
    /// Whether, after this byte, the glass was dark with graphics on. Not part of the API.
    #[doc(hidden)]
    pub left_dark_with_graphics_on: bool,
    /// Whether the chip lost the byte. Only a playback logs lost bytes. Not part of the API.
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
    /// No byte may be sent while the chip is busy. On a 4-bit bus, this includes the first nibble.
    Pace,
    /// No byte may be sent right after power-on, or during or right after a reset.
    PowerOn,
    /// Pulse widths, setup times and hold times must be long enough.
    Pulse,
    /// CS is active high.
    ChipSelect,
    /// No traffic may reach the chip while it is deselected.
    SharedLines,
    /// The interface in use must be the one that the PSB pin and the DL bit (8-bit bus) select.
    InterfaceMode,
    /// The chip and the MCU must never drive the data lines at the same time.
    Contention,
    /// An instruction must exist, and must be sent in the mode and order that it requires.
    Instruction,
}

/// A broken rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// When it was broken.
    pub time: Duration,
    /// The rule that was broken.
    pub rule: Rule,
    /// What happened, in plain words.
    pub explanation: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {:?}: {}", self.time, self.explanation)
    }
}
