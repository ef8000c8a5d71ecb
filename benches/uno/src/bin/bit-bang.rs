//! A full frame on bit-banged pins.
#![no_std]
#![no_main]

use frame_uno::Pin;
use st7920_lcd::Timing;
use st7920_lcd::bus::BitBang;
use uno::board::Delay;

#[avr_device::entry]
fn main() -> ! {
    let bus = BitBang::new(
        Pin::<13>::take(),
        Pin::<11>::take(),
        Pin::<10>::take(),
        Delay,
    );
    frame_uno::time_frame(bus, Timing::DATASHEET)
}
