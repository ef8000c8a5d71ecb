//! What the drawing code needs of the memory that it draws in.

use super::tile::Tile;
use crate::view::{View, Window};

/// Holds pixels of the glass in *units*: pieces of a row, whose highest bit is the leftmost pixel.
pub trait Store {
    /// The pixels in a unit. The framebuffer has the chip's words of 16. A band has bytes, which suit an
    /// AVR.
    const UNIT: u8;

    fn view(&self) -> View;

    /// Returns the part of the picture that this store keeps.
    fn kept(&self) -> Window;

    /// Moves `tile` from the picture's coordinates to those of the glass.
    fn turn(&self, tile: &mut Tile);

    /// Toggles pixels in a column of units, with one unit for each of `items`. The first holds pixel
    /// (`x`, `y`) of the glass. `flips` takes a unit and its item, and returns the bits to toggle.
    ///
    /// If the store does not keep row `y`, nothing happens.
    fn flip<T: Copy>(&mut self, x: u8, y: u8, items: &[T], flips: impl Fn(u16, T) -> u16);
}

/// Seals [`Canvas`](super::Canvas), and gives it a store to draw in.
#[doc(hidden)]
pub trait Surface {
    /// This takes no `self`, so that it is not offered as a method of every canvas.
    fn store(surface: &mut Self) -> &mut impl Store;
}
