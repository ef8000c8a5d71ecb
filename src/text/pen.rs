//! Turns characters into cells, one character at a time.

use core::ops::Range;

use super::grid::Grid;
use crate::text::charset::{Charset, Cluster, Code, Shape, Spelling};

/// Counts the printed characters that could not be shown exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Printed {
    /// The number of characters that were replaced by `?` or by a similar character, such as `o`
    /// for `ö`.
    pub replaced: usize,
    /// The number of characters that were left out, because they fell off the grid or out of their
    /// box.
    pub clipped: usize,
}

/// A saved pen position, with a copy of the text RAM words that the next character may overwrite.
///
/// The pen writes each character immediately, because no more input may follow. If a combining
/// accent does follow, [`Pen::take_back`] returns to the mark so that the character can be written
/// again with its accent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    column: u8,
    row: u8,
    neighbour: u8,
    /// Three 16-bit words are enough. The widest case is `℃` at an odd column, which takes four
    /// cells: a gap, the full-width degree sign and a `C`.
    words: [u16; 3],
}

impl Mark {
    pub(super) const HOME: Self = Self {
        column: 0,
        row: 0,
        neighbour: 0,
        words: [0; 3],
    };

    /// Returns the columns that a character written at this mark can occupy.
    pub(super) fn columns(&self) -> Range<u8> {
        self.column..self.column.saturating_add(4)
    }
}

/// Puts characters in cells, from left to right.
///
/// A full-width character must start at an even column (datasheet p. 11). At an odd one, the pen
/// leaves a gap of one space before it.
pub(super) struct Pen<'a> {
    pub(super) grid: Grid<'a>,
    pub(super) charset: &'a Charset,
    /// The cell where the next character goes. `column` and `row` saturate at 255, far outside any
    /// grid.
    pub(super) column: u8,
    pub(super) row: u8,
    /// The half-width character just before the pen if the column is odd, or a space otherwise. It
    /// tells whether the gap before a full-width character would fall inside a word of the text.
    neighbour: u8,
    /// The column to which a new line returns.
    margin: u8,
    /// The last row in which anything was written, or the starting row if nothing was.
    pub(super) last_row: u8,
    pub(super) printed: Printed,
}

impl<'a> Pen<'a> {
    pub(super) fn new(grid: Grid<'a>, charset: &'a Charset, column: usize, row: usize) -> Self {
        let [column, row] = [column, row].map(|place| u8::try_from(place).unwrap_or(u8::MAX));
        Self {
            grid,
            charset,
            column,
            row,
            neighbour: b' ',
            margin: column,
            last_row: row,
            printed: Printed::default(),
        }
    }

    /// Moves to a cell to start unrelated text there, so the previous character is forgotten.
    pub(super) fn move_to(&mut self, column: u8, row: u8) {
        self.column = column;
        self.row = row;
        self.neighbour = b' ';
    }

    /// Moves to `column` of this row, as if the pen had just written the cells before it.
    pub(super) fn resume_at(&mut self, column: u8) {
        let before = self.grid.left_half(column, self.row);
        self.neighbour = before.filter(|_| column % 2 == 1).unwrap_or(b' ');
        self.column = column;
    }

    /// Saves the current position in `mark`. Returning a new `Mark` would link 600 bytes of
    /// `memcpy`.
    pub(super) fn set_mark(&self, mark: &mut Mark) {
        mark.column = self.column;
        mark.row = self.row;
        mark.neighbour = self.neighbour;
        self.grid.save(self.column, self.row, &mut mark.words);
    }

    /// Undoes the one character that was written since `mark`, and restores the cells that it
    /// overwrote.
    pub(super) fn take_back(&mut self, mark: &Mark) {
        // After a line break the pen is in another row, and no cell has changed.
        if self.row == mark.row {
            self.grid
                .restore(mark.column..self.column, mark.row, &mark.words);
        }
        self.return_to(mark);
    }

    /// Moves the pen back to `mark`, and changes no cell.
    pub(super) fn return_to(&mut self, mark: &Mark) {
        self.column = mark.column;
        self.row = mark.row;
        self.neighbour = mark.neighbour;
    }

    /// Writes one character. Returns the width of the gap that it needed: 0 or 1.
    pub(super) fn write(&mut self, cluster: Cluster) -> u8 {
        self.close_gap(cluster);
        self.show(self.spell(cluster))
    }

    /// Chooses the codes for `cluster` at the current position. A Latin letter gets its half-width
    /// form, such as `e` for `é`, if its full-width form would put a gap in a word.
    pub(super) fn spell(&self, cluster: Cluster) -> Spelling {
        self.charset.spell(cluster, self.neighbour)
    }

    /// Makes the hyphen or apostrophe before a Greek or Cyrillic `cluster` full-width, if a gap
    /// would otherwise come between them.
    pub(super) fn close_gap(&mut self, cluster: Cluster) {
        if let Some(wide) = self.charset.widen(cluster, self.neighbour) {
            self.column -= 1;
            self.put(wide);
        }
    }

    /// Writes all the codes of one character, and counts the character once in `printed` if it is
    /// replaced or clipped. Returns the width of the gap that it needed.
    pub(super) fn show(&mut self, mut spelling: Spelling) -> u8 {
        let mut code = spelling
            .first
            .or_else(|| self.grid.degree_sign().map(Code::from_full));
        let is_replaced = spelling.is_replaced || code.is_none();
        let Printed { replaced, clipped } = self.printed;
        code = code.or(Some(Code::REPLACEMENT));
        let is_full_width = matches!(code.map(Code::shape), Some(Shape::Full(_)));
        let gap = if is_full_width { self.column % 2 } else { 0 };
        while let Some(next) = code {
            self.printed.clipped = clipped;
            self.put(next);
            code = spelling.next_of_tail();
        }
        self.printed.replaced = replaced.saturating_add(is_replaced.into());
        gap
    }

    pub(super) fn put(&mut self, code: Code) {
        let column = self.column;
        let row = self.row;
        self.neighbour = b' ';
        let (fitted, width) = match code.shape() {
            Shape::NewLine => {
                self.column = self.margin;
                self.row = row.saturating_add(1);
                return;
            }
            Shape::Half(byte) => {
                let fitted = self.grid.put_half(column, row, byte);
                if fitted && column % 2 == 0 && usize::from(column) + 1 < self.grid.size().0 {
                    self.neighbour = byte;
                }
                (fitted, 1)
            }
            Shape::Full(word) => {
                let gap = column % 2;
                let start = column.saturating_add(gap);
                let fitted = self.grid.put_full(start, row, word);
                if gap == 1 {
                    self.grid.put_half(column, row, b' ');
                }
                if !fitted {
                    // In a row of 15 or 25 cells, the character's left cell may still be on the
                    // grid. Blank that cell, so that no old text remains in it.
                    self.grid.put_half(start, row, b' ');
                }
                (fitted, gap + 2)
            }
        };
        self.column = column.saturating_add(width);
        self.last_row = row;
        self.printed.clipped = self.printed.clipped.saturating_add((!fitted).into());
    }
}
