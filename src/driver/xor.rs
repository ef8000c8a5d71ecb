//! Drawing that toggles pixels.

use core::convert::Infallible;
use core::fmt;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use crate::canvas::{Ink, draw_colors, draw_pixels, fill};
use crate::image::Image;

/// A draw target for the graphics layer, on which `On` toggles a pixel and `Off` leaves it unchanged.
/// It is returned by [`St7920::xor`](crate::St7920::xor).
pub struct Xor<'a>(pub(super) &'a mut Image);

impl OriginDimensions for Xor<'_> {
    fn size(&self) -> Size {
        self.0.view.size()
    }
}

impl DrawTarget for Xor<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        draw_pixels(self.0, pixels, Ink::Xor);
        Ok(())
    }

    fn fill_contiguous<I: IntoIterator<Item = BinaryColor>>(
        &mut self,
        area: &Rectangle,
        colors: I,
    ) -> Result<(), Infallible> {
        draw_colors(self.0, area, colors, Ink::Xor);
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        if color.is_on() {
            fill(self.0, area, Ink::Xor);
        }
        Ok(())
    }
}

impl fmt::Debug for Xor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Xor").finish_non_exhaustive()
    }
}
