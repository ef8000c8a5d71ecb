//! Ranges and rectangles of pixels. No panel has more than 256 columns, so once something is
//! clipped, all further drawing works in bytes.

use core::ops::Range;

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

/// The columns or rows `first..=last`. It is empty if `first` is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) first: u8,
    pub(crate) last: u8,
}

impl Span {
    pub(crate) const EMPTY: Self = Self::new(1, 0);

    pub(crate) const fn new(first: u8, last: u8) -> Self {
        Self { first, last }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.first > self.last
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.first.into()..usize::from(self.last) + 1
    }

    /// Returns the part of `first..=last` that lies within this span.
    pub(crate) fn part(self, first: isize, last: isize) -> Self {
        let first = first.max(self.first.into());
        let last = last.min(self.last.into());
        if first > last {
            return Self::EMPTY;
        }
        Self::new(first as u8, last as u8)
    }

    /// Returns the part from `one` to `other`, in either order, that lies within this span.
    pub(crate) fn between(self, one: i32, other: i32) -> Self {
        let near = |place: i32| match u8::try_from(place) {
            Ok(place) => place.into(),
            Err(_) if place < 0 => -1,
            Err(_) => 256,
        };
        let one: isize = near(one);
        let other = near(other);
        self.part(one.min(other), one.max(other))
    }

    /// Returns the part of `start..start + length` that lies within this span.
    ///
    /// This replaces `Rectangle::intersection`, which would overflow on extreme rectangles.
    #[inline(never)] // It holds the 32-bit arithmetic of all clipping, which is long on an AVR.
    pub(crate) fn clip(self, start: i32, length: u32) -> Self {
        let first = match u8::try_from(start) {
            Ok(start) => start.max(self.first),
            Err(_) if start < 0 => self.first,
            Err(_) => return Self::EMPTY,
        };
        let Some(further) = length.checked_sub(distance(start, first) + 1) else {
            return Self::EMPTY;
        };
        let further = u8::try_from(further).unwrap_or(u8::MAX);
        Self::new(first, first.saturating_add(further).min(self.last))
    }

    /// Returns what comes before `inner`, which lies within this span.
    pub(crate) fn before(self, inner: Self) -> Self {
        let last = inner.first.checked_sub(1);
        last.map_or(Self::EMPTY, |last| Self::new(self.first, last))
    }

    /// Returns what comes after `inner`, which lies within this span.
    pub(crate) fn after(self, inner: Self) -> Self {
        let first = inner.last.checked_add(1);
        first.map_or(Self::EMPTY, |first| Self::new(first, self.last))
    }

    /// Swaps the places 0 and `edge`, and all between them. The span must not be empty.
    pub(super) fn mirrored(self, edge: u8) -> Self {
        Self::new(edge.wrapping_sub(self.last), edge.wrapping_sub(self.first))
    }
}

/// Returns `place - start`. `place` must not be less than `start`.
pub(crate) fn distance(start: i32, place: u8) -> u32 {
    u32::from(place).wrapping_sub(start as u32)
}

/// A rectangle that lies wholly within the picture, or within the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub(crate) columns: Span,
    pub(crate) rows: Span,
}

impl Window {
    pub(crate) fn is_empty(self) -> bool {
        self.rows.is_empty() || self.columns.is_empty()
    }

    /// Returns the column and row of `point`, if it lies within this window.
    #[inline(always)] // It runs for every pixel that embedded-graphics draws.
    pub(crate) fn find(self, point: Point) -> Option<(u8, u8)> {
        // A negative number turns into one that is too large.
        let find = |span: Span, place: u32| {
            (span.first.into()..=span.last.into())
                .contains(&place)
                .then_some(place as u8)
        };
        let y = find(self.rows, point.y as u32)?;
        Some((find(self.columns, point.x as u32)?, y))
    }

    /// Returns the part of `area` that lies within this window.
    #[inline(always)] // An AVR would pass both windows through memory.
    pub(crate) fn clip(self, area: &Rectangle) -> Self {
        Self {
            columns: self.columns.clip(area.top_left.x, area.size.width),
            rows: self.rows.clip(area.top_left.y, area.size.height),
        }
    }

    pub(crate) fn area(self) -> Rectangle {
        let Self { columns, rows } = self;
        let size = Size::new(columns.range().len() as u32, rows.range().len() as u32);
        Rectangle::new(Point::new(columns.first.into(), rows.first.into()), size)
    }
}

#[cfg(test)]
mod tests {
    use super::Span;

    #[test]
    fn clipping_survives_extreme_ranges() {
        let span = Span::new(16, 31);
        assert_eq!(span.clip(i32::MIN, u32::MAX), span);
        assert_eq!(span.clip(-4, 24), Span::new(16, 19));
        for (start, length) in [(-4, 20), (32, 1), (20, 0), (i32::MAX, u32::MAX)] {
            assert!(span.clip(start, length).is_empty());
        }
        assert!(Span::EMPTY.clip(i32::MIN, u32::MAX).is_empty());
    }
}
