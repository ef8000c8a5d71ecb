//! The public graphics methods of `St7920`.

use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::image::GetPixel;
use embedded_graphics_core::pixelcolor::BinaryColor;

use super::St7920;
use crate::chip::View;
use crate::graphics::canvas::{Canvas, Ink, Painter, Store, Surface, draw_target};
use crate::image::{Image, Vertical};
use crate::planner::Mode;

/// # Graphics
///
/// These methods supplement [`Canvas`] and `DrawTarget`. Anything off the screen is clipped.
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// Returns a draw target on which `On` toggles a pixel and `Off` leaves it unchanged, like
    /// u8g2's draw colour 2. A pointer drawn this way is visible on any background, and drawing it
    /// again erases it.
    ///
    /// If a shape draws a pixel twice, for example where a polyline crosses itself, that pixel is
    /// toggled twice.
    ///
    /// ```
    /// use embedded_graphics::{image::GetPixel, pixelcolor::BinaryColor::*};
    /// use embedded_graphics::{prelude::*, primitives::*};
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
    fn view(lcd: &Self) -> View {
        lcd.image.view
    }

    fn painter(lcd: &mut Self) -> Painter<'_, impl Store> {
        lcd.image.painter()
    }
}

draw_target!([BUS, MODE: Mode] St7920<BUS, MODE>, Ink::OnOverOff, {
    /// Clears only the graphics. Use [`clear_text`](St7920::clear_text) to clear the text.
    fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
        self.image.clear(color);
        Ok(())
    }
});

/// Reads the graphics layer, without the text.
impl<BUS, MODE: Mode> GetPixel for St7920<BUS, MODE> {
    type Color = BinaryColor;

    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        self.image.pixel(point)
    }
}

/// A draw target for the graphics layer, on which `On` toggles a pixel and `Off` leaves it
/// unchanged. It is returned by [`St7920::xor`](crate::St7920::xor).
#[derive(Debug)]
pub struct Xor<'a>(&'a mut Image);

impl Surface for Xor<'_> {
    fn view(xor: &Self) -> View {
        xor.0.view
    }

    fn painter(xor: &mut Self) -> Painter<'_, impl Store> {
        xor.0.painter()
    }
}

draw_target!([] Xor<'_>, Ink::Xor, {});
