//! A full-screen picture that stays in program memory, drawn with no framebuffer.
#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use st7920_lcd::bus::Serial;
use st7920_lcd::{Banded, Canvas, Ink};

const SPI_HZ: u32 = 1_000_000;

#[avr_device::entry]
fn main() -> ! {
    let (spi, cs, delay) = uno::board::take(SPI_HZ);
    let mut lcd = Banded::new(Serial::new(spi, cs, delay, SPI_HZ));
    let _ = lcd.init();

    let _ = uno::board::with_d8_high(|| {
        lcd.draw(|band| {
            band.draw_image(Point::zero(), &uno::LOGO, Ink::On);
            Ok(())
        })
    });
    loop {
        avr_device::asm::sleep();
    }
}
