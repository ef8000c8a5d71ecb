//! The image: an in-memory copy of what the chip should hold. Drawing, printing and changing settings
//! modify only the image, and do no I/O.

mod graphics;
mod text;

pub(crate) use graphics::Vertical;

use crate::chip::{
    BLANK_TEXT, GLYPHS, GRAPHICS, Mask, Panel, ROWS, Row, RowMut, STORED_ROWS, Settings, TEXT,
    View, WORDS,
};
use crate::text::{Caret, History};

#[derive(Clone, Debug)]
#[repr(C)] // With any other field order, constructing an `Image` links 800 bytes of `memcpy`.
pub(crate) struct Image {
    /// The panel size, rotation and mirroring. Only `set_panel` may change the panel size.
    pub(crate) view: View,
    pub(crate) settings: Settings,
    /// The index of the graphics row at the top of the picture. The rows form a ring buffer, so that
    /// scrolling does not have to move them.
    top: u8,
    history: History,
    /// The set of 16-bit words in a stored row that are visible on this panel.
    visible: Mask,
    caret: Caret,
    ram: RamCopy,
}

#[derive(Clone, Debug)]
// The alignment lets the compiler clear this struct with the 4-byte-aligned `memclr`, which the program
// links anyway. AVR is excluded because its stack is not aligned, so the driver would be built in a
// temporary and then copied.
#[cfg_attr(not(target_arch = "avr"), repr(C, align(4)))]
struct RamCopy {
    dirty: [Mask; ROWS],
    rows: [Row; STORED_ROWS],
}

impl RamCopy {
    /// A single all-zero constant, so that the compiler clears the RAM in place instead of building a
    /// copy and moving it.
    const BLANK: Self = Self {
        dirty: [0; ROWS],
        rows: [[0; WORDS]; STORED_ROWS],
    };
}

impl Image {
    #[inline(always)] // See `St7920::new`.
    pub(crate) const fn blank() -> Self {
        Self {
            settings: Settings::DEFAULT,
            view: View::UPRIGHT_128X64,
            top: 0,
            history: History::NONE,
            visible: Mask::MAX,
            caret: Caret::UNUSED,
            ram: RamCopy::BLANK,
        }
    }

    #[inline(always)] // See `St7920::new`.
    pub(crate) const fn set_panel(&mut self, panel: Panel) {
        self.view = self.view.with_panel(panel);
        let halves = 1 + self.view.is_folded() as usize;
        let words = self.view.words() as usize * halves;
        self.visible = Mask::MAX >> (WORDS - words);
    }

    pub(crate) fn row(&mut self, row: usize) -> RowMut<'_> {
        (
            self.ram.rows.get(row).unwrap_or(&[0; WORDS]),
            &mut self.ram.dirty[row.min(ROWS - 1)],
        )
    }

    /// Returns a row as it is stored, and its dirty mask.
    pub(crate) fn stored(&self, row: usize) -> (&Row, Mask) {
        (
            self.ram.rows.get(row).unwrap_or(&[0; WORDS]),
            self.ram.dirty[row.min(ROWS - 1)],
        )
    }

    /// Returns the value that the chip should hold in this word.
    pub(crate) fn word(&self, row: usize, word: u8) -> u16 {
        let words = self.ram.rows.get(row);
        let stored = words.map_or(0, |words| words[usize::from(word) % WORDS]);
        if row >= TEXT.start {
            stored ^ BLANK_TEXT
        } else {
            stored
        }
    }

    /// Returns the words of `row` that can be visible on this panel.
    pub(crate) fn visible(&self, row: usize) -> Mask {
        if GLYPHS.contains(&row) {
            Mask::MAX
        } else {
            self.visible
        }
    }

    /// Returns the distance, in rows, from the top of the picture down to the stored graphics row `row`.
    pub(crate) fn depth(&self, row: usize) -> u8 {
        (row as u8).wrapping_sub(self.top) % GRAPHICS.end as u8
    }

    /// Applies `change` to one stored word, and marks the word dirty only if its value changes.
    fn update(&mut self, row: usize, word: usize, change: impl FnOnce(u16) -> u16) {
        let word = word % WORDS;
        if let Some(words) = self.ram.rows.get_mut(row) {
            let new = change(words[word]);
            if new != words[word] {
                words[word] = new;
                self.ram.dirty[row] |= 1 << word;
            }
        }
    }
}
