//! The graphics layer: the framebuffer, which can be drawn in, cleared, copied and scrolled. `x`
//! and `y` are coordinates on the glass (the physical panel). A *word* holds 16 adjacent pixels of
//! one row.
//!
//! 128x64 glass is *folded*: its lower half is stored to the right of its upper half, in the same
//! 32 rows. The stored rows form a ring buffer.

use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::pixelcolor::BinaryColor;

use super::Image;
use crate::chip::{GRAPHICS, Mask, Span, View, WORDS, Window};
use crate::graphics::canvas::{Painter, Store};

/// A scroll direction. Scrolling by one row adds the discriminant to the number of the RAM row at
/// which the picture starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vertical {
    Up = 1,
    Down = -1,
}

/// The size of the parts that `repaint` saves on the stack, one at a time.
const SAVED_WORDS: usize = 4;
const SAVED_ROWS: usize = if cfg!(target_arch = "avr") { 4 } else { 16 };

impl Store for Image {
    const UNIT: u8 = 16;

    fn view(&self) -> View {
        self.view
    }

    fn mask(first: u8, last: u8) -> u16 {
        (0xFFFF >> (first % 16)) & !(0x7FFF >> (last % 16))
    }

    fn repaint(&mut self, window: Window, mut draw: impl FnMut(&mut Self, Window)) {
        let glass = self.view.onto_glass(window);
        for top in glass.rows.range().step_by(SAVED_ROWS) {
            for word in (glass.columns.first / 16..glass.columns.last / 16 + 1).step_by(SAVED_WORDS)
            {
                let rows = glass.rows.clip(top as i32, SAVED_ROWS as u32);
                let columns = glass
                    .columns
                    .clip(16 * i32::from(word), 16 * SAVED_WORDS as u32);
                let part = self.view.off_glass(Window { columns, rows });
                self.mark_only_changes(columns.first, rows, |image| draw(image, part));
            }
        }
    }

    #[inline(always)] // When inlined, the loop disappears for a single pixel.
    fn flip<T: Copy>(&mut self, x: u8, mut y: u8, mut items: &[T], flips: impl Fn(u16, T) -> u16) {
        while !items.is_empty() {
            // Rows of the glass are consecutive in memory until the lower half of the glass begins,
            // or the ring buffer wraps. Each pass handles one such stretch.
            let (row, word) = self.locate(x, y);
            let room = GRAPHICS.end - row.max(usize::from(y) % GRAPHICS.end);
            let now;
            (now, items) = items.split_at(room.min(items.len()));
            let rows = &mut self.graphics.words[row..];
            let dirty = &mut self.graphics.dirty[row..];
            for (&item, (words, dirty)) in now.iter().zip(rows.iter_mut().zip(dirty)) {
                let flips = flips(words[word], item);
                if flips != 0 {
                    words[word] ^= flips;
                    *dirty |= 1 << word;
                }
            }
            y = y.wrapping_add(room as u8);
        }
    }
}

impl Image {
    /// Calls `draw`, which may draw in up to `SAVED_ROWS` `rows`, in the `SAVED_WORDS` words from
    /// the one that holds column `x`. Of those, only the words that end up different become dirty.
    fn mark_only_changes(&mut self, x: u8, rows: Span, draw: impl FnOnce(&mut Self)) {
        let mut saved = [([0; SAVED_WORDS], 0); SAVED_ROWS];
        for (y, (words, dirty)) in rows.range().zip(&mut saved) {
            let (row, first) = self.locate(x, y as u8);
            *dirty = self.graphics.dirty[row];
            for (old, now) in words.iter_mut().zip(&self.graphics.words[row][first..]) {
                *old = *now;
            }
        }
        draw(self);
        for (y, (words, dirty)) in rows.range().zip(&saved) {
            let (row, first) = self.locate(x, y as u8);
            let pairs = words.iter().zip(&self.graphics.words[row][first..]);
            let changed = pairs.rfold(0, |changed, (old, now)| {
                changed << 1 | Mask::from(old != now)
            });
            self.graphics.dirty[row] = dirty | changed << first;
        }
    }

