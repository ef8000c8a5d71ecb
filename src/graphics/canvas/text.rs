//! Draws text in a pixel font.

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
use crate::graphics::font::{Font, GlyphBox, Piece, Speller, after_line_break};
use crate::text::write_target;

/// Once the pen is at this column or beyond, no glyph can extend far enough left to reach the
/// screen.
const FAR_RIGHT: isize = 512;

/// Text that starts to the left of this column is not drawn, so that the pen's arithmetic cannot
/// overflow. No string that fits in memory is likely to reach the screen from there.
pub(super) const FAR_LEFT: i32 = if isize::BITS < 32 {
    -32_000
} else {
    i32::MIN + 256
};

/// The pen's value until a line has begun. `begin_line` is then linked only once.
const BEFORE_LINE: isize = isize::MIN;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Task {
    Draw,
    /// Only move the pen.
    Measure,
}

/// Extends the background: see `Typesetter::cover`.
type Cover<T> = fn(&mut T, Range<isize>, Ink) -> Ink;

/// Text that is being drawn from left to right and line by line, in any number of pieces.
pub(super) struct Typesetter<'a, S, DATA> {
    painter: Painter<'a, S>,
    font: &'a Font<DATA>,
    /// The column in which each line starts.
    left: isize,
    /// The row in which this line starts. It may wrap, but only far off the screen.
    top: i32,
    /// The rows of the picture in which this line may be drawn.
    rows: Span,
    /// The column of the next character. It stays between `FAR_LEFT` and just beyond `FAR_RIGHT`.
    pen: isize,
    /// The columns that have their background.
    covered: Range<isize>,
    speller: Speller,
    pub(super) task: Task,
    /// The rows of the lowest line that reaches into the window, and the column in which it ends.
    pub(super) last_shown: (Span, isize),
}

impl<'a, S: Store, DATA: ByteSource> Typesetter<'a, S, DATA> {
    #[inline(always)] // An AVR would copy the result with `memcpy`.
    pub(super) fn new(painter: Painter<'a, S>, top_left: Point, font: &'a Font<DATA>) -> Self {
        let may_show = (FAR_LEFT..FAR_RIGHT as i32).contains(&top_left.x);
        Self {
            painter,
            font,
            left: if may_show {
                top_left.x as isize
            } else {
                FAR_RIGHT
            },
            top: top_left.y,
            rows: Span::EMPTY,
            pen: BEFORE_LINE,
            covered: 0..0,
            speller: Speller::new(),
            task: Task::Draw,
            last_shown: (Span::EMPTY, 0),
        }
    }

    #[inline(always)] // See `new`.
    pub(super) fn on_baseline(
        painter: Painter<'a, S>,
        baseline: Point,
        font: &'a Font<DATA>,
    ) -> Self {
        let top = baseline.y.wrapping_sub_unsigned(font.ascent());
        Self::new(painter, Point::new(baseline.x, top), font)
    }

    fn begin_line(&mut self) {
        self.rows = self.painter.window.rows.clip(self.top, self.font.height());
        self.pen = self.left;
        self.covered = self.pen..self.pen;
        self.speller.reset();
    }

    /// `ink` must be the same for all pieces.
    // Lets the compiler leave out `cover` from a program whose inks have no background.
    #[inline(always)]
    pub(super) fn draw(&mut self, text: &str, piece: Piece, ink: Ink) {
        let cover = ink.is_opaque().then_some(Self::cover as Cover<Self>);
        self.draw_with(text, piece, ink, cover);
    }

    /// `cover` must be given if, and only if, `ink` is opaque.
    pub(super) fn draw_with(
        &mut self,
        text: &str,
        piece: Piece,
        ink: Ink,
        cover: Option<Cover<Self>>,
    ) {
        let mut text = text.as_bytes();
        loop {
            if self.pen == BEFORE_LINE {
                self.begin_line();
            }
            if !self.rows.is_empty() {
                let mut tile = Tile::EMPTY;
                while self.pen < FAR_RIGHT {
                    let Some(number) = self.speller.next(self.font, &mut text, piece) else {
                        break;
                    };
                    let glyph = self.font.glyph(number);
                    let left = self.pen - isize::from(glyph.overhang);
                    self.pen += isize::from(glyph.advance);
                    if self.task == Task::Draw {
                        self.draw_glyph(glyph, left, ink, cover, &mut tile);
                    }
                }
                self.last_shown = (self.rows, self.pen);
            }
            let Some(rest) = after_line_break(text) else {
                return;
            };
            text = rest;
            self.top = self.top.wrapping_add_unsigned(self.font.height());
            self.pen = BEFORE_LINE;
        }
    }

    /// Ends a text whose pieces were all `Inner`.
    pub(super) fn finish(&mut self, ink: Ink) {
        if self.speller.is_waiting() {
            self.draw("", Piece::Last, ink);
        }
    }

    /// Draws a glyph whose box starts in column `left`. `tile` is scratch space: clearing a new one
    /// for each glyph would slow an AVR down.
    fn draw_glyph(
        &mut self,
        mut glyph: GlyphBox,
        mut left: isize,
        mut ink: Ink,
        cover: Option<Cover<Self>>,
        tile: &mut Tile,
    ) {
        let mut end = left + isize::from(glyph.width);
        if let Some(cover) = cover {
            end = end.max(self.pen);
            ink = cover(self, left..end, ink);
        }
        // These rows are counted from the top of the line.
        let mut y = self.rows.first.wrapping_sub(self.top as u8);
        let mut bottom = self.rows.last.wrapping_sub(self.top as u8) + 1;
        if cover.is_none() || !ink.is_opaque() {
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
                tile.place(
                    columns.first,
                    (self.top as u8).wrapping_add(y),
                    width,
                    height,
                );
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
    fn cover(&mut self, columns: Range<isize>, ink: Ink) -> Ink {
        let old = self.covered.clone();
        self.covered = old.start.min(columns.start)..old.end.max(columns.end);
        if old.is_empty() || columns.start >= old.end {
            return ink;
        }
        for new in [columns.start..old.start, old.end..columns.end] {
            let new = self.painter.window.columns.part(new.start, new.end - 1);
            self.painter.fill_spans(new, self.rows, ink.background());
        }
        ink.transparent()
    }
}

/// A target for `write!` and `uwrite!` in a pixel font, returned by
/// [`Canvas::text_writer`](crate::Canvas::text_writer). It never fails.
///
/// An accent may follow any character, so the last one is drawn when the writer is dropped.
pub struct FontWriter<'a, S: Store, DATA: ByteSource> {
    pub(super) setter: Typesetter<'a, S, DATA>,
    pub(super) ink: Ink,
}

write_target!([S: Store, DATA: ByteSource] FontWriter<'_, S, DATA>, |writer: &mut Self, text| {
    writer.setter.draw(text, Piece::Inner, writer.ink)
});

impl<S: Store, DATA: ByteSource> Drop for FontWriter<'_, S, DATA> {
    fn drop(&mut self) {
        self.setter.finish(self.ink);
    }
}

impl<S: Store, DATA: ByteSource> fmt::Debug for FontWriter<'_, S, DATA> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FontWriter").finish_non_exhaustive()
    }
}
