//! Like `beside-u8g2`, but only the bar changes.
#![no_std]
#![no_main]

use uno::screen;

#[avr_device::entry]
fn main() -> ! {
    let mut lcd = frame_uno::banded_like_u8g2();
    let _ = lcd.draw(|band| screen::draw(band, 50));
    frame_uno::time(|| lcd.draw_area(&screen::BAR, |band| screen::draw(band, 75)))
}
