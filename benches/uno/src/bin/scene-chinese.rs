//! Like `scenes`, for the scene in a font of 500 Chinese characters.
#![no_std]
#![no_main]

use st7920_lcd::{Font, Rotation};

#[avr_device::entry]
fn main() -> ! {
    let font = Font::from_fn(uno::in_flash!(*include_bytes!(concat!(
        env!("OUT_DIR"),
        "/chinese.bin"
    ))));
    frame_uno::time_drawing(Rotation::Deg0, &|band| {
        frame_uno::scenes::chinese(band, &font)
    })
}
