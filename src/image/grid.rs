//! The grid of character cells, and the glyphs that it shows. A cell is half a word (datasheet p. 11).

use super::loan::Loan;
use super::{BLANK_TEXT, GLYPHS, Mask, Row, TEXT, WORDS};
use crate::view::View;

/// The rows of the four glyphs, and after them the two shown lines of text RAM.
pub(crate) const GRID_ROWS: usize = TEXT.end - GLYPHS.start;
pub(crate) const FIRST_LINE: usize = TEXT.start - GLYPHS.start;

/// The most words that one character takes: a space, a degree sign and a letter.
const WIDEST: usize = 3;

/// A word of text RAM.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) line: usize,
    pub(crate) word: usize,
}

impl Place {
    /// The word that holds a cell; `None` off the grid.
    pub(crate) fn of(column: usize, row: usize, view: View) -> Option<Self> {
        let (columns, rows) = view.grid();
        (column < columns && row < rows).then(|| Self::wrapping(column, row))
    }

    /// The third and fourth rows continue the first two lines.
    fn wrapping(column: usize, row: usize) -> Self {
        Self {
            line: row % 2,
            word: (column / 2 + (row & 2) * (WORDS / 4)) % WORDS,
        }
    }
}

/// The words that a character might change, as they were before it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Undo {
    stored: [u16; WIDEST],
    dirty: Mask,
}

/// Both shown lines of text RAM as they were, with their dirty masks.
pub(super) struct Lines([(Row, Mask); 2]);

