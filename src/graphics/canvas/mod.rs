//! The drawing code that `St7920` and `Banded` share. Nothing here does I/O.
//!
//! A [`Painter`] clips to its window once, and then works in bytes. It fills rectangles and draws
//! pixels (`painter.rs`). Glyphs (`text.rs`) and bitmaps (`blit.rs`) are cut into tiles, which are
//! rotated (`tile.rs`) and then drawn (`column.rs`). All drawing applies an [`Ink`], and changes
//! only a [`Store`]: the framebuffer, or a band (a buffer of a few rows).

mod blit;
mod column;
mod ink;
mod line;
mod painter;
mod round;
mod store;
mod target;
mod text;
mod text_box;
mod tile;

use core::convert::Infallible;

use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;
pub use ink::Ink;
pub(crate) use painter::{Painter, Surface};
use round::Style;
pub(crate) use store::Store;
pub(crate) use target::draw_target;
pub use text::FontWriter;
use text::Typesetter;
use text_box::TextBox;
pub(crate) use tile::Tile;

use crate::chip::View;
use crate::graphics::bitmap::{Bitmap, ByteSource};
use crate::graphics::font::{Font, Piece};
use crate::text::{Align, BoxText};

/// A target that draws text and pictures a byte at a time: [`St7920`](crate::St7920) or a
/// [`Band`](crate::Band). It is an embedded-graphics target too.
///
/// All drawing is clipped, and follows the driver's rotation and mirroring. A band skips what lies
/// outside it, so one function can draw a screen for both `St7920` and `Banded`.
///
/// ```
/// use embedded_graphics::{prelude::*, primitives::Rectangle};
/// use st7920_lcd::{Canvas, Font, Ink, font};
/// use u8g2_fonts::{Font as _, fonts::u8g2_font_6x10_tr};
///
/// const SMALL: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tr::DATA, ' '..='~'));
///
/// fn screen(canvas: &mut impl Canvas) {
///     canvas.draw_text(Point::new(12, 12), &SMALL, Ink::On, "Water tank");
///     canvas.invert(&Rectangle::new(Point::new(0, 3), Size::new(128, 12)));
/// }
///
/// # let sim = st7920_lcd::sim::Simulator::serial();
/// # let mut buffered = st7920_lcd::St7920::new(sim.serial_bus(250_000));
/// # let mut banded = st7920_lcd::Banded::new(sim.serial_bus(250_000));
/// screen(&mut buffered);
/// buffered.flush()?;
/// # let glass = sim.glass();
/// banded.draw(|band| {
///     screen(band);
///     Ok(())
/// })?;
/// # assert_eq!(sim.glass(), glass);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Only this crate implements `Canvas`.
pub trait Canvas: DrawTarget<Color = BinaryColor, Error = Infallible> + Surface {
    /// Draws text. `baseline` is the position that u8g2's `drawStr` takes: the text
    /// starts in column `baseline.x`, and the bottom of a letter such as `A` is in the row above
    /// `baseline.y`.
    ///
    /// `\n` starts a line, and `\r` is dropped. A character that the font lacks is composed or
    /// respelt as for [`print`](crate::St7920::print), except on an AVR, and otherwise shows as a
    /// hollow box. With [`Ink::OnOverOff`] or [`Ink::OffOverOn`], the background has the font's
    /// [`height`](Font::height). It covers the text's [`width`](Font::width), and any part of a
    /// glyph that sticks out at either end.
    fn draw_text(&mut self, baseline: Point, font: &Font<impl ByteSource>, ink: Ink, text: &str) {
        Typesetter::on_baseline(Self::painter(self), baseline, font).draw(text, Piece::Last, ink);
    }

    /// Draws text in a box, which is the way to show a value that changes. The font's top is the
    /// box's top, each line is aligned, and nothing is drawn outside. Centring rounds to the left,
    /// and a line that does not fit shows its start. Lines do not wrap.
    ///
    /// With [`Ink::OnOverOff`] or [`Ink::OffOverOn`], the whole box is replaced, and the same text
    /// again gives the next flush nothing to send.
    ///
    /// ```
    /// # use embedded_graphics::{prelude::*, primitives::Rectangle};
    /// # use st7920_lcd::{Align, Canvas, Font, Ink, font};
    /// # use u8g2_fonts::{Font as _, fonts::u8g2_font_6x10_tr};
    /// # const SMALL: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tr::DATA, ' '..='~'));
    /// # let mut lcd = st7920_lcd::St7920::new(());
    /// # let rpm = 1450;
    /// let field = Rectangle::new(Point::new(64, 20), Size::new(64, SMALL.height()));
    /// lcd.draw_text_in(&field, &SMALL, Ink::OnOverOff, Align::Right, format_args!("{rpm} rpm"));
    /// ```
    fn draw_text_in(
        &mut self,
        area: &Rectangle,
        font: &Font<impl ByteSource>,
        ink: Ink,
        align: Align,
        text: impl BoxText,
    ) {
        let text = &text;
        TextBox {
            area,
            font,
            ink,
            align,
            text,
        }
        .draw(Self::painter(self));
    }

    /// Returns a canvas that draws only inside `window`. It has the coordinates and the size of
    /// this one, so `clear` clears the window.
    ///
    /// ```
    /// # use embedded_graphics::{image::GetPixel, pixelcolor::BinaryColor};
    /// # use embedded_graphics::{prelude::*, primitives::Rectangle};
    /// # use st7920_lcd::{Canvas, Ink};
    /// # let mut lcd = st7920_lcd::St7920::new(());
    /// let upper_half = Rectangle::new(Point::zero(), Size::new(128, 32));
    /// lcd.within(&upper_half).fill_circle(Point::new(64, 32), 20, Ink::On);
    /// assert_eq!(lcd.pixel(Point::new(64, 32)), Some(BinaryColor::Off));
    /// ```
    fn within(&mut self, window: &Rectangle) -> impl Canvas {
        let mut painter = Self::painter(self);
        painter.window = painter.window.clip(window);
        painter
    }

