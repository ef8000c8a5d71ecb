//! Places in the chip's four RAMs.

use super::{Needs, TextLine, opcode};
use crate::charset::Glyph;
use crate::error::OutOfRange;

/// The address of a 16-bit word in one of the chip's RAMs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub struct Address {
    pub(crate) needs: Needs,
    pub(crate) first: u8,
    /// Only graphics RAM takes a second byte.
    pub(crate) second: Option<u8>,
}

impl Address {
    /// Text RAM (DDRAM). `word` is 0 to 15, and holds two half-width characters or one full-width.
    pub const fn text(line: TextLine, word: u8) -> Result<Self, OutOfRange> {
        if word < 16 {
            Ok(Self::in_text(line as u8, word))
        } else {
            Err(OutOfRange)
        }
    }

    /// Glyph RAM (CGRAM). `row` is 0 to 15, from the top.
    pub const fn glyph(glyph: Glyph, row: u8) -> Result<Self, OutOfRange> {
        if row < 16 {
            Ok(Self::in_glyph(glyph as u8, row))
        } else {
            Err(OutOfRange)
        }
    }

    /// Graphics RAM (GDRAM). `row` (Y) is 0 to 63, and `word` (X) 0 to 15.
    ///
    /// 128x64 glass is folded: its lower half is words 8 to 15 of rows 0 to 31.
    pub const fn graphics(row: u8, word: u8) -> Result<Self, OutOfRange> {
        if row < 64 && word < 16 {
            Ok(Self::in_graphics(row, word))
        } else {
            Err(OutOfRange)
        }
    }

    /// Icon RAM (IRAM). `word` is 0 to 15, though only 0 to 14 drive segments.
    ///
    /// Early chips only: Sitronix dropped it from the datasheet in 2005.
    pub const fn icon(word: u8) -> Result<Self, OutOfRange> {
        if word < 16 {
            Ok(Self {
                needs: Needs::IconRam,
                first: opcode::ICON_ADDRESS | word,
                second: None,
            })
        } else {
            Err(OutOfRange)
        }
    }

    pub(crate) const fn in_text(line: u8, word: u8) -> Self {
        Self {
            needs: Needs::Basic,
            first: opcode::TEXT_ADDRESS | (line << 4) | word,
            second: None,
        }
    }

    pub(crate) const fn in_glyph(glyph: u8, row: u8) -> Self {
        Self {
            needs: Needs::GlyphRam,
            first: opcode::GLYPH_ADDRESS | (glyph << 4) | row,
            second: None,
        }
    }

    /// Y, then X (datasheet p. 12).
    pub(crate) const fn in_graphics(row: u8, word: u8) -> Self {
        Self {
            needs: Needs::Extended,
            first: opcode::GRAPHICS_ADDRESS | row,
            second: Some(opcode::GRAPHICS_ADDRESS | word),
        }
    }
}
