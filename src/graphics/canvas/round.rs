//! Draws circles and rectangles with round corners, with the pixels that embedded-graphics gives
//! them. A circle is a square whose corners meet.

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::ink::Ink;
use super::painter::Painter;
use super::store::Store;
use crate::chip::{Span, distance};

/// Up to this radius, a diameter fits in 16 bits, and its square in 32.
const MOST_RADIUS: u32 = i16::MAX as u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Outline,
    Filled,
}

impl<S: Store> Painter<'_, S> {
    pub(super) fn draw_circle(&mut self, center: Point, radius: u32, style: Style, ink: Ink) {
        let radius = radius.min(MOST_RADIUS) as u16;
        let corner = |center: i32| center.saturating_sub(radius.into());
        let diameter = 2 * radius + 1;
        let square = Rectangle::new(
            Point::new(corner(center.x), corner(center.y)),
            Size::new_equal(diameter.into()),
        );
        self.draw_rounded(&square, diameter, style, ink);
    }

    pub(super) fn draw_rounded_rectangle(
        &mut self,
        area: &Rectangle,
        radius: u32,
        style: Style,
        ink: Ink,
    ) {
        let fitting = area.size.width.min(area.size.height) / 2;
        let radius = radius.min(fitting).min(MOST_RADIUS) as u16;
        self.draw_rounded(area, 2 * radius, style, ink);
    }

    /// The corners are quarters of a circle of `diameter`, which must fit in `area`.
    #[inline(never)]
    fn draw_rounded(&mut self, area: &Rectangle, diameter: u16, style: Style, ink: Ink) {
        let Rectangle { top_left, size } = *area;
        let mut rows = self.window.rows.clip(top_left.y, size.height);
        while !rows.is_empty() {
            let from_top = distance(top_left.y, rows.first);
            let from_bottom = size.height - 1 - from_top;
            let from_edge = u16::try_from(from_top.min(from_bottom)).unwrap_or(u16::MAX);
            // The rows between the corners are all alike.
            let corner_rows = (diameter / 2).max(1);
            let mut alike = Span::new(rows.first, rows.first);
            if from_edge >= corner_rows {
                alike = rows.clip(rows.first.into(), from_bottom + 1 - u32::from(corner_rows));
            }
            let mut columns = self.inset_columns(area, inset(diameter, from_edge));
            if style == Style::Outline && from_edge > 0 {
                let inner = inset(diameter.saturating_sub(2), from_edge - 1);
                let hole = self.inset_columns(area, inner + 1);
                if !hole.is_empty() {
                    self.fill_spans(columns.before(hole), alike, ink);
                    columns = columns.after(hole);
                }
            }
            self.fill_spans(columns, alike, ink);
            rows = rows.after(alike);
        }
    }

    /// Returns the visible columns of `area`, without `inset` of them at each side.
    fn inset_columns(&self, area: &Rectangle, inset: u16) -> Span {
        let width = area.size.width.saturating_sub(2 * u32::from(inset));
        self.window
            .columns
            .clip(area.top_left.x.saturating_add(inset.into()), width)
    }
}

/// Returns how many pixels at each side of a circle's square are outside it, in a row `from_edge`
/// rows below its top. Beyond the circle's middle, that is 0.
fn inset(diameter: u16, from_edge: u16) -> u16 {
    if from_edge >= diameter / 2 {
        return 0;
    }
    // Distances from the centre are doubled here, so that they are whole for an even diameter too.
    let square = |n: u16| u32::from(n) * u32::from(n);
    let leaner = if diameter <= 4 { diameter / 2 } else { 0 };
    let room = square(diameter) - u32::from(leaner) - square(diameter - 1 - 2 * from_edge);
    let mut low = 0;
    let mut high = diameter / 2;
    while low < high {
        let middle = (low + high) / 2;
        if square(diameter - 1 - 2 * middle) < room {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}
