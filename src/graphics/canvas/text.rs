//! Draws a line of text in a pixel font.

use core::fmt;

use embedded_graphics_core::geometry::Point;

use super::blit::{Source, blit};
use super::ink::Ink;
use super::store::Store;
use super::tile::Tile;
use crate::chip::{Span, Window, distance};
use crate::graphics::bitmap::{BitmapLayout, ByteSource};
use crate::graphics::font::{Font, GlyphBox};

/// Once the pen is at this column or beyond, no glyph can extend far enough left to reach the
/// screen.
const FAR_RIGHT: isize = 512;

/// Text that starts to the left of this column is not drawn, so that the pen's arithmetic cannot
/// overflow. No string that fits in memory is likely to reach the screen from there.
const FAR_LEFT: i32 = if isize::BITS < 32 {
    -32_000
} else {
    i32::MIN + 256
};

/// A line of text that is being drawn from left to right, in any number of pieces.
pub(super) struct LineWriter<'a, S, DATA> {
    store: &'a mut S,
    font: &'a Font<DATA>,
    ink: Ink,
    top: i32,
    /// The column of the next character. It stays between `FAR_LEFT` and just beyond `FAR_RIGHT`.
    pen: isize,
    /// Glyphs have been drawn up to this column. Where a later glyph overlaps them, it is drawn
    /// without a background, which would erase them.
    drawn_until: isize,
}

impl<'a, S: Store, DATA: ByteSource> LineWriter<'a, S, DATA> {
    pub(super) fn new(store: &'a mut S, baseline: Point, font: &'a Font<DATA>, ink: Ink) -> Self {
        // If this subtraction wraps, `top` is near `i32::MAX`, which is still off the screen.
        let top = baseline.y.wrapping_sub(font.ascent() as i32);
        Self {
            store,
            font,
            ink,
            top,
            pen: if (FAR_LEFT..FAR_RIGHT as i32).contains(&baseline.x) {
                baseline.x as isize
            } else {
                FAR_RIGHT
            },
            drawn_until: 0,
        }
    }

    pub(super) fn draw(&mut self, text: &str) {
        let mut kept = self.store.kept();
        let Some(rows) = kept.rows.clip(self.top, self.font.height()) else {
            return;
        };
        kept.rows = rows;
        let mut tile = Tile::EMPTY;
        for glyph in self.font.glyphs(text) {
            if self.pen >= FAR_RIGHT {
                return;
            }
            self.draw_glyph(&glyph, &kept, &mut tile);
        }
    }

    /// Draws the part of a glyph that lies within the window, and advances the pen.
    fn draw_glyph(
        &mut self,
        glyph: &GlyphBox,
        &Window { columns, rows }: &Window,
        tile: &mut Tile,
    ) {
        let left = self.pen - isize::from(glyph.overhang);
        self.pen += isize::from(glyph.advance);
        let mut start = left.max(columns.start as isize);
        let end = (left + isize::from(glyph.width)).min(columns.end as isize);
        while start < end {
            let (until, ink) = if start < self.drawn_until {
                (end.min(self.drawn_until), self.ink.transparent())
            } else {
                self.drawn_until = end;
                (end, self.ink)
            };
            let hidden_columns = (start - left) as u8;
            let height = self.font.height() as usize;
            let hidden_rows = usize::from(distance(self.top, rows.start) as u8);
            let hidden_bytes = usize::from(hidden_columns / 8) * height + hidden_rows;
            let source = Source {
                data: &self.font.data,
                index: glyph.index.wrapping_add(hidden_bytes),
                skipped: hidden_columns % 8,
                byte_step: height,
                line_step: 1,
            };
            let columns = Span::new(start as usize, until as usize);
            blit(
                self.store,
                Window { columns, rows },
                &source,
                BitmapLayout::Packed,
                ink,
                tile,
            );
            start = until;
        }
    }
}

impl<S: Store, DATA: ByteSource> fmt::Write for LineWriter<'_, S, DATA> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.draw(text);
        Ok(())
    }
}
