//! Maps the user's picture onto the glass and into graphics RAM, for `St7920` and `Banded`.
//!
//! This covers rotation, mirroring, clipping and the fold: on a 128x64 panel, the lower half of the
//! glass is stored to the right of the upper half, in the same 32 rows of RAM.
//!
//! A `Point` is in the coordinates of the user's rotated picture. A `Window` is too, until
//! `View::onto_glass` converts it to the coordinates of the glass.

use core::mem;
use core::ops::Range;

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use crate::panel::{Mirror, Panel, Rotation};

/// The number of rows that the chip drives. On taller glass, the lower half is stored in the same
/// rows of RAM, starting at word 8.
const CHIP_ROWS: u32 = 32;

/// The most clipped colours that one call skips. Without a limit, an endless iterator and an extreme
/// area would hang the firmware.
const MAX_SKIPPED: u32 = 1 << 26;

// Bits of `View::moves`. To map the picture to the glass, x and y may be swapped, and then each axis
// may be reversed.
const SWAP: u8 = 1;
const FLIP_X: u8 = 2;
const FLIP_Y: u8 = 4;
// These bits record which picture axis the user mirrored. The flip bits already include the effect.
const MIRROR_X: u8 = 8;
const MIRROR_Y: u8 = 16;

/// The size of the glass, and the orientation of the picture on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    width: u16,
    height: u8,
    moves: u8,
}

impl View {
    pub(crate) const UPRIGHT_128X64: Self = Self {
        width: 128,
        height: 64,
        moves: 0,
    };

    pub(crate) const fn with_panel(mut self, panel: Panel) -> Self {
        (self.width, self.height) = (panel.size().width as u16, panel.size().height as u8);
        self
    }

    pub(crate) const fn with_rotation(mut self, rotation: Rotation) -> Self {
        let mirror = self.moves & (MIRROR_X | MIRROR_Y);
        self.moves = match rotation {
            Rotation::Deg0 => 0,
            Rotation::Deg90 => SWAP | FLIP_X,
            Rotation::Deg180 => FLIP_X | FLIP_Y,
            Rotation::Deg270 => SWAP | FLIP_Y,
        };
        self.toggle(mirror);
        self
    }

    pub(crate) const fn with_mirror(mut self, mirror: Mirror) -> Self {
        self.toggle(self.moves & (MIRROR_X | MIRROR_Y));
        self.toggle(match mirror {
            Mirror::Off => 0,
            Mirror::Horizontal => MIRROR_X,
            Mirror::Vertical => MIRROR_Y,
        });
        self
    }

    /// Toggles mirroring on the axis `mirror`, which is `MIRROR_X` or `MIRROR_Y`. Does nothing for 0.
    const fn toggle(&mut self, mirror: u8) {
        if mirror != 0 {
            let is_along_rows = (mirror == MIRROR_X) != self.swaps();
            self.moves ^= mirror | if is_along_rows { FLIP_X } else { FLIP_Y };
        }
    }

    /// Whether the picture's rows are columns of the glass.
    pub(crate) const fn swaps(self) -> bool {
        self.moves & SWAP != 0
    }

    pub(crate) const fn flips_x(self) -> bool {
        self.moves & FLIP_X != 0
    }

    pub(crate) const fn flips_y(self) -> bool {
        self.moves & FLIP_Y != 0
    }

    pub(crate) const fn is_folded(self) -> bool {
        self.height as u32 > CHIP_ROWS
    }

    pub(crate) const fn glass(self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }

    /// Returns the size of the picture, after rotation.
    pub(crate) fn size(self) -> Size {
        let (width, height) = self.swap(self.width.into(), self.height.into());
        Size::new(width, height)
    }

    /// Returns how many 16-pixel words cover one row of the glass.
    pub(crate) const fn words(self) -> u8 {
        ((self.width - 1) / 16 + 1) as u8
    }

    /// Returns the number of columns and rows of text cells.
    pub(crate) const fn grid(self) -> (usize, usize) {
        (self.width as usize / 8, self.height as usize / 16)
    }

    /// Returns the row of graphics RAM, and the word in that row, that hold pixel (`x`, `y`) of the
    /// glass.
    pub(crate) fn locate(x: u32, y: u32) -> (usize, usize) {
        (
            (y % CHIP_ROWS) as usize,
            (x / 16 + y / CHIP_ROWS * 8) as usize,
        )
    }

    fn swap<T>(self, x: T, y: T) -> (T, T) {
        if self.swaps() { (y, x) } else { (x, y) }
    }

