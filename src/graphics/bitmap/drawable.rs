//! Draws a bitmap on any embedded-graphics target.

use core::ops::Range;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{Dimensions, OriginDimensions, Point, Size};
use embedded_graphics_core::image::{GetPixel, ImageDrawable};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::{PointsIter, Rectangle};

use super::picture::{Bitmap, BitmapLayout};
use super::region::{overlap, worth_drawing};
use super::source::ByteSource;

/// Like `ImageRaw`, a bitmap leaves the clipping to the target. The exception is a bitmap of over a
/// million pixels, which is first clipped to the target's bounding box.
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

/// Yields the pixels of a rectangle row by row, with `On` for a set bit.
///
/// A target calls `nth` to skip the pixels that it cannot show. This iterator skips them without
/// reading their bytes.
///
/// Coordinates are relative to the top left corner of the aligned 8x8 block in which the rectangle
/// starts. They then fit a `usize`, whose arithmetic is much cheaper on an AVR than that of a
/// `u32`.
struct Pixels<'a, DATA> {
    data: &'a DATA,
    layout: BitmapLayout,
    /// See [`Bitmap::steps`].
    steps: (usize, usize),
    /// The index of the byte that holds the block's corner.
    origin: usize,
    columns: Range<usize>,
    /// The current row, and the rows below it.
    rows: Range<usize>,
    /// The column that follows the pixels in `bits`.
    x: usize,
    /// The next `count` pixels, from bit 7 down.
    bits: u8,
    count: u8,
}

impl<'a, DATA: ByteSource> Pixels<'a, DATA> {
    /// The rectangle of `size` at `corner` must lie within `bitmap`.
    fn new(bitmap: &'a Bitmap<DATA>, corner: Point, size: Size) -> Self {
        let x = corner.x as u32;
        let y = corner.y as u32;
        let from = |start: u32, length: u32| {
            start as usize % 8..(start % 8 + length).try_into().unwrap_or(usize::MAX)
        };
        Self {
            data: &bitmap.data,
            layout: bitmap.layout,
            steps: bitmap.steps(),
            origin: bitmap.locate(x & !7, y & !7).0,
            columns: from(x, size.width),
            rows: from(y, size.height),
            x: x as usize % 8,
            bits: 0,
            count: 0,
        }
    }

    /// Discards `bits`, skips `skipped` further pixels, and refills `bits` starting at the next
    /// pixel.
    fn load(&mut self, mut skipped: usize) -> Option<()> {
        self.count = 0;
        while !self.rows.is_empty() && skipped >= self.columns.end - self.x {
            skipped -= self.columns.end - self.x;
            self.x = self.columns.start;
            self.rows.start += 1;
        }
        if self.rows.is_empty() {
            return None;
        }
        let x = self.x + skipped;
        let y = self.rows.start;
        let byte = |line: usize, along: usize| {
            let index = self.origin.wrapping_add(line.wrapping_mul(self.steps.1));
            self.data
                .byte(index.wrapping_add((along / 8).wrapping_mul(self.steps.0)))
        };
        // In `Packed` and `Xbm`, the byte also holds the pixels to the right of this one.
        let (bits, count) = match self.layout {
            BitmapLayout::Packed => (byte(y, x)? << (x % 8), 8 - x % 8),
            BitmapLayout::Xbm => (byte(y, x)?.reverse_bits() << (x % 8), 8 - x % 8),
            BitmapLayout::Pages => (byte(x, y)? << (7 - y % 8), 1),
            BitmapLayout::Columns => (byte(x, y)? << (y % 8), 1),
        };
        let count = count.min(self.columns.end - x);
        self.bits = bits;
        self.count = count as u8;
        self.x = x + count;
        Some(())
    }
}

impl<DATA: ByteSource> Iterator for Pixels<'_, DATA> {
    type Item = BinaryColor;

    #[inline(always)] // A call for each pixel would add a third to the time.
    fn next(&mut self) -> Option<BinaryColor> {
        if self.count == 0 {
            self.load(0)?;
        }
        let is_set = self.bits & 0x80 != 0;
        self.bits <<= 1;
        self.count -= 1;
        Some(is_set.into())
    }

    fn nth(&mut self, n: usize) -> Option<BinaryColor> {
        match n.checked_sub(self.count.into()) {
            Some(beyond) => self.load(beyond)?,
            None => {
                self.bits <<= n;
                self.count -= n as u8;
            }
        }
        self.next()
    }
}
