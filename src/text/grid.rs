//! Stores text cells in the 16-bit words of text RAM, two cells per word (datasheet p. 11).

use core::ops::Range;

use super::glyph_use::GlyphUse;
use super::ram::{FIRST_LINE, TextRam, TextWord};
use crate::chip::{BLANK_TEXT, Mask, Row, View, WORDS};

/// A snapshot of both visible lines of text RAM, with their dirty masks.
// With this alignment, the routine that clears the framebuffer can clear a snapshot too.
#[cfg_attr(not(target_arch = "avr"), repr(align(4)))]
pub(super) struct SavedLines([(Row, Mask); 2]);

impl SavedLines {
    pub(super) const BLANK: Self = Self([([0; WORDS], 0); 2]);
}

/// The cells of a panel.
///
/// **Invariant:** no word holds half of a full-width character, and a word is marked dirty (to be
/// sent by the next flush) only if its value changes.
pub(crate) struct Grid<'a> {
    /// `None` in a grid that only measures text.
    ram: Option<&'a mut TextRam>,
    /// The use of the glyphs when the grid was made. It decides the width of a degree sign.
    pub(super) glyph_use: GlyphUse,
    view: View,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(ram: &'a mut TextRam, view: View) -> Self {
        Self {
            glyph_use: ram.glyph_use,
            ram: Some(ram),
            view,
        }
    }

    pub(super) fn for_measuring(glyph_use: GlyphUse, view: View) -> Self {
        Self {
            ram: None,
            glyph_use,
            view,
        }
    }

    pub(super) fn ram(&mut self) -> Option<&mut TextRam> {
        self.ram.as_deref_mut()
    }

    fn code(&self, place: TextWord) -> u16 {
        self.ram.as_ref().map_or(BLANK_TEXT, |ram| ram.code(place))
    }

    pub(super) fn view(&self) -> View {
        self.view
    }

    /// Returns whether any of these cells was written since `forget_writes`.
    pub(super) fn was_written(&self, columns: Range<u8>, row: u8) -> bool {
        let Some(ram) = &self.ram else { return false };
        let mut places =
            columns.filter_map(|column| TextWord::of(column.into(), row.into(), self.view));
        places.any(|TextWord { line, word }| ram.written[line] & (1 << word) != 0)
    }

    pub(super) fn forget_writes(&mut self) {
        if let Some(ram) = self.ram() {
            ram.written = [0; 2];
        }
    }

    /// Returns the number of columns and rows of cells.
    pub(super) fn size(&self) -> (usize, usize) {
        self.view.grid()
    }

    /// Returns the left (high) byte of the word that holds a cell, or `None` if the cell is off the
    /// grid.
    pub(super) fn left_half(&self, column: u8, row: u8) -> Option<u8> {
        let place = TextWord::of(column.into(), row.into(), self.view)?;
        Some(self.code(place).to_be_bytes()[0])
    }

    /// Fills `lines` in place. Returning a new snapshot would link 600 bytes of `memcpy`.
    pub(super) fn save_lines(&mut self, lines: &mut SavedLines) {
        for (line, (words, dirty)) in (0..).zip(&mut lines.0) {
            self.save(0, line, words);
            *dirty = self.dirty_mask(line).map_or(0, |mask| *mask);
        }
    }

    /// Recomputes the dirty masks. A word is dirty if it was dirty in the snapshot `lines`, or if
    /// its value now differs from the snapshot.
    pub(super) fn mark_changes_since(&mut self, lines: &SavedLines) {
        let Some(ram) = self.ram() else { return };
        let now = ram
            .rows
            .words
            .iter()
            .zip(&mut ram.rows.dirty)
            .skip(FIRST_LINE);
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

    /// Fills a row of cells with the saved `words`. If there are too few, the rest of the row is
    /// blanked.
    pub(super) fn replace_row(&mut self, row: u8, words: &[u16]) {
        for word in 0..WORDS as u8 {
            let stored = words.get(usize::from(word)).copied().unwrap_or(0);
            self.put(2 * word, row, stored ^ BLANK_TEXT, u16::MAX);
        }
    }

    /// In the word that holds a cell, replaces the bits in the mask `replaced` with the same bits
    /// of `code`. Returns whether the cell is on the grid.
    fn put(&mut self, column: u8, row: u8, code: u16, replaced: u16) -> bool {
        let Some(place) = TextWord::of(column.into(), row.into(), self.view) else {
            return false;
        };
        if let Some(ram) = self.ram() {
            // If the word holds a full-width character or a glyph, any half that is not replaced
            // turns blank.
            let old = match ram.code(place) {
                half_width @ 0x0200..=0x7FFF => half_width,
                _ => BLANK_TEXT,
            };
            ram.set_code(place, (old & !replaced) | (code & replaced));
            ram.written[place.line] |= 1 << place.word;
        }
        true
    }

    /// Puts a half-width character in a cell. Returns whether the cell is on the grid.
    pub(super) fn put_half(&mut self, column: u8, row: u8, code: u8) -> bool {
        let half = if column % 2 == 0 { 0xFF00 } else { 0x00FF };
        self.put(column, row, u16::from_be_bytes([code; 2]), half)
    }

    /// Puts a full-width character or glyph in the word that holds a cell. Returns whether both
    /// cells of that word are on the grid.
    pub(super) fn put_full(&mut self, column: u8, row: u8, code: u16) -> bool {
        self.put(column | 1, row, code, u16::MAX)
    }

    /// Copies consecutive words, starting with the word that holds the given cell. The cell may be
    /// off the grid.
    pub(super) fn save(&self, column: u8, row: u8, words: &mut [u16]) {
        let TextWord { line, word } = TextWord::wrapping(column.into(), row.into());
        for (index, saved) in words.iter_mut().enumerate() {
            let word = word + index;
            *saved = self.code(TextWord { line, word }) ^ BLANK_TEXT;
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
        self.ram()?.rows.dirty.get_mut(FIRST_LINE + line)
    }

    /// Returns the code of a custom glyph that shows a degree sign, or `None` if the user has taken
    /// all four.
    pub(super) fn degree_sign(&mut self) -> Option<u16> {
        match &mut self.ram {
            Some(ram) => ram.degree_sign(),
            None => self.glyph_use.take_for_degree_sign().map(|_| 0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{BLANK_TEXT, FIRST_LINE, Grid, Mask, TextRam, View, WORDS};

    /// Runs `work` on a blank 16x4 grid. Returns both lines of text RAM as they would be sent to
    /// the chip, with their dirty masks.
    fn lines_after(work: impl FnOnce(&mut Grid<'_>)) -> [([u16; WORDS], Mask); 2] {
        let mut ram = TextRam::BLANK;
        work(&mut Grid::new(&mut ram, View::UPRIGHT_128X64));
        [FIRST_LINE, FIRST_LINE + 1].map(|row| {
            (
                ram.rows.words[row].map(|word| word ^ BLANK_TEXT),
                ram.rows.dirty[row],
            )
        })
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
                taken
                    .rev()
                    .for_each(|glyph| grid.ram().unwrap().give_to_user(glyph));
            });
            assert_eq!(words[0], expected);
        }
    }
}
