//! The smallest program that shows a pixel.
#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use m0::Poke;
use st7920_lcd::St7920;
use st7920_lcd::bus::Serial;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut lcd = St7920::new(Serial::new(Poke, Poke, Poke, 1_000_000));
    let _ = lcd.init();
    let _ = black_box(Pixel(Point::new(5, 40), BinaryColor::On)).draw(&mut lcd);
    let _ = lcd.flush();
    m0::exit()
}
