//! Scrolls the whole picture within the image.

use super::Image;
use crate::ram::{GRAPHICS, WORDS};

/// A scroll direction. The discriminant is the amount that scrolling by one row adds to the RAM row at
/// the top of the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vertical {
    Up = 1,
    Down = -1,
}

impl Image {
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
        let (width, by) = (
            i32::from(self.view.width()),
            by.min(self.view.size().height),
        );
        let (from, to) = (self.view.turn(0, 0), self.view.turn(0, by));
        let along = |from: u32, to: u32| from.wrapping_sub(to) as i32 * toward as i32;
        let (dx, dy) = (along(from.0, to.0), along(from.1, to.1));
        let (words, rows) = (i32::from(self.view.words()), i32::from(self.view.height()));
        // The last word may extend past the edge of the glass, and those hidden pixels must not scroll
        // into view.
        let shown = |column: i32| !(0xFFFF_u32 >> (width - 16 * column).min(16));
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
                    let (row, word) = self.locate(column as u8 * 16, (y - dy) as u8);
                    u32::from(self.ram.rows[row][word]) & shown(column)
                };
                let from = column * 16 - dx;
                let pair = (source(from >> 4) << 16) | source((from >> 4) + 1);
                let (row, word) = self.locate(column as u8 * 16, y as u8);
                self.update(row, word, |_| (pair >> (16 - (from & 15))) as u16);
            }
        }
    }

    /// Scrolls the picture by one row of the glass by rotating the ring buffer, and returns the only
    /// row whose contents are new. No word is marked dirty: that row now maps to a different row of
    /// the chip's RAM, so the caller must invalidate all of it.
    pub(crate) fn turn_ring(&mut self, toward: Vertical) -> usize {
        const HALF: usize = WORDS / 2;
        let (top, count) = (usize::from(self.top), GRAPHICS.end);
        let (row, new_top) = match toward {
            Vertical::Up => (top % count, (top + 1) % count),
            Vertical::Down => ((top + count - 1) % count, (top + count - 1) % count),
        };
        self.top = new_top as u8;

        // On folded glass, a stored row holds one pixel row of the upper half and one of the lower
        // half. The pixels that scroll out of one half enter the other.
        let old = core::mem::take(&mut self.ram.rows[row]);
        match toward {
            _ if !self.view.is_folded() => {}
            Vertical::Up => self.ram.rows[row][..HALF].copy_from_slice(&old[HALF..]),
            Vertical::Down => self.ram.rows[row][HALF..].copy_from_slice(&old[..HALF]),
        }
        row
    }
}
