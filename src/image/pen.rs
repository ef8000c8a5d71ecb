//! Laying characters out on the grid, each by itself.

use super::grid::Grid;
use crate::charset::{Charset, Cluster, Code, Shape, Spelling};

/// What became of printed text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Printed {
    /// Characters that became `?` or only something close, as `o` for `ö`.
    pub replaced: usize,
    /// Characters left out, because they fell off the grid.
    pub clipped: usize,
}

/// Where the next character goes, and what became of those before it. Both places stop at 255, far
/// off any grid.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub(super) column: u8,
    pub(super) row: u8,
    /// The character just written, if a full-width one would be parted from it by a space; else a space.
    before_gap: u8,
    pub(super) printed: Printed,
}

/// Puts characters in cells, with a space wherever a full-width one would start in mid-word of RAM
/// (datasheet p. 11).
pub(super) struct Pen<'a> {
    pub(super) grid: Grid<'a>,
    pub(super) charset: &'a Charset,
    pub(super) at: Progress,
    /// The column to which a new line returns.
    margin: u8,
    /// The last row in which anything was written, or else the first.
    pub(super) last_row: u8,
}

impl<'a> Pen<'a> {
    pub(super) fn new(grid: Grid<'a>, charset: &'a Charset, column: usize, row: usize) -> Self {
        let [column, row] = [column, row].map(|place| u8::try_from(place).unwrap_or(u8::MAX));
        Self {
            grid,
            charset,
            at: Progress {
                column,
                row,
                before_gap: b' ',
                printed: Printed::default(),
            },
            margin: column,
            last_row: row,
        }
    }

    /// Goes on at `column` of this row, as if it had written what stands before.
    pub(super) fn resume_at(&mut self, column: u8) {
        let before = self.grid.left_half(column, self.at.row);
        self.at.before_gap = before.filter(|_| column % 2 == 1).unwrap_or(b' ');
        self.at.column = column;
    }

    /// How to show `cluster` here: in its plain form, if the ROM's own would split a word.
    pub(super) fn spell(&self, cluster: Cluster) -> Spelling {
        self.charset.spell(cluster, self.at.before_gap)
    }

    /// Widens the last character, if that is the way to keep `cluster` next to it.
    pub(super) fn close_gap(&mut self, cluster: Cluster) {
        if let Some(wide) = self.charset.widen(cluster, self.at.before_gap) {
            self.at.column -= 1;
            self.put(wide);
        }
    }

    pub(super) fn show(&mut self, mut spelling: Spelling) {
        let mut code = spelling
            .first
            .or_else(|| self.grid.degree_sign().map(Code::from_full));
        let is_replaced = spelling.is_replaced || code.is_none();
        let Printed { replaced, clipped } = self.at.printed;
        code = code.or(Some(Code::REPLACEMENT));
        while let Some(next) = code {
            // However many of its cells fall off, it is one character.
            self.at.printed.clipped = clipped;
            self.put(next);
            code = spelling.next_of_tail();
        }
        self.at.printed.replaced = replaced.saturating_add(is_replaced.into());
    }

    pub(super) fn put(&mut self, code: Code) {
        let Progress { column, row, .. } = self.at;
        self.at.before_gap = b' ';
        let (fitted, width) = match code.shape() {
            Shape::NewLine => {
                (self.at.column, self.at.row) = (self.margin, row.saturating_add(1));
                return;
            }
            Shape::Half(byte) => {
                let fitted = self.grid.put_half(column, row, byte);
                if fitted && column % 2 == 0 && usize::from(column) + 1 < self.grid.size().0 {
                    self.at.before_gap = byte;
                }
                (fitted, 1)
            }
            Shape::Full(word) => {
                let padding = column % 2;
                let fitted = self
                    .grid
                    .put_full(column.saturating_add(padding), row, word);
                if fitted && padding == 1 {
                    self.grid.put_half(column, row, b' ');
                }
                (fitted, padding + 2)
            }
        };
        (self.at.column, self.last_row) = (column.saturating_add(width), row);
        let clipped = &mut self.at.printed.clipped;
        *clipped = clipped.saturating_add((!fitted).into());
    }
}
