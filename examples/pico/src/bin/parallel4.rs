//! A progress bar over the 4-bit bus, flushed a byte at a time by a loop that also steps a motor.
#![no_std]
#![no_main]

use embedded_hal::digital::StatefulOutputPin;
use pico::{Board, screens};
use st7920_lcd::St7920;
use st7920_lcd::bus::Parallel4;

const HALF_STEP_US: u32 = 1_000;
const HALF_STEPS: u32 = 400;

#[rp2040_hal::entry]
fn main() -> ! {
    let Board { pins, timer, .. } = Board::take();
    let rs = pins.gpio10.into_push_pull_output();
    let e = pins.gpio11.into_push_pull_output();
    // Each pin has a type of its own, so they go in a tuple.
    let data = (
        pins.gpio6.into_push_pull_output(),
        pins.gpio7.into_push_pull_output(),
        pins.gpio8.into_push_pull_output(),
        pins.gpio9.into_push_pull_output(),
    );
    let mut step = pins.gpio15.into_push_pull_output();

    // No `init`: it would block. The polled flush starts the chip up by itself.
    let mut lcd = St7920::new(Parallel4::new(rs, e, data, timer)).with_shadow();
    let now_us = || timer.get_counter_low();
    let mut moved = 0;
    let mut last_move = now_us();
    let mut drawn = None;

    loop {
        if moved < HALF_STEPS && now_us().wrapping_sub(last_move) >= HALF_STEP_US {
            let Ok(()) = step.toggle();
            moved += 1;
            last_move = last_move.wrapping_add(HALF_STEP_US);
        }

        let percent = moved * 100 / HALF_STEPS;
        match lcd.poll_flush(now_us) {
            Ok(()) if drawn != Some(percent) => {
                let Ok(()) = screens::progress(&mut lcd, percent);
                drawn = Some(percent);
            }
            Ok(()) | Err(nb::Error::WouldBlock) => {}
            Err(nb::Error::Other(error)) => panic!("{error}"),
        }
    }
}
