//! What is known of the chip's modes, and what is still owed to it.

use super::{
    Cursor, Direction, Kind, Settle, Steps, Switch, Transfer, display_control, entry_mode, opcode,
};
use crate::bus::Width;

/// The RE bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Set {
    Basic = 0,
    Extended = opcode::EXTENDED as isize,
}

/// The SR bit: what 0x40 and up mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Select {
    Ram = 0,
    Scroll = 1,
}

/// The modes in which a byte has its intended meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Needs {
    Basic,
    Extended,
    GlyphRam,
    IconRam,
    Scroll,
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
pub(crate) struct Chip {
    pub(crate) todo: Steps,
    pub(crate) doubt: Doubt,
    pub(crate) graphics: Switch,
    pub(crate) offset: u8,
    /// The display control instruction; `UNKNOWN` where it must be sent again.
    pub(crate) control: u8,
    /// The address instruction that placed the cursor; `UNKNOWN` once the counter has moved.
    pub(crate) cursor: u8,
    /// `WAKE` once the user has shown that this chip knows sleep; never sent otherwise.
    pub(crate) optional: Steps,
    // These three follow the bytes that have gone through.
    pub(crate) in_standby: bool,
    set: Set,
    select: Option<Select>,
}

impl Chip {
    /// No instruction has this value.
    pub(crate) const UNKNOWN: u8 = 0;

    /// A chip of which nothing is known. Start-up leaves it on, in text mode and blank.
    pub(crate) const fn unknown(optional: Steps) -> Self {
        Self {
            todo: Steps::START_UP.with(optional),
            doubt: Doubt::Everything,
            graphics: Switch::Off,
            offset: 0,
            control: display_control(Switch::On, Cursor::Hidden),
            cursor: Self::UNKNOWN,
            optional,
            in_standby: false,
            set: Set::Basic,
            select: None,
        }
    }

    /// Takes note of a transfer that may have reached the chip in whole, in part or not at all.
    pub(crate) fn recover(&mut self, width: Width) {
        self.todo |= match width {
            Width::Four => Steps::RECOVER_NIBBLES,
            Width::Eight => Steps::RECOVER,
        };
        self.select = None;
        self.forget_cursor();
    }

    /// Takes note that any mode may be wrong, and sets them all again.
    pub(crate) fn restore(&mut self) {
        self.todo =
            self.todo.without(Steps::CONTROL | Steps::STANDBY) | Steps::MODES | self.optional;
        self.control = Self::UNKNOWN;
        self.select = None;
        self.forget_cursor();
    }

    fn forget_cursor(&mut self) {
        self.todo = self.todo.without(Steps::CURSOR);
        self.cursor = Self::UNKNOWN;
    }

    /// Puts the next owed byte in `out`, if there is one.
    pub(crate) fn next_step(&self, width: Width, out: &mut Transfer) -> bool {
        let step = match width {
            Width::Four => self.todo.first(),
            Width::Eight => self.todo.without(Steps::NARROW).first(),
        };
        if step == Steps::NONE {
            return false;
        }
        if step.meets(Steps::FIRST_SYNC | Steps::SYNC | Steps::NARROW) {
            let byte = match width {
                Width::Eight => self.function(Set::Basic, width),
                // The nibbles 3, 3, 3 and 2. Each comes after a 3, which does no harm on a bus
                // that cannot send a nibble alone.
                Width::Four if step == Steps::NARROW => 0x32,
                Width::Four => 0x33,
            };
            out.set(Kind::Sync, byte);
        } else if step.meets(Steps::BASIC | Steps::EXTEND | Steps::GRAPHICS) {
            let set = if step.meets(Steps::BASIC) {
                Set::Basic
            } else {
                Set::Extended
            };
            out.set(Kind::Instruction, self.function(set, width));
        } else {
            let (needs, byte) = match step {
                Steps::BLANK => (Needs::Basic, display_control(Switch::Off, Cursor::Hidden)),
                Steps::CLEAR => (Needs::Basic, opcode::CLEAR),
                Steps::ENTRY_MODE => (Needs::Basic, entry_mode(Direction::Right, Switch::Off)),
                Steps::HOME => (Needs::Basic, opcode::HOME),
                Steps::OFFSET => (Needs::Scroll, opcode::SCROLL | self.offset),
                Steps::WAKE => (Needs::Extended, opcode::WAKE),
                Steps::CURSOR => (Needs::Basic, self.cursor),
                Steps::CONTROL => (Needs::Basic, self.control),
                _ => (Needs::Extended, opcode::STANDBY),
            };
            if self.change_mode(needs, width, out) {
                return true;
            }
            out.set(Kind::Instruction, byte);
        }
        out.step = step;
        out.settle = if step == Steps::CLEAR {
            Settle::Clear
        } else if step.meets(Steps::FIRST_SYNC | Steps::HOME) {
            Settle::Home
        } else if out.kind == Kind::Sync || self.todo.meets(Steps::CLEAR) {
            Settle::Brief
        } else {
            Settle::None
        };
        true
    }

    /// Puts the next byte toward the modes of `needs` in `out`, unless the chip is in them.
    pub(crate) fn change_mode(&self, needs: Needs, width: Width, out: &mut Transfer) -> bool {
        let (set, select) = match needs {
            Needs::Basic => (Set::Basic, self.select),
            Needs::Extended => (Set::Extended, self.select),
            Needs::GlyphRam => (Set::Basic, Some(Select::Ram)),
            Needs::IconRam => (Set::Extended, Some(Select::Ram)),
            Needs::Scroll => (Set::Extended, Some(Select::Scroll)),
        };
        let select = select.filter(|_| select != self.select);
        // SR can be changed only from the extended set.
        let set = if select.is_some() { Set::Extended } else { set };
        let byte = match select {
            _ if set != self.set => self.function(set, width),
            Some(select) => opcode::SELECT | select as u8,
            None => return false,
        };
        out.set(Kind::Instruction, byte);
        true
    }

    /// G is repeated in the basic set too, where the datasheet ignores it: it is not certain that
    /// the chip does.
    fn function(&self, set: Set, width: Width) -> u8 {
        let width = if width == Width::Eight {
            opcode::EIGHT_BITS
        } else {
            0
        };
        let shown = self.graphics == Switch::On && !self.todo.meets(Steps::EXTEND);
        opcode::FUNCTION | width | set as u8 | if shown { opcode::GRAPHICS } else { 0 }
    }

    /// Takes note of a transfer that went through.
    pub(crate) fn sent(&mut self, transfer: &Transfer) {
        self.todo = self.todo.without(transfer.step);
        self.in_standby = transfer.step == Steps::STANDBY;
        let byte = transfer.buffer[0];
        if transfer.kind != Kind::Instruction {
            return;
        }
        if opcode::is_function(byte) {
            self.set = if byte & opcode::EXTENDED == 0 {
                Set::Basic
            } else {
                Set::Extended
            };
        } else if self.set == Set::Extended && byte & !1 == opcode::SELECT {
            self.select = Some(if byte & 1 == 0 {
                Select::Ram
            } else {
                Select::Scroll
            });
        }
    }
}
