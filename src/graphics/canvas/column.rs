//! Draws a tile into a store.
//!
//! A store holds each pixel row as *units* of 8 or 16 pixels. A tile is at most 8 pixels wide, so
//! it overlaps one or two columns of units, which are drawn one after the other.

use super::ink::Ink;
use super::store::Store;
use super::tile::Tile;

/// Draws `tile`, all of which the store must hold.
// Saves 200 bytes on AVR. Other targets would be 5% slower.
#[cfg_attr(target_arch = "avr", inline(never))]
pub(super) fn draw_tile<S: Store>(store: &mut S, tile: &mut Tile, ink: Ink) {
    store.turn_tile(tile);
    let shift = tile.x % S::UNIT;
    // Rotating a row's bits moves the pixels that overflow the first unit to the left end of the
    // second. An AVR rotates slowly, so with 8-pixel units each row is rotated only once, here, for
    // both columns.
    if S::UNIT == 8 && shift > 0 {
        tile.rows_mut()
            .iter_mut()
            .for_each(|row| *row = row.rotate_right(shift.into()));
    }
    let last = tile.x + (tile.width - 1);
    let mut column = TileColumn {
        x: tile.x,
        y: tile.y,
        rows: tile.rows_mut(),
        rotation: 24 + shift,
        covered: 0,
    };
    loop {
        let end = last.min(column.x | (S::UNIT - 1));
        column.covered = S::mask(column.x, end);
        column.draw(store, ink);
        if end == last {
            return;
        }
        column.x = end + 1;
        column.rotation = 8 + shift;
    }
}

/// The part of a tile that lies in one column of units.
struct TileColumn<'a> {
    x: u8,
    y: u8,
    rows: &'a [u8],
    /// How far to rotate a row right, as a `u32`, to line it up with a 16-pixel unit.
    rotation: u8,
    /// A mask of the pixels that the tile covers in each unit.
    covered: u16,
}

impl TileColumn<'_> {
    // As `draw_in` is never inlined, each ink gets a loop that fits in the registers.
    #[inline(always)]
    fn draw(&self, store: &mut impl Store, ink: Ink) {
        // A separate loop for each ink takes a third less time, but an AVR cannot spare the flash
        // for five loops.
        match ink {
            _ if cfg!(target_arch = "avr") => self.draw_in(store, move || ink),
            Ink::On => self.draw_in(store, || Ink::On),
            Ink::Off => self.draw_in(store, || Ink::Off),
            Ink::Xor => self.draw_in(store, || Ink::Xor),
            Ink::OnOverOff => self.draw_in(store, || Ink::OnOverOff),
            Ink::OffOverOn => self.draw_in(store, || Ink::OffOverOn),
        }
    }

    #[cfg_attr(not(target_arch = "avr"), inline(never))]
    fn draw_in<S: Store>(&self, store: &mut S, ink: impl Fn() -> Ink) {
        let Self {
            x,
            y,
            rows,
            covered,
            ..
        } = *self;
        let rotation = if S::UNIT == 8 {
            0
        } else {
            self.rotation.into()
        };
        store.flip(x, y, rows, |old, row| {
            ink().flips(old, u32::from(row).rotate_right(rotation) as u16, covered)
        });
    }
}
