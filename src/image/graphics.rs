//! The framebuffer, as a store to draw in. `x` and `y` are coordinates on the glass.

use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::pixelcolor::BinaryColor;

use super::Image;
use crate::canvas::{Store, Tile};
use crate::ram::{GRAPHICS, Mask, WORDS};
use crate::view::{View, Window};

impl Store for Image {
    const UNIT: u8 = 16;

    fn view(&self) -> View {
        self.view
    }

    fn kept(&self) -> Window {
        self.view.whole_picture()
    }

    fn turn(&self, tile: &mut Tile) {
        tile.turn(self.view);
    }

    #[inline(always)] // A single pixel then needs no loop.
    fn flip<T: Copy>(&mut self, x: u8, mut y: u8, mut items: &[T], flips: impl Fn(u16, T) -> u16) {
        while !items.is_empty() {
            // The rows are consecutive in memory up to the fold, or to the end of the ring.
            let (row, word) = self.locate(x, y);
            let room = GRAPHICS.end - row.max(usize::from(y) % GRAPHICS.end);
            let now;
            (now, items) = items.split_at(room.min(items.len()));
            let (rows, dirty) = (&mut self.ram.rows[row..], &mut self.ram.dirty[row..]);
            for (&item, (words, dirty)) in now.iter().zip(rows.iter_mut().zip(dirty)) {
                let flips = flips(words[word], item);
                if flips != 0 {
                    (words[word], *dirty) = (words[word] ^ flips, *dirty | (1 << word));
                }
            }
            y = y.wrapping_add(room as u8);
        }
    }
}

impl Image {
    /// Returns the row and word that hold a pixel of the glass.
    pub(super) fn locate(&self, x: u8, y: u8) -> (usize, usize) {
        let (row, word) = View::locate(x, y);
        (
            usize::from(row + self.top) % GRAPHICS.end,
            usize::from(word) % WORDS,
        )
    }

    pub(crate) fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let (x, y) = self.view.place(point)?;
        let (row, word) = self.locate(x, y);
        Some((self.ram.rows[row][word] & (0x8000 >> (x % 16)) != 0).into())
    }

    /// Copies `rows`, which are `Packed`, to the top of the glass. Returns false, and does nothing, unless
    /// they are whole rows of an upright picture. This takes a third of the time of drawing them.
    pub(crate) fn copy_rows(&mut self, width: u32, rows: &[u8]) -> bool {
        let (stride, mut rest) = (2 * usize::from(self.view.words()), rows);
        let is_whole = stride > 0 && rows.len() % stride == 0 && width == 8 * stride as u32;
        if !is_whole || !self.view.is_upright() || width != self.view.width().into() {
            return false;
        }
        for y in 0..self.view.height() {
            let Some((bytes, after)) = rest.split_at_checked(stride) else {
                break;
            };
            let (row, first) = self.locate(0, y);
            let (mut changed, mut bit) = (0_u32, 1 << first);
            for (word, pair) in self.ram.rows[row][first..]
                .iter_mut()
                .zip(bytes.chunks_exact(2))
            {
                let new = u16::from_be_bytes([pair[0], pair[1]]);
                if *word != new {
                    (*word, changed) = (new, changed | bit);
                }
                bit <<= 1;
            }
            self.ram.dirty[row] |= changed as Mask;
            rest = after;
        }
        true
    }

    pub(crate) fn clear(&mut self, color: BinaryColor) {
        let value = if color.is_on() { u16::MAX } else { 0 };

        for (words, dirty) in self.ram.rows[GRAPHICS].iter_mut().zip(&mut self.ram.dirty) {
            let mut changed: Mask = 0;
            for word in words.iter_mut().rev() {
                changed = (changed << 1) | Mask::from(*word != value);
                *word = value;
            }
            *dirty |= changed & self.visible;
        }
    }
}
