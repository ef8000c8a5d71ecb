//! The example's screen, drawn and sent band by band.
#![no_std]
#![no_main]

use st7920_lcd::Banded;

#[avr_device::entry]
fn main() -> ! {
    let (bus, timing) = frame_uno::setup();
    let mut lcd = Banded::new(bus).with_timing(timing);
    let _ = lcd.init();
    frame_uno::time(|| lcd.draw(|band| uno::screen::draw(band, 75)))
}
