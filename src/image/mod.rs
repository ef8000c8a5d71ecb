//! The image: an in-memory copy of what the chip should hold. Drawing, printing and changing
//! settings modify only the image, and do no I/O.

mod graphics;

use core::mem::offset_of;
use core::ops::Range;

pub(crate) use graphics::Vertical;

use crate::chip::{
    BLANK_TEXT, GLYPHS, GRAPHICS, Mask, Panel, RowMut, Rows, SPARE_TEXT, Settings, TEXT, View,
    WORDS,
};
use crate::text::{Caret, TextRam};

#[derive(Clone, Debug)]
#[repr(C)] // With any other field order, constructing an `Image` links 800 bytes of `memcpy`.
pub(crate) struct Image {
    /// The panel size, rotation and mirroring. Only `set_panel` may change the panel size.
    pub(crate) view: View,
    pub(crate) settings: Settings,
    /// The index of the graphics row at the top of the picture. The rows form a ring buffer, so
    /// that scrolling does not have to move them.
    top: u8,
    spare_text_dirty: [Mask; 2],
    /// The sets of words that are visible on this panel: in a row of graphics or text, and of a
    /// glyph.
    visible: [Mask; 2],
    pub(crate) caret: Caret,
    graphics: Rows<{ GRAPHICS.end }>,
    pub(crate) text: TextRam,
}

const GLYPHS_START: usize = GLYPHS.start;
const SPARE_START: usize = SPARE_TEXT.start;

// Padding before the rows would cost 840 bytes of flash, and a second copy of them on the stack.
const _: () = assert!(offset_of!(Image, graphics) == offset_of!(Image, caret) + size_of::<Caret>());

impl Image {
    #[inline(always)] // See `St7920::new`.
    pub(crate) const fn blank() -> Self {
        Self {
            settings: Settings::DEFAULT,
            view: View::UPRIGHT_128X64,
            top: 0,
            spare_text_dirty: [0; 2],
            visible: [Mask::MAX; 2],
            caret: Caret::UNUSED,
            graphics: Rows::BLANK,
            text: TextRam::BLANK,
        }
    }

    #[inline(always)] // See `St7920::new`.
    pub(crate) const fn set_panel(&mut self, panel: Panel) {
        self.view = self.view.with_panel(panel);
        let halves = 1 + self.view.is_folded() as usize;
        let words = self.view.words() as usize * halves;
        self.visible[0] = Mask::MAX >> (WORDS - words);
    }

    #[inline(never)] // Saves 200 bytes.
    pub(crate) fn row(&mut self, row: usize) -> RowMut<'_> {
        let in_text = row.wrapping_sub(GLYPHS.start);
        match row {
            ..GLYPHS_START => (&self.graphics.words[row], &mut self.graphics.dirty[row]),
            GLYPHS_START..SPARE_START => (
                &self.text.rows.words[in_text],
                &mut self.text.rows.dirty[in_text],
            ),
            _ => (&[], &mut self.spare_text_dirty[row % 2]),
        }
    }

    /// Returns a row as it is stored, and its dirty mask.
    pub(crate) fn stored(&self, row: usize) -> (&[u16], Mask) {
        let in_text = row.wrapping_sub(GLYPHS.start);
        match row {
            ..GLYPHS_START => (&self.graphics.words[row], self.graphics.dirty[row]),
            GLYPHS_START..SPARE_START => (
                &self.text.rows.words[in_text],
                self.text.rows.dirty[in_text],
            ),
            _ => (&[], self.spare_text_dirty[row % 2]),
        }
    }

    /// Returns the values that the chip should hold in these words of a row.
    pub(crate) fn words(&mut self, row: usize, words: Range<u8>) -> impl Iterator<Item = u16> {
        let (stored, _) = self.row(row);
        let blank = if row >= TEXT.start { BLANK_TEXT } else { 0 };
        words.map(move |word| stored.get(usize::from(word)).unwrap_or(&0) ^ blank)
    }

    /// Returns whether the text layer shows anything: a character or the cursor.
    pub(crate) fn has_text(&self) -> bool {
        self.settings.has_cursor() || !self.text.is_blank()
    }

    /// Returns the words of `row` that can be visible on this panel.
    pub(crate) fn visible(&self, row: usize) -> Mask {
        self.visible[usize::from(GLYPHS.contains(&row))]
    }

    /// Returns the distance, in rows, from the top of the picture down to the stored graphics row
    /// `row`.
    pub(crate) fn depth(&self, row: usize) -> u8 {
        (row as u8).wrapping_sub(self.top) % GRAPHICS.end as u8
    }
}
