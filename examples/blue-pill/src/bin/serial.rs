//! The test pattern, over the 3-wire serial bus. Start here with a new module.
#![no_std]
#![no_main]

use blue_pill::Board;
use embedded_graphics::prelude::*;
use embedded_hal::spi::MODE_0;
use st7920_lcd::bus::Serial;
use st7920_lcd::{St7920, TestPattern, Timing};
use stm32f1xx_hal::pac::SPI2;
use stm32f1xx_hal::prelude::*;
use stm32f1xx_hal::rcc::BusClock;

/// The fastest clock that the SPI can make from `bus_hz` without passing `limit_hz`, or else its
/// slowest.
///
/// The HAL picks the nearest power-of-two divider, which may give a faster clock than requested,
/// and does not report its choice. Requesting the clock returned here leaves the HAL nothing to
/// round.
fn real_spi_hz(bus_hz: u32, limit_hz: u32) -> u32 {
    let divider = bus_hz.div_ceil(limit_hz).next_power_of_two();
    bus_hz.div_ceil(divider.clamp(2, 256))
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let Board {
        mut pins,
        delay,
        spi2,
        mut rcc,
    } = Board::take();
    // 36 MHz / 128 = 281,250 Hz. At this clock, sending a byte takes as long as the chip needs for
    // it.
    let hz = real_spi_hz(SPI2::clock(&rcc.clocks).raw(), Timing::DATASHEET.spi_hz());
    let sclk = Some(pins.pb13);
    let sid = Some(pins.pb15);
    let spi = spi2.spi((sclk, SPI2::NoMiso, sid), MODE_0.into(), hz.Hz(), &mut rcc);
    let cs = pins.pb12.into_push_pull_output(&mut pins.crh);
    let mut rst = pins.pb9.into_push_pull_output(&mut pins.crh);

    let mut lcd = St7920::new(Serial::new(spi, cs, delay, hz));
    lcd.reset(&mut rst).unwrap();
    lcd.init().unwrap();

    let Ok(()) = TestPattern::new().draw(&mut lcd);
    lcd.flush().unwrap();

    // No `wfi`: a sleeping STM32F1 can be hard for a probe to attach to.
    loop {
        cortex_m::asm::nop();
    }
}
