//! Maps the user's picture onto the glass (the physical panel) and into graphics RAM, for `St7920`
//! and `Banded`.
//!
//! This covers rotation, mirroring, clipping and the fold: on a 128x64 panel, the lower half of the
//! glass is stored to the right of the upper half, in the same 32 rows of RAM.
//!
//! A `Point` is in the coordinates of the user's rotated picture. A `Window` is too, until
//! `View::onto_glass` converts it to the coordinates of the glass.

use embedded_graphics_core::geometry::Size;

use super::panel::{Mirror, Panel, Rotation};
use super::span::{Span, Window};

/// The number of pixel rows that the chip drives. On taller glass, the lower half is stored in the
/// same rows of RAM as the upper half, starting at the 16-bit word with index 8.
const CHIP_ROWS: u8 = 32;

// Bits of `View::moves`. To map the picture to the glass, x and y may be swapped, and then each
// axis may be reversed.
const SWAP: u8 = 1;
const FLIP_X: u8 = 2;
const FLIP_Y: u8 = 4;

/// The size of the glass, and the orientation of the picture on it.
#[derive(Clone, Copy, Debug)]
pub struct View {
    /// The last column and row of the glass.
    right: u8,
    bottom: u8,
    moves: u8,
    /// Its effect is part of `moves`.
    mirror: Mirror,
}

impl View {
    pub(crate) const UPRIGHT_128X64: Self = Self {
        right: 127,
        bottom: 63,
        moves: 0,
        mirror: Mirror::Off,
    };

    pub(crate) const fn with_panel(mut self, panel: Panel) -> Self {
        self.right = (panel.size().width - 1) as u8;
        self.bottom = (panel.size().height - 1) as u8;
        self
    }

    pub(crate) const fn with_rotation(mut self, rotation: Rotation) -> Self {
        self.moves = match rotation {
            Rotation::Deg0 => 0,
            Rotation::Deg90 => SWAP | FLIP_X,
            Rotation::Deg180 => FLIP_X | FLIP_Y,
            Rotation::Deg270 => SWAP | FLIP_Y,
        };
        self.moves ^= self.mirror_moves();
        self
    }

    pub(crate) const fn with_mirror(mut self, mirror: Mirror) -> Self {
        self.moves ^= self.mirror_moves();
        self.mirror = mirror;
        self.moves ^= self.mirror_moves();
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

    /// Returns the axis of the glass that the mirroring reverses, if any.
    const fn mirror_moves(self) -> u8 {
        match (self.mirror, self.swaps()) {
            (Mirror::Off, _) => 0,
            (Mirror::Horizontal, false) | (Mirror::Vertical, true) => FLIP_X,
            (Mirror::Horizontal, true) | (Mirror::Vertical, false) => FLIP_Y,
        }
    }

    /// Whether the picture has the coordinates of the glass.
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
        self.bottom >= CHIP_ROWS
    }

    /// Returns the width of the glass.
    pub(crate) const fn width(self) -> u16 {
        self.right as u16 + 1
    }

    /// Returns the height of the glass.
    pub(crate) const fn height(self) -> u8 {
        self.bottom + 1
    }

    /// Returns the size of the picture, after rotation.
    pub(crate) fn size(self) -> Size {
        self.whole_picture().area().size
    }

    /// Returns how many 16-pixel words cover one row of the glass.
    pub(crate) const fn words(self) -> u8 {
        self.right / 16 + 1
    }

    /// Returns the number of columns and rows of text cells.
    pub(crate) const fn grid(self) -> (usize, usize) {
        (self.width() as usize / 8, self.height() as usize / 16)
    }

    /// Returns the row of graphics RAM, and the word in that row, that hold pixel (`x`, `y`) of the
    /// glass.
    pub(crate) fn locate(x: u8, y: u8) -> (u8, u8) {
        (y % CHIP_ROWS, x / 16 + y / CHIP_ROWS * 8)
    }

    pub(crate) fn whole_glass(self) -> Window {
        Window {
            columns: Span::new(0, self.right),
            rows: Span::new(0, self.bottom),
        }
    }

    pub(crate) fn whole_picture(self) -> Window {
        self.swapped(self.whole_glass())
    }

    /// Returns the position on the glass of a pixel of the picture.
    #[inline(always)] // Saves 5% of the time to draw text pixel by pixel.
    pub(crate) fn pixel_on_glass(self, x: u8, y: u8) -> (u8, u8) {
        let (x, y) = if self.swaps() { (y, x) } else { (x, y) };
        let flipped = |is_flipped, place: u8, edge: u8| {
            if is_flipped {
                edge.wrapping_sub(place)
            } else {
                place
            }
        };
        (
            flipped(self.flips_x(), x, self.right),
            flipped(self.flips_y(), y, self.bottom),
        )
    }

    /// Converts a window that is not empty from the picture's coordinates to those of the glass.
    pub(crate) fn onto_glass(self, picture: Window) -> Window {
        self.flipped(self.swapped(picture))
    }

    pub(crate) fn off_glass(self, glass: Window) -> Window {
        self.swapped(self.flipped(glass))
    }

    fn swapped(self, mut window: Window) -> Window {
        if self.swaps() {
            core::mem::swap(&mut window.columns, &mut window.rows);
        }
        window
    }

    fn flipped(self, mut window: Window) -> Window {
        if self.flips_x() {
            window.columns = window.columns.mirrored(self.right);
        }
        if self.flips_y() {
            window.rows = window.rows.mirrored(self.bottom);
        }
        window
    }
}

#[cfg(test)]
mod tests {
    use super::{Rotation, Span, View, Window};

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
                columns: Span::new(2, 2),
                rows: Span::new(1, 1),
            };
            let glass = Window {
                columns: Span::new(x, x),
                rows: Span::new(y, y),
            };
            assert_eq!(view.pixel_on_glass(2, 1), (x, y));
            assert_eq!(view.onto_glass(picture), glass);
            assert_eq!(view.off_glass(glass), picture);
        }
    }

    #[test]
    fn the_lower_half_of_the_glass_continues_the_upper_rows() {
        assert_eq!(
            [View::locate(127, 31), View::locate(17, 33)],
            [(31, 7), (1, 9)]
        );
    }
}
