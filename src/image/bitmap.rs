//! Draws bitmaps whose byte layout differs from the chip's.

use embedded_graphics_core::primitives::Rectangle;

use super::{Image, overwrite};
use crate::view::{Window, distance};

/// How the bytes of a 1-bit picture are laid out, for [`draw_bitmap`](crate::St7920::draw_bitmap).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum BitmapLayout {
    /// Rows, each padded to whole bytes, with the leftmost pixel in bit 0.
    Xbm,
    /// Pages of eight rows, with a byte for each column and the top pixel in bit 0.
    Pages,
}

impl BitmapLayout {
    /// Returns pixel (`x`, `y`) of a bitmap that is `width` pixels wide, or `None` if `data` is too
    /// short.
    fn pixel(self, data: &[u8], width: u32, x: u32, y: u32) -> Option<bool> {
        let (line, stride, along, bit) = match self {
            Self::Xbm => (y, width.div_ceil(8), x / 8, x % 8),
            Self::Pages => (y / 8, width, x, y % 8),
        };
        let index = line.checked_mul(stride)?.checked_add(along)?;
        Some((data.get(usize::try_from(index).ok()?)? >> bit) & 1 == 1)
    }
}

impl Image {
    pub(crate) fn put_bitmap(&mut self, area: &Rectangle, layout: BitmapLayout, data: &[u8]) {
        let Some(Window { columns, rows }) = Window::whole(self.view.size()).clip(area) else {
            return;
        };
        let (corner, width) = (area.top_left, area.size.width);
        for y in rows {
            let pixel = |x| layout.pixel(data, width, distance(corner.x, x), distance(corner.y, y));
            let row = Window {
                columns: columns.clone(),
                rows: y..y + 1,
            };
            let colors = columns.clone().map_while(pixel).map(Into::into);
            self.put_colors(&row.area(), colors, overwrite);
        }
    }
}
