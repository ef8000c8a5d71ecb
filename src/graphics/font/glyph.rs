//! Reads a glyph: its measures, and then its pixels.
//!
//! The measures are the advance, and the overhang, width, top and height of a box around the
//! pixels. In a font where those four are always below 16, each takes half a byte, the first of a
//! pair the high half.
//!
//! The box is cut into strips of 8 columns, from left to right. A strip has a byte for each row,
//! with the leftmost pixel in bit 7. Of this sequence, a byte that equals the one before is left
//! out. Before each 8 of the sequence stands a byte whose bits, from bit 7 down, mark those that
//! are stored.

use crate::graphics::bitmap::ByteSource;

/// The length of the measures, if they take half bytes and if they do not.
pub(super) const SHORT_MEASURES: u8 = 3;
pub(super) const LONG_MEASURES: u8 = 5;

/// A glyph that is being read: strip by strip, and each strip from top to bottom. Rows are counted
/// from the top of the line of text.
pub(crate) struct GlyphBox {
    /// How far the glyph moves the pen, which is the position of the next character.
    pub(crate) advance: u8,
    /// How far the box starts to the left of the pen.
    pub(crate) overhang: u8,
    /// The width of the box, from the current strip on.
    pub(crate) width: u8,
    /// The box has the rows `top..bottom`.
    pub(crate) top: u8,
    pub(crate) bottom: u8,
    /// The next row of the box to decode, and where its byte or its marks are.
    y: u8,
    index: usize,
    /// The last byte that was decoded.
    bits: u8,
    marks: u8,
    /// The bit of `marks` for the next row, or 0 if they are used up.
    next_mark: u8,
}

impl GlyphBox {
    /// `pair` returns the two bytes from an index on.
    pub(super) fn at(pair: impl Fn(usize) -> [u8; 2], index: usize, measure_bytes: u8) -> Self {
        let [advance, mut overhang] = pair(index);
        let [_, mut width] = pair(index.wrapping_add(1));
        let [top, height];
        if measure_bytes == SHORT_MEASURES {
            [top, height] = [width >> 4, width % 16];
            [overhang, width] = [overhang >> 4, overhang % 16];
        } else {
            [top, height] = pair(index.wrapping_add(3));
        }
        Self {
            advance,
            overhang,
            width,
            top,
            bottom: top.wrapping_add(height),
            y: top,
            index: index.wrapping_add(measure_bytes.into()),
            bits: 0,
            marks: 0,
            next_mark: 0,
        }
    }

    /// Fills `rows` with this strip's rows from `first` on, which are blank outside the box.
    /// Earlier calls for this strip must have read only rows above `first`.
    #[inline(never)] // Inlined, the loop runs out of registers.
    pub(crate) fn read(&mut self, data: &impl ByteSource, mut first: u8, rows: &mut [u8]) {
        let Self {
            mut y,
            mut index,
            mut bits,
            mut marks,
            mut next_mark,
            ..
        } = *self;
        let mut next_byte = || {
            index = index.wrapping_add(1);
            data.byte(index.wrapping_sub(1)).unwrap_or(0)
        };
        for row in rows {
            while y <= first && y < self.bottom {
                if next_mark == 0 {
                    marks = next_byte();
                    next_mark = 0x80;
                }
                if marks & next_mark != 0 {
                    bits = next_byte();
                }
                next_mark >>= 1;
                y += 1;
            }
            *row = if self.top <= first && first < self.bottom {
                bits
            } else {
                0
            };
            first = first.wrapping_add(1);
        }
        *self = Self {
            y,
            index,
            bits,
            marks,
            next_mark,
            ..*self
        };
    }

    /// Moves on to the next 8 columns, which are blank if the box has ended.
    pub(crate) fn next_strip(&mut self, data: &impl ByteSource) {
        self.read(data, u8::MAX, &mut [0]);
        self.y = self.top;
        self.width = self.width.saturating_sub(8);
        if self.width == 0 {
            self.bottom = 0;
        }
    }
}
