//! The negative control for the search for `core::fmt`. It is never run.
#![no_std]
#![no_main]

use core::fmt::Write;

#[avr_device::entry]
fn main() -> ! {
    let mut lcd = frame_uno::banded_like_u8g2();
    frame_uno::time(|| lcd.write_row(0, |row| write!(row, "{}", frame_uno::setup_number())))
}
