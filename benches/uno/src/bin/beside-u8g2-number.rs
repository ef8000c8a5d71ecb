//! Like `beside-u8g2`, with a right-aligned number in a box.
#![no_std]
#![no_main]

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use st7920_lcd::{Align, Canvas, Ink, text_fn};
use uno::screen;

const FIELD: Rectangle = Rectangle::new(Point::new(76, 20), Size::new(40, 10));

#[avr_device::entry]
fn main() -> ! {
    let mut lcd = frame_uno::banded_like_u8g2();
    let _ = lcd.init();
    let percent = core::hint::black_box(75_u16);
    frame_uno::time(|| {
        lcd.draw(|band| {
            let text = text_fn(|out| ufmt::uwrite!(out, "{}%", percent));
            band.draw_text_in(&FIELD, &uno::SMALL, Ink::On, Align::Right, text);
            screen::draw(band, 75)
        })
    })
}
