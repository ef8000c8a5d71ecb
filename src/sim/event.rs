//! The entries of the simulator's log.

use core::fmt;
use core::time::Duration;

use super::decode::Preceding;
use crate::chip::Register;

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
    /// Whether, after this byte, the display was off, in standby or asleep while graphics were on.
    /// Not part of the API.
    #[doc(hidden)]
    pub left_dark_with_graphics_on: bool,
    /// Whether the chip lost the byte. Lost bytes are logged only when a logic analyser's capture
    /// is played back. Not part of the API.
    #[doc(hidden)]
    pub was_lost: bool,
    pub(super) context: Preceding,
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#04X} ", self.byte)?;
        self.context.describe(self.register, self.byte, f)?;
        f.write_str(if self.was_lost { " (lost)" } else { "" })
    }
}
