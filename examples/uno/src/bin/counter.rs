//! `write!` in a pixel font and on a text row, with no framebuffer and no buffer for the text.
#![no_std]
#![no_main]

use core::fmt::Write;

use embedded_graphics::prelude::*;
use st7920_lcd::bus::Serial;
use st7920_lcd::{Banded, Canvas, Ink};

const SPI_HZ: u32 = 1_000_000;

#[avr_device::entry]
fn main() -> ! {
    let (spi, cs, delay) = uno::board::take(SPI_HZ);
    let mut lcd = Banded::new(Serial::new(spi, cs, delay, SPI_HZ));
    let font = uno::screen::small_font();
    for degrees in 18..=21 {
        let _ = lcd.write_row(1, |row| write!(row, "Water {degrees:>3} C"));
        let _ = lcd.draw(|band| {
            let mut line = band.text_writer(Point::new(0, 48), &font, Ink::On);
            Ok(write!(line, "{} C to go", 60 - degrees))
        });
    }
    loop {
        avr_device::asm::sleep();
    }
}
