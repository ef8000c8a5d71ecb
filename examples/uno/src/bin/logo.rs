//! A full-screen picture that stays in program memory, drawn with no framebuffer.
#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use st7920_lcd::bus::Serial;
use st7920_lcd::{Banded, Bitmap, BitmapLayout, Canvas, Ink};

const SPI_HZ: u32 = 1_000_000;

// A PBM of 128x64 pixels ends in its 1,024 bytes of rows.
const ROWS: [u8; 1024] = *include_bytes!("../../logo.pbm").last_chunk().unwrap();

#[avr_device::entry]
fn main() -> ! {
    let (spi, cs, delay) = uno::board::take(SPI_HZ);
    let mut lcd = Banded::new(Serial::new(spi, cs, delay, SPI_HZ));
    let _ = lcd.init();

    let logo = Bitmap::from_fn(
        BitmapLayout::Packed,
        Size::new(128, 64),
        uno::in_flash!(ROWS),
    );
    let _ = uno::board::with_d8_high(|| {
        lcd.draw(|band| {
            band.draw_image(Point::zero(), &logo, Ink::On);
            Ok(())
        })
    });
    loop {
        avr_device::asm::sleep();
    }
}
