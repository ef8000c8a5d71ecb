//! A glyph as a font file describes it, and the output buffer into which its pixels are decoded.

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

/// The pixels of one glyph's box, in the format of a `Font`.
pub(super) struct BoxPixels<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) height: usize,
    /// `left` and `top` give the position of the glyph's own top left pixel within the box.
    pub(super) left: usize,
    pub(super) top: usize,
}

impl BoxPixels<'_> {
    pub(super) const fn set(&mut self, x: i32, y: i32) {
        let x = self.left + x as usize;
        let y = self.top + y as usize;
        self.bytes[x / 8 * self.height + y] |= 0x80 >> (x % 8);
    }
}
