//! A tile: a piece of a glyph or picture that is small enough to rotate on the stack.

use crate::chip::View;
use crate::graphics::bitmap::ByteSource;

/// The maximum height of a tile. It is large enough for a glyph of a small font to be a single
/// tile.
pub(super) const MOST_ROWS: u8 = 16;

/// Up to 8x16 pixels, and the position of their top left corner.
pub struct Tile {
    pub(super) x: u8,
    pub(super) y: u8,
    /// 1 to 8.
    pub(super) width: u8,
    pub(super) height: u8,
    /// The leftmost pixel is in bit 7. Bits beyond `width` and rows beyond `height` may hold
    /// anything.
    pub(super) rows: [u8; MOST_ROWS as usize],
}

impl Tile {
    pub(super) const EMPTY: Self = Self {
        x: 0,
        y: 0,
        width: 0,
        height: 0,
        rows: [0; MOST_ROWS as usize],
    };

    pub(super) fn place(&mut self, x: u8, y: u8, width: u8, height: u8) {
        self.x = x;
        self.y = y;
        self.width = width;
        self.height = height;
    }

    /// Moves the pixels `count` columns to the left.
    pub(super) fn drop_columns(&mut self, count: u8) {
        if count > 0 {
            self.rows_mut().iter_mut().for_each(|row| *row <<= count);
        }
    }

    /// Swaps left and right within all 8 columns.
    pub(super) fn reverse_rows(&mut self) {
        for row in self.rows_mut() {
            *row = row.reverse_bits();
        }
    }

    pub(super) fn rows_mut(&mut self) -> &mut [u8] {
        &mut self.rows[..self.height.min(MOST_ROWS).into()]
    }

    /// Fills the rows with the bytes from `index` on, in steps of `step`, and returns the next
    /// index. If the data ends first, the tile gets shorter.
    #[inline(never)] // Inlined, the loop runs out of registers on a Cortex-M0.
    pub(super) fn gather(
        &mut self,
        data: &impl ByteSource,
        mut index: usize,
        step: usize,
    ) -> usize {
        for (count, row) in self.rows_mut().iter_mut().enumerate() {
            let Some(byte) = data.byte(index) else {
                self.height = count as u8;
                break;
            };
            *row = byte;
            index = index.wrapping_add(step);
        }
        index
    }

    /// Rotates and mirrors the tile from the coordinates of the user's picture to those of the
    /// glass (the physical panel). If `view` swaps x and y, the tile must have at most 8 rows.
    pub(crate) fn turn(&mut self, view: View) {
        if view.swaps() {
            self.transpose();
        }
        if view.flips_x() {
            self.x = (view.width() - u16::from(self.x) - u16::from(self.width)) as u8;
            self.reverse_rows();
            self.drop_columns(8 - self.width);
        }
        if view.flips_y() {
            self.y = view.height() - self.y - self.height;
            self.rows_mut().reverse();
        }
    }

    /// Swaps x and y. The tile must have at most 8 rows.
    pub(super) fn transpose(&mut self) {
        core::mem::swap(&mut self.x, &mut self.y);
        core::mem::swap(&mut self.width, &mut self.height);
        // Each pass divides the tile into squares of side 8, 4 or 2, and swaps the top right and
        // bottom left quarters of each square.
        self.swap_quarters(4, 0b0000_1111);
        self.swap_quarters(2, 0b0011_0011);
        self.swap_quarters(1, 0b0101_0101);
    }

    /// `size` is the side of a quarter. `right` is a mask of the columns in the right half of each
    /// square.
    #[inline(always)] // With constant arguments the loop takes half the time.
    fn swap_quarters(&mut self, size: usize, right: u8) {
        for pair in 0..4 {
            let upper = pair + (pair & size.wrapping_neg());
            let differing = (self.rows[upper] ^ (self.rows[upper + size] >> size)) & right;
            self.rows[upper] ^= differing;
            self.rows[upper + size] ^= differing << size;
        }
    }
}
