//! The module check, over the 3-wire serial bus. See `docs/check.md`.
#![no_std]
#![no_main]

use embedded_hal::spi::MODE_0;
use module_check::SAFE_HZ;
use pico::Board;
use rp2040_hal::Spi;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::{FunctionSpi, PinState};
use rp2040_hal::spi::Enabled;
use st7920_lcd::bus::Serial;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let pins = board.pins;
    let clock = board.peripheral_clock;
    let sclk = pins.gpio18.into_function::<FunctionSpi>();
    let sid = pins.gpio19.into_function::<FunctionSpi>();
    let spi = Spi::<_, _, _, 8>::new(board.spi0, (sid, sclk));
    let spi = spi.init(&mut board.resets, clock, SAFE_HZ.Hz(), MODE_0);
    let cs = pins.gpio17.into_push_pull_output();
    let _rst = pins.gpio20.into_push_pull_output_in_state(PinState::High);

    let set_spi_hz = |bus: Serial<Spi<Enabled, _, _>, _, _>, hz: u32| {
        let (mut spi, cs, delay) = bus.release();
        let real_hz = spi.set_baudrate(clock, hz.Hz()).to_Hz();
        Serial::new(spi, cs, delay, real_hz)
    };
    module_check::run_on_spi(
        Serial::new(spi, cs, board.timer, SAFE_HZ),
        set_spi_hz,
        |_| {},
    )
    .unwrap();
    loop {
        cortex_m::asm::wfi();
    }
}
