//! Numbers in pixel fonts and on a text row, with no framebuffer and no buffer for the text.
//!
//! It uses ufmt, because `write!` with arguments can print garbage on an AVR.
#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use st7920_lcd::bus::Serial;
use st7920_lcd::{Align, Banded, Canvas, Ink, text_fn};
use ufmt::uwrite;
use uno::{BIG, SMALL};

const SPI_HZ: u32 = 1_000_000;
const FIELD: Rectangle = Rectangle::new(Point::new(0, 34), Size::new(70, 30));

#[avr_device::entry]
fn main() -> ! {
    let (spi, cs, delay) = uno::board::take(SPI_HZ);
    let mut lcd = Banded::new(Serial::new(spi, cs, delay, SPI_HZ));
    for degrees in 18..=21_u8 {
        let _ = lcd.write_row(1, |row| uwrite!(row, "Water {} C", degrees));
        let _ = lcd.draw(|band| {
            let text = text_fn(|out| uwrite!(out, "{}", 60 - degrees));
            band.draw_text_in(&FIELD, &BIG, Ink::On, Align::Right, text);
            band.draw_text(Point::new(74, 62), &SMALL, Ink::On, "C to go");
            Ok(())
        });
    }
    loop {
        avr_device::asm::sleep();
    }
}
