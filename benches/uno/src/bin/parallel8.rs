//! A full frame on 8 bits.
#![no_std]
#![no_main]

use frame_uno::Pin;
use st7920_lcd::Timing;
use st7920_lcd::bus::Parallel8;
use uno::board::Delay;

#[avr_device::entry]
fn main() -> ! {
    let data = (
        Pin::<0>::take(),
        Pin::<1>::take(),
        Pin::<2>::take(),
        Pin::<3>::take(),
        Pin::<4>::take(),
        Pin::<5>::take(),
        Pin::<6>::take(),
        Pin::<7>::take(),
    );
    let bus = Parallel8::new(Pin::<10>::take(), Pin::<13>::take(), data, Delay);
    frame_uno::time_frame(bus, Timing::DATASHEET)
}
