//! Draws a line of text in a pixel font.

use core::fmt;
use core::ops::Range;

use embedded_graphics_core::geometry::Point;

use super::column::draw_tile;
use super::ink::Ink;
use super::painter::Painter;
use super::store::Store;
use super::tile::{MOST_ROWS, Tile};
use crate::chip::Span;
use crate::graphics::bitmap::ByteSource;
use crate::graphics::font::{Font, GlyphBox};

/// Once the pen is at this column or beyond, no glyph can extend far enough left to reach the screen.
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
    painter: Painter<'a, S>,
    font: &'a Font<DATA>,
    ink: Ink,
    /// The row of the picture in which the line starts, modulo 256.
    top: u8,
    /// The rows of the picture in which the line may be drawn.
    rows: Span,
    /// The column of the next character. It stays between `FAR_LEFT` and just beyond `FAR_RIGHT`.
    pen: isize,
    /// The columns that have their background.
    covered: Range<isize>,
}

impl<'a, S: Store, DATA: ByteSource> LineWriter<'a, S, DATA> {
    pub(super) fn new(
        painter: Painter<'a, S>,
        baseline: Point,
        font: &'a Font<DATA>,
        ink: Ink,
    ) -> Self {
        // If this subtraction wraps, `top` is near `i32::MAX`, which is still off the screen.
        let top = baseline.y.wrapping_sub(font.ascent() as i32);
        let rows = painter.window.rows.clip(top, font.height());
        let may_show = !rows.is_empty() && (FAR_LEFT..FAR_RIGHT as i32).contains(&baseline.x);
        let pen = if may_show {
            baseline.x as isize
        } else {
            FAR_RIGHT
        };
        Self {
            painter,
            font,
            ink,
            top: top as u8,
            rows,
            pen,
            covered: pen..pen,
        }
    }

    pub(super) fn draw(&mut self, text: &str) {
        let mut tile = Tile::EMPTY;
        let mut glyphs = self.font.glyphs(text);
        while self.pen < FAR_RIGHT {
            let Some(glyph) = glyphs.next() else { return };
            let left = self.pen - isize::from(glyph.overhang);
            self.pen += isize::from(glyph.advance);
            self.draw_glyph(glyph, left, &mut tile);
        }
    }

    /// Draws a glyph whose box starts in column `left`. `tile` is scratch space: clearing a new one
    /// for each glyph would slow an AVR down.
    fn draw_glyph(&mut self, mut glyph: GlyphBox, mut left: isize, tile: &mut Tile) {
        let mut end = left + isize::from(glyph.width);
        let mut ink = self.ink;
        if ink.is_opaque() {
            end = end.max(self.pen);
            ink = self.cover(left..end);
        }
        // These rows are counted from the top of the line.
        let mut y = self.rows.first.wrapping_sub(self.top);
        let mut bottom = self.rows.last.wrapping_sub(self.top) + 1;
        if !ink.is_opaque() {
            y = y.max(glyph.top);
            bottom = bottom.min(glyph.bottom);
        }
        let rows = y..bottom;
        let most_rows = if self.painter.store.view().swaps() {
            8
        } else {
            MOST_ROWS
        };
        while !rows.is_empty() {
            let columns = self
                .painter
                .window
                .columns
                .part(left, (left + 7).min(end - 1));
            y = rows.start;
            while y < rows.end && !columns.is_empty() {
                let height = most_rows.min(rows.end - y);
                let width = columns.last - columns.first + 1;
                tile.place(columns.first, self.top.wrapping_add(y), width, height);
                glyph.read(&self.font.data, y, tile.rows_mut());
                tile.drop_columns(columns.first.wrapping_sub(left as u8));
                draw_tile(self.painter.store, tile, ink);
                y += height;
            }
            left += 8;
            if left >= end {
                return;
            }
            glyph.next_strip(&self.font.data);
        }
    }

    /// Extends the background over a glyph's `columns`, and returns the ink for that glyph. Usually
    /// that ink draws the background too, so that no pixel changes twice. But it would erase an
    /// earlier glyph that this one overlaps, so then the new background is drawn here.
    fn cover(&mut self, columns: Range<isize>) -> Ink {
        let old = self.covered.clone();
        self.covered = old.start.min(columns.start)..old.end.max(columns.end);
        if old.is_empty() || columns.start >= old.end {
            return self.ink;
        }
        for new in [columns.start..old.start, old.end..columns.end] {
            let new = self.painter.window.columns.part(new.start, new.end - 1);
            self.painter
                .fill_spans(new, self.rows, self.ink.background());
        }
        self.ink.transparent()
    }
}

impl<S: Store, DATA: ByteSource> fmt::Write for LineWriter<'_, S, DATA> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.draw(text);
        Ok(())
    }
}
