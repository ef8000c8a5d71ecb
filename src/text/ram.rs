//! The text layer's copy of glyph and text RAM. Each 16-bit word of text RAM covers two cells.

use super::glyph_use::GlyphUse;
use crate::chip::{BLANK_TEXT, GLYPHS, Glyph, Mask, Rows, TEXT, View, WORDS};

/// The number of stored rows: one for each of the four glyphs, and then the two visible lines of
/// text.
pub(super) const TEXT_ROWS: usize = TEXT.end - GLYPHS.start;
pub(super) const FIRST_LINE: usize = TEXT.start - GLYPHS.start;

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

    /// Like `of`, but without the bounds check. The third and fourth rows of cells are the right
    /// halves of the two lines of text RAM.
    pub(super) fn wrapping(column: usize, row: usize) -> Self {
        Self {
            line: row % 2,
            word: (column / 2 + (row & 2) * (WORDS / 4)) % WORDS,
        }
    }
}

/// The custom glyphs and the text. Text is stored XORed with [`BLANK_TEXT`].
#[derive(Clone, Debug)]
#[repr(C)] // Without padding, it is cleared in one piece.
pub(crate) struct TextRam {
    pub(crate) rows: Rows<TEXT_ROWS>,
    /// For each line, the words that were written since the console last wrote.
    pub(super) written: [Mask; 2],
    pub(super) glyph_use: GlyphUse,
}

impl TextRam {
    pub(crate) const BLANK: Self = Self {
        rows: Rows::BLANK,
        written: [0; 2],
        glyph_use: GlyphUse::NONE,
    };

    /// Returns the code that the chip should hold in a word of text RAM.
    pub(crate) fn code(&self, TextWord { line, word }: TextWord) -> u16 {
        self.rows.load(FIRST_LINE + line, word) ^ BLANK_TEXT
    }

    pub(super) fn set_code(&mut self, TextWord { line, word }: TextWord, code: u16) {
        self.rows.store(FIRST_LINE + line, word, code ^ BLANK_TEXT);
    }

    /// Returns the custom glyph in which the driver has drawn a degree sign, if any.
    pub(crate) fn degree_glyph(&self) -> Option<usize> {
        self.glyph_use.degree_glyph()
    }

    pub(crate) fn is_blank(&self) -> bool {
        let stored = self.rows.words[FIRST_LINE..].as_flattened();
        stored.iter().all(|&word| word == 0)
    }

    /// Returns the words of a line that show the custom glyph number `glyph`.
    pub(crate) fn cells_of(&self, glyph: usize, line: usize) -> Mask {
        let shows = |word| self.code(TextWord { line, word }) == 2 * glyph as u16;
        (0..WORDS).rfold(0, |cells, word| (cells << 1) | Mask::from(shows(word)))
    }

    pub(crate) fn clear_text(&mut self) {
        for row in FIRST_LINE..TEXT_ROWS {
            (0..WORDS).for_each(|word| self.rows.store(row, word, 0));
        }
    }

    pub(crate) fn define_glyph(&mut self, glyph: Glyph, pattern: &[u16; WORDS]) {
        self.give_to_user(glyph as usize);
        self.draw_glyph(glyph as usize, |row| pattern[row % WORDS]);
    }

    fn draw_glyph(&mut self, glyph: usize, pattern: impl Fn(usize) -> u16) {
        (0..WORDS).for_each(|word| self.rows.store(glyph, word, pattern(word)));
    }

    /// Draws a degree sign in a custom glyph that the user has neither defined nor shown, and
    /// returns that glyph's code. Returns `None` if the user has taken all four.
    pub(super) fn degree_sign(&mut self) -> Option<u16> {
        let glyph = self.glyph_use.take_for_degree_sign()?;
        // A ring in rows 2 to 5. A `match` would become a table, which on AVR takes RAM.
        self.draw_glyph(glyph, |row| {
            let is_among = |rows: u16| (rows >> row) & 1 == 1;
            let edge = if is_among(0b10_0100) { 0x0180 } else { 0 };
            if is_among(0b01_1000) { 0x0240 } else { edge }
        });
        Some(2 * glyph as u16)
    }

    /// Reserves `glyph` for the user, who is about to define or show it. If the glyph held the
    /// degree sign, it is blanked and the sign moves to another glyph. The cells that showed the
    /// sign are updated, and show `?` if no glyph is free.
    pub(super) fn give_to_user(&mut self, glyph: usize) {
        if !self.glyph_use.give_to_user(glyph) {
            return;
        }
        self.draw_glyph(glyph, |_| 0);
        let new = self.degree_sign().unwrap_or(u16::from_be_bytes(*b"? "));
        for line in 0..2 {
            for word in 0..WORDS {
                if self.code(TextWord { line, word }) == 2 * glyph as u16 {
                    self.set_code(TextWord { line, word }, new);
                }
            }
        }
    }

    /// Copies the glyphs of `source`, and its text to the same cells. Cells outside `source_view`'s
    /// grid turn blank.
    pub(crate) fn copy_from(&mut self, view: View, source: &Self, source_view: View) {
        for glyph in 0..FIRST_LINE {
            self.draw_glyph(glyph, |row| source.rows.load(glyph, row));
        }
        self.glyph_use.copy_from(source.glyph_use);
        self.written = [Mask::MAX; 2];
        let (columns, rows) = view.grid();
        for row in 0..rows {
            for column in (0..columns).step_by(2) {
                let place = TextWord::of(column, row, source_view);
                let mut code = place.map_or(BLANK_TEXT, |place| source.code(place));
                if column + 1 == columns {
                    // The grid has an odd width, so only the left-hand cell of this word is on it.
                    code = match code.to_be_bytes() {
                        [half_width @ 0x02..=0x7F, _] => u16::from_be_bytes([half_width, b' ']),
                        _ => BLANK_TEXT,
                    };
                }
                self.set_code(TextWord::wrapping(column, row), code);
            }
        }
    }
}
