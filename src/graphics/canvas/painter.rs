//! The painter, through which all drawing reaches a store. This file draws pixels, rectangles, and
//! rows of colours.

use embedded_graphics_core::Pixel;
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::ink::Ink;
use super::store::Store;
use crate::chip::{Span, View, Window, distance};

/// The maximum number of clipped pixels that one call of `draw_colors` skips in its iterator.
/// Without a limit, an endless iterator and an extreme area would hang the firmware.
const MAX_SKIPPED: u32 = 1 << 26;

/// A store, and the part of the picture that may be drawn.
///
/// **Invariant:** the store holds every pixel of `window`.
pub struct Painter<'a, S> {
    pub(crate) store: &'a mut S,
    pub(crate) window: Window,
}

/// Seals [`Canvas`](super::Canvas), and gives it a painter.
#[doc(hidden)]
pub trait Surface {
    // These take no `self`, so that they are not offered as methods of every canvas.
    fn view(surface: &Self) -> View;

    fn painter(surface: &mut Self) -> Painter<'_, impl Store>;
}

impl<S: Store> Painter<'_, S> {
    /// Draws `pixels` with `ink`, which treats an `On` pixel as a set bit.
    // Each caller passes a constant ink, so most of `Ink::flips` is optimised away.
    #[inline(always)]
    pub(crate) fn draw_pixels(
        &mut self,
        pixels: impl IntoIterator<Item = Pixel<BinaryColor>>,
        ink: Ink,
    ) {
        for Pixel(point, color) in pixels {
            if let Some((x, y)) = self.window.find(point) {
                self.draw_pixel(x, y, color.is_on(), ink);
            }
        }
    }

    #[inline(always)] // See `draw_pixels`.
    fn draw_pixel(&mut self, x: u8, y: u8, is_set: bool, ink: Ink) {
        let (x, y) = self.store.view().pixel_on_glass(x, y);
        let bit = S::UNIT - 1 - x % S::UNIT;
        self.store.flip(x, y, &[()], |old, ()| {
            ink.flips(old >> bit, is_set.into(), 1) << bit
        });
    }

    /// Applies `ink` to every pixel of `area`, as if drawing a picture whose bits are all set.
    pub(crate) fn fill(&mut self, area: &Rectangle, ink: Ink) {
        let Window { columns, rows } = self.window.clip(area);
        self.fill_spans(columns, rows, ink);
    }

    /// Like `fill`, for columns and rows that are already clipped.
    pub(super) fn fill_spans(&mut self, columns: Span, rows: Span, ink: Ink) {
        let mut window = Window { columns, rows };
        if window.is_empty() {
            return;
        }
        self.store.turn_window(&mut window);
        let Window { columns, rows } = window;
        // `flip` takes one item per row. Every row gets the same bits, so the items are `()`.
        let items = &[(); 256][..=usize::from(rows.last.wrapping_sub(rows.first))];
        let mut x = columns.first;
        loop {
            let last = columns.last.min(x | (S::UNIT - 1));
            let covered = S::mask(x, last);
            self.store.flip(x, rows.first, items, |old, ()| {
                ink.flips(old, u16::MAX, covered)
            });
            if last == columns.last {
                return;
            }
            x = last + 1;
        }
    }

    /// Draws `colors` with `ink`, which treats an `On` pixel as a set bit. `colors` lists the
    /// pixels of the whole `area` row by row, and may end early.
    pub(crate) fn draw_colors(
        &mut self,
        area: &Rectangle,
        colors: impl IntoIterator<Item = BinaryColor>,
        ink: Ink,
    ) {
        let window = self.window.clip(area);
        if window.is_empty() {
            return;
        }
        let above = distance(area.top_left.y, window.rows.first);
        let left = distance(area.top_left.x, window.columns.first);
        let columns = window.columns.range();
        let mut hidden = above.saturating_mul(area.size.width).saturating_add(left);
        let mut colors = colors.into_iter();
        let mut allowance = MAX_SKIPPED;

        for y in window.rows.range() {
            let mut skipped = hidden.min(allowance);
            allowance -= skipped;
            let mut x = columns.start;
            while x < columns.end {
                // Each strip ends at a multiple of 16 pixels, so that it usually changes only one
                // word of RAM.
                let wanted = (16 - x % 16).min(columns.end - x);
                let Some(first) = nth(&mut colors, core::mem::take(&mut skipped)) else {
                    return;
                };
                let mut bits = usize::from(first.is_on());
                let mut count = 1;
                while count < wanted {
                    let Some(color) = colors.next() else { break };
                    bits = (bits << 1) | usize::from(color.is_on());
                    count += 1;
                }
                self.draw_strip(
                    x as u8,
                    y as u8,
                    (bits << (16 - count)) as u16,
                    count as u8,
                    ink,
                );
                if count < wanted {
                    return;
                }
                x += count;
            }
            hidden = area.size.width - columns.len() as u32;
        }
    }

    /// Draws the top `count` bits of `bits` as a horizontal strip, whose left end is at (`x`, `y`)
    /// in the picture.
    fn draw_strip(&mut self, mut x: u8, y: u8, mut bits: u16, count: u8, ink: Ink) {
        let view = self.store.view();
        if view.swaps() {
            return (0..count).for_each(|n| self.draw_pixel(x + n, y, bits << n >= 0x8000, ink));
        }
        if view.flips_x() {
            x += count - 1;
            bits = bits.reverse_bits() << (16 - count);
        }
        let (mut x, y) = view.pixel_on_glass(x, y);
        let mut bits = u32::from(bits) << 16 >> (x % S::UNIT);
        let mut covered = !(u32::MAX >> count) >> (x % S::UNIT);
        while covered != 0 {
            let highest = |bits: u32| (bits >> (32 - S::UNIT)) as u16;
            self.store.flip(x, y, &[()], |old, ()| {
                ink.flips(old, highest(bits), highest(covered))
            });
            x = x.wrapping_add(S::UNIT);
            bits <<= S::UNIT;
            covered <<= S::UNIT;
        }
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
