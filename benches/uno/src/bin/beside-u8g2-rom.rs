//! Like `beside-u8g2`, but with the captions in the chip's own font.
#![no_std]
#![no_main]

use st7920_lcd::charset::Charset;
use st7920_lcd::encode;

#[avr_device::entry]
fn main() -> ! {
    let mut lcd = frame_uno::banded_like_u8g2();
    let _ = lcd.init();
    frame_uno::time(|| {
        lcd.print_row_codes(0, encode!(Charset::NONE, " Water tank\n Filling"))?;
        lcd.draw(|band| uno::screen::draw_bar(band, 75))
    })
}
