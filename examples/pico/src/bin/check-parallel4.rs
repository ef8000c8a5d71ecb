//! The module check, over the 4-bit bus. See `docs/check.md`.
#![no_std]
#![no_main]

use pico::Board;
use st7920_lcd::bus::Parallel4;

#[rp2040_hal::entry]
fn main() -> ! {
    let Board { pins, timer, .. } = Board::take();
    let rs = pins.gpio10.into_push_pull_output();
    let e = pins.gpio11.into_push_pull_output();
    let data = (
        pins.gpio6.into_push_pull_output(),
        pins.gpio7.into_push_pull_output(),
        pins.gpio8.into_push_pull_output(),
        pins.gpio9.into_push_pull_output(),
    );

    module_check::run(&mut Parallel4::new(rs, e, data, timer), |_| {}).unwrap();
    loop {
        cortex_m::asm::wfi();
    }
}
