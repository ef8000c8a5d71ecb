//! A full-screen picture that stays in program memory, drawn with no framebuffer.
#![no_std]
#![no_main]

use avr_progmem::progmem;
use embedded_graphics::{image::Image, prelude::*};
use st7920_lcd::{Banded, Bitmap, BitmapLayout, bus::Serial};

const SPI_HZ: u32 = 1_000_000;

progmem! {
    // A PBM of 128x64 pixels ends in its 1,024 bytes of rows.
    static progmem LOGO: [u8; 1024] = *include_bytes!("../../logo.pbm").last_chunk().unwrap();
}

#[avr_device::entry]
fn main() -> ! {
    let (spi, cs, delay) = uno::board::take(SPI_HZ);
    let mut lcd = Banded::new(Serial::new(spi, cs, delay, SPI_HZ));
    let _ = lcd.init();

    let logo = Bitmap::from_fn(BitmapLayout::Packed, Size::new(128, 64), |index| {
        LOGO.load_at(index)
    });
    let _ =
        uno::board::with_d8_high(|| lcd.draw(|band| Image::new(&logo, Point::zero()).draw(band)));
    loop {
        avr_device::asm::sleep();
    }
}
