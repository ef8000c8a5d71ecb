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

    /// Returns the part of the picture that this store holds.
    fn kept(&self) -> Window;

    /// Moves `tile` from the picture's coordinates to those of the glass.
    fn turn(&self, tile: &mut Tile);

    /// Toggles pixels in a column of units, going down one row for each of `items`. The top unit is
    /// the one that holds pixel (`x`, `y`) of the glass. `flips` takes a unit's value and its item,
    /// and returns the bits to toggle.
    ///
    /// If the store does not hold row `y`, nothing happens.
    fn flip<T: Copy>(&mut self, x: u8, y: u8, items: &[T], flips: impl Fn(u16, T) -> u16);
}

/// Seals [`Canvas`](super::Canvas), and gives it a store to draw in.
#[doc(hidden)]
pub trait Surface {
    // These take no `self`, so that they are not offered as methods of every canvas.
    fn view(surface: &Self) -> View;

    fn store(surface: &mut Self) -> &mut impl Store;
}
