//! How the driver arranges its copy of the chip's RAMs.
//!
//! Graphics, custom glyphs and text are all stored as rows of sixteen 16-bit words, and the rows
//! are numbered in one sequence. Each row has a dirty mask, with a bit for each word that has
//! changed.

use core::ops::Range;

/// The number of words in a row. Bit 15 of word 0 is leftmost.
pub(crate) const WORDS: usize = 16;

/// The number of bytes in a row, which is also the longest write that the driver makes.
pub(crate) const MAX_RUN: usize = 2 * WORDS;

pub(crate) type Row = [u16; WORDS];

/// A row's stored words, of which a spare line of text has none, and its dirty mask.
pub(crate) type RowMut<'a> = (&'a [u16], &'a mut Mask);

/// A set of the words in a row: bit `n` is word `n`.
pub(crate) type Mask = u16;

// The row numbers of each RAM. Rows are sent in this order, so a glyph arrives before the text that
// uses it.
pub(crate) const GRAPHICS: Range<usize> = 0..32;
pub(crate) const GLYPHS: Range<usize> = 32..36;
pub(crate) const TEXT: Range<usize> = 36..38;
/// The two lines of text RAM that are visible only when scrolled. They are always blank, so they
/// are not stored.
pub(crate) const SPARE_TEXT: Range<usize> = 38..40;

pub(crate) const STORED_ROWS: usize = TEXT.end;
pub(crate) const ROWS: usize = SPARE_TEXT.end;

/// A word of two spaces. Text is stored XORed with this value, so that a blank copy of the RAMs is
/// all zeros and needs no initial data in flash.
pub(crate) const BLANK_TEXT: u16 = 0x2020;

/// `N` rows of a RAM, and their dirty masks.
#[derive(Clone, Debug)]
// The alignment lets the compiler clear this struct with the 4-byte-aligned `memclr`, which the
// program links anyway. AVR is excluded because its stack is not aligned, so the driver would be
// built in a temporary and then copied.
#[cfg_attr(not(target_arch = "avr"), repr(C, align(4)))]
pub(crate) struct Rows<const N: usize> {
    pub(crate) dirty: [Mask; N],
    pub(crate) words: [Row; N],
}

impl<const N: usize> Rows<N> {
    /// A single all-zero constant, so that the compiler clears the rows in place instead of
    /// building a copy and moving it.
    pub(crate) const BLANK: Self = Self {
        dirty: [0; N],
        words: [[0; WORDS]; N],
    };

    /// Returns a word, or 0 for a row that does not exist.
    pub(crate) fn load(&self, row: usize, word: usize) -> u16 {
        self.words.get(row).map_or(0, |words| words[word % WORDS])
    }

    /// Replaces a word, and marks it as dirty if its value changes.
    pub(crate) fn store(&mut self, row: usize, word: usize, new: u16) {
        if let Some(words) = self.words.get_mut(row) {
            let word = word % WORDS;
            self.dirty[row] |= Mask::from(words[word] != new) << word;
            words[word] = new;
        }
    }
}
