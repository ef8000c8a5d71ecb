//! The example's screen, at u8g2's pace.
#![no_std]
#![no_main]

#[avr_device::entry]
fn main() -> ! {
    let mut lcd = frame_uno::banded_like_u8g2();
    let _ = lcd.init();
    frame_uno::time(|| lcd.draw(|band| uno::screen::draw(band, 75)))
}
