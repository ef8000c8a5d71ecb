//! Six lines of 21 characters, at u8g2's pace.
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
            for line in 1..7 {
                let text = core::hint::black_box("The quick brown fox 1");
                band.draw_text(Point::new(1, 10 * line), &uno::SMALL, Ink::On, text);
            }
            Ok(())
        })
    })
}
