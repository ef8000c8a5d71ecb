//! `TestPattern`.

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use st7920_lcd::{Panel, TestPattern};

use crate::support::*;

#[test]
fn the_test_pattern_has_its_landmarks_and_no_symmetry() {
    let mut pictures = Vec::new();
    for rotation in ROTATIONS {
        let mut rig = Rig::on(
            Wiring::SERIAL.simulator(),
            Wiring::SERIAL,
            Panel::Size128x64,
            rotation,
        );
        TestPattern::new().draw(&mut rig.lcd).unwrap();
        rig.lcd.flush().unwrap();
        assert!(!pictures.contains(&rig.sim.glass()));
        pictures.push(rig.sim.glass());
    }
    let at = |x, y| pictures[0].pixel(Point::new(x, y)).unwrap();
    assert_eq!(
        [at(0, 31), at(127, 32), at(13, 3), at(64, 31), at(48, 2)],
        [On; 5]
    );
    assert_eq!([at(1, 1), at(13, 19), at(48, 3)], [Off; 3]);
}
