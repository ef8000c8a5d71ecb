//! Maps the user's picture onto the glass (the physical panel) and into graphics RAM, for `St7920`
//! and `Banded`.
//!
//! This covers rotation, mirroring, clipping and the fold: on a 128x64 panel, the lower half of the
//! glass is stored to the right of the upper half, in the same 32 rows of RAM.
//!
//! A `Point` is in the coordinates of the user's rotated picture. A `Window` is too, until
//! `View::onto_glass` converts it to the coordinates of the glass.

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use crate::chip::{Mirror, Panel, Rotation};

/// The number of pixel rows that the chip drives. On taller glass, the lower half is stored in the
/// same rows of RAM as the upper half, starting at the 16-bit word with index 8.
const CHIP_ROWS: u8 = 32;

// Bits of `View::moves`. To map the picture to the glass, x and y may be swapped, and then each
// axis may be reversed.
const SWAP: u8 = 1;
const FLIP_X: u8 = 2;
const FLIP_Y: u8 = 4;
// These bits record which picture axis the user mirrored. `FLIP_X` and `FLIP_Y` already include the
// effect of that mirroring.
const MIRROR_X: u8 = 8;
const MIRROR_Y: u8 = 16;

/// The size of the glass, and the orientation of the picture on it.
#[derive(Clone, Copy, Debug)]
pub struct View {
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
        self.width = panel.size().width as u16;
        self.height = panel.size().height as u8;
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

    pub(crate) const fn rotation(self) -> Rotation {
        let unmirrored = self.with_mirror(Mirror::Off);
        match (unmirrored.swaps(), unmirrored.flips_x()) {
            (false, false) => Rotation::Deg0,
            (true, true) => Rotation::Deg90,
            (false, true) => Rotation::Deg180,
            (true, false) => Rotation::Deg270,
        }
    }

    /// Toggles mirroring on the axis `mirror`, which is `MIRROR_X` or `MIRROR_Y`. Does nothing for
    /// 0.
    const fn toggle(&mut self, mirror: u8) {
        if mirror != 0 {
            let is_along_rows = (mirror == MIRROR_X) != self.swaps();
            self.moves ^= mirror | if is_along_rows { FLIP_X } else { FLIP_Y };
        }
    }

    pub(crate) const fn is_upright(self) -> bool {
        self.moves == 0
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
        self.height > CHIP_ROWS
    }

    /// Returns the width of the glass.
    pub(crate) const fn width(self) -> u16 {
        self.width
    }

