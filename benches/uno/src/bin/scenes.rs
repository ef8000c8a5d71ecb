//! Shows the scene that the emulator selects, and times its drawing.
#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use frame_uno::scenes::{Assets, Scene};
use st7920_lcd::{Bitmap, BitmapLayout};

const ROWS: [u8; 1024] = *include_bytes!("../../../../examples/uno/logo.pbm")
    .last_chunk()
    .unwrap();

#[avr_device::entry]
fn main() -> ! {
    let scene = Scene::ALL[usize::from(frame_uno::setup_number())];
    let rows = uno::in_flash!(ROWS);
    let assets = Assets {
        small: uno::screen::small_font(),
        big: frame_uno::big_font(),
        wide: Bitmap::from_fn(BitmapLayout::Packed, Size::new(128, 64), rows),
        tall: Bitmap::from_fn(BitmapLayout::Packed, Size::new(64, 128), rows),
    };
    frame_uno::time_drawing(scene.rotation(), &|band| scene.draw(band, &assets))
}
