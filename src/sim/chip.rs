//! Executes the bytes that the chip has accepted (datasheet p. 16-24).
//!
//! The mode bits have their datasheet names: DL (8-bit bus), RE (extended instruction set), G
//! (graphics on) and SR (scroll select).

use std::format;
use std::string::String;

use super::memory::{Counter, Memory, Ram};
use super::variants::{Quirk, Reading, Revision};
use super::violation::ViolationKind;

/// The state that a reset returns to its defaults. The mode bits are named as in the datasheet
/// (p. 18).
#[derive(Clone, Debug)]
pub(super) struct Modes {
    pub(super) dl: bool,
    pub(super) re: bool,
    pub(super) g: bool,
    pub(super) sr: bool,
    pub(super) display: bool,
    pub(super) cursor: bool,
    pub(super) blink: bool,
    pub(super) standby: bool,
    pub(super) sleep: bool,
    pub(super) reversed: [bool; 4],
    /// The display shift: how far the text has moved to the left, in 16-bit RAM words of 16 pixels
    /// each.
    pub(super) shift: usize,
    pub(super) counter: Counter,
    scroll: usize,
    step: isize,
    shift_on_write: bool,
    /// The Y half of a graphics address, while the X half has not arrived yet.
    pub(super) half_address: Option<usize>,
    /// Whether both halves of a graphics address have arrived, but no data has followed yet.
    address_unused: bool,
    dummy_read_made: bool,
}

impl Default for Modes {
    fn default() -> Self {
        Self {
            dl: true,
            re: false,
            g: false,
            sr: false,
            display: false,
            cursor: false,
            blink: false,
            standby: false,
            sleep: false,
            reversed: [false; 4],
            shift: 0,
            counter: Counter::at(Ram::Text, 0),
            scroll: 0,
            step: 1,
            shift_on_write: false,
            half_address: None,
            address_unused: false,
            dummy_read_made: false,
        }
    }
}

#[derive(Debug)]
pub(super) struct Chip {
    pub(super) memory: Memory,
    pub(super) modes: Modes,
    pub(super) reading: Reading,
    pub(super) quirk: Option<Quirk>,
    pub(super) revision: Revision,
}

/// Describes how an instruction violates the datasheet, and how the chip handled it.
pub(super) enum InstructionFault {
    /// The chip ignored the instruction, for this reason.
    Ignored(&'static str),
    ExtendedDisplayControl,
}

impl InstructionFault {
    pub(super) fn explain(self, byte: u8) -> (ViolationKind, String) {
        match self {
            Self::Ignored(why) => (
                ViolationKind::IgnoredInstruction,
                format!("instruction {byte:#04X} was ignored: {why}"),
            ),
            Self::ExtendedDisplayControl => (
                ViolationKind::ExtendedDisplayControl,
                format!(
                    "instruction {byte:#04X} worked as on real chips, but by the datasheet display control needs the basic set"
                ),
            ),
        }
    }
}

impl Chip {
    pub(super) fn is_touch_screen(&self) -> bool {
        self.revision == Revision::TouchScreen
    }

    /// Returns the scroll offset in effect, which is the pixel row of RAM that appears at the top
    /// of the glass.
    pub(super) fn offset(&self) -> usize {
        let holds = self.modes.sr || self.reading == Reading::Alternative;
        if holds && !self.is_touch_screen() {
            self.modes.scroll
        } else {
            0
        }
    }

    pub(super) fn instruction(&mut self, byte: u8) -> Result<(), InstructionFault> {
        self.modes.standby = false;
        self.modes.dummy_read_made = false;
        if byte < 0x80 && self.reading == Reading::Alternative && !self.is_touch_screen() {
            self.modes.half_address = None;
        }
        match byte {
            0x00 => Err(InstructionFault::Ignored("it is no instruction")),
            0x20..=0x3F => {
                self.function_set(byte & 0x10 != 0, byte & 0x04 != 0, byte & 0x02 != 0);
                Ok(())
            }
            _ if self.modes.re => self.extended(byte),
            _ => self.basic(byte),
        }
    }

    fn function_set(&mut self, dl: bool, re: bool, g: bool) {
        let modes = &mut self.modes;
        let was_extended = modes.re;
        let dl = dl && (modes.dl || self.quirk != Some(Quirk::StaysInFourBits));
        match self.reading {
            Reading::Strict if modes.dl != dl => modes.dl = dl,
            Reading::Strict if modes.g != g => modes.g = g,
            Reading::Strict => modes.re = re,
            reading => {
                if re && (modes.re || reading == Reading::OneFunctionSet) {
                    modes.g = g;
                }
                modes.dl = dl;
                modes.re = re;
            }
        }
        if modes.re != was_extended {
            modes.address_unused = false;
        }
    }

