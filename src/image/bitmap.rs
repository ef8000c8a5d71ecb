//! Copies a bitmap into the image. The chip's own layout, `Packed`, goes sixteen pixels at a time.

use embedded_graphics_core::primitives::Rectangle;

use super::Image;
use super::graphics::overwrite;
use crate::bitmap::{BitmapLayout, Format, Part, Pixels};
use crate::ram::Mask;
use crate::view::Window;

impl Image {
    /// Draws `data`, which is a bitmap that covers `area`.
    pub(crate) fn put_bitmap(&mut self, area: &Rectangle, layout: BitmapLayout, data: &[u8]) {
        let Some(shown) = Window::whole(self.view.size()).clip(area) else {
            return;
        };
        // A corner above or left of the picture is negative. The arithmetic wraps.
        let corner = (area.top_left.x as u32, area.top_left.y as u32);
        let format = Format::new(layout, area.size);
        for part in [Part::WholeLines, Part::LastLine] {
            let Some(part) = format.clip(&shown.minus(corner), part, data.len()) else {
                continue;
            };
            let (target, left) = (part.plus(corner), part.columns.start);
            if layout == BitmapLayout::Packed {
                let bytes = data.get(format.index(left, part.rows.start)..);
                let stride = format.line_bytes() as usize;
                self.put_packed(target, bytes.unwrap_or_default(), stride, left % 8);
            } else {
                let read = |index| data.get(index).copied().unwrap_or(0);
                self.put_colors(&target.area(), Pixels::new(format, &part, read), overwrite);
            }
        }
    }

    /// Fills `target` from rows that start every `stride` bytes, after `skew` bits that are not drawn.
    fn put_packed(&mut self, target: Window, mut bytes: &[u8], stride: usize, skew: u32) {
        let Window { columns, rows } = target;
        let width = columns.end - columns.start;
        let is_upright = !self.view.swaps() && !self.view.flips_x();
        let lines_up = is_upright && skew == 0 && columns.start % 16 == 0;
        let whole_words = if lines_up { width / 16 } else { 0 };
        for y in rows {
            if let Some(pairs) = bytes.get(..2 * whole_words as usize) {
                let (row, first) = self.locate(columns.start, self.view.turn(0, y).1);
                self.ram.dirty[row] |= copy_words(&mut self.ram.rows[row][first..], pairs) << first;
            }
            let mut done = 16 * whole_words;
            while done < width {
                let byte =
                    |index| u32::from(bytes.get(done as usize / 8 + index).copied().unwrap_or(0));
                let bits = ((byte(0) << 16) | (byte(1) << 8) | byte(2)) >> (8 - skew);
                let count = (width - done).min(16);
                self.put_strip(columns.start + done, y, bits as u16, count, overwrite);
                done += count;
            }
            bytes = bytes.get(stride..).unwrap_or_default();
        }
    }
}

/// Fills the start of `words` from `bytes`. Returns a mask in which bit `n` is set if `words[n]`
/// changed.
fn copy_words(words: &mut [u16], bytes: &[u8]) -> Mask {
    let (mut changed, mut bit) = (0_u32, 1);
    for (word, pair) in words.iter_mut().zip(bytes.chunks_exact(2)) {
        let new = u16::from_be_bytes([pair[0], pair[1]]);
        if *word != new {
            *word = new;
            changed |= bit;
        }
        bit <<= 1;
    }
    changed as Mask
}
