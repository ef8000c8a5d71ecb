//! Both instruction sets, as values (datasheet p. 16-24).

use super::address::{Address, TextLine};
use super::context::Context;
use super::opcode;
use crate::error::OutOfRange;
use crate::timing::ExtraWait;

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
    /// Turns the glass on or off, and chooses the cursor. Do not leave it off with graphics on:
    /// that is reported to harm the glass.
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
    /// Enters sleep. Early chips only: Sitronix dropped it from the datasheet in 2002, and later
    /// chips take it and `Wake` for display off and on.
    Sleep,
    /// Leaves sleep. Early chips only. Once you have sent this or `Sleep`, every start-up and
    /// refresh includes it.
    Wake,
}

impl Instruction {
    /// The instruction set that this needs, its byte, and the wait after it. Returns `None` for the
    /// three whose bytes depend on the chip's modes.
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
    /// Both.
    UnderlineAndBlink = 0b11,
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

pub(super) const fn entry_mode(direction: Direction, shift: Switch) -> u8 {
    opcode::ENTRY_MODE | ((direction as u8) << 1) | shift as u8
}
