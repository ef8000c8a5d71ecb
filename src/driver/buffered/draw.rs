//! The public graphics methods of `St7920`.

use core::convert::Infallible;
use core::fmt;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::image::GetPixel;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::St7920;
use crate::graphics::bitmap::{Bitmap, BitmapLayout};
use crate::graphics::canvas::{Canvas, Ink, Store, Surface, draw_colors, draw_pixels, fill};
use crate::image::{Image, Vertical};
use crate::planner::Mode;

/// # Graphics
///
/// These methods supplement [`Canvas`] and [`DrawTarget`]. Anything off the screen is clipped.
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// Inverts every pixel of `area`. Text in that area is inverted too, which is a way to highlight a
    /// row.
    pub fn invert(&mut self, area: &Rectangle) {
        Canvas::invert(self, area);
    }

    /// Returns a draw target on which `On` toggles a pixel and `Off` leaves it unchanged, like u8g2's
    /// draw colour 2. A pointer drawn this way is visible on any background, and drawing it again
    /// erases it.
    ///
    /// If a shape draws a pixel twice, for example where a polyline crosses itself, that pixel is
    /// toggled twice.
    ///
    /// ```
    /// use embedded_graphics::{image::GetPixel, pixelcolor::BinaryColor::*, prelude::*, primitives::*};
    /// # let mut lcd = st7920_lcd::St7920::new(());
    ///
    /// let needle = Line::new(Point::new(64, 60), Point::new(30, 10));
    /// let needle = needle.into_styled(PrimitiveStyle::with_stroke(On, 1));
    /// needle.draw(&mut lcd.xor())?;
    /// assert_eq!(lcd.pixel(Point::new(30, 10)), Some(On));
    /// needle.draw(&mut lcd.xor())?;
    /// assert_eq!(lcd.pixel(Point::new(30, 10)), Some(Off));
    /// # Ok::<(), core::convert::Infallible>(())
    /// ```
    pub fn xor(&mut self) -> Xor<'_> {
        Xor(&mut self.image)
    }

    /// Draws `data` as a bitmap with rows of `width` pixels, each row padded to whole bytes. The result
    /// is the same as from [`draw_image`](Canvas::draw_image) with a `Packed` bitmap and
    /// [`Ink::OnOverOff`]. Full-width rows that start at the top left of an unrotated, unmirrored screen
    /// are copied directly, in a third of the time, if the width is a multiple of 16.
    ///
    /// The length of `data` determines the height. If the last row is incomplete, the pixels that are
    /// present are drawn.
    ///
    /// ```
    /// # use embedded_graphics::{image::GetPixel, pixelcolor::BinaryColor, prelude::*};
    /// # let mut lcd = st7920_lcd::St7920::new(());
    /// lcd.draw_packed(Point::new(10, 20), 3, &[0b010_00000, 0b111_00000, 0b010_00000]);
    /// assert_eq!(lcd.pixel(Point::new(11, 20)), Some(BinaryColor::On));
    /// ```
    pub fn draw_packed(&mut self, top_left: Point, width: u32, data: &[u8]) {
        if top_left != Point::zero() || !self.image.copy_rows(width, data) {
            self.draw_bitmap(
                top_left,
                Size::new(width, u32::MAX),
                BitmapLayout::Packed,
                data,
            );
        }
    }

    /// Like [`draw_packed`](Self::draw_packed), but for any layout.
    ///
    /// If `data` is too short for `size`, the remaining pixels are left unchanged.
    ///
    /// ```
    /// # use embedded_graphics::{image::GetPixel, pixelcolor::BinaryColor, prelude::*};
    /// use st7920_lcd::BitmapLayout;
    /// # let mut lcd = st7920_lcd::St7920::new(());
    ///
    /// lcd.draw_bitmap(Point::zero(), Size::new(8, 1), BitmapLayout::Xbm, &[0x01]);
    /// assert_eq!(lcd.pixel(Point::zero()), Some(BinaryColor::On));
    /// ```
    pub fn draw_bitmap(&mut self, top_left: Point, size: Size, layout: BitmapLayout, data: &[u8]) {
        self.draw_image(top_left, &Bitmap::new(layout, size, data), Ink::OnOverOff);
    }

    /// Moves the graphics up by `rows` pixels, and leaves the freed rows blank. Text does not move.
    ///
    /// The next flush sends the words that changed, or fewer
    /// [`with_hardware_scroll`](Self::with_hardware_scroll).
    pub fn scroll_up(&mut self, rows: u32) {
        self.planner.scroll(&mut self.image, Vertical::Up, rows);
    }

    /// Like [`scroll_up`](Self::scroll_up), but moves the graphics down.
    pub fn scroll_down(&mut self, rows: u32) {
        self.planner.scroll(&mut self.image, Vertical::Down, rows);
    }
}

impl<BUS, MODE: Mode> Canvas for St7920<BUS, MODE> {}

impl<BUS, MODE: Mode> Surface for St7920<BUS, MODE> {
    fn store(lcd: &mut Self) -> &mut impl Store {
        &mut lcd.image
    }
}

impl<BUS, MODE: Mode> OriginDimensions for St7920<BUS, MODE> {
    fn size(&self) -> Size {
        self.image.view.size()
    }
}

impl<BUS, MODE: Mode> DrawTarget for St7920<BUS, MODE> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        draw_pixels(&mut self.image, pixels, Ink::OnOverOff);
        Ok(())
    }

    /// One call skips at most 2<sup>26</sup> colours of off-screen pixels, so that a huge area cannot
    /// make it hang. Once that limit is reached, the colours that follow are drawn on the visible pixels,
    /// even if they were meant for off-screen ones.
    fn fill_contiguous<I: IntoIterator<Item = BinaryColor>>(
        &mut self,
        area: &Rectangle,
        colors: I,
    ) -> Result<(), Infallible> {
        draw_colors(&mut self.image, area, colors, Ink::OnOverOff);
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
        fill(&mut self.image, area, Ink::of(color));
        Ok(())
    }

    /// Clears only the graphics. Use [`clear_text`](St7920::clear_text) to clear the text.
    fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
        self.image.clear(color);
        Ok(())
    }
}

/// Reads the graphics layer, without the text.
impl<BUS, MODE: Mode> GetPixel for St7920<BUS, MODE> {
    type Color = BinaryColor;

    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.image.pixel(point)
    }
}

/// A draw target for the graphics layer, on which `On` toggles a pixel and `Off` leaves it unchanged.
/// It is returned by [`St7920::xor`](crate::St7920::xor).
pub struct Xor<'a>(&'a mut Image);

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
