//! Draws a tile, as the one or two columns of units that it reaches into.

use super::ink::Ink;
use super::store::Store;
use super::tile::Tile;

/// Draws `tile`, which must lie within the part of the picture that `store` keeps.
#[cfg_attr(target_arch = "avr", inline(never))] // Saves 200 bytes there, and elsewhere costs 5% of the time.
pub(super) fn draw_tile<S: Store>(store: &mut S, tile: &mut Tile, ink: Ink) {
    store.turn(tile);
    let (x, mut y, shift) = (tile.x, tile.y, tile.x % S::UNIT);
    let covered = !(u16::MAX >> tile.width);
    let mut rows = tile.rows_mut();
    if ink == ink.transparent() {
        // Blank rows change nothing, and small letters have as many of them as of others.
        while let [0, ..] = rows {
            (rows, y) = (&mut rows[1..], y + 1);
        }
        while let [rest @ .., 0] = rows {
            rows = rest;
        }
        if rows.is_empty() {
            return;
        }
    }
    // A rotation takes the pixels that leave one unit on the right to the left of the next. An AVR
    // rotates slowly, so bytes are rotated only once for both columns.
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
        (column.x, column.rotation, column.covered) = (x + 8, 8 + shift, second);
        column.draw(store, ink);
    }
}

/// The part of a tile that lies in one column of units.
struct TileColumn<'a> {
    x: u8,
    y: u8,
    rows: &'a [u8],
    /// How far a row is rotated to the right, within 32 bits, to meet a unit of 16.
    rotation: u8,
    /// The pixels of each unit that the tile covers.
    covered: u16,
}

impl TileColumn<'_> {
    #[inline(always)] // With the attribute below, this gives each ink a loop that fits the registers.
    fn draw(&self, store: &mut impl Store, ink: Ink) {
        // A loop for each ink takes a third less time, but an AVR has no flash for five.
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
