//! Boxes of text cells.

use core::ops::Range;

use embedded_graphics_core::primitives::Rectangle;

use crate::chip::{Span, View, Window};

/// A box of text cells, for [`print_in`](crate::St7920::print_in) and
/// [`cell_area`](crate::St7920::cell_area).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Cells {
    column: usize,
    row: usize,
    columns: usize,
    rows: usize,
}

impl Cells {
    /// Takes the top left cell, and then the width and height in cells of 8x16 pixels. Any values
    /// are safe: the box is clipped to the grid where it is used.
    pub const fn new(column: usize, row: usize, columns: usize, rows: usize) -> Self {
        Self {
            column,
            row,
            columns,
            rows,
        }
    }

    /// Returns the column of the top left cell.
    pub const fn column(self) -> usize {
        self.column
    }

    /// Returns the row of the top left cell.
    pub const fn row(self) -> usize {
        self.row
    }

    /// Returns the width in cells, before any clipping.
    pub const fn columns(self) -> usize {
        self.columns
    }

    /// Returns the height in cells, before any clipping.
    pub const fn rows(self) -> usize {
        self.rows
    }

    /// Returns the columns and the rows that lie on the grid.
    pub(crate) fn clip(self, view: View) -> (Range<u8>, Range<u8>) {
        let clip = |start: usize, count: usize, limit: usize| {
            start.min(limit) as u8..start.saturating_add(count).min(limit) as u8
        };
        let (columns, rows) = view.grid();
        (
            clip(self.column, self.columns, columns),
            clip(self.row, self.rows, rows),
        )
    }

    /// Returns the pixels of the clipped box, in the coordinates of the rotated picture.
    pub(crate) fn area(self, view: View) -> Rectangle {
        let (columns, rows) = self.clip(view);
        if columns.is_empty() || rows.is_empty() {
            return Rectangle::zero();
        }
        let columns = Span::new(8 * columns.start, 8 * (columns.end - 1) + 7);
        let rows = Span::new(16 * rows.start, 16 * rows.end - 1);
        view.off_glass(Window { columns, rows }).area()
    }
}

/// Where each row of text goes in its box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Align {
    /// At the left edge.
    #[default]
    Left,
    /// In the middle. If the number of spare cells or pixels is odd, the extra one goes to the
    /// right of the text.
    Center,
    /// At the right edge.
    Right,
}
