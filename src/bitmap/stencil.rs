//! Draws only the set bits of a bitmap.

use core::fmt;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{Dimensions, OriginDimensions, Size};
use embedded_graphics_core::image::ImageDrawable;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::picture::Bitmap;
use super::probe::kept_part;

/// A [`Bitmap`] whose set bits are drawn in one colour, and whose other pixels are transparent. It
/// comes from [`Bitmap::stencil`], and is drawn in the same way.
#[derive(Clone, Copy)]
pub struct Stencil<DATA> {
    bitmap: Bitmap<DATA>,
    color: BinaryColor,
}

impl<DATA> Bitmap<DATA> {
    /// Makes this a sprite: its set bits are drawn in `color`, and the other pixels are left as they
    /// are.
    pub const fn stencil(self, color: BinaryColor) -> Stencil<DATA> {
        Stencil {
            bitmap: self,
            color,
        }
    }
}

impl<DATA> OriginDimensions for Stencil<DATA> {
    fn size(&self) -> Size {
        self.bitmap.size()
    }
}

impl<DATA> ImageDrawable for Stencil<DATA>
where
    Bitmap<DATA>: ImageDrawable<Color = BinaryColor>,
{
    type Color = BinaryColor;

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        self.draw_sub_image(target, &self.bounding_box())
    }

    fn draw_sub_image<D: DrawTarget<Color = BinaryColor>>(
        &self,
        target: &mut D,
        area: &Rectangle,
    ) -> Result<(), D::Error> {
        let mut filter = SetBits {
            kept: kept_part(target, area.size)?,
            color: self.color,
            target,
        };
        self.bitmap.draw_sub_image(&mut filter, area)
    }
}

impl<DATA> fmt::Debug for Stencil<DATA> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stencil")
            .field("bitmap", &self.bitmap)
            .field("color", &self.color)
            .finish()
    }
}

/// Passes the `On` pixels on to `target`, in `color`. It is only as large as what that target keeps.
struct SetBits<'a, D> {
    target: &'a mut D,
    kept: Rectangle,
    color: BinaryColor,
}

impl<D> Dimensions for SetBits<'_, D> {
    fn bounding_box(&self) -> Rectangle {
        self.kept
    }
}

impl<D: DrawTarget<Color = BinaryColor>> DrawTarget for SetBits<'_, D> {
    type Color = BinaryColor;
    type Error = D::Error;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), D::Error> {
        let set = pixels.into_iter().filter(|Pixel(_, bit)| bit.is_on());
        self.target
            .draw_iter(set.map(|Pixel(point, _)| Pixel(point, self.color)))
    }
}
