//! Pixel fonts: their bytes, and how a glyph is found in them.
//!
//! | Bytes | Hold |
//! |---|---|
//! | 3 | The height, the ascent, and the length of a glyph's measures. |
//! | 2 | The number of runs. |
//! | 2 | The number of glyphs, if the font has the last of these tables. Otherwise 0. |
//! | 6 for each run | Its first glyph's number (2), its first character (3), and its length (1). |
//! | 2 for each glyph | Where it starts. Glyph 0 stands in for a missing character. |
//! | 1 for each glyph | The third byte of that, if the font may be longer than 64 KB. |
//! | the rest | The glyphs, as `glyph.rs` describes. |
//!
//! A *run* is a sequence of consecutive characters. The runs are in ascending order, and numbers
//! are little-endian.

#[doc(hidden)]
pub mod convert;
mod glyph;
mod speller;
#[cfg(feature = "embedded-graphics")]
mod style;

use core::fmt;

pub(crate) use glyph::GlyphBox;
pub(crate) use speller::{Piece, Speller, after_line_break};
#[cfg(feature = "embedded-graphics")]
pub use style::FontStyle;

use crate::graphics::bitmap::ByteSource;

const HEIGHT: usize = 0;
const ASCENT: usize = 1;
const MEASURE_BYTES: usize = 2;
const RUN_COUNT: usize = 3;
const THIRD_BYTES: usize = 5;
const HEADER_BYTES: usize = 7;
const RUN_BYTES: usize = 6;

/// The number of the hollow box that stands in for a missing character.
const STAND_IN: usize = 0;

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

impl<'a> Font<&'a [u8]> {
    /// Takes the bytes that [`font!`](crate::font!) made.
    pub const fn new(data: &'a [u8]) -> Self {
        Self { data }
    }
}

impl<F: Fn(usize) -> u8> Font<F> {
    /// Creates a font whose bytes are read by a closure, which takes a byte's index. Use it when
    /// the output of [`font!`](crate::font!) is in external flash.
    ///
    /// As long as the closure returns the bytes that `font!` made, it is called only with indices
    /// within them. If it returns anything else, it may be called with any index.
    pub const fn from_fn(read: F) -> Self {
        Self { data: read }
    }
}

impl<DATA: ByteSource> Font<DATA> {
    /// For generated files only; not part of the API.
    #[doc(hidden)]
    pub const fn __from_source(data: DATA) -> Self {
        Self { data }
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

    #[cfg_attr(target_arch = "avr", inline(never))] // Saves 200 bytes.
    #[cfg_attr(not(target_arch = "avr"), inline(always))] // Saves 6% of the time to draw text.
    fn number(&self, index: usize) -> usize {
        // Reading the later byte first lets one check of the bounds serve both.
        let high = index.checked_add(1).and_then(|next| self.data.byte(next));
        high.map_or(0, |high| {
            u16::from_le_bytes([self.byte(index), high]).into()
        })
    }

    /// Returns the number of a code point's glyph, or `STAND_IN` if the font lacks it.
    // Keeps the stack frame of drawing within 64 bytes.
    #[cfg_attr(target_arch = "avr", inline(never))]
    fn find(&self, point: u32) -> usize {
        let mut low = 0;
        let mut high = self.number(RUN_COUNT);
        while low < high {
            let middle = low + (high - low) / 2;
            let run = run_index(middle);
            let [plane, length, ..] = self.number(run.wrapping_add(4)).to_le_bytes();
            let first = (u32::from(plane) << 16) | self.number(run.wrapping_add(2)) as u32;
            match point.checked_sub(first) {
                None => high = middle,
                Some(place) if place >= length.into() => low = middle + 1,
                Some(place) => return self.number(run).wrapping_add(place as usize),
            }
        }
        STAND_IN
    }

    #[inline(never)] // See `find`. On a Cortex-M0, it leaves registers for drawing.
    pub(crate) fn glyph(&self, number: usize) -> GlyphBox {
        let starts = run_index(self.number(RUN_COUNT));
        let mut start = self.number(starts.wrapping_add(number.wrapping_mul(2)));
        // A 16-bit machine can hold no font that needs the third byte.
        if usize::BITS > 16 && self.number(THIRD_BYTES) > 0 {
            let third = self.byte(starts + 2 * self.number(THIRD_BYTES) + number);
            start |= (u32::from(third) << 16) as usize;
        }
        let pair = |index| (self.number(index) as u16).to_le_bytes();
        GlyphBox::at(pair, start, self.byte(MEASURE_BYTES))
    }
}

/// Returns where a run is in the font.
#[cfg_attr(target_arch = "avr", inline(never))] // Its multiplication is long there.
const fn run_index(run: usize) -> usize {
    run.wrapping_mul(RUN_BYTES).wrapping_add(HEADER_BYTES)
}

impl<DATA> fmt::Debug for Font<DATA> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font").finish_non_exhaustive()
    }
}
