//! A picture of what the glass (the LCD panel) shows.

use core::convert::Infallible;
use core::fmt::{self, Write};
use std::vec;
use std::vec::Vec;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{Dimensions, OriginDimensions, Point, Size};
use embedded_graphics_core::image::{GetPixel, ImageDrawable};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::{PointsIter, Rectangle};

use crate::chip::Panel;

/// The pixels that the glass shows, text and graphics together.
///
/// Use [`assert_snapshot`](Self::assert_snapshot) to compare it with a stored PNG. Or draw what you
/// expect on a [`blank`](Self::blank) glass, and compare the two with
/// [`assert_matches`](Self::assert_matches). [`GetPixel`] reads single pixels. A `Glass` also
/// prints as terminal art, and can be drawn as an image on any embedded-graphics target.
#[derive(Clone, PartialEq, Eq)]
pub struct Glass {
    size: Size,
    lit: Vec<bool>,
}

impl Glass {
    /// Glass with no pixel lit.
    pub fn blank(panel: Panel) -> Self {
        Self::of_size(panel.size())
    }

    pub(super) fn of_size(size: Size) -> Self {
        Self {
            size,
            lit: vec![false; (size.width * size.height) as usize],
        }
    }

    pub(super) fn light(&mut self, x: usize, y: usize) {
        self.lit[y * self.size.width as usize + x] = true;
    }

    pub(super) fn is_lit(&self, x: u32, y: u32) -> bool {
        self.lit[(y * self.size.width + x) as usize]
    }

    /// Draws the glass as text, with two pixel rows per line. `mark` is called with the position of
    /// each character's upper pixel, and may return a character to print instead.
    pub(super) fn write_art(
        &self,
        out: &mut impl Write,
        mark: impl Fn(u32, u32) -> Option<char>,
    ) -> fmt::Result {
        let edge = "─".repeat(self.size.width as usize);
        writeln!(out, "┌{edge}┐")?;
        for y in (0..self.size.height).step_by(2) {
            out.write_char('│')?;
            for x in 0..self.size.width {
                out.write_char(mark(x, y).unwrap_or(
                    match (self.is_lit(x, y), self.is_lit(x, y + 1)) {
                        (false, false) => ' ',
                        (true, false) => '▀',
                        (false, true) => '▄',
                        (true, true) => '█',
                    },
                ))?;
            }
            out.write_str("│\n")?;
        }
        write!(out, "└{edge}┘")
    }

    fn index(&self, point: Point) -> Option<usize> {
        let x = u32::try_from(point.x).ok()?;
        let y = u32::try_from(point.y).ok()?;
        (x < self.size.width && y < self.size.height).then(|| (y * self.size.width + x) as usize)
    }
}

impl OriginDimensions for Glass {
    fn size(&self) -> Size {
        self.size
    }
}

impl GetPixel for Glass {
    type Color = BinaryColor;

    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.index(point).map(|index| self.lit[index].into())
    }
}

impl DrawTarget for Glass {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            if let Some(index) = self.index(point) {
                self.lit[index] = color.is_on();
            }
        }
        Ok(())
    }
}

impl ImageDrawable for Glass {
    type Color = BinaryColor;

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        self.draw_sub_image(target, &self.bounding_box())
    }

    /// As with `ImageRaw`, an area that is not wholly on the glass draws nothing.
    fn draw_sub_image<D: DrawTarget<Color = BinaryColor>>(
        &self,
        target: &mut D,
        area: &Rectangle,
    ) -> Result<(), D::Error> {
        let fits = |start: i32, length: u32, limit: u32| {
            u32::try_from(start).is_ok_and(|start| start.saturating_add(length) <= limit)
        };
        if !fits(area.top_left.x, area.size.width, self.size.width)
            || !fits(area.top_left.y, area.size.height, self.size.height)
        {
            return Ok(());
        }
        let colors = area.points().filter_map(|point| self.pixel(point));
        target.fill_contiguous(&Rectangle::new(Point::zero(), area.size), colors)
    }
}

/// Draws the glass inside a frame. Each character shows two pixels, one above the other.
impl fmt::Display for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_art(f, |_, _| None)
    }
}

impl fmt::Debug for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
