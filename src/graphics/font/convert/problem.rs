//! Why a font cannot be converted, and the message that says so.

use super::encoding::EncodingName;
use super::glyph::FileGlyph;

/// Characters are given as code points.
#[derive(Clone, Copy, Debug)]
pub enum Problem<'a> {
    UnknownFormat,
    NothingChosen,
    /// The font lacks those of these glyphs that are not found.
    Lacks(&'a [FileGlyph]),
    EmptyRange(u32, u32),
    CutShort,
    Damaged(u32),
    GlyphTooLarge(u32),
    FontTooLarge,
    NotUnicode(EncodingName),
    GreyLevels,
}

/// Returns how long a message can be, if there are `slots` for glyphs.
pub const fn message_bytes(slots: usize) -> usize {
    let wanted = 400 + 20 * slots as u64;
    if wanted < isize::MAX as u64 {
        wanted as usize
    } else {
        isize::MAX as usize
    }
}

const USE_BUILD: &str = ": convert it in a build script, with st7920_lcd::build";

impl Problem<'_> {
    /// Returns the cause and what to do. It is written to `buffer`, because a `const fn` cannot
    /// format.
    pub const fn message(self, buffer: &mut [u8]) -> &str {
        let mut message = Message { buffer, length: 0 };
        match self {
            Self::UnknownFormat => message.push(
                "this is neither a BDF file, which starts with STARTFONT, nor the whole of a u8g2 font's bytes: \
                 convert a TTF or PCF file to BDF, and take a u8g2 font from the u8g2-fonts crate",
            ),
            Self::NothingChosen => message.push("no character is chosen: give a range such as ' '..='~', or a string"),
            Self::Lacks(mut glyphs) => {
                let mut before = "the font has no ";
                while let [glyph, rest @ ..] = glyphs {
                    if !glyph.is_found() {
                        message.push_name(before, glyph.point);
                        before = ", ";
                    }
                    glyphs = rest;
                }
                message.push(": leave out what it lacks, or take another font");
            }
            Self::EmptyRange(first, last) => {
                message.push_name("the font has no character from ", first);
                message.push_name(" to ", last);
                message.push(": choose others, or take another font");
            }
            Self::CutShort => message.push("the file is cut short: copy it again"),
            Self::Damaged(point) => {
                message.push_name("the file is damaged in the glyph of ", point);
                message.push(": copy it again, or leave that out");
            }
            Self::GlyphTooLarge(point) => {
                message.push_name("the glyph of ", point);
                message.push(" has a negative advance, or makes the font wider or taller than 255 pixels: leave it out");
            }
            Self::FontTooLarge => message.push("the font would take 16 MB or 65,535 glyphs: choose fewer characters"),
            Self::NotUnicode(name) => {
                message.push("the file's encoding is ");
                message.push_bytes(name.as_bytes());
                message.push(", in which a chosen character may have another code");
                message.push(USE_BUILD);
            }
            Self::GreyLevels => {
                message.push("the file has grey levels");
                message.push(USE_BUILD);
            }
        }
        match core::str::from_utf8(message.buffer.split_at(message.length).0) {
            Ok(text) => text,
            Err(_) => "the font cannot be converted",
        }
    }
}

struct Message<'a> {
    buffer: &'a mut [u8],
    length: usize,
}

impl Message<'_> {
    const fn push(&mut self, text: &str) {
        self.push_bytes(text.as_bytes());
    }

    const fn push_bytes(&mut self, mut bytes: &[u8]) {
        while let ([byte, rest @ ..], true) =
            (bytes, self.length + bytes.len() <= self.buffer.len())
        {
            self.buffer[self.length] = *byte;
            self.length += 1;
            bytes = rest;
        }
    }

    /// Appends `before`, and a name such as `'°' (U+00B0)`. A control character has only its
    /// number.
    const fn push_name(&mut self, before: &str, point: u32) {
        self.push(before);
        let (Some(character), 0x20..0x7F | 0xA0..0x10_0000) = (char::from_u32(point), point) else {
            return self.push_number(point);
        };
        self.push("'");
        self.push(character.encode_utf8(&mut [0; 4]));
        self.push("' (");
        self.push_number(point);
        self.push(")");
    }

    const fn push_number(&mut self, point: u32) {
        self.push("U+");
        let mut digits = 4;
        while point >> (4 * digits) != 0 {
            digits += 1;
        }
        while digits > 0 {
            digits -= 1;
            self.push_bytes(&[b"0123456789ABCDEF"[(point >> (4 * digits)) as usize % 16]]);
        }
    }
}
