//! A full-screen picture from program memory, at u8g2's pace.
#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use st7920_lcd::{Bitmap, BitmapLayout, Canvas, Ink};

const ROWS: [u8; 1024] = *include_bytes!("../../../../examples/uno/logo.pbm")
    .last_chunk()
    .unwrap();

#[avr_device::entry]
fn main() -> ! {
    let mut lcd = frame_uno::banded_like_u8g2();
    let _ = lcd.init();
    let logo = Bitmap::from_fn(
        BitmapLayout::Packed,
        Size::new(128, 64),
        uno::in_flash!(ROWS),
    );
    frame_uno::time(|| {
        lcd.draw(|band| {
            band.draw_image(Point::zero(), &logo, Ink::OnOverOff);
            Ok(())
        })
    })
}
