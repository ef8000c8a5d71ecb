//! A glyph as a font file describes it, and the output buffer into which its pixels are decoded.

use core::ops::Range;

/// A glyph's metrics in pixels, and the position of its data in the file.
#[derive(Clone, Copy, Debug)]
pub struct FileGlyph {
    pub(super) point: u32,
    pub(super) advance: i32,
    pub(super) width: i32,
    pub(super) height: i32,
    /// How far the first column is to the right of the pen.
    pub(super) x: i32,
    /// How far the last row is above the baseline.
    pub(super) y: i32,
    /// The index of its file, if a font has several.
    pub(super) file: usize,
    /// The offset of the glyph's data in the file, or 0 until the glyph is found.
    pub(super) position: usize,
}

impl FileGlyph {
    pub const MISSING: Self = Self {
        point: 0,
        advance: 0,
        width: 0,
        height: 0,
        x: 0,
        y: 0,
        file: 0,
        position: 0,
    };

    /// Returns a glyph that is found, but not yet measured.
    pub(crate) const fn at(point: u32, file: usize, position: usize) -> Self {
        Self {
            point,
            file,
            position,
            ..Self::MISSING
        }
    }

    pub(super) const fn is_found(&self) -> bool {
        self.position != 0
    }

    /// Orders glyphs by their code point, and then as they were read.
    pub(super) const fn precedes(&self, other: &Self) -> bool {
        if self.point != other.point {
            return self.point < other.point;
        }
        self.file < other.file || (self.file == other.file && self.position < other.position)
    }

    pub(super) const fn has_pixels(&self) -> bool {
        self.width > 0 && self.height > 0
    }
}

/// The pixels of one glyph's box, in strips of 8 columns with a byte for each row.
pub(super) struct BoxPixels {
    pub(super) bytes: [u8; 32 * 255],
    pub(super) height: usize,
    /// The column of the box in which the glyph's own pixels start.
    pub(super) left: usize,
    /// The rows from the first to the last that has a pixel. A file may pad its boxes.
    pub(super) inked: Range<i32>,
}

impl BoxPixels {
    pub(super) const fn set(&mut self, x: i32, y: i32) {
        if y < self.inked.start {
            self.inked.start = y;
        }
        self.inked.end = y + 1; // The rows are decoded from top to bottom.
        let x = self.left + x as usize;
        self.bytes[x / 8 * self.height + y as usize] |= 0x80 >> (x % 8);
    }
}
