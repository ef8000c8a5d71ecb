//! The public bitmap type, and how it reaches a target.

use core::fmt;

use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{Dimensions, OriginDimensions, Size};
use embedded_graphics_core::image::ImageDrawable;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::layout::{BitmapLayout, Format, Part};
use super::pbm::{self, PbmError};
use super::pixels::Pixels;
use crate::view::Window;

/// A 1-bit picture, in which a set bit is `On`. Draw it with embedded-graphics' `Image`, on
/// [`St7920`](crate::St7920), a [`Band`](crate::Band) or any other target.
///
/// `DATA` is `&[u8]`, or the closure of [`from_fn`](Self::from_fn).
/// [`guide::pictures`](crate::guide::pictures) says how to export a picture.
///
/// ```
/// use embedded_graphics::{image::{GetPixel, Image}, pixelcolor::BinaryColor, prelude::*};
/// use st7920_lcd::{Bitmap, BitmapLayout};
/// # let mut lcd = st7920_lcd::St7920::new(());
///
/// const TICK: Bitmap<&[u8]> = Bitmap::new(BitmapLayout::Xbm, Size::new(5, 4), &[0x10, 0x08, 0x05, 0x02]);
/// Image::new(&TICK, Point::new(120, 2)).draw(&mut lcd)?;
/// assert_eq!(lcd.pixel(Point::new(124, 2)), Some(BinaryColor::On));
/// # Ok::<(), core::convert::Infallible>(())
/// ```
#[derive(Clone, Copy)]
pub struct Bitmap<DATA> {
    format: Format,
    data: DATA,
}

impl<'a> Bitmap<&'a [u8]> {
    /// Takes bare pixels, with no header. If `data` is too short for `size`, the picture is drawn as
    /// far as it reaches.
    pub const fn new(layout: BitmapLayout, size: Size, data: &'a [u8]) -> Self {
        Self::of(layout, size, data)
    }

    /// Takes a binary PBM file (`P4`), as GIMP and ImageMagick write it. Black is `On`.
    ///
    /// ```
    /// use st7920_lcd::Bitmap;
    ///
    /// // In firmware: `include_bytes!("logo.pbm")`. A bad file then fails to compile.
    /// const LOGO: Bitmap<&[u8]> = match Bitmap::from_pbm(b"P4\n8 2\n\x3C\x42") {
    ///     Ok(bitmap) => bitmap,
    ///     Err(error) => panic!("{}", error.message()),
    /// };
    /// ```
    pub const fn from_pbm(file: &'a [u8]) -> Result<Self, PbmError> {
        match pbm::parse(file) {
            Ok((size, rows)) => Ok(Self::new(BitmapLayout::Packed, size, rows)),
            Err(error) => Err(error),
        }
    }
}

impl<F: Fn(usize) -> u8> Bitmap<F> {
    /// Reads each byte through a closure, which takes its index: for an AVR's program memory, or an
    /// external flash.
    ///
    /// The closure is asked only for bytes that hold a pixel which the target can show, so a band reads
    /// just its own part. It may be asked for a byte several times.
    ///
    /// ```
    /// use embedded_graphics::prelude::*;
    /// use st7920_lcd::{Bitmap, BitmapLayout};
    /// # let read_flash = |_address: usize| 0;
    ///
    /// let logo = Bitmap::from_fn(BitmapLayout::Packed, Size::new(128, 64), |index| read_flash(0x4000 + index));
    /// ```
    pub const fn from_fn(layout: BitmapLayout, size: Size, read: F) -> Self {
        Self::of(layout, size, read)
    }
}

impl<DATA> Bitmap<DATA> {
    const fn of(layout: BitmapLayout, size: Size, data: DATA) -> Self {
        Self {
            format: Format::new(layout, size),
            data,
        }
    }

    /// Draws `area` of this bitmap at the target's origin. `read` has `length` bytes.
    fn draw_area<D: DrawTarget<Color = BinaryColor>>(
        &self,
        target: &mut D,
        area: &Rectangle,
        length: usize,
        read: impl Fn(usize) -> u8,
    ) -> Result<(), D::Error> {
        let Some(source) = Window::whole(self.format.size).clip(area) else {
            return Ok(());
        };
        let Some(shown) = Window::whole(source.area().size).clip(&target.bounding_box()) else {
            return Ok(());
        };
        let corner = (source.columns.start, source.rows.start);
        for part in [Part::WholeLines, Part::LastLine] {
            if let Some(window) = self.format.clip(&shown.plus(corner), part, length) {
                let pixels = Pixels::new(self.format, &window, &read);
                target.fill_contiguous(&window.minus(corner).area(), pixels)?;
            }
        }
        Ok(())
    }
}

impl<DATA> OriginDimensions for Bitmap<DATA> {
    fn size(&self) -> Size {
        self.format.size
    }
}

impl ImageDrawable for Bitmap<&[u8]> {
    type Color = BinaryColor;

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        self.draw_sub_image(target, &self.bounding_box())
    }

    fn draw_sub_image<D: DrawTarget<Color = BinaryColor>>(
        &self,
        target: &mut D,
        area: &Rectangle,
    ) -> Result<(), D::Error> {
        let read = |index| self.data.get(index).copied().unwrap_or(0);
        self.draw_area(target, area, self.data.len(), read)
    }
}

impl<F: Fn(usize) -> u8> ImageDrawable for Bitmap<F> {
    type Color = BinaryColor;

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        self.draw_sub_image(target, &self.bounding_box())
    }

    fn draw_sub_image<D: DrawTarget<Color = BinaryColor>>(
        &self,
        target: &mut D,
        area: &Rectangle,
    ) -> Result<(), D::Error> {
        self.draw_area(target, area, usize::MAX, &self.data)
    }
}

impl<DATA> fmt::Debug for Bitmap<DATA> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bitmap")
            .field("layout", &self.format.layout)
            .field("size", &self.format.size)
            .finish_non_exhaustive()
    }
}
