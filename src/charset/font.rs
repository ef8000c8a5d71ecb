//! The characters that a chip has, and their codes.

use super::code::Code;
use super::half_width;
use super::table::{Part, Table};

/// A full-width font. It adds to the half-width font that every chip has.
#[derive(Clone, Copy)]
pub(super) enum Font {
    Table(&'static Table),
    Pairs(&'static [(char, u16)]),
}

impl Font {
    pub(super) const NONE: Self = Self::Pairs(&[]);

    /// Returns the code that shows `character`, preferring a half-width code.
    pub(super) const fn encode(self, character: char) -> Option<Code> {
        match half_width::encode(character) {
            Some(byte) => Some(Code::from_half(byte)),
            None => self.look_up(Part::Chart, character),
        }
    }

    /// Like `encode`, but also accepts line breaks, and alternative Unicode code points for
    /// characters that the ROM has.
    pub(super) const fn read(self, character: char) -> Option<Code> {
        if matches!(character, '\n' | '\r') {
            return Some(Code::NEW_LINE);
        }
        match self.encode(character) {
            None => self.look_up(Part::Doubles, character),
            found => found,
        }
    }

    #[inline(always)] // `NONE` then links no search, which saves 400 bytes.
    pub(super) const fn look_up(self, part: Part, character: char) -> Option<Code> {
        match self {
            Self::Pairs([]) => None,
            _ => self.search(part, character),
        }
    }

    const fn search(self, part: Part, character: char) -> Option<Code> {
        match self {
            Self::Table(table) => {
                if let Some(code) = table.look_up(part, character) {
                    return Some(Code::from_full(code));
                }
            }
            Self::Pairs(mut pairs) => {
                while let &[(known, code), ref rest @ ..] = pairs {
                    if known == character && code >= 0x8000 {
                        return Some(Code::from_full(code));
                    }
                    pairs = rest;
                }
            }
        }
        None
    }

    /// Returns whether the second byte of a code can be below 0xA1, as in Big5 and Shift JIS.
    pub(super) fn has_low_trails(self) -> bool {
        match self {
            Self::Table(table) => table.has_low_trails(),
            Self::Pairs(pairs) => pairs
                .iter()
                .any(|&(_, code)| code >= 0x8000 && (code as u8) < 0xA1),
        }
    }
}