    /// Converts picture coordinates to glass coordinates. The arithmetic wraps, so a point outside
    /// the picture ends up outside the glass.
    #[inline(always)] // See `place`.
    pub(crate) fn turn(self, x: u32, y: u32) -> (u32, u32) {
        if self.moves == 0 {
            return (x, y);
        }
        let (mut x, mut y) = self.swap(x, y);
        if self.flips_x() {
            x = u32::from(self.width).wrapping_add(!x);
        }
        if self.flips_y() {
            y = u32::from(self.height).wrapping_add(!y);
        }
        (x, y)
    }

    /// Converts a strip of 1 to 16 pixels, which are the `count` highest of `bits` and run rightward
    /// from (`x`, `y`), to the same form on the glass. The view must not swap x and y.
    pub(crate) fn turn_strip(self, x: u32, y: u32, bits: u16, count: u32) -> (u32, u32, u16) {
        let (first, bits) = if self.flips_x() {
            (x + count - 1, bits.reverse_bits() << (16 - count))
        } else {
            (x, bits)
        };
        let (x, y) = self.turn(first, y);
        (x, y, bits)
    }

    /// Returns the position of `point` on the glass, or `None` if it is outside.
    #[inline(always)] // With `turn` and `Image::plot`, this saves 5% of the time for thin text.
    pub(crate) fn place(self, point: Point) -> Option<(u32, u32)> {
        let (x, y) = self.turn(point.x as u32, point.y as u32);
        (x < self.width.into() && y < self.height.into()).then_some((x, y))
    }

    pub(crate) fn onto_glass(self, picture: Window) -> Window {
        let (columns, rows) = self.swap(picture.columns, picture.rows);
        self.flip(Window { columns, rows })
    }

    pub(crate) fn off_glass(self, glass: Window) -> Window {
        let flipped = self.flip(glass);
        let (columns, rows) = self.swap(flipped.columns, flipped.rows);
        Window { columns, rows }
    }

    fn flip(
        self,
        Window {
            mut columns,
            mut rows,
        }: Window,
    ) -> Window {
        let Size { width, height } = self.glass();
        if self.flips_x() {
            columns = width - columns.end..width - columns.start;
        }
        if self.flips_y() {
            rows = height - rows.end..height - rows.start;
        }
        Window { columns, rows }
    }
}

/// A rectangle that lies wholly within the picture, or within the glass. Neither range is reversed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub(crate) columns: Range<u32>,
    pub(crate) rows: Range<u32>,
}

impl Window {
    pub(crate) fn whole(size: Size) -> Self {
        Self {
            columns: 0..size.width,
            rows: 0..size.height,
        }
    }

    /// Returns the part of `area` that lies within this window, if any.
    pub(crate) fn clip(&self, area: &Rectangle) -> Option<Self> {
        let columns = clip(area.top_left.x, area.size.width, &self.columns);
        let rows = clip(area.top_left.y, area.size.height, &self.rows);
        (!columns.is_empty() && !rows.is_empty()).then_some(Self { columns, rows })
    }

    /// Clips `colors` to this window, and passes the result to `put` in horizontal strips of up to 16
    /// pixels. The arguments of `put` are `x`, `y`, the pixels (the first in bit 15), and their count.
    ///
    /// `colors` lists the pixels of the whole `area`, row by row, and may end early.
    pub(crate) fn for_each_strip(
        &self,
        area: &Rectangle,
        mut colors: impl Iterator<Item = BinaryColor>,
        mut put: impl FnMut(u32, u32, u16, u32),
    ) {
        let Some(Self { columns, rows }) = self.clip(area) else {
            return;
        };
        let above = distance(area.top_left.y, rows.start);
        let left = distance(area.top_left.x, columns.start);
        let mut hidden = above.saturating_mul(area.size.width).saturating_add(left);
        let mut allowance = MAX_SKIPPED;

        for y in rows {
            let mut skipped = hidden.min(allowance);
            allowance -= skipped;
            let mut x = columns.start;
            while x < columns.end {
                // End each strip at a word boundary, so that it takes only one write.
                let wanted = (16 - x % 16).min(columns.end - x) as usize;
                let Some(first) = nth(&mut colors, mem::take(&mut skipped)) else {
                    return;
                };
                let (mut bits, mut count) = (usize::from(first.is_on()), 1);
                while count < wanted {
                    let Some(color) = colors.next() else { break };
                    bits = (bits << 1) | usize::from(color.is_on());
                    count += 1;
                }
                put(x, y, (bits << (16 - count)) as u16, count as u32);
                if count < wanted {
                    return;
                }
                x += count as u32;
            }
            hidden = area.size.width - (columns.end - columns.start);
        }
    }

