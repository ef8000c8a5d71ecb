//! Describes an instruction or data byte in readable text (datasheet p. 16-17).

use core::fmt::{Formatter, Result};

use super::chip::Modes;
use super::memory::{Counter, Ram};
use crate::chip::Register;

/// The chip state that determines what a byte means: RE (extended instruction set), SR (scroll
/// select), whether the Y half of a graphics address is pending, and the address counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Preceding {
    re: bool,
    sr: bool,
    has_y: bool,
    counter: Counter,
}

impl Preceding {
    pub(super) fn of(modes: &Modes) -> Self {
        Self {
            re: modes.re,
            sr: modes.sr,
            has_y: modes.half_address.is_some(),
            counter: modes.counter,
        }
    }

    pub(super) fn describe(&self, register: Register, byte: u8, f: &mut Formatter<'_>) -> Result {
        let pick = |bit: u8, set, clear| if byte & (1 << bit) != 0 { set } else { clear };
        match (register, byte) {
            (Register::Data, _) => self.data(byte, f),
            (_, 0x00) => write!(f, "no instruction"),
            (_, 0x20..=0x3F) => {
                let set = pick(
                    2,
                    pick(1, "extended set, graphics on", "extended set, graphics off"),
                    "basic set",
                );
                write!(f, "function set: {} bits, {set}", pick(4, "8", "4"))
            }
            (_, 0x01) if self.re => write!(f, "standby"),
            (_, 0x02..=0x03) if self.re => {
                write!(f, "select {}", pick(0, "scrolling", "glyph and icon RAM"))
            }
            (_, 0x04..=0x07) if self.re => write!(f, "reverse text line {}", byte % 4),
            (_, 0x08..=0x1F) if self.re => write!(
                f,
                "{}",
                pick(
                    4,
                    "no instruction",
                    pick(2, "wake, or display on", "sleep, or display off")
                )
            ),
            (_, 0x40..=0x7F) if self.re && self.sr => write!(f, "scroll offset {}", byte % 64),
            (_, 0x40..=0x7F) if self.re => write!(f, "icon address {}", byte % 16),
            (_, 0x80..) if self.re && self.has_y => write!(f, "graphics address x={}", byte % 16),
            (_, 0x80..) if self.re => write!(f, "graphics address y={}", byte % 64),
            (_, 0x01) => write!(f, "clear"),
            (_, 0x02..=0x03) => write!(f, "home"),
            (_, 0x04..=0x07) => write!(
                f,
                "entry mode: {}{}",
                pick(1, "right", "left"),
                pick(0, ", shifting", "")
            ),
            (_, 0x08..=0x0F) => {
                let cursor = pick(1, ", cursor", "");
                let blink = pick(0, ", blink", "");
                write!(f, "display {}{cursor}{blink}", pick(2, "on", "off"))
            }
            (_, 0x10..=0x1F) => write!(
                f,
                "{} {}",
                pick(3, "shift display", "move cursor"),
                pick(2, "right", "left")
            ),
            (_, 0x40..=0x7F) => write!(
                f,
                "glyph address: glyph {}, row {}",
                byte / 16 % 4,
                byte % 16
            ),
            (_, 0x80..) => write!(
                f,
                "text address: line {}, word {}",
                byte / 16 % 4,
                byte % 16
            ),
        }
    }

    fn data(&self, byte: u8, f: &mut Formatter<'_>) -> Result {
        let line = self.counter.line;
        let word = self.counter.word();
        match self.counter.ram {
            Ram::Graphics => write!(f, "graphics data at y={line} x={word}"),
            Ram::Glyphs => write!(f, "glyph data at glyph {line}, row {word}"),
            Ram::Icons => write!(f, "data, with no address in shown RAM"),
            Ram::Text if matches!(byte, b' '..=b'~') => {
                write!(f, "text '{}' at line {line}, word {word}", char::from(byte))
            }
            Ram::Text => write!(f, "text at line {line}, word {word}"),
        }
    }
}
