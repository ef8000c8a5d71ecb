//! `minimal`, with the `st7920` crate.
#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use m0::Poke;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut lcd = st7920::ST7920::new(Poke, Poke, Some(Poke), false);
    let _ = lcd.init(&mut Poke);
    let _ = black_box(Pixel(Point::new(5, 40), BinaryColor::On)).draw(&mut lcd);
    let _ = lcd.flush(&mut Poke);
    m0::exit()
}