    pub(crate) fn painter(&mut self) -> Painter<'_, Self> {
        Painter {
            window: self.view.whole_picture(),
            store: self,
        }
    }

    /// Returns the row and word that hold a pixel of the glass.
    pub(super) fn locate(&self, x: u8, y: u8) -> (usize, usize) {
        let (row, word) = View::locate(x, y);
        (
            usize::from(row + self.top) % GRAPHICS.end,
            usize::from(word) % WORDS,
        )
    }

    pub(crate) fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let (x, y) = self.view.whole_picture().find(point)?;
        let (x, y) = self.view.pixel_on_glass(x, y);
        let (row, word) = self.locate(x, y);
        Some((self.graphics.words[row][word] & (0x8000 >> (x % 16)) != 0).into())
    }

    /// Copies the graphics of `source` to the same places on the glass. Any area that `source`'s
    /// panel does not cover turns blank.
    pub(crate) fn copy_graphics(&mut self, source: &Self) {
        for y in 0..self.view.height() {
            for x in (0..self.view.words()).map(|word| 16 * word) {
                let bits = source.shown_word(x, y);
                let (row, word) = self.locate(x, y);
                let shown = self.pixels_on_glass(x, y);
                let old = self.graphics.load(row, word);
                self.graphics
                    .store(row, word, (old & !shown) | (bits & shown));
            }
        }
    }

    /// Returns the word that starts at (`x`, `y`). A row's last word may extend past the edge of
    /// the glass, and those hidden pixels are returned as off.
    fn shown_word(&self, x: u8, y: u8) -> u16 {
        let (row, word) = self.locate(x, y);
        self.graphics.load(row, word) & self.pixels_on_glass(x, y)
    }

    /// Takes the 16 pixels from (`x`, `y`) rightward, and returns a mask of those that are on the
    /// glass.
    fn pixels_on_glass(&self, x: u8, y: u8) -> u16 {
        let count = self.view.width().saturating_sub(x.into()).min(16);
        if y < self.view.height() {
            !(0xFFFF_u32 >> count) as u16
        } else {
            0
        }
    }

    pub(crate) fn clear(&mut self, color: BinaryColor) {
        let value = if color.is_on() { u16::MAX } else { 0 };

        for (words, dirty) in self.graphics.words.iter_mut().zip(&mut self.graphics.dirty) {
            let mut changed: Mask = 0;
            for word in words.iter_mut().rev() {
                changed = (changed << 1) | Mask::from(*word != value);
                *word = value;
            }
            *dirty |= changed & self.visible[0];
        }
    }

    /// Converts a direction in the rotated picture to the direction on the glass. Returns `None` if
    /// the rotation makes the movement horizontal.
    pub(crate) fn on_glass(&self, toward: Vertical) -> Option<Vertical> {
        match toward {
            _ if self.view.swaps() => None,
            _ if !self.view.flips_y() => Some(toward),
            Vertical::Up => Some(Vertical::Down),
            Vertical::Down => Some(Vertical::Up),
        }
    }

    /// Moves the picture word by word, and marks the words that change as dirty.
    pub(crate) fn shift(&mut self, toward: Vertical, by: u32) {
        let by = by.min(self.view.size().height) as i32 * toward as i32;
        let (dx, dy) = match (self.view.swaps(), self.view.flips_x(), self.view.flips_y()) {
            (true, true, _) => (by, 0),
            (true, false, _) => (-by, 0),
            (false, _, true) => (0, by),
            (false, _, false) => (0, -by),
        };
        let words = i32::from(self.view.words());
        let rows = i32::from(self.view.height());
        // Iterate against the direction of motion, so that every word is read before it is
        // overwritten.
        let against =
            |step: i32, count: i32, motion: i32| if motion > 0 { count - 1 - step } else { step };

        for y in (0..rows).map(|step| against(step, rows, dy)) {
            for column in (0..words).map(|step| against(step, words, dx)) {
                let source = |column: i32| {
                    if !(0..words).contains(&column) || !(0..rows).contains(&(y - dy)) {
                        return 0;
                    }
                    u32::from(self.shown_word(column as u8 * 16, (y - dy) as u8))
                };
                let from = column * 16 - dx;
                let pair = (source(from >> 4) << 16) | source((from >> 4) + 1);
                let (row, word) = self.locate(column as u8 * 16, y as u8);
                self.graphics
                    .store(row, word, (pair >> (16 - (from & 15))) as u16);
            }
        }
    }

    /// Scrolls the picture by one row of the glass by rotating the ring buffer, and returns the
    /// only row whose contents are new. No word is marked dirty: that row now maps to a different
    /// row of the chip's RAM, so the caller must invalidate all of it.
    pub(crate) fn rotate_ring(&mut self, toward: Vertical) -> usize {
        const HALF: usize = WORDS / 2;
        let top = usize::from(self.top);
        let count = GRAPHICS.end;
        let (row, new_top) = match toward {
            Vertical::Up => (top % count, (top + 1) % count),
            Vertical::Down => ((top + count - 1) % count, (top + count - 1) % count),
        };
        self.top = new_top as u8;

        // On folded glass, a stored row holds one pixel row of the upper half and one of the lower
        // half. The pixels that scroll out of one half enter the other.
        let old = core::mem::take(&mut self.graphics.words[row]);
        match toward {
            _ if !self.view.is_folded() => {}
            Vertical::Up => self.graphics.words[row][..HALF].copy_from_slice(&old[HALF..]),
            Vertical::Down => self.graphics.words[row][HALF..].copy_from_slice(&old[..HALF]),
        }
        row
    }
}
