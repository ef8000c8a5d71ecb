//! The rules of the datasheet, and the ways in which firmware breaks them.

use core::fmt;
use core::time::Duration;
use std::string::String;

use crate::error::Signal;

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

/// The way in which a [`Rule`] was broken.
///
/// ```
/// use st7920_lcd::St7920;
/// use st7920_lcd::sim::{Simulator, ViolationKind};
///
/// let sim = Simulator::serial().with_pace_us(100, 100); // a slow module
/// St7920::new(sim.serial_bus(1_000_000)).flush().unwrap();
/// assert_eq!(sim.take_violations()[0].kind, ViolationKind::Busy);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViolationKind {
    /// A byte was lost, because the chip was still busy with the byte before.
    Busy,
    /// A byte was lost, because the chip was still executing CLEAR.
    Clearing,
    /// A byte was lost, because the chip was in reset, or had only just been powered or reset.
    InReset,
    /// This line (SCLK, E or RST) was high or low too briefly, or its cycle was too short.
    ShortPulse(Signal),
    /// A line was not stable for long enough before an edge of SCLK or E, or the MCU read the data
    /// lines too soon after E rose.
    ShortSetup,
    /// A line changed too soon after an edge of SCLK or E.
    ShortHold,
    /// This line (RS or R/W) changed while E was high.
    ChangedWhileEnabled(Signal),
    /// A serial frame was lost, because it came while CS was low.
    Deselected,
    /// Another device's traffic reached the deselected chip.
    OtherTraffic,
    /// A serial frame asked to read, which the serial bus cannot do.
    SerialRead,
    /// A byte was lost, because its serial frame was neither a write nor a read.
    BadFrame,
    /// Data came on four lines in 8-bit mode, or on eight in 4-bit mode.
    WrongWidth,
    /// The bus in use is not the one that PSB selects.
    WrongBus,
    /// The chip and the MCU drove the data lines at the same time.
    Contention,
    /// An instruction was ignored, because it does not exist, or needs another mode or order.
    IgnoredInstruction,
    /// The display control instruction was sent in the extended instruction set, although the
    /// datasheet requires the basic set. It took effect, as it does on most chips.
    ExtendedDisplayControl,
}

impl ViolationKind {
    pub(crate) fn rule(self) -> Rule {
        match self {
            Self::Busy | Self::Clearing => Rule::Pace,
            Self::InReset => Rule::PowerOn,
            Self::ShortPulse(_)
            | Self::ShortSetup
            | Self::ShortHold
            | Self::ChangedWhileEnabled(_) => Rule::Pulse,
            Self::Deselected => Rule::ChipSelect,
            Self::OtherTraffic => Rule::SharedLines,
            Self::SerialRead | Self::BadFrame | Self::WrongWidth | Self::WrongBus => {
                Rule::InterfaceMode
            }
            Self::Contention => Rule::Contention,
            Self::IgnoredInstruction | Self::ExtendedDisplayControl => Rule::Instruction,
        }
    }
}

/// A broken rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// When it was broken.
    pub time: Duration,
    /// The rule that was broken.
    pub rule: Rule,
    /// The way in which it was broken.
    pub kind: ViolationKind,
    /// What happened, in plain words. The wording may change, so match on `kind` instead.
    pub explanation: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {:?}: {}", self.time, self.explanation)
    }
}
