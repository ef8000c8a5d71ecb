//! A number, big digits, a dial and a chart, at u8g2's pace.
#![no_std]
#![no_main]

#[avr_device::entry]
fn main() -> ! {
    let mut lcd = frame_uno::banded_like_u8g2();
    let _ = lcd.init();
    frame_uno::time(|| {
        lcd.draw(|band| {
            frame_uno::scenes::instrument(band, &uno::SMALL, &uno::BIG);
            Ok(())
        })
    })
}
