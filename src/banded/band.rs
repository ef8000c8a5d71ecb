//! A few rows of the screen.

use core::convert::Infallible;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use crate::view::{View, Window};

/// What [`Banded::draw`](crate::Banded::draw) lets you draw on. It has the size of the whole screen,
/// starts blank, and keeps only what falls in its own [`area`](Self::area).
#[derive(Debug)]
pub struct Band<'a> {
    view: View,
    /// The row of the glass with which `bytes` begins.
    top: u8,
    bytes: &'a mut [u8],
}

/// The bytes from one row of a band to the next.
pub(super) fn stride(view: View) -> usize {
    if view.glass().width > 128 { 32 } else { 16 }
}

impl<'a> Band<'a> {
    /// Keeps as many rows as fit into the blank `bytes`.
    pub(super) fn new(view: View, top: u8, bytes: &'a mut [u8]) -> Self {
        Self { view, top, bytes }
    }

    /// The part of the screen that this band keeps. Skip what lies outside it to draw faster: text
    /// above all, which embedded-graphics works out pixel by pixel for every band.
    pub fn area(&self) -> Rectangle {
        self.window().area()
    }

    fn window(&self) -> Window {
        let Size { width, height } = self.view.glass();
        let count = (self.bytes.len() / stride(self.view)) as u32;
        let top = u32::from(self.top);
        let (columns, rows) = (0..width, top..height.min(top + count));
        self.view.off_glass(Window { columns, rows })
    }

    /// Gives `color` to the pixels `bits` of the byte that holds a pixel of the glass.
    fn paint(&mut self, x: u8, y: u8, bits: u8, color: BinaryColor) {
        // A row above the band wraps to one far below it.
        let row = usize::from(y.wrapping_sub(self.top));
        let index = row * stride(self.view) + usize::from(x / 8);
        match (self.bytes.get_mut(index), color) {
            (Some(byte), BinaryColor::On) => *byte |= bits,
            (Some(byte), BinaryColor::Off) => *byte &= !bits,
            (None, _) => {}
        }
    }

    fn plot(&mut self, point: Point, color: BinaryColor) {
        if let Some((x, y)) = self.view.place(point) {
            self.paint(x as u8, y as u8, 0x80 >> (x % 8), color);
        }
    }
}

impl OriginDimensions for Band<'_> {
    fn size(&self) -> Size {
        self.view.size()
    }
}

impl DrawTarget for Band<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            self.plot(point, color);
        }
        Ok(())
    }

    fn fill_contiguous<I: IntoIterator<Item = BinaryColor>>(
        &mut self,
        area: &Rectangle,
        colors: I,
    ) -> Result<(), Infallible> {
        let window = self.window();
        window.for_each_strip(area, colors.into_iter(), |x, y, mut bits, count| {
            for x in x..x + count {
                self.plot(Point::new(x as i32, y as i32), (bits & 0x8000 != 0).into());
                bits <<= 1;
            }
        });
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        let Some(window) = self.window().clip(area) else {
            return Ok(());
        };
        let Window { columns, rows } = self.view.onto_glass(window);
        let (left, right) = (columns.start as u8, (columns.end - 1) as u8);
        for byte in left / 8..right / 8 + 1 {
            let (first, last) = (left.max(8 * byte) % 8, right.min(8 * byte + 7) % 8);
            let bits = (u8::MAX >> first) & (u8::MAX << (7 - last));
            for y in rows.start as u8..rows.end as u8 {
                self.paint(8 * byte, y, bits, color);
            }
        }
        Ok(())
    }
}
