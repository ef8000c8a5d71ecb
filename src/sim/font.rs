//! Maps ROM codes to characters, and characters to Unifont bitmaps, which stand in for the ROM's
//! bitmaps.

use unifont::Glyph;

/// The chip's font ROM for full-width (16x16) characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rom {
    /// The ST7920-0B.
    #[default]
    Gb2312,
    /// The ST7920-0A.
    Big5,
}

const UNDEFINED: char = char::REPLACEMENT_CHARACTER;

/// Returns the character that a half-width code shows (datasheet p. 14).
pub(super) fn half_width(code: u8) -> char {
    match code {
        0x02..=0x1F => "☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼"
            .chars()
            .nth(usize::from(code) - 2)
            .unwrap_or(UNDEFINED),
        0x20..=0x7E => code.into(),
        0x7F => '⌂',
        _ => UNDEFINED,
    }
}

impl Rom {
    pub(super) fn full_width(self, code: u16) -> char {
        let (codec, codes) = match self {
            Self::Gb2312 => (encoding_rs::GBK, 0xA1A0..=0xF7FF),
            Self::Big5 => (encoding_rs::BIG5, 0xA140..=0xD75F),
        };
        let bytes = code.to_be_bytes();
        let text = codec.decode_without_bom_handling_and_without_replacement(&bytes);
        text.filter(|_| codes.contains(&code))
            .and_then(|text| text.chars().next())
            .unwrap_or(UNDEFINED)
    }
}

/// Returns row `y` of the bitmap of `character`, scaled to `width` pixels. The pixels are in the
/// low `width` bits of the result.
pub(super) fn row(character: char, width: usize, y: usize) -> u16 {
    let lit = |glyph: &Glyph, x: usize| {
        let from = x * glyph.get_width() / width;
        let to = ((x + 1) * glyph.get_width()).div_ceil(width);
        (from..to).any(|x| glyph.get_pixel(x, y))
    };
    unifont::get_glyph(character).map_or(0, |glyph| {
        (0..width).fold(0, |bits, x| (bits << 1) | u16::from(lit(glyph, x)))
    })
}
