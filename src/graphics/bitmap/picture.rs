//! The public bitmap type, and where its pixels are in its bytes.

use core::fmt;

use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::image::GetPixel;
use embedded_graphics_core::pixelcolor::BinaryColor;

use super::pbm::{self, PbmError};
use super::source::ByteSource;

/// How the bytes of a [`Bitmap`](crate::Bitmap) are laid out.
/// [`guide::pictures`](crate::guide::pictures) lists the layout that each tool exports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum BitmapLayout {
    /// Rows, each padded to whole bytes, with the leftmost pixel in bit 0.
    Xbm,
    /// Pages of eight rows, with a byte for each column and the top pixel in bit 0.
    Pages,
    /// Rows, each padded to whole bytes, with the leftmost pixel in bit 7.
    Packed,
    /// Columns, each padded to whole bytes, with the top pixel in bit 7.
    Columns,
}

impl BitmapLayout {
    /// Returns whether the bits of a byte run down a column, and not along a row.
    pub(crate) fn has_columns(self) -> bool {
        matches!(self, Self::Pages | Self::Columns)
    }

    /// Returns whether the first pixel of a byte is in bit 0, and not in bit 7.
    pub(crate) fn starts_at_bit_0(self) -> bool {
        matches!(self, Self::Xbm | Self::Pages)
    }
}

/// A 1-bit picture, for [`Canvas::draw_image`](crate::Canvas::draw_image). On any other target,
/// draw it with embedded-graphics' `Image`, for which a set bit is `On`.
///
/// `DATA` is `&[u8]`, or the closure of [`from_fn`](Self::from_fn).
/// [`guide::pictures`](crate::guide::pictures) says how to export a picture.
///
/// ```
/// use embedded_graphics::{image::GetPixel, pixelcolor::BinaryColor, prelude::*};
/// use st7920_lcd::{Bitmap, BitmapLayout, Canvas, Ink};
/// # let mut lcd = st7920_lcd::St7920::new(());
///
/// const TICK: Bitmap<&[u8]> =
///     Bitmap::new(BitmapLayout::Xbm, Size::new(5, 4), &[0x10, 0x08, 0x05, 0x02]);
/// lcd.draw_image(Point::new(120, 2), &TICK, Ink::On);
/// assert_eq!(lcd.pixel(Point::new(124, 2)), Some(BinaryColor::On));
/// ```
#[derive(Clone, Copy)]
pub struct Bitmap<DATA> {
    pub(crate) layout: BitmapLayout,
    size: Size,
    pub(crate) data: DATA,
}

impl<'a> Bitmap<&'a [u8]> {
    /// Takes raw pixel data, with no header. If `data` is too short for `size`, the missing pixels
    /// are not drawn.
    pub const fn new(layout: BitmapLayout, size: Size, data: &'a [u8]) -> Self {
        Self { layout, size, data }
    }

    /// Takes a binary PBM file (`P4`), as GIMP and ImageMagick write it. Black is `On`.
    ///
    /// # Errors
    ///
    /// Returns a [`PbmError`] if `file` is not a whole binary PBM, or if its length allows two
    /// readings.
    ///
    /// # Examples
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
    /// Creates a bitmap whose bytes are read by a closure, which takes a byte's index. Use it for
    /// external flash.
    ///
    /// This crate's draw targets call the closure only for bytes that hold a pixel inside the
    /// target, so a [`Band`](crate::Band) reads just its own part of the picture.
    ///
    /// ```
    /// use embedded_graphics::prelude::*;
    /// use st7920_lcd::{Bitmap, BitmapLayout};
    /// # let read_flash = |_address: usize| 0;
    ///
    /// let read = |index| read_flash(0x4000 + index);
    /// let logo = Bitmap::from_fn(BitmapLayout::Packed, Size::new(128, 64), read);
    /// ```
    pub const fn from_fn(layout: BitmapLayout, size: Size, read: F) -> Self {
        Self {
            layout,
            size,
            data: read,
        }
    }
}

impl<DATA> Bitmap<DATA> {
    /// For generated files only; not part of the API.
    #[doc(hidden)]
    pub const fn __from_source(width: u32, height: u32, data: DATA) -> Self {
        Self {
            layout: BitmapLayout::Packed,
            size: Size::new(width, height),
            data,
        }
    }

    /// Returns two index increments: to the next byte of the same line, and to the same byte of the
    /// next line. A *line* is the row or column along which the bits of a byte run.
    pub(crate) fn steps(&self) -> (usize, usize) {
        let Size { width, height } = self.size;
        match self.layout {
            BitmapLayout::Packed | BitmapLayout::Xbm => (1, index(width.div_ceil(8))),
            BitmapLayout::Columns => (1, index(height.div_ceil(8))),
            BitmapLayout::Pages => (index(width), 1),
        }
    }

    /// Returns the index of the byte that holds a pixel, and how many pixels of that byte come
    /// before it.
    pub(crate) fn locate(&self, x: u32, y: u32) -> (usize, u8) {
        let (along, line) = if self.layout.has_columns() {
            (y, x)
        } else {
            (x, y)
        };
        let (byte_step, line_step) = self.steps();
        let start = index(line).saturating_mul(line_step);
        (
            start.saturating_add(index(along / 8).saturating_mul(byte_step)),
            along as u8 % 8,
        )
    }
}

/// Converts `value` to a `usize`, saturating at `isize::MAX`, the greatest length of a slice. A
/// saturated index is then beyond the end of any slice, and adding a step to a valid index cannot
/// overflow.
fn index(value: u32) -> usize {
    usize::try_from(value)
        .unwrap_or(usize::MAX)
        .min(isize::MAX as usize)
}

impl<DATA> OriginDimensions for Bitmap<DATA> {
    fn size(&self) -> Size {
        self.size
    }
}

/// Reads one pixel, for instance to test for a collision. Returns `None` outside the picture, and
/// beyond the end of the data.
impl<DATA: ByteSource> GetPixel for Bitmap<DATA> {
    type Color = BinaryColor;

    fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let x = u32::try_from(point.x)
            .ok()
            .filter(|&x| x < self.size.width)?;
        let y = u32::try_from(point.y)
            .ok()
            .filter(|&y| y < self.size.height)?;
        let (index, before) = self.locate(x, y);
        let bit = if self.layout.starts_at_bit_0() {
            before
        } else {
            7 - before
        };
        Some((self.data.byte(index)? & (1 << bit) != 0).into())
    }
}

impl<DATA> fmt::Debug for Bitmap<DATA> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bitmap")
            .field("layout", &self.layout)
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}
