//! Stores text cells in the 16-bit words of text RAM, two cells per word (datasheet p. 11). It also holds
//! the custom glyphs.

use core::ops::Range;

use super::history::{History, Loan};
use crate::chip::{BLANK_TEXT, GLYPHS, Mask, Row, TEXT, View, WORDS};

/// The number of rows of the driver's RAM copy that a grid borrows: one for each of the four glyphs, and
/// then the two visible lines of text RAM.
pub(crate) const GRID_ROWS: usize = TEXT.end - GLYPHS.start;
pub(crate) const FIRST_LINE: usize = TEXT.start - GLYPHS.start;

/// The position of a 16-bit word in text RAM.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TextWord {
    pub(crate) line: usize,
    pub(crate) word: usize,
}

impl TextWord {
    /// Finds the word that holds a cell. Returns `None` if the cell is off the grid.
    pub(crate) fn of(column: usize, row: usize, view: View) -> Option<Self> {
        let (columns, rows) = view.grid();
        (column < columns && row < rows).then(|| Self::wrapping(column, row))
    }

    /// Like `of`, but without the bounds check. The third and fourth rows of cells are the right halves
    /// of the two lines of text RAM.
    fn wrapping(column: usize, row: usize) -> Self {
        Self {
            line: row % 2,
            word: (column / 2 + (row & 2) * (WORDS / 4)) % WORDS,
        }
    }
}

/// A snapshot of both visible lines of text RAM, with their dirty masks.
// With this alignment, the routine that clears the framebuffer can clear a snapshot too.
#[cfg_attr(not(target_arch = "avr"), repr(align(4)))]
pub(super) struct SavedLines([(Row, Mask); 2]);

impl SavedLines {
    pub(super) const BLANK: Self = Self([([0; WORDS], 0); 2]);
}

