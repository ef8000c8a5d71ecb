//! Draws only the set bits of a bitmap.

use core::fmt;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{Dimensions, OriginDimensions, Size};
use embedded_graphics_core::image::ImageDrawable;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::picture::Bitmap;
use super::region::{kept_part, overlap, worth_drawing};

/// A [`Bitmap`] whose set bits are drawn in one colour, and whose other pixels are transparent. Create it
/// with [`Bitmap::stencil`], and draw it with embedded-graphics' `Image`.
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
        let source = overlap(self.size(), area);
        let Some(drawn) = worth_drawing(target, source.size)? else {
            return Ok(());
        };
        // A stencil is drawn with `draw_iter`, where the target cannot skip a pixel without reading it.
        // Clip first, or each `Band` would read the whole bitmap.
        let kept = kept_part(target, &drawn)?;
        let mut filter = SetBits {
            target,
            kept,
            color: self.color,
        };
        let part = Rectangle::new(source.top_left + kept.top_left, kept.size);
        self.bitmap.draw_sub_image(&mut filter, &part)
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

/// A draw target that forwards only the `On` pixels to `target`, in `color`. Its origin is the top left
/// corner of `kept`, the area that `target` does not clip.
struct SetBits<'a, D> {
    target: &'a mut D,
    kept: Rectangle,
    color: BinaryColor,
}

impl<D> OriginDimensions for SetBits<'_, D> {
    fn size(&self) -> Size {
        self.kept.size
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
            .draw_iter(set.map(|Pixel(point, _)| Pixel(self.kept.top_left + point, self.color)))
    }
}
