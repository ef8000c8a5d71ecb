//! Starts the board.

use panic_halt as _;
use rp2040_hal::clocks::init_clocks_and_plls;
use rp2040_hal::fugit::HertzU32;
use rp2040_hal::{Clock, Sio, Timer, Watchdog, gpio, pac};

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

const CRYSTAL_HZ: u32 = 12_000_000;

pub struct Board {
    pub pins: gpio::Pins,
    /// Both a delay and a microsecond clock.
    pub timer: Timer,
    pub spi0: pac::SPI0,
    pub resets: pac::RESETS,
    pub peripheral_clock: HertzU32,
}

impl Board {
    /// Starts the clocks at 125 MHz. Call it once.
    pub fn take() -> Self {
        Self::new(pac::Peripherals::take().unwrap())
    }

    /// Like `take`, for a framework that has already taken the peripherals.
    pub fn new(mut pac: pac::Peripherals) -> Self {
        let mut watchdog = Watchdog::new(pac.WATCHDOG);
        let clocks = init_clocks_and_plls(
            CRYSTAL_HZ,
            pac.XOSC,
            pac.CLOCKS,
            pac.PLL_SYS,
            pac.PLL_USB,
            &mut pac.RESETS,
            &mut watchdog,
        )
        .unwrap();
        let sio = Sio::new(pac.SIO);
        Self {
            pins: gpio::Pins::new(
                pac.IO_BANK0,
                pac.PADS_BANK0,
                sio.gpio_bank0,
                &mut pac.RESETS,
            ),
            timer: Timer::new(pac.TIMER, &mut pac.RESETS, &clocks),
            spi0: pac.SPI0,
            resets: pac.RESETS,
            peripheral_clock: clocks.peripheral_clock.freq(),
        }
    }
}