/// A borrowed view of glyph and text RAM. Text is stored XORed with [`BLANK_TEXT`].
///
/// **Invariant:** no word holds half of a full-width character, and a word is marked dirty (to be sent by
/// the next flush) only if its value changes.
pub(crate) struct Grid<'a> {
    /// Both slices have [`GRID_ROWS`] entries, or none in a grid that is used only to measure text.
    rows: &'a mut [Row],
    dirty: &'a mut [Mask],
    history: &'a mut History,
    view: View,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(
        rows: &'a mut [Row],
        dirty: &'a mut [Mask],
        history: &'a mut History,
        view: View,
    ) -> Self {
        Self {
            rows,
            dirty,
            history,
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

    pub(super) fn view(&self) -> View {
        self.view
    }

    pub(super) fn loan(&mut self) -> &mut Loan {
        &mut self.history.loan
    }

    /// Returns whether any of these cells was written since `forget_writes`.
    pub(super) fn was_written(&self, columns: Range<u8>, row: u8) -> bool {
        let mut places =
            columns.filter_map(|column| TextWord::of(column.into(), row.into(), self.view));
        places.any(|TextWord { line, word }| self.history.written[line] & (1 << word) != 0)
    }

    pub(super) fn forget_writes(&mut self) {
        self.history.written = [0; 2];
    }

    /// Returns the number of columns and rows of cells.
    pub(super) fn size(&self) -> (usize, usize) {
        self.view.grid()
    }

    /// Returns the left (high) byte of the word that holds a cell, or `None` if the cell is off the grid.
    pub(super) fn left_half(&self, column: u8, row: u8) -> Option<u8> {
        let TextWord { line, word } = TextWord::of(column.into(), row.into(), self.view)?;
        Some((self.load(FIRST_LINE + line, word) ^ BLANK_TEXT).to_be_bytes()[0])
    }

    /// Fills `lines` in place. Returning a new snapshot would link 600 bytes of `memcpy`.
    pub(super) fn save_lines(&self, lines: &mut SavedLines) {
        for (line, (words, dirty)) in (0..).zip(&mut lines.0) {
            self.save(0, line, words);
            *dirty = self
                .dirty
                .get(FIRST_LINE + usize::from(line))
                .copied()
                .unwrap_or(0);
        }
    }

    /// Recomputes the dirty masks. A word is dirty if it was dirty in the snapshot `lines`, or if its value
    /// now differs from the snapshot.
    pub(super) fn mark_changes_since(&mut self, lines: &SavedLines) {
        let now = self.rows.iter().zip(&mut *self.dirty).skip(FIRST_LINE);
        for ((words, dirty), (old, was_dirty)) in now.zip(&lines.0) {
            let pairs = words.iter().zip(old);
            *dirty = was_dirty | pairs.rfold(0, |mask, (a, b)| (mask << 1) | Mask::from(a != b));
        }
    }

    pub(super) fn copy_row(&mut self, from: u8, to: u8) {
        let mut words = [0; WORDS];
        self.save(0, from, &mut words);
        self.replace_row(to, &words);
    }

    /// Fills a row of cells with the saved `words`. If there are too few, the rest of the row is blanked.
    pub(super) fn replace_row(&mut self, row: u8, words: &[u16]) {
        for word in 0..WORDS as u8 {
            let stored = words.get(usize::from(word)).copied().unwrap_or(0);
            self.put(2 * word, row, stored ^ BLANK_TEXT, u16::MAX);
        }
    }

    /// In the word that holds a cell, replaces the bits in the mask `replaced` with the same bits of
    /// `code`. Returns whether the cell is on the grid.
    fn put(&mut self, column: u8, row: u8, code: u16, replaced: u16) -> bool {
        let Some(TextWord { line, word }) = TextWord::of(column.into(), row.into(), self.view)
        else {
            return false;
        };
        // If the word holds a full-width character or a glyph, any half that is not replaced turns blank.
        let old = self.load(FIRST_LINE + line, word) ^ BLANK_TEXT;
        let old = if matches!(old >> 8, 0x02..=0x7F) {
            old
        } else {
            BLANK_TEXT
        };
        self.store(
            FIRST_LINE + line,
            word,
            ((old & !replaced) | (code & replaced)) ^ BLANK_TEXT,
        );
        self.history.written[line] |= 1 << word;
        true
    }

    /// Puts a half-width character in a cell. Returns whether the cell is on the grid.
    pub(super) fn put_half(&mut self, column: u8, row: u8, code: u8) -> bool {
        let half = if column % 2 == 0 { 0xFF00 } else { 0x00FF };
        self.put(column, row, u16::from_be_bytes([code; 2]), half)
    }

    /// Puts a full-width character or glyph in the word that holds a cell. Returns whether both cells of
    /// that word are on the grid.
    pub(super) fn put_full(&mut self, column: u8, row: u8, code: u16) -> bool {
        self.put(column | 1, row, code, u16::MAX)
    }

    /// Copies consecutive words, starting with the word that holds the given cell. The cell may be off
    /// the grid.
    pub(super) fn save(&self, column: u8, row: u8, words: &mut [u16]) {
        let TextWord { line, word } = TextWord::wrapping(column.into(), row.into());
        for (index, saved) in words.iter_mut().enumerate() {
            *saved = self.load(FIRST_LINE + line, word + index);
        }
    }

    /// Restores the words that cover `columns`. `words` must come from a `save` at `columns.start`.
    pub(super) fn restore(&mut self, columns: Range<u8>, row: u8, words: &[u16]) {
        let mut column = columns.start & !1;
        for &stored in words {
            if column < columns.end {
                self.put(column, row, stored ^ BLANK_TEXT, u16::MAX);
            }
            column = column.saturating_add(2);
        }
    }

    /// The dirty mask of the line that holds a row of cells.
    pub(super) fn dirty_mask(&mut self, row: u8) -> Option<&mut Mask> {
        let line = TextWord::wrapping(0, row.into()).line;
        self.dirty.get_mut(FIRST_LINE + line)
    }

    pub(crate) fn define(&mut self, glyph: usize, pattern: impl Fn(usize) -> u16) {
        (0..WORDS).for_each(|word| self.store(glyph, word, pattern(word)));
    }

    /// Draws a degree sign in a custom glyph that the user has neither defined nor shown, and returns that
    /// glyph's code. Returns `None` if the user has taken all four.
    pub(super) fn degree_sign(&mut self) -> Option<u16> {
        let glyph = self.loan().borrow()?;
        // A ring in rows 2 to 5. A `match` would become a table, which on AVR takes RAM.
        self.define(glyph, |row| {
            let is_among = |rows: u16| (rows >> row) & 1 == 1;
            let edge = if is_among(0b10_0100) { 0x0180 } else { 0 };
            if is_among(0b01_1000) { 0x0240 } else { edge }
        });
        Some(2 * glyph as u16)
    }

    /// Reserves `glyph` for the user, who is about to define or show it. If the glyph held the degree sign,
    /// it is blanked and the sign moves to another glyph. The cells that showed the sign are updated, and
    /// show `?` if no glyph is free.
    pub(crate) fn hand_over(&mut self, glyph: usize) {
        if !self.loan().touch(glyph) {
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

#[cfg(test)]
mod tests {
    use super::{BLANK_TEXT, FIRST_LINE, GRID_ROWS, Grid, History, Mask, View, WORDS};

    /// Runs `work` on a blank 16x4 grid. Returns both lines of text RAM as they would be sent to the chip,
    /// with their dirty masks.
    fn lines_after(work: impl FnOnce(&mut Grid<'_>)) -> [([u16; WORDS], Mask); 2] {
        let (mut rows, mut dirty, mut history) =
            ([[0; WORDS]; GRID_ROWS], [0; GRID_ROWS], History::NONE);
        work(&mut Grid::new(
            &mut rows,
            &mut dirty,
            &mut history,
            View::UPRIGHT_128X64,
        ));
        [FIRST_LINE, FIRST_LINE + 1]
            .map(|row| (rows[row].map(|word| word ^ BLANK_TEXT), dirty[row]))
    }

    #[test]
    fn the_lower_rows_continue_the_two_lines_and_only_changed_words_turn_dirty() {
        let [first, second] = lines_after(|grid| {
            assert!(grid.put_half(3, 3, b'a') && grid.put_half(0, 0, b' '));
            assert!(!grid.put_half(16, 0, b'b') && !grid.put_full(0, 4, 0xD6D0));
        });
        assert_eq!((first.1, second.1, second.0[9]), (0, 1 << 9, 0x2061));
    }

    #[test]
    fn overwriting_half_of_a_full_width_character_blanks_its_other_half() {
        let [(words, _), _] = lines_after(|grid| {
            for column in [0, 2] {
                grid.put_full(column, 0, 0xD6D0);
            }
            grid.put_half(0, 0, b'a');
            grid.put_half(3, 0, b'b');
        });
        assert_eq!(words[..2], [0x6120, 0x2062]);
    }

    #[test]
    fn restoring_touches_only_the_words_of_its_columns() {
        let [(words, _), _] = lines_after(|grid| {
            let mut saved = [0; 3];
            grid.save(1, 0, &mut saved);
            (1..6).for_each(|column| assert!(grid.put_half(column, 0, b'x')));
            grid.restore(1..4, 0, &saved);
        });
        assert_eq!(words[..3], [0x2020, 0x2020, 0x7878]);
    }

    #[test]
    fn a_degree_sign_moves_out_of_a_glyph_that_the_user_takes() {
        for (taken, expected) in [(3..4, 0x0004), (0..4, 0x3F20)] {
            let [(words, _), _] = lines_after(|grid| {
                let sign = grid.degree_sign().unwrap();
                grid.put_full(0, 0, sign);
                taken.rev().for_each(|glyph| grid.hand_over(glyph));
            });
            assert_eq!(words[0], expected);
        }
    }
}
