//! Draws thin lines and filled triangles, with the pixels that embedded-graphics gives them. Only
//! the visible part takes time, wherever the corners are.

use embedded_graphics_core::geometry::Point;

use super::ink::Ink;
use super::painter::Painter;
use super::store::Store;
use crate::chip::{Span, Window, distance};

/// A triangle is filled this many rows at a time, which bounds its use of the stack.
const STRIP_ROWS: usize = 8;

impl<S: Store> Painter<'_, S> {
    #[inline(always)] // Most lines of a chart miss a band, so they must be quick to skip.
    pub(super) fn draw_line(&mut self, from: Point, to: Point, ink: Ink) {
        let rows = self.window.rows.between(from.y, to.y);
        if !rows.is_empty() {
            self.draw_visible_line(&[from, to], rows, ink);
        }
    }

    #[inline(never)]
    fn draw_visible_line(&mut self, ends: &[Point; 2], rows: Span, ink: Ink) {
        let [from, to] = ends;
        let columns = self.window.columns.between(from.x, to.x);
        if from.x == to.x || from.y == to.y {
            return self.fill_spans(columns, rows, ink);
        }
        for_each_run(Window { columns, rows }, ends, |run| match run {
            Run::Across { columns, y } => {
                let row = rows.part(y, y);
                if !row.is_empty() {
                    self.fill_spans(columns, row, ink);
                }
            }
            Run::Down { x, rows } => self.fill_spans(columns.part(x, x), rows, ink),
        });
    }

    pub(super) fn fill_triangle(&mut self, [a, b, c]: [Point; 3], ink: Ink) {
        let Window { columns, rows } = self.window;
        let mut rows = rows.between(a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y));
        while !rows.is_empty() {
            let strip = rows.clip(rows.first.into(), STRIP_ROWS as u32);
            let mut hull = Hull {
                window: Window {
                    columns,
                    rows: strip,
                },
                ends: [[i32::MAX, i32::MIN]; STRIP_ROWS],
            };
            hull.add_side(a, b);
            hull.add_side(b, c);
            hull.add_side(c, a);
            for (y, &[left, right]) in strip.range().zip(&hull.ends) {
                let row = Span::new(y as u8, y as u8);
                self.fill_spans(columns.between(left, right), row, ink);
            }
            rows = rows.after(strip);
        }
    }
}

/// The least and greatest x of a triangle's sides, in each row of `window`.
struct Hull {
    window: Window,
    ends: [[i32; 2]; STRIP_ROWS],
}

impl Hull {
    fn add_side(&mut self, one: Point, other: Point) {
        let rows = self.window.rows.between(one.y, other.y);
        if rows.is_empty() {
            return;
        }
        let [left, right] = if one.x < other.x {
            [one, other]
        } else {
            [other, one]
        };
        // Like embedded-graphics, draw each side downward.
        let ends = if one.y < other.y {
            [one, other]
        } else {
            [other, one]
        };
        // A flat side has no runs beside the window, so its ends stand in for those parts.
        let mut reached = None;
        for_each_run(self.window, &ends, |run| match run {
            Run::Down { x, rows } => self.widen(rows, x as i32, x as i32),
            Run::Across { columns, y } => {
                let y = y as i32;
                if reached.replace(y).is_none() {
                    self.widen(rows.between(left.y, y), left.x, left.x);
                }
                self.widen(
                    rows.between(y, y),
                    columns.first.into(),
                    columns.last.into(),
                );
            }
        });
        if !is_steep(one, other) {
            let y = reached.unwrap_or(left.y);
            self.widen(rows.between(y, right.y), right.x, right.x);
        }
    }

    fn widen(&mut self, rows: Span, left: i32, right: i32) {
        for y in rows.range() {
            let ends = &mut self.ends[(y - usize::from(self.window.rows.first)) % STRIP_ROWS];
            *ends = [ends[0].min(left), ends[1].max(right)];
        }
    }
}

/// Pixels of a line that lie in one row, or in one column.
enum Run {
    Across { columns: Span, y: isize },
    Down { x: isize, rows: Span },
}

fn is_steep(from: Point, to: Point) -> bool {
    from.y.abs_diff(to.y) > from.x.abs_diff(to.x)
}

/// Visits a line of Bresenham's: a steep one downward through the rows of `window`, and a flat one
/// rightward through its columns.
#[inline(always)] // An AVR passes a run faster in registers.
fn for_each_run(window: Window, &[mut from, mut to]: &[Point; 2], mut visit: impl FnMut(Run)) {
    // From here on, x is the longer axis.
    let is_steep = is_steep(from, to);
    let mut visible = window.columns;
    if is_steep {
        from = Point::new(from.y, from.x);
        to = Point::new(to.y, to.x);
        visible = window.rows;
    }
    let is_reversed = from.x > to.x;
    if is_reversed {
        core::mem::swap(&mut from, &mut to);
    }
    let mut left = visible.between(from.x, to.x);
    if left.is_empty() {
        return;
    }
    let length = from.x.abs_diff(to.x);
    let slope = Fraction::new(from.y.abs_diff(to.y));
    // Halfway between two pixels, the line takes the one that is nearer to where it is drawn from.
    let mut offset = Fraction::new(length.saturating_sub((!is_reversed).into()) / 2);
    offset.add_times(slope, distance(from.x, left.first), length);
    let (y, step) = if from.y < to.y {
        (from.y.wrapping_add_unsigned(offset.whole), 1)
    } else {
        (from.y.wrapping_sub_unsigned(offset.whole), -1)
    };
    // From further away, the line cannot reach the window in 256 steps.
    let mut y = y.clamp(-512, 512) as isize;
    while !left.is_empty() {
        let mut span = Span::new(left.first, left.first);
        while !offset.add_rest(slope.rest, length) && span.last < left.last {
            span.last += 1;
        }
        visit(if is_steep {
            Run::Down { x: y, rows: span }
        } else {
            Run::Across { columns: span, y }
        });
        y += step;
        left = left.after(span);
    }
}

/// The number `whole + rest / divisor`, for a divisor that each call gives. It multiplies and
/// divides 32-bit numbers exactly, where 64-bit arithmetic would take kilobytes on an AVR.
#[derive(Clone, Copy)]
struct Fraction {
    whole: u32,
    rest: u32,
}

impl Fraction {
    fn new(rest: u32) -> Self {
        Self { whole: 0, rest }
    }

    /// Adds to `rest` alone, and returns whether that carries.
    #[inline(always)] // Keeps the number in registers.
    fn add_rest(&mut self, rest: u32, divisor: u32) -> bool {
        let carries = self.rest >= divisor - rest;
        if carries {
            self.rest -= divisor - rest;
        } else {
            self.rest += rest;
        }
        carries
    }

    #[inline(always)] // See `add_rest`.
    fn add(&mut self, other: Self, divisor: u32) {
        let carry = self.add_rest(other.rest, divisor).into();
        self.whole = self.whole.wrapping_add(other.whole).wrapping_add(carry);
    }

    #[inline(always)] // See `add_rest`.
    fn add_times(&mut self, mut other: Self, mut times: u32, divisor: u32) {
        while times > 0 {
            if times % 2 == 1 {
                self.add(other, divisor);
            }
            other.add(other, divisor);
            times /= 2;
        }
    }
}
