//! What is known of the chip's modes, and what is still owed to it.

use super::{Cursor, Kind, Steps, Switch, Transfer, display_control, opcode};
use crate::bus::Width;

/// The modes in which a byte has its intended meaning. The value is the RE bit of a function set,
/// plus the instruction that sets SR, if that matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
pub(crate) enum Needs {
    Basic = 0,
    Extended = opcode::EXTENDED,
    GlyphRam = opcode::SELECT_RAM,
    IconRam = opcode::EXTENDED | opcode::SELECT_RAM,
    Scroll = opcode::EXTENDED | opcode::SELECT_SCROLL,
}

/// How much of the chip may differ from the image, for reasons that the planner did not see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    Nothing,
    Modes,
    Everything,
}

/// The chip's modes, as they will be once every step in `todo` has gone through.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Chip {
    pub(crate) todo: Steps,
    pub(crate) doubt: Doubt,
    pub(crate) graphics: Switch,
    pub(crate) offset: u8,
    /// The display control instruction; `UNKNOWN` where it must be sent again.
    pub(crate) control: u8,
    /// The address instruction that placed the cursor; `UNKNOWN` once the counter has moved.
    pub(crate) cursor: u8,
    /// The user has sent sleep or wake, and so shown that this chip knows them.
    pub(crate) knows_sleep: bool,
    /// The planner has stopped in mid-row, so the chip may hold half an address or half a word.
    pub(crate) mid_row: bool,
    // These three follow the bytes that have gone through.
    pub(crate) in_standby: bool,
    /// The RE bit.
    set: u8,
    /// The instruction that set SR, or `UNKNOWN`.
    select: u8,
}

impl Chip {
    /// No instruction has this value.
    pub(crate) const UNKNOWN: u8 = 0;

    /// A chip of which nothing is known. Start-up leaves it on, in text mode and blank.
    pub(crate) const fn unknown(knows_sleep: bool) -> Self {
        Self {
            todo: Steps::START_UP,
            doubt: Doubt::Everything,
            graphics: Switch::Off,
            offset: 0,
            control: display_control(Switch::On, Cursor::Hidden),
            cursor: Self::UNKNOWN,
            knows_sleep,
            mid_row: false,
            in_standby: false,
            set: 0,
            select: Self::UNKNOWN,
        }
    }

    /// Takes note of a transfer that may have reached the chip in whole, in part or not at all.
    pub(crate) fn recover(&mut self, width: Width) {
        self.todo |= match width {
            Width::Four => Steps::RECOVER_NIBBLES,
            Width::Eight => Steps::RECOVER,
        };
        if self.todo.meets(Steps::GRAPHICS) {
            // Recovery leaves the extended set, and the way back may use up one of the two.
            self.todo |= Steps::GRAPHICS;
        }
        self.forget_counter();
    }

    /// Takes note that any mode may be wrong, and sets them all again.
    pub(crate) fn restore(&mut self) {
        self.todo = self.todo.without(Steps::CONTROL | Steps::STANDBY) | Steps::MODES;
        self.wake();
        if self.control == display_control(Switch::Off, Cursor::Hidden) {
            self.todo |= Steps::CONTROL;
        } else {
            // Turning on must wait until RAM is free of noise.
            self.control = Self::UNKNOWN;
        }
        self.forget_counter();
    }

    /// Ends sleep, which is never sent to a chip that may not know it.
    pub(crate) fn wake(&mut self) {
        if self.knows_sleep {
            self.todo |= Steps::WAKE;
        }
    }

    fn forget_counter(&mut self) {
        self.todo = self.todo.without(Steps::CURSOR);
        (self.cursor, self.select) = (Self::UNKNOWN, Self::UNKNOWN);
    }

    pub(crate) fn want_control(&mut self, control: u8) {
        if self.control != control {
            self.control = control;
            self.todo |= Steps::CONTROL;
        }
    }

    /// Puts the next owed byte in `out`, if there is one.
    pub(crate) fn next_step(&self, width: Width, out: &mut Transfer) -> bool {
        let skipped = if width == Width::Four {
            Steps::NONE
        } else {
            Steps::NARROW
        };
        let Some((step, entry)) = self.todo.without(skipped).due() else {
            return false;
        };
        let byte = if width == Width::Four && step.meets(Steps::SYNC) {
            // The nibbles 3, 3, 3 and 2. Each comes after a 3, which does no harm on a bus that
            // cannot send a nibble alone.
            if step == Steps::NARROW { 0x32 } else { 0x33 }
        } else if opcode::is_function(entry.byte) {
            self.function(entry.byte, width)
        } else if self.change_mode(entry.needs, width, out) {
            return true;
        } else if step.meets(Steps::OFFSET) {
            entry.byte | self.offset
        } else if step.meets(Steps::CURSOR) {
            self.cursor
        } else if step.meets(Steps::CONTROL) {
            self.control
        } else {
            entry.byte
        };
        out.set(
            if step.meets(Steps::SYNC) {
                Kind::Sync
            } else {
                Kind::Instruction
            },
            byte,
        );
        (out.step, out.settle) = (step, entry.settle);
        true
    }

    /// Puts the next byte toward the modes of `needs` in `out`, unless the chip is in them.
    pub(crate) fn change_mode(&self, needs: Needs, width: Width, out: &mut Transfer) -> bool {
        let select = needs as u8 & !opcode::EXTENDED;
        let must_select = select != 0 && select != self.select;
        // SR can be changed only from the extended set.
        let set = if must_select {
            opcode::EXTENDED
        } else {
            needs as u8 & opcode::EXTENDED
        };
        let byte = if set != self.set {
            self.function(opcode::FUNCTION | set, width)
        } else if must_select {
            select
        } else {
            return false;
        };
        out.set(Kind::Instruction, byte);
        true
    }

    /// Adds DL and G to a function set. G is repeated in the basic set too, where the datasheet
    /// ignores it: it is not certain that the chip does.
    fn function(&self, byte: u8, width: Width) -> u8 {
        let width = if width == Width::Eight {
            opcode::EIGHT_BITS
        } else {
            0
        };
        let graphics = if self.todo.meets(Steps::EXTEND) {
            Switch::Off
        } else {
            self.graphics
        };
        byte | width | (graphics as u8 * opcode::GRAPHICS)
    }

    /// Takes note of a transfer that went through.
    pub(crate) fn sent(&mut self, transfer: &Transfer) {
        self.todo = self.todo.without(transfer.step);
        self.in_standby = transfer.step.meets(Steps::STANDBY);
        let byte = transfer.buffer[0];
        if matches!(transfer.kind, Kind::Address | Kind::Data) {
            self.cursor = Self::UNKNOWN;
        } else if opcode::is_function(byte) {
            self.set = byte & opcode::EXTENDED;
        } else if self.set == opcode::EXTENDED && byte | 1 == opcode::SELECT_SCROLL {
            self.select = byte;
        }
    }
}
