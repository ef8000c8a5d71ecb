//! Shows the scene that the emulator selects, and times its drawing.
#![no_std]
#![no_main]

use frame_uno::scenes::{Assets, Scene};

#[avr_device::entry]
fn main() -> ! {
    let scene = Scene::ALL[usize::from(frame_uno::setup_number())];
    let assets = Assets {
        small: uno::SMALL,
        big: uno::BIG,
        wide: uno::LOGO,
        tall: frame_uno::TALL,
    };
    frame_uno::time_drawing(scene.rotation(), &|band| scene.draw(band, &assets))
}
