//! A full-screen picture from program memory, at u8g2's pace.
#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use st7920_lcd::{Canvas, Ink};

#[avr_device::entry]
fn main() -> ! {
    let mut lcd = frame_uno::banded_like_u8g2();
    let _ = lcd.init();
    frame_uno::time(|| {
        lcd.draw(|band| {
            band.draw_image(Point::zero(), &uno::LOGO, Ink::OnOverOff);
            Ok(())
        })
    })
}
