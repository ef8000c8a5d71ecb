//! Where rotation and mirroring put a pixel on the glass.

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use st7920_lcd::{Banded, Mirror, Panel, Rotation, St7920};

use crate::support::*;

#[test]
fn rotations_turn_clockwise() {
    for (rotation, size, lit) in [
        (Rotation::Deg0, (128, 64), (2, 1)),
        (Rotation::Deg90, (64, 128), (126, 2)),
        (Rotation::Deg180, (128, 64), (125, 62)),
        (Rotation::Deg270, (64, 128), (1, 61)),
    ] {
        let mut rig = Rig::on(
            Wiring::SERIAL.simulator(),
            Wiring::SERIAL,
            Panel::Size128x64,
            rotation,
        );
        rig.toggle(2, 1);
        rig.show();
        assert_eq!(
            (rig.lcd.size(), lit_pixels(&rig.sim)),
            (size.into(), vec![lit])
        );
    }
}

#[test]
fn the_picture_is_mirrored_and_then_turned_whichever_is_set_first() {
    // Pixel (2, 1), on glass whose last column is `right` and whose last row is 31.
    for (panel, right) in [(Panel::Size202x32, 201), (Panel::Size122x32, 121)] {
        for (rotation, places) in [
            (Rotation::Deg0, [(2, 1), (right - 2, 1), (2, 30)]),
            (Rotation::Deg90, [(right - 1, 2), (right - 1, 29), (1, 2)]),
            (Rotation::Deg180, [(right - 2, 30), (2, 30), (right - 2, 1)]),
            (Rotation::Deg270, [(1, 29), (1, 2), (right - 1, 29)]),
        ] {
            for (mirror, place) in MIRRORS.into_iter().zip(places) {
                let pixel = Pixel(Point::new(2, 1), On);
                let sim = Wiring::SERIAL.simulator().with_panel(panel);
                let mut lcd = St7920::new(sim.serial_bus(1_000_000)).with_panel(panel);
                lcd.set_mirror(Mirror::Vertical);
                lcd.set_rotation(Rotation::Deg90);
                lcd.set_mirror(mirror);
                lcd.set_rotation(rotation);
                let Ok(()) = pixel.draw(&mut lcd);
                lcd.flush().unwrap();
                assert_eq!(lit_pixels(&sim), [place], "{rotation:?} {mirror:?}");

                let sim = Wiring::SERIAL.simulator().with_panel(panel);
                let banded = Banded::new(sim.serial_bus(1_000_000)).with_panel(panel);
                let mut banded = banded.with_mirror(mirror).with_rotation(rotation);
                banded.draw(|band| pixel.draw(band)).unwrap();
                assert_eq!(lit_pixels(&sim), [place], "{rotation:?} {mirror:?}");
            }
        }
    }
}