    fn basic(&mut self, byte: u8) -> Result<(), InstructionFault> {
        let modes = &mut self.modes;
        let bit = |n: u8| byte & (1 << n) != 0;
        let sign = |n: u8| if bit(n) { 1 } else { -1 };
        match byte {
            0x01 => {
                self.memory.clear_text();
                modes.counter = Counter::at(Ram::Text, 0);
                modes.step = 1;
            }
            0x02..=0x03 if self.quirk == Some(Quirk::HomeKeepsShift) => {
                modes.counter = Counter::at(Ram::Text, 0)
            }
            0x02..=0x03 => {
                modes.counter = Counter::at(Ram::Text, 0);
                modes.shift = 0;
            }
            0x04..=0x07 => {
                modes.step = sign(1);
                modes.shift_on_write = bit(0);
            }
            0x08..=0x0F => {
                modes.display = bit(2);
                modes.cursor = bit(1);
                modes.blink = bit(0);
            }
            0x10..=0x17 => modes.counter = modes.counter.moved(sign(2)),
            0x18..=0x1F => modes.shift_left(-sign(2)),
            0x40..=0x7F if modes.sr => {
                return Err(InstructionFault::Ignored("a glyph address needs SR=0"));
            }
            0x40..=0x7F => modes.counter = Counter::at(Ram::Glyphs, usize::from(byte) % 64),
            _ => modes.counter = Counter::at(Ram::Text, usize::from(byte) % 64),
        }
        Ok(())
    }

    fn extended(&mut self, byte: u8) -> Result<(), InstructionFault> {
        let modes = &mut self.modes;
        let early = self.revision == Revision::Early;
        let value = usize::from(byte);
        match byte {
            0x01 => {
                modes.standby = true;
                if self.quirk == Some(Quirk::StandbyClearsText) {
                    self.memory.clear_text();
                }
            }
            0x02..=0x03 => modes.sr = byte == 0x03,
            0x04..=0x07 => modes.reversed[value % 4] ^= true,
            0x08..=0x0F if early => modes.sleep = byte < 0x0C,
            0x08..=0x0F if !matches!(self.reading, Reading::Strict | Reading::Alternative) => {
                self.basic(byte)?;
                return Err(InstructionFault::ExtendedDisplayControl);
            }
            0x08..=0x0F => {
                return Err(InstructionFault::Ignored(
                    "only early chips have sleep, and display control needs the basic set",
                ));
            }
            0x10..=0x1F => {
                return Err(InstructionFault::Ignored(
                    "cursor and display shifts need the basic set",
                ));
            }
            0x40..=0x7F if modes.sr => modes.scroll = value % 64,
            0x40..=0x7F if early => modes.counter = Counter::at(Ram::Icons, value % 16),
            0x40..=0x7F => {
                return Err(InstructionFault::Ignored(
                    "only early chips have icon RAM, and a scroll needs SR=1",
                ));
            }
            _ if !modes.g && self.revision == Revision::TouchScreen => {
                return Err(InstructionFault::Ignored(
                    "this screen takes graphics addresses only while graphics are on",
                ));
            }
            _ if modes.address_unused && self.quirk != Some(Quirk::TakesSecondAddress) => {
                return Err(InstructionFault::Ignored(
                    "a graphics address must be followed by data, not by another",
                ));
            }
            _ => match modes.half_address.take() {
                None => modes.half_address = Some(value % 64),
                Some(y) => {
                    modes.counter = Counter::at(Ram::Graphics, y * 16 + value % 16);
                    modes.address_unused = true;
                }
            },
        }
        Ok(())
    }

    pub(super) fn write(&mut self, byte: u8) {
        if self.is_touch_screen() {
            self.memory.write_as_touch_screen(self.modes.counter, byte);
        } else {
            self.memory.write(self.modes.counter, byte);
        }
        let ends_text_word =
            self.modes.counter.ram == Ram::Text && self.modes.counter.byte % 2 == 1;
        if ends_text_word && self.modes.shift_on_write {
            self.modes.shift_left(self.modes.step);
        }
        self.modes.dummy_read_made = false;
        self.advance_counter();
    }

    /// Returns the byte that a data read would give now. The first read after an instruction or a
    /// write is a dummy read, which returns garbage (p. 22).
    pub(super) fn peek(&self) -> u8 {
        let byte = self.memory.read(self.modes.counter);
        if self.modes.dummy_read_made {
            byte
        } else {
            !byte
        }
    }

    pub(super) fn finish_read(&mut self) {
        self.modes.address_unused = false;
        if core::mem::replace(&mut self.modes.dummy_read_made, true) {
            self.advance_counter();
        }
    }

    fn advance_counter(&mut self) {
        let modes = &mut self.modes;
        modes.standby = false;
        modes.half_address = None;
        modes.address_unused = false;
        if modes.counter.byte % 2 == 0 {
            modes.counter.byte += 1;
        } else {
            modes.counter = modes.counter.moved(modes.step);
        }
    }
}

impl Modes {
    fn shift_left(&mut self, words: isize) {
        self.shift = (self.shift as isize + words).rem_euclid(16) as usize;
    }
}
