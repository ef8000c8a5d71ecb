//! What the chip should hold. Drawing, printing and setting change this alone, and do no I/O.

mod bitmap;
mod graphics;
mod settings;
mod shift;
mod strips;
mod text;
mod xor;

pub use bitmap::BitmapLayout;
pub(crate) use graphics::{Paint, overwrite};
pub use settings::Power;
use settings::Settings;
pub(crate) use shift::Vertical;
pub use xor::Xor;

use crate::panel::Panel;
use crate::ram::{BLANK_TEXT, GLYPHS, GRAPHICS, Mask, ROWS, Row, RowMut, STORED_ROWS, TEXT, WORDS};
use crate::text::{Caret, Loan};
use crate::view::View;

#[derive(Debug)]
#[repr(C)] // In any other order, building it links 800 bytes of `memcpy`.
pub(crate) struct Image {
    /// Only `set_panel` changes its size.
    pub(crate) view: View,
    pub(crate) settings: Settings,
    /// The graphics rows are a ring, so that scrolling moves none of them. This one is on top.
    top: u8,
    loan: Loan,
    /// The words of a row that reach the glass.
    visible: Mask,
    caret: Caret,
    ram: Ram,
}

#[derive(Debug)]
// Aligned, it is cleared by the one `memclr` that is linked anyway. But an AVR's stack is not, so
// there the driver would be built in a second place.
#[cfg_attr(not(target_arch = "avr"), repr(C, align(4)))]
struct Ram {
    dirty: [Mask; ROWS],
    rows: [Row; STORED_ROWS],
}

impl Ram {
    /// One constant of zeros, which the compiler clears in place rather than builds and copies.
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
            loan: Loan::NONE,
            visible: Mask::MAX,
            caret: Caret::HOME,
            ram: Ram::BLANK,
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

    /// What the chip must hold in a word.
    pub(crate) fn word(&self, row: usize, word: u8) -> u16 {
        let words = self.ram.rows.get(row);
        let stored = words.map_or(0, |words| words[usize::from(word) % WORDS]);
        if row >= TEXT.start {
            stored ^ BLANK_TEXT
        } else {
            stored
        }
    }

    /// The words of `row` that can reach the glass.
    pub(crate) fn visible(&self, row: usize) -> Mask {
        if GLYPHS.contains(&row) {
            Mask::MAX
        } else {
            self.visible
        }
    }

    /// How far below the top of the picture graphics row `row` lies.
    pub(crate) fn depth(&self, row: usize) -> u8 {
        (row as u8).wrapping_sub(self.top) % GRAPHICS.end as u8
    }

    /// Changes one stored word, which turns dirty only if its value does change.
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
