//! A screen with a font in program memory, drawn with no framebuffer.
#![no_std]
#![no_main]

use st7920_lcd::Banded;
use st7920_lcd::bus::Serial;
use uno::screen;

const SPI_HZ: u32 = 1_000_000;

#[avr_device::entry]
fn main() -> ! {
    let (spi, cs, delay) = uno::board::take(SPI_HZ);
    let mut lcd = Banded::new(Serial::new(spi, cs, delay, SPI_HZ));
    let _ = lcd.draw(|band| screen::draw(band, 0));
    for percent in [25, 50, 75] {
        let _ = lcd.draw_area(&screen::BAR, |band| screen::draw(band, percent));
    }
    loop {
        avr_device::asm::sleep();
    }
}
