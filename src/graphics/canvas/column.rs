//! Draws a tile into a store.
//!
//! A store holds each pixel row as *units* of 8 or 16 pixels. A tile is at most 8 pixels wide, so
//! it overlaps one or two columns of units, which are drawn one after the other.

use super::ink::Ink;
use super::store::Store;
use super::tile::Tile;

/// Draws `tile`, which must lie within `store.kept()`.
// Saves 200 bytes on AVR. Other targets would be 5% slower.
#[cfg_attr(target_arch = "avr", inline(never))]
pub(super) fn draw_tile<S: Store>(store: &mut S, tile: &mut Tile, ink: Ink) {
    store.turn(tile);
    let x = tile.x;
    let mut y = tile.y;
    let shift = tile.x % S::UNIT;
    let covered = !(u16::MAX >> tile.width);
    let mut rows = tile.rows_mut();
    if ink == ink.transparent() {
        // With a transparent ink, blank rows change nothing, so trim them from both ends. They make
        // up about half of a lower-case letter.
        while let [0, ..] = rows {
            rows = &mut rows[1..];
            y += 1;
        }
        while let [rest @ .., 0] = rows {
            rows = rest;
        }
        if rows.is_empty() {
            return;
        }
    }
    // Rotating a row's bits moves the pixels that overflow the first unit to the left end of the
    // second. An AVR rotates slowly, so with 8-pixel units each row is rotated only once, here, for
    // both columns.
    let (first, second) = if S::UNIT == 8 {
        rows.iter_mut()
            .for_each(|row| *row = row.rotate_right(shift.into()));
        (covered >> shift >> 8, (covered >> shift) & 0xFF)
    } else {
        (covered >> shift, covered << 1 << (15 - shift))
    };
    let mut column = TileColumn {
        x,
        y,
        rows,
        rotation: 24 + shift,
        covered: first,
    };
    column.draw(store, ink);
    if second != 0 {
        column.x = x + 8;
        column.rotation = 8 + shift;
        column.covered = second;
        column.draw(store, ink);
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

    #[inline(never)]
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
