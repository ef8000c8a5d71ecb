//! Cuts a bitmap or a glyph into tiles of up to 8x16 pixels, and draws each tile.

use embedded_graphics_core::geometry::{OriginDimensions, Point};
use embedded_graphics_core::primitives::Rectangle;

use super::column::draw_tile;
use super::ink::Ink;
use super::store::Store;
use super::tile::{MOST_ROWS, Tile};
use crate::chip::{Window, distance};
use crate::graphics::bitmap::{Bitmap, BitmapLayout, ByteSource};

/// Locates the pixels of a window (the clipped rectangle to draw) in the bytes of a bitmap or a
/// font.
///
/// A *line* is the row along which the bits of a byte run, or the column in the `Pages` and
/// `Columns` layouts.
pub(super) struct Source<'a, DATA> {
    pub(super) data: &'a DATA,
    /// The index of the byte that holds the window's top left pixel.
    pub(super) index: usize,
    /// How many pixels of that byte lie before the window.
    pub(super) skipped: u8,
    /// What is added to an index to reach the next byte of the same line.
    pub(super) byte_step: usize,
    /// What is added to an index to reach the same byte of the next line.
    pub(super) line_step: usize,
}

pub(super) fn draw_bitmap(
    store: &mut impl Store,
    top_left: Point,
    bitmap: &Bitmap<impl ByteSource>,
    ink: Ink,
) {
    let Some(window) = store.kept().clip(&Rectangle::new(top_left, bitmap.size())) else {
        return;
    };
    let x = distance(top_left.x, window.columns.start);
    let y = distance(top_left.y, window.rows.start);
    let (byte_step, line_step) = bitmap.steps();
    let (index, skipped) = bitmap.locate(x, y);
    let source = Source {
        data: &bitmap.data,
        index,
        skipped,
        byte_step,
        line_step,
    };
    blit(store, window, &source, bitmap.layout, ink, &mut {
        Tile::EMPTY
    });
}

/// Draws `source` into the window, which must lie within `store.kept()`. If the data ends early,
/// the remaining pixels stay unchanged.
///
/// `tile` is scratch space. The caller provides it because clearing a new one for each glyph would
/// slow an AVR down.
#[inline(always)] // For a font the layout is a constant, which removes half of this code.
pub(super) fn blit(
    store: &mut impl Store,
    Window { columns, rows }: Window,
    source: &Source<'_, impl ByteSource>,
    layout: BitmapLayout,
    ink: Ink,
    tile: &mut Tile,
) {
    // Tiles are gathered as if the lines were rows, and are then transposed if they are columns.
    let (along, across) = if layout.has_columns() {
        (rows, columns)
    } else {
        (columns, rows)
    };
    let will_transpose = layout.has_columns() || store.view().swaps();
    let most_lines = if will_transpose { 8 } else { MOST_ROWS };

    let mut x = along.start;
    let mut first = source.index;
    let mut skipped = source.skipped;
    while x < along.end && source.data.reaches(first) {
        let width = (along.end - x).min(usize::from(8 - skipped));
        let mut y = across.start;
        let mut index = first;
        while y < across.end && source.data.reaches(index) {
            let height = (across.end - y).min(most_lines.into());
            tile.x = x as u8;
            tile.y = y as u8;
            tile.width = width as u8;
            tile.height = height as u8;
            index = tile.gather(source.data, index, source.line_step);
            if layout.starts_at_bit_0() {
                tile.rows_mut()
                    .iter_mut()
                    .for_each(|row| *row = row.reverse_bits());
            }
            if skipped > 0 {
                tile.rows_mut().iter_mut().for_each(|row| *row <<= skipped);
            }
            if layout.has_columns() {
                tile.transpose();
            }
            draw_tile(store, tile, ink);
            y += height;
        }
        x += width;
        first = first.wrapping_add(source.byte_step);
        skipped = 0;
    }
}