    /// Returns a target for `write!` or `uwrite!` that draws as [`draw_text`](Self::draw_text)
    /// does. It needs no buffer, and never fails.
    ///
    /// ```
    /// use core::fmt::Write;
    /// # use embedded_graphics::prelude::*;
    /// # use st7920_lcd::{Canvas, Font, Ink, font};
    /// # use u8g2_fonts::{Font as _, fonts::u8g2_font_6x10_tr};
    /// # const SMALL: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tr::DATA, ' '..='~'));
    /// # let mut lcd = st7920_lcd::St7920::new(());
    ///
    /// write!(lcd.text_writer(Point::new(0, 20), &SMALL, Ink::On), "{} rpm", 1450)?;
    /// # Ok::<(), core::fmt::Error>(())
    /// ```
    fn text_writer<'a, DATA: ByteSource>(
        &'a mut self,
        baseline: Point,
        font: &'a Font<DATA>,
        ink: Ink,
    ) -> FontWriter<'a, impl Store, DATA> {
        let setter = Typesetter::on_baseline(Self::painter(self), baseline, font);
        FontWriter { setter, ink }
    }

    /// Draws a picture. Only the bytes that hold a pixel inside the screen, or inside the band, are
    /// read, and each is read once.
    ///
    /// ```
    /// use embedded_graphics::{image::GetPixel, pixelcolor::BinaryColor, prelude::*};
    /// use st7920_lcd::{Bitmap, BitmapLayout, Canvas, Ink};
    /// # let mut lcd = st7920_lcd::St7920::new(());
    ///
    /// const PLUS: Bitmap<&[u8]> =
    ///     Bitmap::new(BitmapLayout::Packed, Size::new(3, 3), &[0x40, 0xE0, 0x40]);
    /// lcd.draw_image(Point::new(10, 20), &PLUS, Ink::On);
    /// assert_eq!(lcd.pixel(Point::new(11, 20)), Some(BinaryColor::On));
    /// ```
    fn draw_image(&mut self, top_left: Point, bitmap: &Bitmap<impl ByteSource>, ink: Ink) {
        Self::painter(self).draw_bitmap(top_left, bitmap, ink);
    }

    /// Draws a line that is one pixel wide, with the pixels of embedded-graphics' `Line`.
    ///
    /// This and the other shapes draw each pixel once, as a set bit in `ink`. They take time only
    /// for their visible part, so an end may be anywhere.
    ///
    /// ```
    /// use embedded_graphics::{image::GetPixel, pixelcolor::BinaryColor, prelude::*};
    /// use st7920_lcd::{Canvas, Ink};
    /// # let mut lcd = st7920_lcd::St7920::new(());
    ///
    /// let hub = Point::new(64, 32);
    /// lcd.draw_circle(hub, 30, Ink::On);
    /// lcd.draw_line(hub, Point::new(84, 12), Ink::On);
    /// lcd.fill_circle(hub, 3, Ink::On);
    /// assert_eq!(lcd.pixel(Point::new(74, 22)), Some(BinaryColor::On));
    /// ```
    fn draw_line(&mut self, from: Point, to: Point, ink: Ink) {
        Self::painter(self).draw_line(from, to, ink);
    }

    /// Draws the outline of embedded-graphics' `Circle::with_center(center, 2 * radius + 1)`. A
    /// radius above 32,767 counts as that.
    fn draw_circle(&mut self, center: Point, radius: u32, ink: Ink) {
        Self::painter(self).draw_circle(center, radius, Style::Outline, ink);
    }

    /// Like [`draw_circle`](Self::draw_circle), but fills the circle.
    fn fill_circle(&mut self, center: Point, radius: u32, ink: Ink) {
        Self::painter(self).draw_circle(center, radius, Style::Filled, ink);
    }

    /// Draws the outline of embedded-graphics' `RoundedRectangle`, whose corners are `radius` wide
    /// and high. The radius is reduced to half of the shorter side, and to 32,767.
    fn draw_rounded_rectangle(&mut self, area: &Rectangle, radius: u32, ink: Ink) {
        Self::painter(self).draw_rounded_rectangle(area, radius, Style::Outline, ink);
    }

    /// Like [`draw_rounded_rectangle`](Self::draw_rounded_rectangle), but fills the rectangle.
    fn fill_rounded_rectangle(&mut self, area: &Rectangle, radius: u32, ink: Ink) {
        Self::painter(self).draw_rounded_rectangle(area, radius, Style::Filled, ink);
    }

    /// Draws embedded-graphics' filled `Triangle`. For an outline, draw three lines.
    fn fill_triangle(&mut self, corners: [Point; 3], ink: Ink) {
        Self::painter(self).fill_triangle(corners, ink);
    }

    /// Toggles every pixel of `area`. The chip's own text there is inverted too, which is a way to
    /// highlight a row.
    fn invert(&mut self, area: &Rectangle) {
        Self::painter(self).fill(area, Ink::Xor);
    }
}

impl<S: Store> Canvas for Painter<'_, S> {}

impl<S: Store> Surface for Painter<'_, S> {
    fn view(painter: &Self) -> View {
        painter.store.view()
    }

    fn painter(painter: &mut Self) -> Painter<'_, impl Store> {
        Painter {
            store: &mut *painter.store,
            window: painter.window,
        }
    }
}

draw_target!([S: Store] Painter<'_, S>, Ink::OnOverOff, {});