/// Glyphs and text, which is stored XORed with spaces. No word holds half of a full-width character,
/// and one turns dirty only if its value changes.
pub(crate) struct Grid<'a> {
    /// [`GRID_ROWS`] of each.
    rows: &'a mut [Row],
    dirty: &'a mut [Mask],
    loan: &'a mut Loan,
    view: View,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(
        rows: &'a mut [Row],
        dirty: &'a mut [Mask],
        loan: &'a mut Loan,
        view: View,
    ) -> Self {
        Self {
            rows,
            dirty,
            loan,
            view,
        }
    }

    fn load(&self, row: usize, word: usize) -> u16 {
        self.rows.get(row).map_or(0, |words| words[word % WORDS])
    }

    fn store(&mut self, row: usize, word: usize, new: u16) {
        if let (Some(words), Some(dirty)) = (self.rows.get_mut(row), self.dirty.get_mut(row)) {
            let word = word % WORDS;
            *dirty |= Mask::from(words[word] != new) << word;
            words[word] = new;
        }
    }

    /// The columns and rows of cells.
    pub(super) fn size(&self) -> (usize, usize) {
        self.view.grid()
    }

    /// The first byte of the word that holds a cell, if there is such a cell.
    pub(super) fn left_half(&self, column: u8, row: u8) -> Option<u8> {
        let Place { line, word } = Place::of(column.into(), row.into(), self.view)?;
        Some((self.load(FIRST_LINE + line, word) ^ BLANK_TEXT).to_be_bytes()[0])
    }

    pub(super) fn lines(&self) -> Lines {
        Lines([FIRST_LINE, FIRST_LINE + 1].map(|row| {
            let words = self.rows.get(row).copied().unwrap_or_default();
            (words, self.dirty.get(row).copied().unwrap_or(0))
        }))
    }

    /// Leaves those words dirty that were so in `lines`, or that differ from it now.
    pub(super) fn mark_changes_since(&mut self, lines: &Lines) {
        let now = self.rows.iter().zip(&mut *self.dirty).skip(FIRST_LINE);
        for ((words, dirty), (old, was_dirty)) in now.zip(&lines.0) {
            let pairs = words.iter().zip(old);
            *dirty = was_dirty | pairs.rfold(0, |mask, (a, b)| (mask << 1) | Mask::from(a != b));
        }
    }

    /// Moves all text up by `rows`, and blanks the rows that are freed.
    pub(super) fn move_up(&mut self, rows: usize) {
        let (width, height) = self.size();
        for row in 0..height {
            for column in (0..width).step_by(2) {
                let below = Place::of(column, row + rows, self.view);
                let stored = below.map_or(0, |from| self.load(FIRST_LINE + from.line, from.word));
                let Place { line, word } = Place::wrapping(column, row);
                self.store(FIRST_LINE + line, word, stored);
            }
        }
    }

    /// Changes the word that holds a cell, and says whether there is such a cell.
    fn update(&mut self, column: u8, row: u8, change: impl FnOnce(u16) -> u16) -> bool {
        let Some(Place { line, word }) = Place::of(column.into(), row.into(), self.view) else {
            return false;
        };
        let new = change(self.load(FIRST_LINE + line, word) ^ BLANK_TEXT);
        self.store(FIRST_LINE + line, word, new ^ BLANK_TEXT);
        true
    }

    /// Puts a half-width character in a cell, and says whether there is such a cell.
    pub(super) fn put_half(&mut self, column: u8, row: u8, code: u8) -> bool {
        self.update(column, row, |old| {
            // Half of a full-width character or glyph cannot stay.
            let is_pair = matches!(old >> 8, 0x02..=0x7F);
            let mut halves = if is_pair { old } else { BLANK_TEXT }.to_be_bytes();
            halves[usize::from(column % 2)] = code;
            u16::from_be_bytes(halves)
        })
    }

    /// Puts a full-width character or glyph in the word that holds a cell, and says whether the grid
    /// has both its cells.
    pub(super) fn put_full(&mut self, column: u8, row: u8, code: u16) -> bool {
        self.update(column | 1, row, |_| code)
    }

    /// The words from a cell on, which may be off the grid.
    pub(super) fn remember(&self, column: u8, row: u8) -> Undo {
        let Place { line, word } = Place::wrapping(column.into(), row.into());
        Undo {
            stored: core::array::from_fn(|index| self.load(FIRST_LINE + line, word + index)),
            dirty: self.dirty.get(FIRST_LINE + line).copied().unwrap_or(0),
        }
    }

    /// Takes the cell that `undo` was remembered from.
    pub(super) fn undo(&mut self, column: u8, row: u8, undo: &Undo) {
        let Place { line, word } = Place::wrapping(column.into(), row.into());
        for (index, &stored) in undo.stored.iter().enumerate() {
            self.store(FIRST_LINE + line, word + index, stored);
        }
        if let Some(dirty) = self.dirty.get_mut(FIRST_LINE + line) {
            *dirty = undo.dirty;
        }
    }

    pub(crate) fn define(&mut self, glyph: usize, pattern: impl Fn(usize) -> u16) {
        (0..WORDS).for_each(|word| self.store(glyph, word, pattern(word)));
    }

    /// The code of a glyph that shows a degree sign, if the user has left one untouched.
    pub(super) fn degree_sign(&mut self) -> Option<u16> {
        let glyph = self.loan.borrow()?;
        // A ring in rows 2 to 5. A `match` would become a table, which on AVR takes RAM.
        self.define(glyph, |row| {
            let is_among = |rows: u16| (rows >> row) & 1 == 1;
            let edge = if is_among(0b10_0100) { 0x0180 } else { 0 };
            if is_among(0b01_1000) { 0x0240 } else { edge }
        });
        Some(2 * glyph as u16)
    }

    /// The user defines or shows `glyph`. If it was lent, it turns blank again, and its degree signs
    /// move to another or become `?`.
    pub(crate) fn hand_over(&mut self, glyph: usize) {
        if !self.loan.touch(glyph) {
            return;
        }
        self.define(glyph, |_| 0);
        let new = self.degree_sign().unwrap_or(u16::from_be_bytes(*b"? "));
        for row in FIRST_LINE..GRID_ROWS {
            for word in 0..WORDS {
                if self.load(row, word) ^ BLANK_TEXT == 2 * glyph as u16 {
                    self.store(row, word, new ^ BLANK_TEXT);
                }
            }
        }
    }
}
