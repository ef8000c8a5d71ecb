//! `write!` on a text row, with the whole framebuffer on the stack. It must fit, though with too
//! little RAM to spare for an interrupt.
#![no_std]
#![no_main]

use core::fmt::Write;

use st7920_lcd::St7920;
use st7920_lcd::bus::Serial;

const SPI_HZ: u32 = 1_000_000;

#[avr_device::entry]
fn main() -> ! {
    let (spi, cs, delay) = uno::board::take(SPI_HZ);
    let mut lcd = St7920::new(Serial::new(spi, cs, delay, SPI_HZ));
    for degrees in 18..=21 {
        let _ = write!(lcd.writer(0, 1), "Water {degrees:>3} C");
        let _ = lcd.flush();
    }
    loop {
        avr_device::asm::sleep();
    }
}
