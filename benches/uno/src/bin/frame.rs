//! A full frame on SPI.
#![no_std]
#![no_main]

#[avr_device::entry]
fn main() -> ! {
    let (bus, timing) = frame_uno::setup();
    frame_uno::time_frame(bus, timing)
}
