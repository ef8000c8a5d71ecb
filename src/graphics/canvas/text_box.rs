//! Draws text in a box. The text is not stored, so it is written twice for each visible line: once
//! to measure that line, and once to draw it.

use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::primitives::Rectangle;

use super::ink::Ink;
use super::painter::Painter;
use super::store::Store;
use super::text::{FAR_LEFT, Task, Typesetter};
use crate::chip::{Span, Window};
use crate::graphics::bitmap::ByteSource;
use crate::graphics::font::{Font, Piece};
use crate::text::{Align, BoxText, TakePiece, TextSink};

pub(super) struct TextBox<'a, DATA> {
    pub(super) area: &'a Rectangle,
    pub(super) font: &'a Font<DATA>,
    pub(super) ink: Ink,
    pub(super) align: Align,
    pub(super) text: &'a dyn BoxText,
}

impl<DATA: ByteSource> TextBox<'_, DATA> {
    pub(super) fn draw<S: Store>(&self, painter: Painter<'_, S>) {
        let window = painter.window.clip(self.area);
        if !window.is_empty() {
            painter
                .store
                .repaint(window, |store, part| self.draw_part(store, part));
        }
    }

    fn draw_part<S: Store>(&self, store: &mut S, window: Window) {
        if self.ink.is_opaque() {
            Painter { store, window }.fill_spans(
                window.columns,
                window.rows,
                self.ink.background(),
            );
        }
        // Measure the lowest line that is left, and then draw it.
        let mut rows = window.rows;
        let mut left = FAR_LEFT;
        let mut task = Task::Measure;
        while !rows.is_empty() {
            let (line, end) = self.set(store, Window { rows, ..window }, left, task);
            (rows, left, task) = match task {
                Task::Measure => (line, self.left_of(end), Task::Draw),
                Task::Draw => (window.rows.before(rows), FAR_LEFT, Task::Measure),
            };
        }
    }

    /// Returns where a line starts in the box, if from `FAR_LEFT` it ends in column `end`.
    fn left_of(&self, end: isize) -> i32 {
        let width = end.wrapping_sub(FAR_LEFT as isize) as usize as u32;
        let spare = self.area.size.width.saturating_sub(width);
        let indent = match self.align {
            Align::Left => 0,
            Align::Center => spare / 2,
            Align::Right => spare,
        };
        self.area.top_left.x.saturating_add_unsigned(indent)
    }

    /// Draws or measures the lines that reach into `window`, from column `left`. Returns the rows
    /// of the lowest, and the column in which it ends.
    fn set<S: Store>(&self, store: &mut S, window: Window, left: i32, task: Task) -> (Span, isize) {
        let top_left = Point::new(left, self.area.top_left.y);
        let mut pieces = Pieces {
            setter: Typesetter::new(Painter { store, window }, top_left, self.font),
            ink: self.ink.transparent(),
        };
        pieces.setter.task = task;
        self.text.write_to(&mut TextSink(&mut pieces));
        pieces.setter.finish(pieces.ink);
        pieces.setter.last_shown
    }
}

struct Pieces<'a, S, DATA> {
    setter: Typesetter<'a, S, DATA>,
    ink: Ink,
}

impl<S: Store, DATA: ByteSource> TakePiece for Pieces<'_, S, DATA> {
    fn take(&mut self, piece: &str) {
        self.setter.draw_with(piece, Piece::Inner, self.ink, None);
    }
}
