//! Copies pictures into the image, sixteen pixels at a time.

use core::ops::Range;

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::Image;
use super::graphics::{Blend, overwrite};
use crate::ram::Mask;
use crate::view::{Window, distance};

impl Image {
    /// Draws the `count` highest bits of `bits`, from (`x`, `y`) to the right. All of these pixels
    /// must be inside the picture.
    fn put_strip(&mut self, x: u32, y: u32, bits: u16, count: u32, blend: impl Blend) {
        let view = self.view;
        if view.swaps() || count == 0 {
            for index in 0..count {
                let (x, y) = view.turn(x + index, y);
                self.plot(x, y, (bits & (0x8000 >> index) != 0).into(), blend);
            }
            return;
        }
        let ((x, y), bits) = if view.flips_x() {
            (
                view.turn(x + count - 1, y),
                bits.reverse_bits() << (16 - count),
            )
        } else {
            (view.turn(x, y), bits)
        };
        let (row, word) = self.locate(x, y);
        let covered = !(u32::MAX >> count) >> (x % 16);
        let bits = ((u32::from(bits) << 16) >> (x % 16)) & covered;
        self.update(row, word, |old| {
            blend(old, (covered >> 16) as u16, (bits >> 16) as u16)
        });
        if covered as u16 != 0 {
            self.update(row, word + 1, |old| blend(old, covered as u16, bits as u16));
        }
    }

    pub(crate) fn put_colors(
        &mut self,
        area: &Rectangle,
        colors: impl Iterator<Item = BinaryColor>,
        blend: impl Blend,
    ) {
        Window::whole(self.view.size()).for_each_strip(area, colors, |x, y, bits, count| {
            self.put_strip(x, y, bits, count, blend)
        });
    }

    /// Draws a packed bitmap. `data` holds rows of `width` pixels, each padded to whole bytes, with
    /// the leftmost pixel in bit 7.
    pub(crate) fn put_packed(&mut self, corner: Point, width: u32, data: &[u8]) {
        let area = Rectangle::new(corner, Size::new(width, u32::MAX));
        let Some(Window { columns, rows }) = Window::whole(self.view.size()).clip(&area) else {
            return;
        };
        let (above, left) = (
            distance(corner.y, rows.start),
            distance(corner.x, columns.start),
        );
        let (Ok(stride @ 1..), Ok(above)) =
            (usize::try_from(width.div_ceil(8)), usize::try_from(above))
        else {
            return;
        };
        let Ok(hidden_bytes) = usize::try_from(left / 8) else {
            return;
        };
        let mut rest = data
            .get(above.saturating_mul(stride).saturating_add(hidden_bytes)..)
            .unwrap_or_default();
        let aligned =
            !self.view.swaps() && !self.view.flips_x() && left % 8 == 0 && columns.start % 16 == 0;
        let pixels = columns.end - columns.start;
        let words = if aligned { pixels as usize / 16 } else { 0 };

        for y in rows {
            let mut done = 0;
            if let Some(bytes) = rest.get(..2 * words) {
                let (row, first) = self.locate(columns.start, self.view.turn(0, y).1);
                self.ram.dirty[row] |= copy_words(&mut self.ram.rows[row][first..], bytes) << first;
                done = 16 * words as u32;
            }
            if done < pixels {
                self.put_bits(columns.start, y, rest, left % 8, done..pixels);
            }
            let Some(next) = rest.get(stride..) else {
                return;
            };
            rest = next;
        }
    }

    /// Draws the range `pixels` of one bitmap row. Pixel 0 of the row is drawn at (`x`, `y`). The
    /// first `skew` bits of `bytes` come before pixel 0 and are skipped. Drawing stops early if
    /// `bytes` is too short.
    fn put_bits(&mut self, x: u32, y: u32, bytes: &[u8], skew: u32, pixels: Range<u32>) {
        let end = pixels
            .end
            .min((bytes.len().min(64) as u32 * 8).saturating_sub(skew));
        let mut done = pixels.start;
        while done < end {
            let byte =
                |index| u32::from(bytes.get(done as usize / 8 + index).copied().unwrap_or(0));
            let bits = ((byte(0) << 16) | (byte(1) << 8) | byte(2)) >> (8 - skew);
            let count = (end - done).min(16);
            self.put_strip(x + done, y, bits as u16, count, overwrite);
            done += count;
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
