//! Copies one image into another, marking only the words that change.

use super::Image;
use crate::ram::{BLANK_TEXT, GLYPHS, TEXT, WORDS};
use crate::text::Place;

impl Image {
    /// Takes the graphics, glyphs and text of `source`, at the same places on the glass. Whatever
    /// `source` does not cover turns blank.
    pub(crate) fn copy_from(&mut self, source: &Self) {
        self.copy_graphics(source);
        for row in GLYPHS {
            for word in 0..WORDS {
                self.update(row, word, |_| source.word(row, word as u8));
            }
        }
        self.history.copy_from(&source.history);
        self.copy_text(source);
    }

    fn copy_graphics(&mut self, source: &Self) {
        for y in 0..self.view.height() {
            for x in (0..self.view.words()).map(|word| 16 * word) {
                let (row, word) = source.locate(x, y);
                let bits = source.word(row, word as u8) & source.pixels_on_glass(x, y);
                let ((row, word), shown) = (self.locate(x, y), self.pixels_on_glass(x, y));
                self.update(row, word, |old| (old & !shown) | (bits & shown));
            }
        }
    }

    /// Returns which of the 16 pixels from (`x`, `y`) rightward are on the glass.
    fn pixels_on_glass(&self, x: u8, y: u8) -> u16 {
        let count = self.view.width().saturating_sub(x.into()).min(16);
        if y < self.view.height() {
            !(0xFFFF_u32 >> count) as u16
        } else {
            0
        }
    }

    fn copy_text(&mut self, source: &Self) {
        let (columns, rows) = self.view.grid();
        for row in 0..rows {
            for column in (0..columns).step_by(2) {
                let read = |at: Place| source.word(TEXT.start + at.line, at.word as u8);
                let mut code = Place::of(column, row, source.view).map_or(BLANK_TEXT, read);
                if column + 1 == columns {
                    // Only the left half of this word is on the grid.
                    code = match code.to_be_bytes() {
                        [half_width @ 0x02..=0x7F, _] => u16::from_be_bytes([half_width, b' ']),
                        _ => BLANK_TEXT,
                    };
                }
                if let Some(Place { line, word }) = Place::of(column, row, self.view) {
                    self.update(TEXT.start + line, word, |_| code ^ BLANK_TEXT);
                }
            }
        }
    }
}
