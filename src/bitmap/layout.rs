//! Finds a bitmap's pixels in its bytes.

use embedded_graphics_core::geometry::Size;

use crate::view::Window;

/// How the bytes of a [`Bitmap`](crate::Bitmap) are laid out. [`guide::pictures`](crate::guide::pictures)
/// lists the layout that each tool exports.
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

/// One of the two rectangles that a bitmap's data covers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Part {
    WholeLines,
    /// The line in which data that is too short ends.
    LastLine,
}

/// A layout and a size. A *line* is the row, page or column whose bytes lie together.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Format {
    pub(super) layout: BitmapLayout,
    pub(super) size: Size,
}

impl Format {
    pub(crate) const fn new(layout: BitmapLayout, size: Size) -> Self {
        Self { layout, size }
    }

    pub(crate) const fn line_bytes(self) -> u32 {
        match self.layout {
            BitmapLayout::Packed | BitmapLayout::Xbm => self.size.width.div_ceil(8),
            BitmapLayout::Pages => self.size.width,
            BitmapLayout::Columns => self.size.height.div_ceil(8),
        }
    }

    /// Returns what `part` covers of `window`, if the data has `length` bytes. `window` must lie
    /// within the bitmap.
    pub(crate) fn clip(self, window: &Window, part: Part, length: usize) -> Option<Window> {
        let length = u32::try_from(length).unwrap_or(u32::MAX);
        let lines = length.checked_div(self.line_bytes())?;
        let rest = length - lines * self.line_bytes();
        let pixels = |bytes: u32| bytes.saturating_mul(8);
        let (whole, thickness, reach) = match self.layout {
            BitmapLayout::Pages => (pixels(lines), 8, rest),
            _ => (lines, 1, pixels(rest)),
        };
        let (across, along) = match part {
            Part::WholeLines => (0..whole, 0..u32::MAX),
            Part::LastLine => (whole..whole.saturating_add(thickness), 0..reach),
        };
        let (columns, rows) = match self.layout {
            BitmapLayout::Columns => (across, along),
            _ => (along, across),
        };
        window.overlap(&Window { columns, rows })
    }

    /// Returns the index of the byte that holds a pixel, which the data must reach.
    pub(crate) fn index(self, x: u32, y: u32) -> usize {
        // The pixel's byte exists, so the index fits a `usize`, though its coordinates may not.
        let (line, along) = match self.layout {
            BitmapLayout::Packed | BitmapLayout::Xbm => (y, x / 8),
            BitmapLayout::Pages => (y / 8, x),
            BitmapLayout::Columns => (x, y / 8),
        };
        let start = (line as usize).wrapping_mul(self.line_bytes() as usize);
        start.wrapping_add(along as usize)
    }
}
