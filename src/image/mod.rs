//! What the chip should hold. Drawing, printing and setting change this alone, and do no I/O.
//!
//! Every RAM is rows of sixteen words, and each row has a mask of the words that changed.

mod graphics;
mod shift;
mod strips;
mod text;
mod writer;

use core::ops::Range;

pub(crate) use graphics::Paint;
pub(crate) use shift::Vertical;
pub use writer::{Printed, TextWriter};

use crate::panel::{Panel, Rotation};
use crate::protocol::Cursor;

/// Words in a row. Bit 15 of word 0 is leftmost.
pub(crate) const WORDS: usize = 16;

pub(crate) type Row = [u16; WORDS];

/// A set of the words in a row: bit `n` is word `n`.
pub(crate) type Mask = u16;

// The rows, in the order in which they are sent: a glyph before the text that shows it.
pub(crate) const GRAPHICS: Range<usize> = 0..32;
pub(crate) const GLYPHS: Range<usize> = 32..36;
pub(crate) const TEXT: Range<usize> = 36..38;
/// The two lines of text RAM that only scrolling shows. They are always blank, so are not stored.
pub(crate) const SPARE_TEXT: Range<usize> = 38..40;

pub(crate) const STORED_ROWS: usize = TEXT.end;
pub(crate) const ROWS: usize = SPARE_TEXT.end;

/// Two spaces. Text is stored XORed with this, so that a new image is all zeros and costs no flash.
const BLANK_TEXT: u16 = 0x2020;

/// Whether the glass shows the picture. All three keep it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Power {
    /// Shown.
    #[default]
    On,
    /// Blank.
    Off,
    /// Blank, with the chip's row drivers halted to save current.
    Standby,
}

#[derive(Debug)]
pub(crate) struct Image {
    rows: [Row; STORED_ROWS],
    dirty: [Mask; ROWS],
    /// The graphics rows are a ring, so that scrolling moves none of them. This one is on top.
    top: u8,
    pub(crate) panel: Panel,
    pub(crate) rotation: Rotation,
    pub(crate) power: Power,
    pub(crate) cursor: Cursor,
    /// Text line and word.
    pub(crate) cursor_at: (u8, u8),
}

impl Image {
    pub(crate) const BLANK: Self = Self {
        rows: [[0; WORDS]; STORED_ROWS],
        dirty: [0; ROWS],
        top: 0,
        panel: Panel::Size128x64,
        rotation: Rotation::Deg0,
        power: Power::On,
        cursor: Cursor::Hidden,
        cursor_at: (0, 0),
    };

    /// A row as it is stored, and its dirty mask.
    pub(crate) fn row(&mut self, row: usize) -> (&Row, &mut Mask) {
        (
            self.rows.get(row).unwrap_or(&[0; WORDS]),
            &mut self.dirty[row.min(ROWS - 1)],
        )
    }

    /// What the chip must hold for the word `stored` of `row`.
    pub(crate) fn encode(row: usize, stored: u16) -> u16 {
        if row >= TEXT.start {
            stored ^ BLANK_TEXT
        } else {
            stored
        }
    }

    /// The words of `row` that can reach the glass.
    pub(crate) fn visible(&self, row: usize) -> Mask {
        if self.is_folded() || GLYPHS.contains(&row) {
            Mask::MAX
        } else {
            ((1_u32 << (self.panel.size().width / 16)) - 1) as Mask
        }
    }

    /// How far below the top of the picture graphics row `row` lies.
    pub(crate) fn depth(&self, row: usize) -> u8 {
        (row as u8).wrapping_sub(self.top) % GRAPHICS.end as u8
    }

    /// On 128x64 glass the lower half continues the upper half's rows, from word 8 on.
    fn is_folded(&self) -> bool {
        self.panel == Panel::Size128x64
    }

    /// Changes one stored word, which turns dirty only if its value does change.
    #[inline(always)]
    fn update(&mut self, row: usize, word: usize, change: impl FnOnce(u16) -> u16) {
        let word = word % WORDS;
        if let Some(words) = self.rows.get_mut(row) {
            let new = change(words[word]);
            if new != words[word] {
                words[word] = new;
                self.dirty[row] |= 1 << word;
            }
        }
    }

    pub(crate) fn define_glyph(&mut self, glyph: usize, pattern: &Row) {
        for (word, &bits) in pattern.iter().enumerate() {
            self.update(GLYPHS.start + glyph, word, |_| bits);
        }
    }
}
