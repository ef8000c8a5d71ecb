//! The ways in which one chip may differ from another.

/// An interpretation of the points that the datasheet leaves open. The driver is tested under each
/// one. Not part of the API, because a report from a real panel may disprove any of them.
///
/// The mode bits have their datasheet names: DL (8-bit bus), RE (extended instruction set), G
/// (graphics on) and SR (scroll select).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// How real chips behave, as inferred from other drivers in use. A function set changes G only
    /// if RE is already set and stays set, and display control works in both instruction sets.
    /// Scrolling and graphics addresses work as in `Strict`.
    #[default]
    Field,
    /// In either instruction set, a function set changes at most one bit: DL if it differs,
    /// otherwise G if it differs, otherwise RE. Clearing SR cancels the scroll. The Y half of a
    /// graphics address stays pending until the X half or data arrives.
    Strict,
    /// A function set changes DL and RE together, and changes G only within the extended set.
    /// Clearing SR leaves the scroll in effect. Any instruction other than a text or graphics
    /// address discards the pending Y half of a graphics address.
    Alternative,
    /// As `Field`, but one function set changes RE and G together, as Linux's DRM driver implies.
    OneFunctionSet,
    /// As `Field`, but CS going low does not resynchronise the serial input. Drivers that drop CS
    /// after every 8 clocks imply this.
    NoResyncByCs,
}

/// A way in which a real chip may differ from every [`Reading`]. The module check in
/// `examples/check` must reveal each one. Not part of the API.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quirk {
    /// Standby clears text RAM, as one module maker's datasheet says.
    StandbyClearsText,
    /// If two graphics addresses arrive with no data between them, the second takes effect instead
    /// of being ignored.
    TakesSecondAddress,
    /// HOME does not undo a display shift.
    HomeKeepsShift,
    /// Once the chip is in 4-bit mode, a function set cannot return it to 8-bit mode.
    StaysInFourBits,
}

/// Which chip the module has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Revision {
    /// The chip of datasheet V4.0. It has no sleep mode or icon RAM, and using either is reported
    /// as a violation.
    #[default]
    Current,
    /// The chip that module makers' datasheets describe, which has a sleep mode and icon RAM.
    Early,
    /// Not a real ST7920, but a 3D printer's touch screen that imitates one. It differs as follows:
    ///
    /// - It ignores the scroll offset, and ignores graphics addresses while graphics are off.
    /// - It has only the visible half of the RAM. Writes to the other half land in the visible one.
    /// - A redefined custom glyph shows its new shape only in text cells that are written again.
    /// - It needs 10 us between the rising edge of CS and the first clock.
    /// - It starts blank, never turns the display off, and shows no cursor.
    /// - The Y half of a graphics address stays pending until the X half or data arrives.
    /// - Writing a half-width symbol (codes 0x01 to 0x1F, and 0x7F) leaves the cell unchanged.
    TouchScreen,
}
