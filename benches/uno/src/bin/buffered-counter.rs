//! `uwrite!` on a text row, with the whole framebuffer on the stack.
#![no_std]
#![no_main]

use st7920_lcd::St7920;
use st7920_lcd::bus::Serial;

const SPI_HZ: u32 = 1_000_000;

#[avr_device::entry]
fn main() -> ! {
    let (spi, cs, delay) = uno::board::take(SPI_HZ);
    let mut lcd = St7920::new(Serial::new(spi, cs, delay, SPI_HZ));
    for degrees in 18..=21_u8 {
        let _ = ufmt::uwrite!(lcd.writer(0, 1), "Water {} C", degrees);
        let _ = lcd.flush();
    }
    loop {
        avr_device::asm::sleep();
    }
}
