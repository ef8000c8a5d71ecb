//! From Unicode to the codes of the chip's fonts.
//!
//! Every chip has the same half-width font. Its full-width font depends on the part number:
//! [`GB2312`] for the ST7920-0B, and [`BIG5`] for the -0A. For the -0C and -0F, use [`Code::full`].

mod code;
mod half_width;
mod literal;
mod table;

use core::fmt;

pub(crate) use code::Shape;
pub use code::{Code, Glyph};

/// Simplified Chinese: all 7,445 characters of GB 2312.
pub const GB2312: Charset = Charset {
    table: table::GB2312,
};

/// Traditional Chinese: the symbols and 7,631 characters of Big5 from 0xA140 to 0xD75F.
pub const BIG5: Charset = Charset { table: table::BIG5 };

/// A full-width font, for [`with_charset`](crate::St7920::with_charset) and
/// [`encode!`](crate::encode).
#[derive(Clone, Copy)]
pub struct Charset {
    table: &'static [u8],
}

/// What a typed character comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typed {
    Code(Code),
    Invisible,
    Missing,
}

impl Charset {
    /// No full-width font: ASCII and the half-width symbols only. A new driver has this.
    pub const NONE: Self = Self { table: &[] };

    /// The code that shows `character`, half-width if there is one.
    ///
    /// ```
    /// use st7920_lcd::charset::{Code, GB2312};
    ///
    /// assert_eq!(GB2312.encode('中'), Code::full(0xD6D0).ok());
    /// assert_eq!(GB2312.encode('→'), Code::half(0x1A).ok());
    /// assert_eq!(GB2312.encode('한'), None);
    /// ```
    pub const fn encode(self, character: char) -> Option<Code> {
        if let Some(byte) = half_width::encode(character) {
            Some(Code::from_half(byte))
        } else if let Some(word) = table::look_up(self.table, character) {
            Some(Code::from_full(word))
        } else {
            None
        }
    }

    pub(crate) const fn read(self, character: char) -> Typed {
        match self.encode(character) {
            Some(code) => Typed::Code(code),
            None if character == '\n' => Typed::Code(Code::NEW_LINE),
            None if is_invisible(character) => Typed::Invisible,
            None => Typed::Missing,
        }
    }
}

impl fmt::Debug for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Charset").finish_non_exhaustive()
    }
}

/// Unicode's default ignorable code points: the byte-order mark, joiners, direction marks,
/// variation selectors and the like. Combining accents are not among them, as they carry meaning.
const fn is_invisible(character: char) -> bool {
    matches!(
        character as u32,
        0x00AD
            | 0x034F
            | 0x061C
            | 0x115F..=0x1160
            | 0x17B4..=0x17B5
            | 0x180B..=0x180F
            | 0x200B..=0x200F
            | 0x202A..=0x202E
            | 0x2060..=0x206F
            | 0x3164
            | 0xFE00..=0xFE0F
            | 0xFEFF
            | 0xFFA0
            | 0xFFF0..=0xFFF8
            | 0x1_BCA0..=0x1_BCA3
            | 0x1_D173..=0x1_D17A
            | 0xE_0000..=0xE_0FFF
    )
}
