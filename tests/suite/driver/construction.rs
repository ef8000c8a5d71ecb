//! The size of a driver, and building one in a `static`.

use embedded_graphics::prelude::*;
use st7920_lcd::{Controller, Panel, Rotation, St7920, mode};

#[test]
fn the_driver_fits_its_ram_budget() {
    assert!(size_of::<St7920<()>>() <= 1_540);
    assert!(size_of::<St7920<(), mode::Shadow>>() - size_of::<St7920<()>>() <= 1_420);
    assert!(size_of::<Controller<()>>() <= 72);
}

#[test]
fn a_driver_can_be_built_at_compile_time() {
    static LCD: St7920<()> = St7920::new(())
        .with_panel(Panel::Size192x32)
        .with_rotation(Rotation::Deg90);
    assert_eq!((LCD.size(), LCD.text_grid()), (Size::new(32, 192), (24, 2)));

    static SHADOW: St7920<(), mode::Shadow> = St7920::in_mode(());
    static FLIP: St7920<(), mode::PageFlip> = St7920::in_mode(());
    static BOTH: St7920<(), mode::PageFlip<mode::Shadow>> = St7920::in_mode(());
    assert_eq!(
        [SHADOW.size(), FLIP.size(), BOTH.size()],
        [Size::new(128, 64); 3]
    );
}
