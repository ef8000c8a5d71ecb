//! Draws single pixels, rectangles, and rows of colours.

use core::mem;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::geometry::Point;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::ink::Ink;
use super::store::Store;
use crate::chip::{Window, distance};

/// The maximum number of clipped pixels that one call of `draw_colors` skips in its iterator.
/// Without a limit, an endless iterator and an extreme area would hang the firmware.
const MAX_SKIPPED: u32 = 1 << 26;

/// Draws `pixels` with `ink`, which treats an `On` pixel as a set bit.
#[inline(always)] // Each caller passes a constant ink, so most of `Ink::flips` is optimised away.
pub(crate) fn draw_pixels<S: Store>(
    store: &mut S,
    pixels: impl IntoIterator<Item = Pixel<BinaryColor>>,
    ink: Ink,
) {
    let view = store.view();
    for Pixel(point, color) in pixels {
        if let Some((x, y)) = view.place(point) {
            let is_on = color.is_on();
            let bit = S::UNIT - 1 - x % S::UNIT;
            store.flip(x, y, &[()], |old, ()| {
                ink.flips(old >> bit, is_on.into(), 1) << bit
            });
        }
    }
}

/// Applies `ink` to every pixel of `area`, as if drawing a picture whose bits are all set.
pub(crate) fn fill<S: Store>(store: &mut S, area: &Rectangle, ink: Ink) {
    let Some(window) = store.kept().clip(area) else {
        return;
    };
    let Window { columns, rows } = store.view().onto_glass(window);
    let left = columns.start as u8;
    let right = (columns.end - 1) as u8;
    // `flip` takes one item per row. Every row gets the same bits, so the items are `()`. No panel
    // has more than 64 rows.
    let top = rows.start as u8;
    let rows = [(); 64].get(..rows.len()).unwrap_or_default();
    let whole = u16::MAX >> (16 - S::UNIT);
    let mut covered = whole >> (left % S::UNIT);
    let last = !(whole >> 1 >> (right % S::UNIT));
    for unit in left / S::UNIT..right / S::UNIT + 1 {
        if unit == right / S::UNIT {
            covered &= last;
        }
        store.flip(unit * S::UNIT, top, rows, |old, ()| {
            ink.flips(old, u16::MAX, covered)
        });
        covered = whole;
    }
}

/// Draws `colors` with `ink`, which treats an `On` pixel as a set bit. `colors` lists the pixels of
/// the whole `area` row by row, and may end early.
pub(crate) fn draw_colors(
    store: &mut impl Store,
    area: &Rectangle,
    colors: impl IntoIterator<Item = BinaryColor>,
    ink: Ink,
) {
    let Some(Window { columns, rows }) = store.kept().clip(area) else {
        return;
    };
    let above = distance(area.top_left.y, rows.start);
    let left = distance(area.top_left.x, columns.start);
    let mut hidden = above.saturating_mul(area.size.width).saturating_add(left);
    let mut colors = colors.into_iter();
    let mut allowance = MAX_SKIPPED;

    for y in rows.start..rows.end {
        let mut skipped = hidden.min(allowance);
        allowance -= skipped;
        let mut x = columns.start;
        while x < columns.end {
            // Each strip ends at a multiple of 16 pixels, so that it usually changes only one word
            // of RAM.
            let wanted = (16 - x % 16).min(columns.end - x);
            let Some(first) = nth(&mut colors, mem::take(&mut skipped)) else {
                return;
            };
            let mut bits = usize::from(first.is_on());
            let mut count = 1;
            while count < wanted {
                let Some(color) = colors.next() else { break };
                bits = (bits << 1) | usize::from(color.is_on());
                count += 1;
            }
            draw_strip(store, x, y, (bits << (16 - count)) as u16, count, ink);
            if count < wanted {
                return;
            }
            x += count;
        }
        hidden = area.size.width - columns.len() as u32;
    }
}

/// Draws the top `count` bits of `bits` as a horizontal strip, whose left end is at (`x`, `y`) in
/// the picture.
fn draw_strip<S: Store>(store: &mut S, x: usize, y: usize, bits: u16, count: usize, ink: Ink) {
    let view = store.view();
    if view.swaps() {
        let pixel = |n| {
            Pixel(
                Point::new((x + n) as i32, y as i32),
                (bits << n >= 0x8000).into(),
            )
        };
        return draw_pixels(store, (0..count).map(pixel), ink);
    }
    let (first, bits) = if view.flips_x() {
        (x + count - 1, bits.reverse_bits() << (16 - count))
    } else {
        (x, bits)
    };
    let (mut x, y) = view.turn(first as u32, y as u32);
    let unit = u32::from(S::UNIT);
    let shift = x % u32::from(S::UNIT);
    let mut bits = u32::from(bits) << 16 >> shift;
    let mut covered = !(u32::MAX >> count) >> shift;
    while covered != 0 {
        let highest = |bits: u32| (bits >> (32 - unit)) as u16;
        store.flip(x as u8, y as u8, &[()], |old, ()| {
            ink.flips(old, highest(bits), highest(covered))
        });
        x += unit;
        bits <<= unit;
        covered <<= unit;
    }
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
