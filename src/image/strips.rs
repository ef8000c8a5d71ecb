//! Copying pictures in, sixteen pixels at a time.

use core::ops::Range;

use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::graphics::{clip, overhang};
use super::{Image, Mask};
use crate::panel::Rotation;

/// The most colours that one call steps over. Without a limit, an endless iterator and an extreme
/// area would hang the firmware.
const MAX_SKIPPED: u32 = 1 << 26;

impl Image {
    /// Draws the top `count` of `bits` rightward from a point. All must be inside the picture.
    fn put_strip(&mut self, x: u32, y: u32, bits: u16, count: u32) {
        let view = self.view();
        let ((x, y), bits) = match self.rotation {
            _ if count == 0 => return,
            Rotation::Deg0 => ((x, y), bits),
            Rotation::Deg180 => (
                view.turn(x + count - 1, y),
                bits.reverse_bits() << (16 - count),
            ),
            Rotation::Deg90 | Rotation::Deg270 => {
                for index in 0..count {
                    let (x, y) = view.turn(x + index, y);
                    self.plot(x, y, (bits & (0x8000 >> index) != 0).into());
                }
                return;
            }
        };
        let (row, word) = self.locate(x, y);
        let covered = !(u32::MAX >> count) >> (x % 16);
        let bits = ((u32::from(bits) << 16) >> (x % 16)) & covered;
        self.update(row, word, |old| {
            (old & !(covered >> 16) as u16) | (bits >> 16) as u16
        });
        if covered as u16 != 0 {
            self.update(row, word + 1, |old| (old & !covered as u16) | bits as u16);
        }
    }

    /// `colors` covers the whole of `area`, the part off the picture too, and may end at any time.
    pub(crate) fn put_colors(
        &mut self,
        area: &Rectangle,
        mut colors: impl Iterator<Item = BinaryColor>,
    ) {
        let (corner, size) = (area.top_left, self.size());
        let columns = clip(corner.x, area.size.width, size.width);
        let rows = clip(corner.y, area.size.height, size.height);
        if columns.is_empty() {
            return;
        }
        let (above, left) = (overhang(corner.y), overhang(corner.x));
        let mut hidden = above.saturating_mul(area.size.width).saturating_add(left);
        let mut allowance = MAX_SKIPPED;

        for y in rows {
            let skipped = hidden.min(allowance);
            allowance -= skipped;
            if skipped > 0 && !skip(&mut colors, skipped) {
                return;
            }
            let mut x = columns.start;
            while x < columns.end {
                // Ending each strip at a word's end makes it one write.
                let wanted = (16 - x % 16).min(columns.end - x);
                let (mut bits, mut count) = (0_u32, 0);
                while count < wanted {
                    let Some(color) = colors.next() else { break };
                    bits = (bits << 1) | u32::from(color.is_on());
                    count += 1;
                }
                self.put_strip(x, y, (bits << (16 - count)) as u16, count);
                if count < wanted {
                    return;
                }
                x += count;
            }
            hidden = area.size.width - (columns.end - columns.start);
        }
    }

    /// `data` is rows of `width` pixels, each padded to whole bytes, leftmost pixel in bit 7.
    pub(crate) fn put_packed(&mut self, corner: Point, width: u32, data: &[u8]) {
        let size = self.size();
        let columns = clip(corner.x, width, size.width);
        let (above, left) = (overhang(corner.y), overhang(corner.x));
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
        let aligned = self.rotation == Rotation::Deg0 && left % 8 == 0 && columns.start % 16 == 0;
        let pixels = columns.end - columns.start;
        let words = if aligned { pixels as usize / 16 } else { 0 };

        for y in clip(corner.y, u32::MAX, size.height) {
            let mut done = 0;
            if let Some(bytes) = rest.get(..2 * words) {
                let (row, first) = self.locate(columns.start, y);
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

    /// Draws the `pixels` of a row that starts at (`x`, `y`), and at bit `skew` of `bytes`, as far
    /// as those reach.
    #[inline(never)] // Leaves the registers to the caller's word-by-word path.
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
            self.put_strip(x + done, y, bits as u16, count);
            done += count;
        }
    }
}

/// Fills the start of `words` from `bytes`, and returns the words that changed.
#[inline(never)] // Alone, the loop fits the eight low registers of a Cortex-M0.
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

/// Steps over `count` items, in pieces that a 16-bit `usize` holds. False if they ran out.
fn skip(items: &mut impl Iterator, mut count: u32) -> bool {
    while count > 0 {
        let piece = count.min(u16::MAX.into());
        if items.nth(piece as usize - 1).is_none() {
            return false;
        }
        count -= piece;
    }
    true
}
