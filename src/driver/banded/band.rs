//! A band: a buffer for a few pixel rows of the screen.

use embedded_graphics_core::primitives::Rectangle;

use crate::chip::{View, Window};
use crate::graphics::canvas::{Canvas, Ink, Store, Surface, Tile, draw_target};

/// The [`Canvas`] that [`Banded::draw`](crate::Banded::draw) passes to your drawing code. It
/// reports the size of the whole screen and starts blank, but stores only the pixels inside its own
/// [`area`](Self::area).
#[derive(Debug)]
pub struct Band<'a> {
    view: View,
    turn: Option<Turn>,
    /// The number of bytes in each pixel row.
    stride: u8,
    /// `bytes` holds the rows `top..bottom` of the physical panel.
    top: u8,
    bottom: u8,
    /// The pixel rows, in the format in which they are sent to the chip.
    bytes: &'a mut [u8],
}

/// A pointer to [`Tile::turn`], which rotates and mirrors a block of pixels. `Banded` sets the
/// pointer only when a rotation or mirroring is set, so that other programs do not link that
/// function.
pub(super) type Turn = fn(&mut Tile, View);

/// The user's drawing code. This trait replaces `dyn FnMut`, whose vtable includes `call_once` and
/// so links each closure twice.
pub(super) trait Scene {
    fn draw(&mut self, band: &mut Band<'_>);
}

impl<T, F: FnMut(&mut Band<'_>) -> T> Scene for F {
    fn draw(&mut self, band: &mut Band<'_>) {
        self(band);
    }
}

/// Returns the number of bytes that a band stores for each pixel row.
pub(super) fn stride(view: View) -> u8 {
    if view.width() > 128 { 32 } else { 16 }
}

impl<'a> Band<'a> {
    /// Calls `scene` to draw one band into `bytes`, which must be all zeros. The band starts at row
    /// `top`, and has as many rows as fit in `bytes`.
    #[inline(never)] // An AVR reaches only the first 64 bytes of a stack frame cheaply.
    pub(super) fn render(
        view: View,
        turn: Option<Turn>,
        top: u8,
        bytes: &'a mut [u8],
        scene: &mut dyn Scene,
    ) {
        let stride = stride(view);
        let count = (bytes.len() / 16) as u8 >> (stride / 32);
        let bottom = view.height().min(top + count);
        scene.draw(&mut Self {
            view,
            turn,
            stride,
            top,
            bottom,
            bytes,
        });
    }

    /// Returns the part of the screen that this band stores. The methods of [`Canvas`] skip
    /// whatever lies outside it. But embedded-graphics renders its text and shapes in full for
    /// every band, so to draw faster, skip those that lie outside this area.
    pub fn area(&self) -> Rectangle {
        self.kept().area()
    }
}

impl Store for Band<'_> {
    const UNIT: u8 = 8;

    fn view(&self) -> View {
        self.view
    }

    fn kept(&self) -> Window {
        self.view.picture_in(self.top, self.bottom)
    }

    fn turn(&self, tile: &mut Tile) {
        if let Some(turn) = self.turn {
            turn(tile, self.view);
        }
    }

    #[inline(always)] // When inlined, the loop disappears for a single pixel.
    fn flip<T: Copy>(&mut self, x: u8, y: u8, items: &[T], flips: impl Fn(u16, T) -> u16) {
        // For a row above the band, the subtraction wraps to an index far beyond the buffer.
        let row = usize::from(y.wrapping_sub(self.top));
        let stride = usize::from(self.stride);
        let mut index = row * stride + usize::from(x / 8);
        for &item in items {
            let Some(byte) = self.bytes.get_mut(index) else {
                return;
            };
            *byte ^= flips((*byte).into(), item) as u8;
            index += stride;
        }
    }
}

impl Canvas for Band<'_> {}

impl Surface for Band<'_> {
    fn view(band: &Self) -> View {
        band.view
    }

    fn store(band: &mut Self) -> &mut impl Store {
        band
    }
}

draw_target!([] Band<'_>, Ink::OnOverOff, {});
