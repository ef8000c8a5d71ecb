//! The test pattern, over the 3-wire serial bus. Start here with a new module.
#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use embedded_hal::spi::MODE_0;
use pico::Board;
use rp2040_hal::Spi;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::FunctionSpi;
use st7920_lcd::bus::Serial;
use st7920_lcd::{St7920, TestPattern};

const SPI_HZ: u32 = 1_000_000;

#[rp2040_hal::entry]
fn main() -> ! {
    let Board {
        pins,
        timer,
        spi0,
        mut resets,
        peripheral_clock,
    } = Board::take();
    let sclk = pins.gpio18.into_function::<FunctionSpi>();
    let sid = pins.gpio19.into_function::<FunctionSpi>();
    let mut spi = Spi::<_, _, _, 8>::new(spi0, (sid, sclk)).init(
        &mut resets,
        peripheral_clock,
        SPI_HZ.Hz(),
        MODE_0,
    );
    // The HAL can run faster than it was asked to, and only this call tells the real clock.
    let real_hz = spi.set_baudrate(peripheral_clock, SPI_HZ.Hz()).to_Hz();
    let cs = pins.gpio17.into_push_pull_output();
    let mut rst = pins.gpio20.into_push_pull_output();

    let mut lcd = St7920::new(Serial::new(spi, cs, timer, real_hz));
    lcd.reset(&mut rst).unwrap();
    lcd.init().unwrap();

    let Ok(()) = TestPattern::new().draw(&mut lcd);
    lcd.flush().unwrap();

    loop {
        cortex_m::asm::wfi();
    }
}
