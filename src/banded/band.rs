//! A band: a buffer for a few pixel rows of the screen.

use core::convert::Infallible;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use crate::view::{View, Window};

/// The draw target that [`Banded::draw`](crate::Banded::draw) passes to your drawing code. It reports
/// the size of the whole screen, starts blank, and keeps only the pixels inside its own
/// [`area`](Self::area).
#[derive(Debug)]
pub struct Band<'a> {
    view: View,
    /// The physical pixel row at which `bytes` begins.
    top: u8,
    bytes: &'a mut [u8],
}

/// Returns the number of bytes that a band stores for each pixel row.
pub(super) fn stride(view: View) -> usize {
    if view.glass().width > 128 { 32 } else { 16 }
}

impl<'a> Band<'a> {
    /// Creates a band with as many rows as fit into `bytes`, which must be all zeros.
    pub(super) fn new(view: View, top: u8, bytes: &'a mut [u8]) -> Self {
        Self { view, top, bytes }
    }

    /// Returns the part of the screen that this band keeps. To draw faster, skip anything outside this
    /// area. That matters most for text, which embedded-graphics renders pixel by pixel for every
    /// band.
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

    /// Returns the byte that holds the physical pixel (`x`, `y`), if that is in this band.
    fn byte_at(&mut self, x: u8, y: u8) -> Option<&mut u8> {
        // For a row above the band, the subtraction wraps to an index far beyond the buffer.
        let row = usize::from(y.wrapping_sub(self.top));
        self.bytes
            .get_mut(row * stride(self.view) + usize::from(x / 8))
    }

    /// Sets the pixels in the mask `bits` to `color`, in the byte that holds a physical pixel.
    fn paint(&mut self, x: u8, y: u8, bits: u8, color: BinaryColor) {
        match (self.byte_at(x, y), color) {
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

    /// Draws the `count` highest of `bits`, from (`x`, `y`) to the right. All of these pixels must be
    /// inside the band.
    fn put_strip(&mut self, x: u32, y: u32, mut bits: u16, count: u32) {
        if self.view.swaps() {
            for x in x..x + count {
                self.plot(Point::new(x as i32, y as i32), (bits & 0x8000 != 0).into());
                bits <<= 1;
            }
            return;
        }
        let (x, y, bits) = self.view.turn_strip(x, y, bits, count);
        let (mut x, mut left, mut bits) = (x as u8, count as u8, bits);
        while left > 0 {
            let (skew, [first, _]) = (x % 8, bits.to_be_bytes());
            let taken = left.min(8 - skew);
            let covered = u8::MAX << (8 - taken) >> skew;
            if let Some(byte) = self.byte_at(x, y as u8) {
                *byte = (*byte & !covered) | ((first >> skew) & covered);
            }
            (x, left, bits) = (x.wrapping_add(taken), left - taken, bits << taken);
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
        window.for_each_strip(area, colors.into_iter(), |x, y, bits, count| {
            self.put_strip(x, y, bits, count);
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
