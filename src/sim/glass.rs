//! A picture of the glass.

use core::convert::Infallible;
use core::fmt::{self, Write};
use std::vec;
use std::vec::Vec;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::image::GetPixel;
use embedded_graphics_core::pixelcolor::BinaryColor;

use crate::panel::Panel;

/// The pixels that the glass shows, text and graphics together.
///
/// Read them by [`GetPixel`], or draw what you expect on a [`blank`](Self::blank) one and compare.
/// It prints as terminal art, in a failed `assert_eq!` too.
#[derive(Clone, PartialEq, Eq)]
pub struct Glass {
    size: Size,
    lit: Vec<bool>,
}

impl Glass {
    /// Glass with no pixel lit.
    pub fn blank(panel: Panel) -> Self {
        let size = panel.size();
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

    fn index(&self, point: Point) -> Option<usize> {
        let (x, y) = (u32::try_from(point.x).ok()?, u32::try_from(point.y).ok()?);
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

/// One character to two pixels, in a frame.
impl fmt::Display for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edge = "─".repeat(self.size.width as usize);
        writeln!(f, "┌{edge}┐")?;
        for y in (0..self.size.height).step_by(2) {
            f.write_char('│')?;
            for x in 0..self.size.width {
                f.write_char(match (self.is_lit(x, y), self.is_lit(x, y + 1)) {
                    (false, false) => ' ',
                    (true, false) => '▀',
                    (false, true) => '▄',
                    (true, true) => '█',
                })?;
            }
            f.write_str("│\n")?;
        }
        write!(f, "└{edge}┘")
    }
}

impl fmt::Debug for Glass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
