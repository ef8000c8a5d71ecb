//! Drawing pixels and areas on `St7920`, against a plain model of the screen.

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::St7920;
use st7920_lcd::sim::Simulator;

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
                    rig.act(Action::random(
                        ActionGroup::Graphics,
                        &mut rng,
                        rig.lcd.size(),
                    ))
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

/// Guards against a fault known from u8g2 and Klipper: a partial update that lands elsewhere.
#[test]
fn areas_that_end_at_or_beside_a_word_boundary_land_in_their_place() {
    let mut rig = Rig::new(Wiring::Parallel8).with_content().started();
    let edges = || (0..=128).filter(|x| matches!(x % 16, 0 | 1 | 15));
    for (left, right) in edges().flat_map(|left| {
        edges()
            .filter(move |&right| right > left)
            .map(move |right| (left, right))
    }) {
        for (y, rows) in [(0, 1), (31, 2), (63, 1)] {
            rig.act(Action::Invert(area(left, y, (right - left) as u32, rows)));
        }
        rig.show();
    }
}

/// Guards against a fault known from the `st7920` crate: a panic when drawing off the screen or
/// flipped.
#[test]
fn drawing_at_extreme_places_is_clipped_in_every_rotation() {
    let places = [i32::MIN, i32::MIN + 1, -1, 5, 255, i32::MAX];
    let lengths = [0, 3, i32::MAX as u32, 1 << 31 | 9, u32::MAX];
    for (panel, rotation) in [PANELS[0], PANELS[5]]
        .into_iter()
        .flat_map(|panel| ROTATIONS.map(|rotation| (panel, rotation)))
    {
        let mut rig = Rig::on(Simulator::parallel(), Wiring::Parallel8, panel, rotation);
        for (x, y) in places.into_iter().flat_map(|x| places.map(|y| (x, y))) {
            rig.act(Action::Pixels(vec![Pixel(Point::new(x, y), On)]));
            assert_eq!(
                rig.lcd.pixel(Point::new(x, y)).is_some(),
                rig.lcd.bounding_box().contains(Point::new(x, y))
            );
            for (width, height) in lengths
                .into_iter()
                .zip(lengths.into_iter().rev())
                .chain([(u32::MAX, u32::MAX)])
            {
                let area = area(x, y, width, height);
                rig.act(Action::Fill(area, (width % 2 == 0).into()));
                rig.act(Action::Invert(area));
                rig.act(Action::Colors(area, vec![Off, On, On, Off]));
                rig.act(Action::Packed(area.top_left, width, vec![0xA5; 5]));
            }
            rig.show();
        }
        rig.act(Action::ScrollDown(u32::MAX));
        rig.show();
    }
}

/// Guards against a fault known from the `st7920` crate: clearing a region clears too much.
#[test]
fn clearing_an_area_clears_no_pixel_outside_it() {
    for region in [
        area(7, 7, 1, 1),
        area(8, 0, 8, 1),
        area(120, 63, 8, 1),
        area(0, 0, 128, 64),
    ] {
        let mut rig = Rig::new(Wiring::SERIAL);
        rig.act(Action::Clear(On));
        rig.act(Action::Fill(region, Off));
        rig.show();
        assert_eq!(
            lit_pixels(&rig.sim).len() as u32,
            128 * 64 - region.size.width * region.size.height
        );
    }
}
