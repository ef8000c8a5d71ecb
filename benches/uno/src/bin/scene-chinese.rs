//! Like `scenes`, for the scene in a font of 500 Chinese characters.
#![no_std]
#![no_main]

use st7920_lcd::Rotation;

#[avr_device::entry]
fn main() -> ! {
    frame_uno::time_drawing(Rotation::Deg0, &|band| {
        frame_uno::scenes::chinese(band, &frame_uno::CHINESE)
    })
}
