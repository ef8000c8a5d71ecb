//! Pixel fonts: their bytes, and how a glyph is found in them.
//!
//! | Bytes | Hold |
//! |---|---|
//! | 4 | The height, the ascent, and the number of runs (two bytes). |
//! | 9 for each run | The [`GlyphRun`]s of consecutive characters, in ascending order. |
//! | the rest | The glyphs: the stand-in for a missing character, and then the glyphs of each run. |
//!
//! A glyph's *advance* is how far it moves the pen, which is the position of the next character.
//! Each glyph is stored as a box that has the font's height, and is wide enough for both the
//! advance and the pixels. Its first byte is the advance. The pixels follow in strips of 8 columns,
//! from left to right. A strip has one byte for each row, with the leftmost pixel in bit 7. Numbers
//! are little-endian.

#[doc(hidden)]
pub mod convert;

use core::fmt;

use crate::graphics::bitmap::ByteSource;
use crate::text::charset::next_code_point;

const HEIGHT: usize = 0;
const ASCENT: usize = 1;
const RUN_COUNT: usize = 2;
const HEADER_BYTES: usize = 4;
const RUN_BYTES: usize = 9;

/// Consecutive characters whose glyphs have the same overhangs, and take the same number of bytes.
#[derive(Clone, Copy)]
struct GlyphRun {
    first_character: u32,
    count: u8,
    /// The byte offset of the run's first glyph in the font.
    index: u32,
    /// How many columns of each glyph lie to the left of the pen, and how many lie beyond its
    /// advance.
    overhangs: [u8; 2],
}

impl GlyphRun {
    const fn from_bytes([a, b, c, count, d, e, f, left, right]: [u8; RUN_BYTES]) -> Self {
        Self {
            first_character: u32::from_le_bytes([a, b, c, 0]),
            count,
            index: u32::from_le_bytes([d, e, f, 0]),
            overhangs: [left, right],
        }
    }

    const fn to_bytes(self) -> [u8; RUN_BYTES] {
        let [a, b, c, _] = self.first_character.to_le_bytes();
        let [d, e, f, _] = self.index.to_le_bytes();
        [
            a,
            b,
            c,
            self.count,
            d,
            e,
            f,
            self.overhangs[0],
            self.overhangs[1],
        ]
    }
}

/// A pixel font, for [`Canvas::draw_text`](crate::Canvas::draw_text). [`font!`](crate::font!) makes
/// its bytes.
///
/// `DATA` is `&[u8]`, or the closure of [`from_fn`](Self::from_fn). If the bytes did not come from
/// `font!`, the worst result is garbled text.
///
/// ```
/// use st7920_lcd::{Font, font};
/// use u8g2_fonts::{Font as _, fonts::u8g2_font_6x10_tf};
///
/// const SMALL: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tf::DATA, '0'..='9', " °C"));
/// assert_eq!(SMALL.width("21 °C"), 30);
/// ```
#[derive(Clone, Copy)]
pub struct Font<DATA> {
    pub(crate) data: DATA,
}

/// A glyph as it is drawn: a box that starts `overhang` columns left of the pen.
pub(crate) struct GlyphBox {
    /// The index of the box's first byte.
    pub(crate) index: usize,
    pub(crate) overhang: u8,
    pub(crate) width: u8,
    pub(crate) advance: u8,
}

impl<'a> Font<&'a [u8]> {
    /// Takes the bytes that [`font!`](crate::font!) made.
    pub const fn new(data: &'a [u8]) -> Self {
        Self { data }
    }
}

impl<F: Fn(usize) -> u8> Font<F> {
    /// Creates a font whose bytes are read by a closure, which takes a byte's index. Use it when
    /// the output of [`font!`](crate::font!) is in an AVR's program memory, or in external flash.
    ///
    /// As long as the closure returns the bytes that `font!` made, it is called only with indices
    /// within them. If it returns anything else, it may be called with any index.
    pub const fn from_fn(read: F) -> Self {
        Self { data: read }
    }
}

impl<DATA: ByteSource> Font<DATA> {
    /// Returns how far `text` moves the pen, in pixels: the sum of its characters' advances.
    pub fn width(&self, text: &str) -> u32 {
        self.glyphs(text)
            .fold(0, |sum, glyph| sum.saturating_add(glyph.advance.into()))
    }

    /// Returns the font's height in pixels. It spans from the highest to the lowest pixel of all
    /// the characters that were given to `font!`.
    pub fn height(&self) -> u32 {
        self.byte(HEIGHT).into()
    }

    /// Returns how many of the font's pixel rows lie above the baseline. Text whose baseline is at
    /// `y` has its top at `y - ascent`.
    pub fn ascent(&self) -> u32 {
        self.byte(ASCENT).into()
    }

    fn byte(&self, index: usize) -> u8 {
        self.data.byte(index).unwrap_or(0)
    }

    pub(crate) fn glyphs(&self, text: &str) -> impl Iterator<Item = GlyphBox> {
        let mut rest = text.as_bytes();
        core::iter::from_fn(move || {
            let point;
            (point, rest) = next_code_point(rest)?;
            Some(self.glyph(point))
        })
    }

    /// Returns the glyph of a code point, or the stand-in (a hollow box) if the font lacks it.
    fn glyph(&self, point: u32) -> GlyphBox {
        let run_at = |number: usize| number.wrapping_mul(RUN_BYTES).wrapping_add(HEADER_BYTES);
        let count = usize::from(u16::from_le_bytes(self.data.array(RUN_COUNT)));
        let mut index = run_at(count);
        let mut place = 0;
        let mut overhangs = [0, 0];
        let mut low = 0;
        let mut high = count;
        while low < high {
            let middle = low + (high - low) / 2;
            let run = GlyphRun::from_bytes(self.data.array(run_at(middle)));
            match point.checked_sub(run.first_character) {
                None => high = middle,
                Some(offset) if offset >= run.count.into() => low = middle + 1,
                Some(offset) => {
                    index = run.index as usize;
                    place = offset as usize;
                    overhangs = run.overhangs;
                    break;
                }
            }
        }
        let width_of = |advance: u8| {
            advance
                .wrapping_add(overhangs[0])
                .wrapping_add(overhangs[1])
        };
        let length = glyph_bytes(width_of(self.byte(index)), self.byte(HEIGHT));
        let index = index.wrapping_add(place.wrapping_mul(length));
        let advance = self.byte(index);
        GlyphBox {
            index: index.wrapping_add(1),
            overhang: overhangs[0],
            width: width_of(advance),
            advance,
        }
    }
}

/// Returns the length in bytes of a glyph whose box has this size.
const fn glyph_bytes(width: u8, height: u8) -> usize {
    1 + width.div_ceil(8) as usize * height as usize
}

impl<DATA> fmt::Debug for Font<DATA> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font").finish_non_exhaustive()
    }
}
