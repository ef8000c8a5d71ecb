//! Both instruction sets, as values (datasheet p. 16-24).

use super::Address;
use crate::error::OutOfRange;

/// The fixed bits of each instruction.
pub(crate) mod opcode {
    pub(crate) const FUNCTION: u8 = 0x20;

    // The basic set.
    pub(crate) const CLEAR: u8 = 0x01;
    pub(crate) const HOME: u8 = 0x02;
    pub(crate) const ENTRY_MODE: u8 = 0x04;
    pub(crate) const DISPLAY_CONTROL: u8 = 0x08;
    pub(crate) const MOVE_CURSOR: u8 = 0x10;
    pub(crate) const SHIFT_DISPLAY: u8 = 0x18;
    pub(crate) const GLYPH_ADDRESS: u8 = 0x40;
    pub(crate) const TEXT_ADDRESS: u8 = 0x80;

    // The extended set.
    pub(crate) const STANDBY: u8 = 0x01;
    pub(crate) const SELECT_RAM: u8 = 0x02;
    pub(crate) const SELECT_SCROLL: u8 = 0x03;
    pub(crate) const REVERSE: u8 = 0x04;
    pub(crate) const SLEEP: u8 = 0x08;
    pub(crate) const WAKE: u8 = 0x0C;
    pub(crate) const SCROLL: u8 = 0x40;
    pub(crate) const ICON_ADDRESS: u8 = 0x40;
    pub(crate) const GRAPHICS_ADDRESS: u8 = 0x80;

    // The fields of a function set.
    pub(crate) const EIGHT_BITS: u8 = 0x10;
    pub(crate) const EXTENDED: u8 = 0x04;
    pub(crate) const GRAPHICS: u8 = 0x02;

    pub(crate) const fn is_function(byte: u8) -> bool {
        byte & 0xE0 == FUNCTION
    }
}

/// An instruction, for [`Controller::execute`](crate::Controller::execute).
///
/// Function set and the scroll-or-RAM select are not here: the controller sends them when due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Instruction {
    /// Fills text RAM with spaces and homes the cursor. Graphics RAM is left alone.
    Clear,
    /// Homes the cursor and undoes any display shift.
    Home,
    /// Sets what follows each word that is written or read.
    EntryMode {
        /// Where the address counter goes.
        direction: Direction,
        /// Whether the text shifts, so that the cursor seems to stand still.
        shift: Switch,
    },
    /// Turns the glass on or off, and chooses the cursor.
    Display(Switch, Cursor),
    /// Moves the cursor by one word: two half-width characters.
    MoveCursor(Direction),
    /// Shifts all text by one word, without changing RAM.
    ShiftDisplay(Direction),
    /// Moves the address counter, and with a text address the cursor.
    SetAddress(Address),
    /// Shows or hides graphics RAM, which holds noise until written.
    Graphics(Switch),
    /// Shows RAM from this pixel row on, text included.
    Scroll(Offset),
    /// Toggles one line between normal and reversed. On 128x64 glass a line is two rows: the first
    /// and third, or the second and fourth. Only a reset undoes it blind.
    Reverse(TextLine),
    /// Blanks the glass and keeps RAM. Any other instruction ends it.
    Standby,
    /// Enters sleep. Early chips only: Sitronix dropped it from the datasheet in 2002.
    Sleep,
    /// Leaves sleep. Early chips only. Once you have sent this or `Sleep`, every start-up and
    /// refresh includes it.
    Wake,
}

/// On or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Switch {
    /// Off.
    Off = 0,
    /// On.
    On = 1,
}

/// Left or right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// Toward lower addresses.
    Left = 0,
    /// Toward higher addresses.
    Right = 1,
}

/// How the text cursor looks. It is always 16 pixels wide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Cursor {
    /// No cursor.
    #[default]
    Hidden = 0b00,
    /// A blinking block.
    Blink = 0b01,
    /// A steady underline.
    Underline = 0b10,
    /// Both.
    UnderlineAndBlink = 0b11,
}

/// One of the four 16-word lines of text RAM, of which the chip shows two at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum TextLine {
    /// From 0x80. On 128x64 glass, words 0-7 are the first row and 8-15 the third.
    First = 0,
    /// From 0x90. On 128x64 glass, words 0-7 are the second row and 8-15 the fourth.
    Second = 1,
    /// From 0xA0. Shown only by scrolling.
    Third = 2,
    /// From 0xB0. Shown only by scrolling.
    Fourth = 3,
}

/// A vertical scroll position: the row of RAM at the top of the glass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Offset(pub(crate) u8);

impl Offset {
    /// Fails unless `row` is 0 to 63.
    pub const fn new(row: u8) -> Result<Self, OutOfRange> {
        if row < 64 {
            Ok(Self(row))
        } else {
            Err(OutOfRange)
        }
    }
}

/// What the chip says of itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status(pub(crate) u8);

impl Status {
    /// Whether it is still working on the last byte.
    pub const fn is_busy(self) -> bool {
        self.0 & 0x80 != 0
    }

    /// The seven bits of the address counter.
    pub const fn address(self) -> u8 {
        self.0 & 0x7F
    }
}

pub(crate) const fn display_control(display: Switch, cursor: Cursor) -> u8 {
    opcode::DISPLAY_CONTROL | ((display as u8) << 2) | cursor as u8
}

pub(crate) const fn entry_mode(direction: Direction, shift: Switch) -> u8 {
    opcode::ENTRY_MODE | ((direction as u8) << 1) | shift as u8
}
