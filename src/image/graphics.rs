//! Pixels and rectangles: rotation, clipping and the fold.
//!
//! A `Point` is in the user's rotated picture. Bare `x` and `y` are on the glass.

use core::ops::Range;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::{GRAPHICS, Image, Mask, WORDS};
use crate::panel::Rotation;

/// What to do to each pixel of an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paint {
    Solid(BinaryColor),
    Invert,
}

/// The part of `length` cells from `start` that lies in `0..limit`.
///
/// `Rectangle::intersection` would overflow on extreme rectangles.
pub(super) fn clip(start: i32, length: u32, limit: u32) -> Range<u32> {
    let hidden = if start < 0 { start.unsigned_abs() } else { 0 };
    let first = (start.max(0) as u32).min(limit);
    first..first + length.saturating_sub(hidden).min(limit - first)
}

/// Turns points into places on the glass.
#[derive(Clone, Copy)]
pub(super) struct View {
    glass: Size,
    rotation: Rotation,
}

impl View {
    /// A point off the picture lands off the glass: the arithmetic wraps.
    #[inline(always)]
    pub(super) fn turn(self, x: u32, y: u32) -> (u32, u32) {
        let mirror = |at: u32, length: u32| (length - 1).wrapping_sub(at);
        match self.rotation {
            Rotation::Deg0 => (x, y),
            Rotation::Deg90 => (mirror(y, self.glass.width), x),
            Rotation::Deg180 => (mirror(x, self.glass.width), mirror(y, self.glass.height)),
            Rotation::Deg270 => (y, mirror(x, self.glass.height)),
        }
    }

    #[inline(always)]
    fn place(self, point: Point) -> Option<(u32, u32)> {
        let (x, y) = self.turn(point.x as u32, point.y as u32);
        (x < self.glass.width && y < self.glass.height).then_some((x, y))
    }
}

impl Image {
    #[inline(always)]
    pub(super) fn view(&self) -> View {
        View {
            glass: self.panel.size(),
            rotation: self.rotation,
        }
    }

    /// The size of the rotated picture.
    pub(crate) fn size(&self) -> Size {
        let glass = self.panel.size();
        match self.rotation {
            Rotation::Deg0 | Rotation::Deg180 => glass,
            Rotation::Deg90 | Rotation::Deg270 => Size::new(glass.height, glass.width),
        }
    }

    /// The row and word that hold a pixel of the glass.
    #[inline(always)]
    pub(super) fn locate(&self, x: u32, y: u32) -> (usize, usize) {
        let (x, y) = (x as usize, y as usize);
        let fold = y / GRAPHICS.end * (WORDS / 2);
        (
            (y + usize::from(self.top)) % GRAPHICS.end,
            (x / 16 + fold) % WORDS,
        )
    }

    #[inline(always)]
    pub(super) fn plot(&mut self, x: u32, y: u32, color: BinaryColor) {
        let (row, word) = self.locate(x, y);
        let bit = 0x8000 >> (x % 16);
        self.update(row, word, |old| {
            if color.is_on() { old | bit } else { old & !bit }
        });
    }

    pub(crate) fn draw(&mut self, pixels: impl Iterator<Item = Pixel<BinaryColor>>) {
        let view = self.view();
        for Pixel(point, color) in pixels {
            if let Some((x, y)) = view.place(point) {
                self.plot(x, y, color);
            }
        }
    }

    pub(crate) fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let (x, y) = self.view().place(point)?;
        let (row, word) = self.locate(x, y);
        Some((self.rows[row][word] & (0x8000 >> (x % 16)) != 0).into())
    }

    pub(crate) fn paint(&mut self, area: &Rectangle, paint: Paint) {
        let size = self.size();
        let columns = clip(area.top_left.x, area.size.width, size.width);
        let rows = clip(area.top_left.y, area.size.height, size.height);
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let (x0, y0) = self.view().turn(columns.start, rows.start);
        let (x1, y1) = self.view().turn(columns.end - 1, rows.end - 1);
        let (left, right) = (x0.min(x1), x0.max(x1));

        // Each word is first cleared, then toggled, where the area covers it.
        let (clear, toggle) = match paint {
            Paint::Solid(BinaryColor::Off) => (u16::MAX, 0),
            Paint::Solid(BinaryColor::On) => (u16::MAX, u16::MAX),
            Paint::Invert => (0, u16::MAX),
        };
        for column in left / 16..right / 16 + 1 {
            let x = column * 16;
            let covered =
                (u16::MAX >> left.saturating_sub(x)) & (u16::MAX << (x + 15).saturating_sub(right));
            let (keep, toggle) = (!(clear & covered), toggle & covered);
            for y in y0.min(y1)..y0.max(y1) + 1 {
                let (row, word) = self.locate(x, y);
                self.update(row, word, |old| (old & keep) ^ toggle);
            }
        }
    }

    pub(crate) fn fill(&mut self, color: BinaryColor) {
        let value = if color.is_on() { u16::MAX } else { 0 };
        let visible = self.visible(GRAPHICS.start);
        for (words, dirty) in self.rows[GRAPHICS].iter_mut().zip(&mut self.dirty) {
            let mut changed: Mask = 0;
            for word in words.iter_mut().rev() {
                changed = (changed << 1) | Mask::from(*word != value);
                *word = value;
            }
            *dirty |= changed & visible;
        }
    }
}
