//! Graphics, against the plain canvas and against places worked out by hand.

use embedded_graphics::image::{GetPixel, Image, ImageRaw};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::sim::Glass;
use st7920_lcd::{
    Banded, Bitmap, BitmapLayout, Canvas, Controller, Ink, Mirror, Panel, Rotation, St7920,
    TestPattern, mode,
};

use crate::support::*;

#[test]
fn random_drawing_on_every_bus_panel_and_rotation() {
    let mut rng = Rng::with_seed(2);
    for wiring in Wiring::ALL {
        for (panel, rotation) in PANELS
            .into_iter()
            .flat_map(|panel| ROTATIONS.map(|rotation| (panel, rotation)))
        {
            let mut rig = Rig::on(
                wiring.simulator().with_seed(rng.u64(..)),
                wiring,
                panel,
                rotation,
            )
            .mirrored(rng.choice(MIRRORS).unwrap());
            for _ in 0..3 {
                (0..4).for_each(|_| {
                    rig.act(Action::random(Menu::Graphics, &mut rng, rig.lcd.size()))
                });
                rig.show();
            }
            for point in rig.lcd.bounding_box().points() {
                assert_eq!(
                    rig.lcd.pixel(point),
                    Some(rig.model.pixels[point.y as usize][point.x as usize].into())
                );
            }
        }
    }
}

#[test]
#[should_panic(expected = "left == right")]
fn the_comparison_notices_one_wrong_pixel() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.model.pixels[63][127] = true;
    rig.show();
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

#[test]
fn scrolling_is_exact_in_every_view_and_brings_nothing_in_from_beyond_the_glass() {
    let mut rng = Rng::with_seed(6);
    for panel in [Panel::Size202x32, Panel::Size122x32] {
        for rotation in ROTATIONS {
            for mirror in MIRRORS {
                let sim = Wiring::Parallel8.simulator();
                let mut rig = Rig::on(sim, Wiring::Parallel8, panel, rotation).mirrored(mirror);
                rig.act(Action::Clear(On));
                for menu in [Menu::Scrolling, Menu::Scrolling, Menu::Graphics].repeat(6) {
                    rig.act(Action::random(menu, &mut rng, rig.lcd.size()));
                    rig.show();
                }
            }
        }
    }
}

#[test]
fn bitmaps_have_their_first_pixel_in_bit_0() {
    for (layout, size, bytes, lit) in [
        (BitmapLayout::Xbm, (8, 1), &[0x01][..], &[(0, 0)][..]),
        (
            BitmapLayout::Xbm,
            (9, 2),
            &[0x80, 0xFE, 0x00, 0x01],
            &[(7, 0), (8, 1)],
        ),
        (
            BitmapLayout::Pages,
            (2, 9),
            &[0x01, 0x80, 0xFE, 0x01],
            &[(0, 0), (1, 7), (1, 8)],
        ),
        (
            BitmapLayout::Pages,
            (u32::MAX, u32::MAX),
            &[0x02],
            &[(0, 1)],
        ),
        (BitmapLayout::Xbm, (0, 8), &[0xFF], &[]),
    ] {
        let mut rig = Rig::new(Wiring::Parallel8);
        for corner in [
            Point::new(i32::MIN, i32::MIN),
            Point::new(i32::MAX, 0),
            Point::zero(),
        ] {
            rig.lcd.draw_image(
                corner,
                &Bitmap::new(layout, size.into(), bytes),
                Ink::OnOverOff,
            );
        }
        rig.lcd.flush().unwrap();
        assert_eq!(lit_pixels(&rig.sim), lit, "{layout:?} {size:?}");
    }
}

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
fn one_pixel_is_four_bytes() {
    for wiring in Wiring::ALL {
        let mut rig = Rig::new(wiring).started();
        rig.toggle(0, 0);
        assert_eq!(rig.show().len(), 5, "with the change of set");
        // This pixel is in the word that the address counter already points to.
        rig.toggle(16, 0);
        assert_eq!(
            rig.show(),
            [instructions(&[0x80, 0x81]), data(&[0x80, 0x00])].concat()
        );
        rig.toggle(127, 63);
        assert_eq!(
            rig.show(),
            [instructions(&[0x9F, 0x8F]), data(&[0x00, 0x01])].concat()
        );
    }
}

#[test]
fn drawing_what_is_there_already_dirties_nothing() {
    let mut rng = Rng::with_seed(3);
    let mut rig = Rig::new(Wiring::Parallel8).started();
    for _ in 0..100 {
        let action = Action::random(Menu::Graphics, &mut rng, rig.lcd.size());
        // These toggle pixels, or may draw one twice: the glyphs of the italic font overlap.
        if !matches!(
            action,
            Action::Invert(_)
                | Action::Image(.., st7920_lcd::Ink::Xor)
                | Action::Pixels(_)
                | Action::Text(..)
        ) {
            rig.act(action.clone());
            rig.show();
            rig.act(action);
            assert_eq!(rig.show(), []);
        }
    }
}

#[test]
fn a_packed_image_is_laid_out_as_image_raw_is() {
    let mut rng = Rng::with_seed(4);
    for (x, y, width) in [
        (0, 0, 128_u32),
        (16, 3, 50),
        (-8, -3, 64),
        (-3, 30, 13),
        (120, 60, 33),
    ] {
        let bytes: Vec<u8> = (0..width.div_ceil(8) * 64).map(|_| rng.u8(..)).collect();
        let mut expected = Glass::blank(Panel::Size128x64);
        Image::new(
            &ImageRaw::<BinaryColor>::new(&bytes, width),
            Point::new(x, y),
        )
        .draw(&mut expected)
        .unwrap();

        let mut rig = Rig::new(Wiring::Parallel8);
        rig.act(Action::Packed(Point::new(x, y), width, bytes));
        rig.show();
        assert_eq!(rig.sim.glass(), expected);
    }
}

#[test]
fn endless_colours_fill_any_area_and_end() {
    for area in [
        area(-5, -5, 200, 200),
        area(i32::MIN, i32::MIN, u32::MAX, u32::MAX),
    ] {
        let mut lcd = St7920::new(());
        lcd.fill_contiguous(&area, std::iter::from_fn(|| Some(On)))
            .unwrap();
        assert!(
            lcd.bounding_box()
                .points()
                .all(|point| lcd.pixel(point) == Some(On))
        );
    }
}

#[test]
fn a_window_far_inside_a_large_image_is_right() {
    let colors = (0..100_000 * 200)
        .map(|index: u32| BinaryColor::from(index % 7 == 0))
        .collect();
    let mut rig = Rig::new(Wiring::Parallel8);
    rig.act(Action::Colors(area(-70_000, -100, 100_000, 200), colors));
    rig.show();
}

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
