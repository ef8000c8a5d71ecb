//! A glyph as a font file describes it, and the output buffer into which its pixels are decoded.

use core::ops::Range;

/// A glyph's metrics in pixels, and the position of its data in the file.
#[derive(Clone, Copy)]
pub struct FileGlyph {
    pub(super) character: char,
    pub(super) advance: i32,
    pub(super) width: i32,
    pub(super) height: i32,
    /// How far the first column is to the right of the pen.
    pub(super) x: i32,
    /// How far the last row is above the baseline.
    pub(super) y: i32,
    /// The offset of the glyph's data in the file, or 0 until the glyph is found.
    pub(super) position: usize,
}

impl FileGlyph {
    pub const MISSING: Self = Self {
        character: '\0',
        advance: 0,
        width: 0,
        height: 0,
        x: 0,
        y: 0,
        position: 0,
    };

    pub(super) const fn is_found(&self) -> bool {
        self.position != 0
    }

    pub(super) const fn has_pixels(&self) -> bool {
        self.width > 0 && self.height > 0
    }
}

/// Returns the index of the code point `code` in the sorted `glyphs`. Returns `None` if the user
/// did not choose it, or if it was already found earlier in the file.
pub(super) const fn wanted(glyphs: &[FileGlyph], code: u32) -> Option<usize> {
    let mut low = 0;
    let mut high = glyphs.len();
    while low < high {
        let middle = (low + high) / 2;
        match glyphs[middle].character as u32 {
            other if other < code => low = middle + 1,
            other if other > code => high = middle,
            _ if glyphs[middle].is_found() => break,
            _ => return Some(middle),
        }
    }
    None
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
