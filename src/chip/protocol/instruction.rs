//! The instructions of the basic and the extended set, as Rust types (datasheet p. 16-24).

use super::address::{Address, TextLine};
use super::context::Context;
use super::opcode;
use crate::chip::ExtraWait;
use crate::error::OutOfRange;

/// An instruction, for [`Controller::execute`](crate::Controller::execute).
///
/// There are no variants for function set or for the scroll/RAM address select, because the
/// controller sends those automatically when they are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Instruction {
    /// Fills text RAM with spaces and homes the cursor. Graphics RAM is left alone.
    Clear,
    /// Homes the cursor and undoes any display shift.
    Home,
    /// Sets what happens after each 16-bit word is written or read.
    EntryMode {
        /// The direction in which the address counter moves.
        direction: Direction,
        /// Whether the text shifts, so that the cursor seems to stand still.
        shift: Switch,
    },
    /// Turns the display on or off, and selects the cursor style. Do not leave the display off
    /// while graphics are on: that is reported to damage the LCD panel.
    Display(Switch, Cursor),
    /// Moves the cursor by one word: two half-width characters.
    MoveCursor(Direction),
    /// Shifts all text by one word, without changing RAM.
    ShiftDisplay(Direction),
    /// Sets the address counter. A text address also moves the cursor.
    SetAddress(Address),
    /// Shows or hides graphics RAM, which holds random pixels until it is written.
    Graphics(Switch),
    /// Scrolls vertically, so that this pixel row of RAM is at the top of the display. Text scrolls
    /// too.
    Scroll(Offset),
    /// Toggles one line of text RAM between normal and reverse video. On a 128x64 panel a line
    /// covers two text rows: the first and third, or the second and fourth. Because this is a
    /// toggle, only a reset restores a line whose state is unknown.
    Reverse(TextLine),
    /// Enters standby, which blanks the display and keeps RAM. Any other instruction ends standby.
    Standby,
    /// Enters sleep. Only early chips support this: Sitronix dropped it from the datasheet in 2002,
    /// and later chips treat `Sleep` as display off and `Wake` as display on.
    Sleep,
    /// Leaves sleep. Only early chips support this. Once you have sent `Wake` or `Sleep`, every
    /// start-up and refresh also sends `Wake`.
    Wake,
}

impl Instruction {
    /// Returns the context (such as the instruction set) that the instruction requires, its byte,
    /// and the extra wait after it. Returns `None` for `Graphics`, `Scroll` and `SetAddress`, whose
    /// bytes are prepared by `ChipState`.
    pub(crate) fn as_byte(self) -> Option<(Context, u8, ExtraWait)> {
        use Context::{Basic, Extended};
        let (context, byte) = match self {
            Self::Clear => return Some((Basic, opcode::CLEAR, ExtraWait::Clear)),
            Self::Home => return Some((Basic, opcode::HOME, ExtraWait::Home)),
            Self::EntryMode { direction, shift } => (Basic, entry_mode(direction, shift)),
            Self::Display(display, cursor) => (Basic, display_control(display, cursor)),
            Self::MoveCursor(to) => (Basic, opcode::MOVE_CURSOR | ((to as u8) << 2)),
            Self::ShiftDisplay(to) => (Basic, opcode::SHIFT_DISPLAY | ((to as u8) << 2)),
            Self::Reverse(line) => (Extended, opcode::REVERSE | line as u8),
            Self::Standby => (Extended, opcode::STANDBY),
            Self::Sleep => (Extended, opcode::SLEEP),
            Self::Wake => (Extended, opcode::WAKE),
            Self::Graphics(_) | Self::Scroll(_) | Self::SetAddress(_) => return None,
        };
        Some((context, byte, ExtraWait::None))
    }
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
    /// An underline and a blinking block.
    UnderlineAndBlink = 0b11,
}

/// A vertical scroll position: the row of RAM at the top of the display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Offset(pub(crate) u8);

impl Offset {
    /// Creates an offset. Returns an error unless `row` is 0 to 63.
    pub const fn new(row: u8) -> Result<Self, OutOfRange> {
        if row < 64 {
            Ok(Self(row))
        } else {
            Err(OutOfRange)
        }
    }

    /// Returns the row of graphics RAM that is shown at the top of the display.
    pub const fn row(self) -> u8 {
        self.0
    }
}

/// The chip's status byte: the busy flag and the address counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status(pub(crate) u8);

impl Status {
    /// Returns whether the chip is still executing the last byte.
    pub const fn is_busy(self) -> bool {
        self.0 & 0x80 != 0
    }

    /// Returns the 7-bit address counter.
    pub const fn address(self) -> u8 {
        self.0 & 0x7F
    }
}

pub(crate) const fn display_control(display: Switch, cursor: Cursor) -> u8 {
    opcode::DISPLAY_CONTROL | ((display as u8) << 2) | cursor as u8
}

pub(super) const fn entry_mode(direction: Direction, shift: Switch) -> u8 {
    opcode::ENTRY_MODE | ((direction as u8) << 1) | shift as u8
}
