//! The ways in which one chip may differ from another.

/// How the simulator interprets the points that the datasheet leaves open. The driver is tested under
/// every interpretation. Not part of the API, because a report from a real panel may disprove any of
/// them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// The behaviour that shipped drivers imply for real chips. RE (extended instruction set) changes
    /// before G (graphics on), a basic function set leaves G unchanged, and display control works in
    /// both instruction sets. Otherwise the same as `Strict`.
    #[default]
    Field,
    /// In either instruction set, a function set changes only the first of DL (8-bit bus), G and RE
    /// that differs. Clearing SR (scroll select) cancels the scroll. The first half of a graphics
    /// address stays pending until the second half or data arrives.
    Strict,
    /// A function set changes DL and RE together, and changes G only within the extended set. Clearing
    /// SR keeps the scroll. A pending half of a graphics address is discarded by any instruction other
    /// than an address.
    Alternative,
    /// As `Field`, but one function set changes RE and G together, as Linux's DRM driver implies.
    OneFunctionSet,
    /// As `Field`, but CS going low does not resynchronise the serial input. Drivers that drop CS
    /// after every 8 clocks imply this.
    NoResyncByCs,
}

/// A way in which a real chip may differ from every [`Reading`], and which the module check must
/// reveal. Not part of the API.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quirk {
    /// Standby clears text RAM, as one module sheet says.
    StandbyClearsText,
    /// A graphics address replaces one that no data has followed.
    TakesSecondAddress,
    /// HOME does not undo a display shift.
    HomeKeepsShift,
    /// No function set leads from 4-bit mode back to 8-bit mode.
    StaysInFourBits,
}

/// Which chip the module has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Revision {
    /// The chip of datasheet V4.0. It has no sleep mode or icon RAM, and using either is reported as a
    /// violation.
    #[default]
    Current,
    /// The chip that module makers' datasheets describe, which has a sleep mode and icon RAM.
    Early,
    /// Not a real ST7920, but a 3D printer's touch screen that imitates one. It differs as follows:
    ///
    /// - It ignores the scroll offset, and ignores graphics addresses while graphics are off.
    /// - It has only the visible half of the RAM. Writes to the other half land in the visible half.
    /// - A redefined glyph changes only in the cells that are written again.
    /// - It needs 10 us between the rising edge of CS and the first clock.
    /// - It starts blank, never turns the display off, and shows no cursor.
    /// - It keeps half a graphics address pending until data arrives.
    /// - Writing a half-width symbol leaves the cell unchanged.
    TouchScreen,
}
