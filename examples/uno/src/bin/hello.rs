//! A circle, and a word in the chip's own font, with the whole framebuffer on the stack.
#![no_std]
#![no_main]

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
use st7920_lcd::{Error, St7920, bus::Serial};

// `spi` runs at 250 kHz in mode 0. If your HAL gives a faster clock, state that one.
// `cs` is a plain pin: this chip's CS is active high.
fn show<SPI: SpiBus, CS: OutputPin>(
    spi: SPI,
    cs: CS,
    delay: impl DelayNs,
) -> Result<(), Error<SPI::Error, CS::Error>> {
    let mut lcd = St7920::new(Serial::new(spi, cs, delay, 250_000));
    lcd.init()?;

    let style = PrimitiveStyle::with_stroke(BinaryColor::On, 2);
    Circle::new(Point::new(76, 12), 40)
        .into_styled(style)
        .draw(&mut lcd)?;
    lcd.print(0, 1, "Hello ♥"); // column and row, in the chip's own font
    lcd.flush()
}

#[avr_device::entry]
fn main() -> ! {
    let (spi, cs, delay) = uno::board::take(250_000);
    let _ = show(spi, cs, delay);
    loop {
        avr_device::asm::sleep();
    }
}
