//! The module check, over the 3-wire serial bus. See `docs/check.md`.
#![no_std]
#![no_main]

use embedded_hal::spi::MODE_0;
use pico::Board;
use rp2040_hal::Spi;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::{FunctionSpi, PinState};
use st7920_lcd::bus::Serial;

/// At this clock a byte takes 16 us, as the ladder's last rung needs. If even screen 1 is garbled, lower it.
const SPI_HZ: u32 = 1_500_000;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let (pins, clock) = (board.pins, board.peripheral_clock);
    let sclk = pins.gpio18.into_function::<FunctionSpi>();
    let sid = pins.gpio19.into_function::<FunctionSpi>();
    let spi = Spi::<_, _, _, 8>::new(board.spi0, (sid, sclk));
    let mut spi = spi.init(&mut board.resets, clock, SPI_HZ.Hz(), MODE_0);
    let real_hz = spi.set_baudrate(clock, SPI_HZ.Hz()).to_Hz();
    let cs = pins.gpio17.into_push_pull_output();
    let _rst = pins.gpio20.into_push_pull_output_in_state(PinState::High);

    module_check::run(&mut Serial::new(spi, cs, board.timer, real_hz), |_| {}).unwrap();
    loop {
        cortex_m::asm::wfi();
    }
}
