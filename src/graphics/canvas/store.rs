//! The interface between the drawing code and the memory that it draws in.

use super::tile::Tile;
use crate::chip::{View, Window};

/// Pixel memory: the framebuffer, or a band (a buffer of a few rows).
///
/// It is laid out like the glass, which is the physical panel, rather than like the user's rotated
/// picture. Each row is divided into *units* of 8 or 16 pixels, whose highest bit is the leftmost
/// pixel.
pub trait Store {
    /// The number of pixels in a unit. The framebuffer uses the chip's 16-bit words. A band uses
    /// bytes, which suit an AVR.
    const UNIT: u8;

    fn view(&self) -> View;

    /// Moves `tile` from the picture's coordinates to those of the glass.
    fn turn_tile(&self, tile: &mut Tile) {
        tile.turn(self.view());
    }

    /// Like `turn_tile`, for a window that is not empty.
    fn turn_window(&self, window: &mut Window) {
        *window = self.view().onto_glass(*window);
    }

    /// Calls `draw` with parts that make up `window`, which is not empty. A pixel that ends as it
    /// began counts as unchanged, whatever is drawn on it in between.
    fn repaint(&mut self, window: Window, mut draw: impl FnMut(&mut Self, Window)) {
        draw(self, window);
    }

    /// Returns the bits of a unit for the columns `first..=last`, which lie in one unit.
    fn mask(first: u8, last: u8) -> u16;

    /// Toggles pixels in a column of units, going down one row for each of `items`. The top unit is
    /// the one that holds pixel (`x`, `y`) of the glass. `flips` takes a unit's value and its item,
    /// and returns the bits to toggle.
    ///
    /// The store must hold all of these units.
    fn flip<T: Copy>(&mut self, x: u8, y: u8, items: &[T], flips: impl Fn(u16, T) -> u16);
}
