//! Draws pixels and rectangles. Parameters named `x` and `y` are physical coordinates on the glass,
//! after rotation and mirroring.

use embedded_graphics_core::Pixel;
use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::Image;
use crate::ram::{GRAPHICS, Mask, WORDS};
use crate::view::{View, Window};

/// What to do to each pixel of an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paint {
    Solid(BinaryColor),
    Invert,
}

/// A function that combines new pixels with a word. Its arguments are the old word, a mask of the bits
/// being drawn, and a mask of the drawn bits that are on. It returns the new word.
pub(crate) trait Blend: Fn(u16, u16, u16) -> u16 + Copy {}

impl<F: Fn(u16, u16, u16) -> u16 + Copy> Blend for F {}

/// The usual [`Blend`], in which new pixels replace the old ones.
pub(crate) fn overwrite(old: u16, covered: u16, bits: u16) -> u16 {
    (old & !covered) | bits
}

impl Image {
    /// Returns the row and word that hold a pixel of the glass.
    pub(super) fn locate(&self, x: u32, y: u32) -> (usize, usize) {
        let (row, word) = View::locate(x, y);
        ((row + usize::from(self.top)) % GRAPHICS.end, word % WORDS)
    }

    #[inline(always)] // See `View::place`.
    pub(super) fn plot(&mut self, x: u32, y: u32, color: BinaryColor, blend: impl Blend) {
        let (row, word) = self.locate(x, y);
        let bit = 0x8000 >> (x % 16);
        self.update(row, word, |old| {
            blend(old, bit, if color.is_on() { bit } else { 0 })
        });
    }

    pub(crate) fn draw(
        &mut self,
        pixels: impl Iterator<Item = Pixel<BinaryColor>>,
        blend: impl Blend,
    ) {
        let view = self.view;
        for Pixel(point, color) in pixels {
            if let Some((x, y)) = view.place(point) {
                self.plot(x, y, color, blend);
            }
        }
    }

    pub(crate) fn pixel(&self, point: Point) -> Option<BinaryColor> {
        let (x, y) = self.view.place(point)?;
        let (row, word) = self.locate(x, y);
        Some((self.ram.rows[row][word] & (0x8000 >> (x % 16)) != 0).into())
    }

    pub(crate) fn paint(&mut self, area: &Rectangle, paint: Paint) {
        let Some(window) = Window::whole(self.view.size()).clip(area) else {
            return;
        };
        let Window { columns, rows } = self.view.onto_glass(window);
        let (left, right) = (columns.start, columns.end - 1);

        // Each word is first cleared, then toggled, where the area covers it.
        let (clear, toggle) = match paint {
            Paint::Solid(BinaryColor::Off) => (u16::MAX, 0),
            Paint::Solid(BinaryColor::On) => (u16::MAX, u16::MAX),
            Paint::Invert => (0, u16::MAX),
        };
        let count = (right / 16 - left / 16) as usize + 1;
        let (head, tail) = (u16::MAX >> (left % 16), u16::MAX << (15 - right % 16));
        for y in rows {
            let (row, first) = self.locate(left, y);
            let words = self.ram.rows[row]
                .get_mut(first..first + count)
                .unwrap_or_default();
            self.ram.dirty[row] |= paint_words(words, head, tail, clear, toggle) << first;
        }
    }

    pub(crate) fn fill(&mut self, color: BinaryColor) {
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

/// Paints `words`, and returns a mask of the words that changed. Only the `head` bits of the first
/// word and the `tail` bits of the last word are painted.
fn paint_words(words: &mut [u16], head: u16, tail: u16, clear: u16, toggle: u16) -> Mask {
    let Some((first, rest)) = words.split_first_mut() else {
        return 0;
    };
    let mut changed: Mask = 0;
    let mut paint = |word: &mut u16, covered: u16| {
        let flips = ((*word & clear) ^ toggle) & covered;
        *word ^= flips;
        changed = (changed << 1) | Mask::from(flips != 0);
    };
    let mut covered = tail;
    for word in rest.iter_mut().rev() {
        paint(word, covered);
        covered = u16::MAX;
    }
    paint(first, covered & head);
    changed
}
