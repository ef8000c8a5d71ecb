//! Copying pictures in, sixteen pixels at a time.

use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::graphics::clip;
use super::{GRAPHICS, Image, Mask};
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
        let (above, left) = (
            corner.y.min(0).unsigned_abs(),
            corner.x.min(0).unsigned_abs(),
        );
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
        let (above, left) = (
            corner.y.min(0).unsigned_abs(),
            corner.x.min(0).unsigned_abs(),
        );
        let (Ok(stride @ 1..), Ok(above)) =
            (usize::try_from(width.div_ceil(8)), usize::try_from(above))
        else {
            return;
        };
        let mut rest = data.get(above.saturating_mul(stride)..).unwrap_or_default();

        for y in clip(corner.y, u32::MAX, size.height) {
            let (line, after) = rest.split_at_checked(stride).unwrap_or((rest, &[]));
            rest = after;
            let line = usize::try_from(left / 8)
                .ok()
                .and_then(|from| line.get(from..));
            let Some(line @ [_, ..]) = line else { return };
            let pixels =
                (line.len().min(64) as u32 * 8 - left % 8).min(columns.end - columns.start);

            let mut done = 0;
            if self.rotation == Rotation::Deg0 && left % 8 == 0 && columns.start % 16 == 0 {
                done = self.put_words(columns.start, y, line, pixels / 16) * 16;
            }
            while done < pixels {
                let byte =
                    |index| u32::from(line.get(done as usize / 8 + index).copied().unwrap_or(0));
                let bits = ((byte(0) << 16) | (byte(1) << 8) | byte(2)) >> (8 - left % 8);
                let count = (pixels - done).min(16);
                self.put_strip(columns.start + done, y, bits as u16, count);
                done += count;
            }
        }
    }

    /// Copies `count` whole words to a word boundary of the glass, and returns that count.
    fn put_words(&mut self, x: u32, y: u32, bytes: &[u8], count: u32) -> u32 {
        let (row, first) = self.locate(x, y);
        let row = row % GRAPHICS.end;
        let words = self.rows[row]
            .get_mut(first..first + count as usize)
            .unwrap_or_default();
        let (mut changed, mut bit): (Mask, Mask) = (0, 1 << first);
        let mut bytes = bytes;
        for word in words {
            let [high, low, rest @ ..] = bytes else { break };
            let new = u16::from_be_bytes([*high, *low]);
            if *word != new {
                *word = new;
                changed |= bit;
            }
            (bytes, bit) = (rest, bit << 1);
        }
        self.dirty[row] |= changed;
        count
    }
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
