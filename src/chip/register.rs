//! Where a byte goes, and how many of its bits at a time.

/// Which of the chip's two registers a byte goes to. The level of RS (register select) decides
/// this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Register {
    /// RS low. Reading it gives the busy flag and the address counter.
    Instruction,
    /// RS high: the RAM at the address counter.
    Data,
}

/// How many bits the chip takes at a time. The DL (data length) bit of every function set
/// instruction must match this width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Width {
    /// Two nibbles to a byte, on DB4-DB7.
    Four,
    /// Whole bytes: 8-bit parallel, and serial.
    Eight,
}
