//! What the two programs share: starting the board.
#![no_std]

use panic_halt as _;
use stm32f1xx_hal::gpio::gpiob;
use stm32f1xx_hal::pac;
use stm32f1xx_hal::prelude::*;
use stm32f1xx_hal::rcc::{Config, Rcc};
use stm32f1xx_hal::timer::{SysDelay, Timer};

const CRYSTAL_HZ: u32 = 8_000_000;

pub struct Board {
    pub pins: gpiob::Parts,
    /// Uses SysTick, because the HAL's other timers treat the argument of `delay_ns` as
    /// microseconds.
    pub delay: SysDelay,
    pub spi2: pac::SPI2,
    pub rcc: Rcc,
}

impl Board {
    /// Starts the clocks at 72 MHz. Call it once.
    pub fn take() -> Self {
        let core = cortex_m::Peripherals::take().unwrap();
        let pac = pac::Peripherals::take().unwrap();
        let config = Config::hse(CRYSTAL_HZ.Hz()).sysclk(72.MHz());
        let mut flash = pac.FLASH.constrain();
        let mut rcc = pac.RCC.freeze(config, &mut flash.acr);
        Self {
            pins: pac.GPIOB.split(&mut rcc),
            delay: Timer::syst(core.SYST, &rcc.clocks).delay(),
            spi2: pac.SPI2,
            rcc,
        }
    }
}