    /// Returns the height of the glass.
    pub(crate) const fn height(self) -> u8 {
        self.height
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
    pub(crate) fn locate(x: u8, y: u8) -> (u8, u8) {
        (y % CHIP_ROWS, x / 16 + y / CHIP_ROWS * 8)
    }

    fn swap<T>(self, x: T, y: T) -> (T, T) {
        if self.swaps() { (y, x) } else { (x, y) }
    }

    /// Converts picture coordinates to glass coordinates. The arithmetic wraps, so a point outside
    /// the picture ends up outside the glass.
    #[inline(always)] // See `place`.
    pub(crate) fn turn(self, x: u32, y: u32) -> (u32, u32) {
        if self.is_upright() {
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

    /// Returns the position of `point` on the glass, or `None` if it is outside.
    #[inline(always)] // Inlining this and `turn` saves 5% of the time to draw text pixel by pixel.
    pub(crate) fn place(self, point: Point) -> Option<(u8, u8)> {
        let (x, y) = self.turn(point.x as u32, point.y as u32);
        (x < self.width.into() && y < self.height.into()).then_some((x as u8, y as u8))
    }

    /// Returns the part of the picture that lies in the rows `top..bottom` of the glass.
    pub(crate) fn picture_in(self, top: u8, bottom: u8) -> Window {
        self.off_glass(Window {
            columns: Span::new(0, self.width.into()),
            rows: Span::new(top.into(), bottom.into()),
        })
    }

    pub(crate) fn whole_picture(self) -> Window {
        let (columns, rows) = self.swap(
            Span::new(0, self.width.into()),
            Span::new(0, self.height.into()),
        );
        Window { columns, rows }
    }

    pub(crate) fn onto_glass(self, picture: Window) -> Window {
        let (columns, rows) = self.swap(picture.columns, picture.rows);
        self.flip(columns, rows)
    }

    pub(crate) fn off_glass(self, glass: Window) -> Window {
        let flipped = self.flip(glass.columns, glass.rows);
        let (columns, rows) = self.swap(flipped.columns, flipped.rows);
        Window { columns, rows }
    }

    fn flip(self, mut columns: Span, mut rows: Span) -> Window {
        let width = usize::from(self.width);
        let height = usize::from(self.height);
        if self.flips_x() {
            columns = Span::new(width - columns.end, width - columns.start);
        }
        if self.flips_y() {
            rows = Span::new(height - rows.end, height - rows.start);
        }
        Window { columns, rows }
    }
}

/// The columns or rows `start..end`. They lie within 0..256, so even an AVR's 16-bit `usize` holds
/// them. Using `usize` saves 1 KB of flash there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub(crate) fn len(self) -> usize {
        self.end - self.start
    }

    /// Returns the part of `start..start + length` that lies within this span, if any.
    ///
    /// This replaces `Rectangle::intersection`, which would overflow on extreme rectangles.
    pub(crate) fn clip(self, start: i32, length: u32) -> Option<Self> {
        let first = usize::try_from(start.max(self.start as i32)).ok()?;
        let rest = usize::try_from(length.checked_sub(distance(start, first))?);
        let count = rest.unwrap_or(usize::MAX).min(self.end.checked_sub(first)?);
        (count > 0).then_some(Self::new(first, first + count))
    }
}

/// Returns `place - start`. `place` must not be less than `start`.
pub(crate) fn distance(start: i32, place: usize) -> u32 {
    (place as u32).wrapping_sub(start as u32)
}

/// A rectangle that lies wholly within the picture, or within the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub(crate) columns: Span,
    pub(crate) rows: Span,
}

impl Window {
    /// Returns the part of `area` that lies within this window, if any.
    pub(crate) fn clip(self, area: &Rectangle) -> Option<Self> {
        let rows = self.rows.clip(area.top_left.y, area.size.height)?;
        let columns = self.columns.clip(area.top_left.x, area.size.width)?;
        Some(Self { columns, rows })
    }

    pub(crate) fn area(self) -> Rectangle {
        let Self { columns, rows } = self;
        let size = Size::new(columns.len() as u32, rows.len() as u32);
        Rectangle::new(Point::new(columns.start as i32, rows.start as i32), size)
    }
}

#[cfg(test)]
mod tests {
    use super::{Point, Rectangle, Rotation, Size, Span, View, Window};

    #[test]
    fn a_window_turns_as_its_pixels_do_and_turns_back() {
        for (rotation, x, y) in [
            (Rotation::Deg0, 2, 1),
            (Rotation::Deg90, 126, 2),
            (Rotation::Deg180, 125, 62),
            (Rotation::Deg270, 1, 61),
        ] {
            let view = View::UPRIGHT_128X64.with_rotation(rotation);
            let picture = Window {
                columns: Span::new(2, 3),
                rows: Span::new(1, 2),
            };
            let glass = Window {
                columns: Span::new(x, x + 1),
                rows: Span::new(y, y + 1),
            };
            assert_eq!(view.place(Point::new(2, 1)), Some((x as u8, y as u8)));
            assert_eq!(view.onto_glass(picture), glass);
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
            columns: Span::new(16, 32),
            rows: Span::new(8, 16),
        };
        let clip = |x, width| {
            window.clip(&Rectangle::new(
                Point::new(x, i32::MIN),
                Size::new(width, u32::MAX),
            ))
        };
        assert_eq!(clip(i32::MIN, u32::MAX), Some(window));
        assert_eq!(
            clip(-4, 24).map(|clipped| clipped.columns),
            Some(Span::new(16, 20))
        );
        assert_eq!(
            [clip(-4, 20), clip(32, 1), clip(i32::MAX, u32::MAX)],
            [None, None, None]
        );
    }
}