    /// Returns the part of `other` that lies within this window, if any.
    pub(crate) fn overlap(&self, other: &Self) -> Option<Self> {
        let overlap = |a: &Range<u32>, b: &Range<u32>| a.start.max(b.start)..a.end.min(b.end);
        let columns = overlap(&self.columns, &other.columns);
        let rows = overlap(&self.rows, &other.rows);
        (!columns.is_empty() && !rows.is_empty()).then_some(Self { columns, rows })
    }

    /// Moves the window right by `x` and down by `y`. The arithmetic wraps.
    pub(crate) fn plus(&self, (x, y): (u32, u32)) -> Self {
        let moved =
            |range: &Range<u32>, by| range.start.wrapping_add(by)..range.end.wrapping_add(by);
        Self {
            columns: moved(&self.columns, x),
            rows: moved(&self.rows, y),
        }
    }

    /// The opposite of [`plus`](Self::plus).
    pub(crate) fn minus(&self, (x, y): (u32, u32)) -> Self {
        self.plus((x.wrapping_neg(), y.wrapping_neg()))
    }

    pub(crate) fn area(&self) -> Rectangle {
        let Self { columns, rows } = self;
        let size = Size::new(columns.end - columns.start, rows.end - rows.start);
        Rectangle::new(Point::new(columns.start as i32, rows.start as i32), size)
    }
}

/// Returns the distance from `start` to `cell`, which must not be less than `start`.
fn distance(start: i32, cell: u32) -> u32 {
    cell.wrapping_sub(start as u32)
}

/// Returns the part of the range `start..start + length` that lies inside `within`.
///
/// `Rectangle::intersection` would overflow on extreme rectangles.
fn clip(start: i32, length: u32, within: &Range<u32>) -> Range<u32> {
    let first = (start.max(0) as u32).max(within.start);
    let inside = length.saturating_sub(distance(start, first));
    first..first + inside.min(within.end.saturating_sub(first))
}

/// Does what `Iterator::nth` does, in steps that fit a 16-bit `usize`.
fn nth<I: Iterator>(items: &mut I, mut n: u32) -> Option<I::Item> {
    loop {
        let item = items.nth(n.min(u16::MAX.into()) as usize)?;
        match n.checked_sub(1 << 16) {
            Some(rest) => n = rest,
            None => return Some(item),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Point, Rectangle, Rotation, Size, View, Window};

    #[test]
    fn a_window_turns_as_its_pixels_do_and_turns_back() {
        for (rotation, x, y) in [
            (Rotation::Deg0, 2, 1),
            (Rotation::Deg90, 126, 2),
            (Rotation::Deg180, 125, 62),
            (Rotation::Deg270, 1, 61),
        ] {
            let view = View::UPRIGHT_128X64.with_rotation(rotation);
            let (picture, glass) = (
                Window {
                    columns: 2..3,
                    rows: 1..2,
                },
                Window {
                    columns: x..x + 1,
                    rows: y..y + 1,
                },
            );
            assert_eq!(view.place(Point::new(2, 1)), Some((x, y)));
            assert_eq!(view.onto_glass(picture.clone()), glass);
            assert_eq!(view.off_glass(glass), picture);
            assert_eq!(view.place(Point::new(-1, i32::MAX)), None);
        }
    }

    #[test]
    fn the_lower_half_of_the_glass_continues_the_upper_rows() {
        assert_eq!(
            [View::locate(127, 31), View::locate(17, 33)],
            [(31, 7), (1, 9)]
        );
    }

    #[test]
    fn clipping_survives_extreme_rectangles() {
        let window = Window {
            columns: 16..32,
            rows: 8..16,
        };
        let clip = |x, width| {
            window.clip(&Rectangle::new(
                Point::new(x, i32::MIN),
                Size::new(width, u32::MAX),
            ))
        };
        assert_eq!(clip(i32::MIN, u32::MAX).as_ref(), Some(&window));
        assert_eq!(clip(-4, 24).map(|clipped| clipped.columns), Some(16..20));
        assert_eq!(
            [clip(-4, 20), clip(32, 1), clip(i32::MAX, u32::MAX)],
            [None, None, None]
        );
    }
}
