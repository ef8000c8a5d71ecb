//! Cuts a bitmap into tiles of up to 8x16 pixels, and draws each tile.

use embedded_graphics_core::geometry::{OriginDimensions, Point};
use embedded_graphics_core::primitives::Rectangle;

use super::column::draw_tile;
use super::ink::Ink;
use super::painter::Painter;
use super::store::Store;
use super::tile::{MOST_ROWS, Tile};
use crate::chip::distance;
use crate::graphics::bitmap::{Bitmap, ByteSource};

impl<S: Store> Painter<'_, S> {
    /// If the bitmap's data ends early, the remaining pixels stay unchanged.
    pub(super) fn draw_bitmap(
        &mut self,
        top_left: Point,
        bitmap: &Bitmap<impl ByteSource>,
        ink: Ink,
    ) {
        let window = self.window.clip(&Rectangle::new(top_left, bitmap.size()));
        if window.is_empty() {
            return;
        }
        let hidden_columns = distance(top_left.x, window.columns.first);
        let hidden_rows = distance(top_left.y, window.rows.first);
        let (mut first, mut skipped) = bitmap.locate(hidden_columns, hidden_rows);
        let (byte_step, line_step) = bitmap.steps();
        let Bitmap { layout, data, .. } = bitmap;

        // A *line* is the row or column along which the bits of a byte run. Tiles are gathered as
        // if the lines were rows, and are then transposed if they are columns.
        let (along, across) = if layout.has_columns() {
            (window.rows.range(), window.columns.range())
        } else {
            (window.columns.range(), window.rows.range())
        };
        let will_transpose = layout.has_columns() || self.store.view().swaps();
        let most_lines = if will_transpose { 8 } else { MOST_ROWS };
        let mut tile = Tile::EMPTY;
        let mut x = along.start;
        while x < along.end && data.reaches(first) {
            let width = (along.end - x).min(usize::from(8 - skipped));
            let mut y = across.start;
            let mut index = first;
            while y < across.end && data.reaches(index) {
                let height = (across.end - y).min(most_lines.into());
                tile.place(x as u8, y as u8, width as u8, height as u8);
                index = tile.gather(data, index, line_step);
                if layout.starts_at_bit_0() {
                    tile.reverse_rows();
                }
                tile.drop_columns(skipped);
                if layout.has_columns() {
                    tile.transpose();
                }
                draw_tile(self.store, &mut tile, ink);
                y += height;
            }
            x += width;
            first = first.wrapping_add(byte_step);
            skipped = 0;
        }
    }
}
