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
use crate::graphics::canvas::{Canvas, Ink, Store, Surface, draw_colors, draw_pixels, fill};
use crate::image::{Image, Vertical};
use crate::planner::Mode;

/// # Graphics
///
/// These methods supplement [`Canvas`] and [`DrawTarget`]. Anything off the screen is clipped.
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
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
