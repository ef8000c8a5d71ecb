//! Drawing that toggles pixels.

use core::convert::Infallible;
use core::fmt;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::{Image, Paint};

/// A draw target for the graphics layer, on which `On` toggles a pixel and `Off` leaves it unchanged.
/// It is returned by [`St7920::xor`](crate::St7920::xor).
pub struct Xor<'a>(pub(crate) &'a mut Image);

fn toggle(old: u16, _covered: u16, bits: u16) -> u16 {
    old ^ bits
}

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
        self.0.draw(pixels.into_iter(), toggle);
        Ok(())
    }

    fn fill_contiguous<I: IntoIterator<Item = BinaryColor>>(
        &mut self,
        area: &Rectangle,
        colors: I,
    ) -> Result<(), Infallible> {
        self.0.put_colors(area, colors.into_iter(), toggle);
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        if color.is_on() {
            self.0.paint(area, Paint::Invert);
        }
        Ok(())
    }
}

impl fmt::Debug for Xor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Xor").finish_non_exhaustive()
    }
}
