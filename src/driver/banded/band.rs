//! A band: a buffer for a few pixel rows of the screen.

use embedded_graphics_core::primitives::Rectangle;

use crate::chip::{Span, View, Window};
use crate::graphics::canvas::{Canvas, Ink, Painter, Store, Surface, Tile, draw_target};

/// The [`Canvas`] that [`Banded::draw`](crate::Banded::draw) passes to your drawing code. It
/// reports the size of the whole screen and starts blank, but stores only the pixels inside its own
/// [`area`](Self::area).
#[derive(Debug)]
pub struct Band<'a> {
    view: View,
    turns: Option<&'static Turns>,
    /// The number of bytes in each pixel row.
    stride: u8,
    /// `bytes` holds the rows of the glass from `top` on, which show this part of the picture.
    top: u8,
    window: Window,
    /// The pixel rows, in the format in which they are sent to the chip.
    bytes: &'a mut [u8],
}

/// The functions that rotate and mirror. `Banded` points to them only once a rotation or mirroring
/// is set, so that other programs do not link them.
#[derive(Debug)]
pub(super) struct Turns {
    tile: fn(&mut Tile, &View),
    onto_glass: fn(&mut Window, &View),
    off_glass: fn(&mut Window, &View),
}

pub(super) const TURNS: Turns = Turns {
    tile: |tile, view| tile.turn(*view),
    onto_glass: |window, view| *window = view.onto_glass(*window),
    off_glass: |window, view| *window = view.off_glass(*window),
};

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
        turns: Option<&'static Turns>,
        top: u8,
        bytes: &'a mut [u8],
        scene: &mut dyn Scene,
    ) {
        let stride = stride(view);
        let count = (bytes.len() / 16) as u8 >> (stride / 32);
        let mut window = view.whole_glass();
        window.rows = Span::new(top, window.rows.last.min(top + count - 1));
        let mut band = Self {
            view,
            turns,
            stride,
            top,
            window,
            bytes,
        };
        if let Some(turns) = turns {
            (turns.off_glass)(&mut band.window, &band.view);
        }
        scene.draw(&mut band);
    }

    /// Returns the index in `bytes` of pixel (`x`, `y`) of the glass.
    fn index(&self, x: u8, y: u8) -> usize {
        usize::from(y.wrapping_sub(self.top)) * usize::from(self.stride) + usize::from(x / 8)
    }

    /// Returns the part of the screen that this band stores. The methods of [`Canvas`] skip
    /// whatever lies outside it. But embedded-graphics renders its text and shapes in full for
    /// every band, so to draw faster, skip those that lie outside this area.
    pub fn area(&self) -> Rectangle {
        self.window.area()
    }
}

impl Store for Band<'_> {
    const UNIT: u8 = 8;

    fn view(&self) -> View {
        self.view
    }

    fn mask(first: u8, last: u8) -> u16 {
        ((0xFF_u8 >> (first % 8)) & !(0x7F >> (last % 8))).into()
    }

    fn turn_tile(&self, tile: &mut Tile) {
        if let Some(turns) = self.turns {
            (turns.tile)(tile, &self.view);
        }
    }

    fn turn_window(&self, window: &mut Window) {
        if let Some(turns) = self.turns {
            (turns.onto_glass)(window, &self.view);
        }
    }

    #[inline(always)] // When inlined, the loop disappears for a single pixel.
    fn flip<T: Copy>(&mut self, x: u8, y: u8, items: &[T], flips: impl Fn(u16, T) -> u16) {
        let mut index = self.index(x, y);
        for &item in items {
            let Some(byte) = self.bytes.get_mut(index) else {
                return;
            };
            *byte ^= flips((*byte).into(), item) as u8;
            index += usize::from(self.stride);
        }
    }
}

impl Canvas for Band<'_> {}

impl Surface for Band<'_> {
    fn view(band: &Self) -> View {
        band.view
    }

    fn painter(band: &mut Self) -> Painter<'_, impl Store> {
        Painter {
            window: band.window,
            store: band,
        }
    }
}

draw_target!([] Band<'_>, Ink::OnOverOff, {});
