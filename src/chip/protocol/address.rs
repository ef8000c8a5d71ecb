//! Addresses in the chip's four RAMs: text, glyph, graphics and icon.

use super::context::Context;
use super::opcode;
use crate::chip::Glyph;
use crate::error::OutOfRange;

/// One of the four lines of text RAM, of which the chip shows two at a time. A line has sixteen
/// 16-bit words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum TextLine {
    /// Starts at address 0x80. On a 128x64 panel, words 0-7 are the first text row and 8-15 the
    /// third.
    First = 0,
    /// Starts at address 0x90. On a 128x64 panel, words 0-7 are the second text row and 8-15 the
    /// fourth.
    Second = 1,
    /// Starts at address 0xA0. It is visible only when the display is scrolled.
    Third = 2,
    /// Starts at address 0xB0. It is visible only when the display is scrolled.
    Fourth = 3,
}

/// The address of a 16-bit word in one of the chip's RAMs.
///
/// Each constructor returns [`OutOfRange`] for a number outside its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address {
    pub(crate) context: Context,
    pub(super) first: u8,
    /// The second address byte (X). Only graphics addresses, whose context is `Extended`, have one.
    pub(super) second: u8,
}

impl Address {
    /// Returns an address in text RAM (DDRAM). `word` is 0 to 15. Each word holds two half-width
    /// characters or one full-width character.
    pub const fn text(line: TextLine, word: u8) -> Result<Self, OutOfRange> {
        Self::in_text(line as u8, word).only_if(word < 16)
    }

    /// Returns an address in glyph RAM (CGRAM). `row` is the glyph's pixel row: 0 to 15, from the
    /// top.
    pub const fn glyph(glyph: Glyph, row: u8) -> Result<Self, OutOfRange> {
        Self::in_glyph(glyph as u8, row).only_if(row < 16)
    }

    /// Returns an address in graphics RAM (GDRAM). `row` (Y) is 0 to 63, and `word` (X) is 0 to 15.
    ///
    /// On a 128x64 panel, the lower half of the screen is stored in words 8 to 15 of rows 0 to 31.
    pub const fn graphics(row: u8, word: u8) -> Result<Self, OutOfRange> {
        Self::in_graphics(row, word).only_if(row < 64 && word < 16)
    }

    /// Returns an address in icon RAM (IRAM). `word` is 0 to 15, though only 0 to 14 drive
    /// segments.
    ///
    /// Only early chips have icon RAM: Sitronix dropped it from the datasheet in 2005.
    pub const fn icon(word: u8) -> Result<Self, OutOfRange> {
        Self::new(Context::IconRam, opcode::ICON_ADDRESS | word, 0).only_if(word < 16)
    }

    pub(crate) const fn in_text(line: u8, word: u8) -> Self {
        let byte = opcode::TEXT_ADDRESS | (line << 4) | word;
        Self::new(Context::Basic, byte, 0)
    }

    pub(crate) const fn in_glyph(glyph: u8, row: u8) -> Self {
        let byte = opcode::GLYPH_ADDRESS | (glyph << 4) | row;
        Self::new(Context::GlyphRam, byte, 0)
    }

    /// A graphics address is two instruction bytes: Y first, then X (datasheet p. 12).
    pub(crate) const fn in_graphics(row: u8, word: u8) -> Self {
        let x = opcode::GRAPHICS_ADDRESS | word;
        Self::new(Context::Extended, opcode::GRAPHICS_ADDRESS | row, x)
    }

    /// For a text address, returns the same word on the next line, wrapping from the last line to
    /// the first. Any other address is returned unchanged.
    pub(crate) fn below(self) -> Self {
        match self.context {
            Context::Basic => Self::in_text((self.first / 16 + 1) % 4, self.first % 16),
            _ => self,
        }
    }

    const fn new(context: Context, first: u8, second: u8) -> Self {
        Self {
            context,
            first,
            second,
        }
    }

    const fn only_if(self, is_in_range: bool) -> Result<Self, OutOfRange> {
        if is_in_range {
            Ok(self)
        } else {
            Err(OutOfRange)
        }
    }
}
