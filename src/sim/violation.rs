//! The ways in which firmware can break the rules of the datasheet.

use core::fmt;
use core::time::Duration;
use std::string::String;

use crate::error::Signal;

/// The way in which a rule of the datasheet was broken.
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

/// A broken rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// When it was broken.
    pub time: Duration,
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
