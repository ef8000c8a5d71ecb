//! Draws a bitmap on any embedded-graphics target.

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{Dimensions, OriginDimensions};
use embedded_graphics_core::image::{GetPixel, ImageDrawable};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::{PointsIter, Rectangle};

use super::picture::Bitmap;
use super::pixels::Pixels;
use super::region::{overlap, worth_drawing};
use super::source::ByteSource;

/// Like `ImageRaw`, a bitmap leaves the clipping to the target. Only one of over a million pixels is
/// first clipped to the target's bounding box.
impl<DATA: ByteSource> ImageDrawable for Bitmap<DATA> {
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
        let corner = source.top_left + drawn.top_left;
        let last = corner + drawn.size;
        if self
            .data
            .reaches(self.locate(last.x as u32 - 1, last.y as u32 - 1).0)
        {
            return target.fill_contiguous(&drawn, Pixels::new(self, corner, drawn.size));
        }
        let present = |point| Some(Pixel(point, self.pixel(source.top_left + point)?));
        target.draw_iter(drawn.points().filter_map(present))
    }
}
