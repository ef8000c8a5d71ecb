//! The character codes that text RAM can hold (datasheet p. 11).

use crate::error::OutOfRange;

/// One of the four custom 16x16 glyphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Glyph {
    /// The first.
    A = 0,
    /// The second.
    B = 1,
    /// The third.
    C = 2,
    /// The fourth.
    D = 3,
}

/// A character in the chip's own encoding, for [`print_codes`](crate::St7920::print_codes).
///
/// A constructor that takes a number returns [`OutOfRange`] for one outside its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Code(
    // Custom glyphs and full-width codes are stored unchanged. Neither kind has a high byte of 1 or
    // 2, so 1 tags a half-width code and 2 tags a line break.
    u16,
);

pub(crate) enum Shape {
    Half(u8),
    Full(u16),
    NewLine,
}

impl Code {
    pub(crate) const NEW_LINE: Self = Self(0x0200);
    pub(crate) const REPLACEMENT: Self = Self::from_half(b'?');

    /// A code of the half-width font: 0x02 to 0x7F.
    pub const fn half(code: u8) -> Result<Self, OutOfRange> {
        match code {
            0x02..=0x7F => Ok(Self::from_half(code)),
            _ => Err(OutOfRange),
        }
    }

    /// A code of the module's full-width font, whichever font that is: 0x8000 or above.
    pub const fn full(code: u16) -> Result<Self, OutOfRange> {
        match code {
            0x8000.. => Ok(Self::from_full(code)),
            _ => Err(OutOfRange),
        }
    }

    /// The code that shows a custom glyph.
    pub const fn glyph(glyph: Glyph) -> Self {
        Self(2 * glyph as u16)
    }

    /// Returns the byte of a half-width code, or `None` for any other.
    pub const fn as_half(self) -> Option<u8> {
        match self.shape() {
            Shape::Half(code) => Some(code),
            _ => None,
        }
    }

    /// Returns the number of a full-width code, or `None` for any other.
    pub const fn as_full(self) -> Option<u16> {
        if self.0 >= 0x8000 { Some(self.0) } else { None }
    }

    /// Returns the custom glyph that this code shows, if any. A line break from
    /// [`encode!`](crate::encode) is the only code for which all three getters return `None`.
    pub const fn as_glyph(self) -> Option<Glyph> {
        match self.0 {
            0 => Some(Glyph::A),
            2 => Some(Glyph::B),
            4 => Some(Glyph::C),
            6 => Some(Glyph::D),
            _ => None,
        }
    }

    pub(crate) const fn from_half(code: u8) -> Self {
        Self(0x0100 | code as u16)
    }

    pub(crate) const fn from_full(code: u16) -> Self {
        Self(code)
    }

    /// Returns the bytes to write to text RAM for one line. Inserts a space before any full-width
    /// code that would otherwise start in the middle of a 16-bit word.
    pub(crate) fn bytes_of(line: &[Self]) -> impl Iterator<Item = u8> {
        let mut is_mid_word = false;
        line.iter().flat_map(move |code| {
            let [high, low] = code.0.to_be_bytes();
            let skipped = match code.shape() {
                Shape::Full(_) => usize::from(!core::mem::take(&mut is_mid_word)),
                _ => {
                    is_mid_word = !is_mid_word;
                    2
                }
            };
            [b' ', high, low].into_iter().skip(skipped)
        })
    }

    pub(crate) const fn shape(self) -> Shape {
        match self.0.to_be_bytes() {
            [1, code] => Shape::Half(code),
            [2, _] => Shape::NewLine,
            _ => Shape::Full(self.0),
        }
    }
}
