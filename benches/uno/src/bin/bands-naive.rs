//! Like `bands`, but the drawing code does not skip what lies outside the current band.
#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use st7920_lcd::Banded;

#[avr_device::entry]
fn main() -> ! {
    let (bus, timing) = frame_uno::setup();
    let mut lcd = Banded::new(bus).with_timing(timing);
    let _ = lcd.init();
    frame_uno::time(|| lcd.draw(|band| uno::screen::draw(band, band.bounding_box(), 75)))
}
