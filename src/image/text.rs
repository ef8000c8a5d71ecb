//! The text layer of the image: the characters, the custom glyphs and the cursor. Each 16-bit word of
//! text RAM covers two cells.

use core::ops::Range;

use super::Image;
use crate::chip::{BLANK_TEXT, Cursor, GLYPHS, Mask, Row, TEXT, WORDS};
use crate::text::charset::Charset;
use crate::text::{Caret, Console, Grid, Ruler, TextWord};

impl Image {
    pub(crate) fn grid(&mut self) -> Grid<'_> {
        self.grid_and_caret().0
    }

    pub(crate) fn console<'a>(&'a mut self, charset: &'a Charset, rows: Range<u8>) -> Console<'a> {
        let (grid, caret) = self.grid_and_caret();
        Console::new(grid, charset, caret, rows)
    }

    pub(crate) fn ruler<'a>(&self, charset: &'a Charset) -> Ruler<'a> {
        Ruler {
            charset,
            loan: self.history.loan,
            view: self.view,
        }
    }

    fn grid_and_caret(&mut self) -> (Grid<'_>, &mut Caret) {
        let (rows, dirty) = (
            &mut self.ram.rows[GLYPHS.start..],
            &mut self.ram.dirty[GLYPHS.start..],
        );
        let grid = Grid::new(rows, dirty, &mut self.history, self.view);
        (grid, &mut self.caret)
    }

    pub(crate) fn define_glyph(&mut self, glyph: usize, pattern: &Row) {
        let mut grid = self.grid();
        grid.hand_over(glyph);
        grid.define(glyph, |row| pattern[row % WORDS]);
    }

    pub(crate) fn clear_text(&mut self) {
        self.caret.go_home();
        for row in TEXT {
            for word in 0..WORDS {
                self.update(row, word, |_| 0);
            }
        }
    }

    /// Copies the glyphs of `source`, and its text to the same cells. Cells outside `source`'s grid turn
    /// blank.
    pub(crate) fn copy_text(&mut self, source: &Self) {
        for row in GLYPHS {
            for word in 0..WORDS {
                self.update(row, word, |_| source.word(row, word as u8));
            }
        }
        self.history.copy_from(&source.history);
        let (columns, rows) = self.view.grid();
        for row in 0..rows {
            for column in (0..columns).step_by(2) {
                let read = |at: TextWord| source.word(TEXT.start + at.line, at.word as u8);
                let mut code = TextWord::of(column, row, source.view).map_or(BLANK_TEXT, read);
                if column + 1 == columns {
                    // The grid has an odd width, so only the left-hand cell of this word is on it.
                    code = match code.to_be_bytes() {
                        [half_width @ 0x02..=0x7F, _] => u16::from_be_bytes([half_width, b' ']),
                        _ => BLANK_TEXT,
                    };
                }
                if let Some(TextWord { line, word }) = TextWord::of(column, row, self.view) {
                    self.update(TEXT.start + line, word, |_| code ^ BLANK_TEXT);
                }
            }
        }
    }

    /// Sets the cursor. A position outside the text grid hides it.
    pub(crate) fn set_cursor(&mut self, column: usize, row: usize, cursor: Cursor) {
        let word = TextWord::of(column, row, self.view)
            .map(|place| (place.line * WORDS + place.word) as u8);
        self.settings.set_cursor(cursor, word);
    }

    /// Returns the set of words in the stored text row `row` that show `glyph`.
    pub(crate) fn cells_of(&self, glyph: usize, row: usize) -> Mask {
        let stored = (2 * glyph as u16) ^ BLANK_TEXT;
        let words = self.ram.rows.get(row).unwrap_or(&[0; WORDS]).iter();
        words.rfold(0, |cells, &word| (cells << 1) | Mask::from(word == stored))
    }

    /// Returns whether the text layer shows anything: a character or the cursor.
    pub(crate) fn has_text(&self) -> bool {
        self.settings.has_cursor()
            || self.ram.rows[TEXT]
                .as_flattened()
                .iter()
                .any(|&stored| stored != 0)
    }
}
