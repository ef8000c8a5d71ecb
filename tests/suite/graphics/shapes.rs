//! Lines, circles, rounded rectangles and triangles, against embedded-graphics.

use std::collections::BTreeSet;

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::{Banded, Ink, Panel, St7920};

use crate::support::*;

/// Draws with `Xor`, so that a pixel that is drawn twice is missed.
fn drawn(shape: Shape, panel: Panel) -> BTreeSet<(i32, i32)> {
    let mut lcd = St7920::new(()).with_panel(panel);
    shape.draw(&mut lcd, Ink::Xor);
    lit(&lcd)
}

#[track_caller]
fn assert_exact(shape: Shape, panel: Panel) {
    let screen = area(0, 0, panel.size().width, panel.size().height);
    let mut expected = shape.pixels();
    expected.retain(|&point| screen.contains(point.into()));
    assert_eq!(drawn(shape, panel), expected, "{shape:?}");
}

#[test]
fn random_shapes_have_the_pixels_of_embedded_graphics_each_once() {
    for seed in seeds(3_000) {
        let mut rng = Rng::with_seed(seed);
        let panel = rng.choice(PANELS).unwrap();
        assert_exact(Shape::random(&mut rng, panel.size()), panel);
    }
}

#[test]
fn every_small_round_shape_is_exact() {
    for radius in 0..40 {
        assert_exact(Shape::Circle(Point::new(60, 30), radius), PANELS[0]);
        assert_exact(Shape::Disc(Point::new(60, 30), radius), PANELS[0]);
    }
    for size in area(0, 0, 12, 12).points() {
        let area = area(3, 3, size.x as u32, size.y as u32);
        for radius in 0..6 {
            assert_exact(Shape::RoundedFrame(area, radius), PANELS[0]);
            assert_exact(Shape::RoundedBox(area, radius), PANELS[0]);
        }
    }
}

#[test]
fn bands_show_the_same_shapes_in_every_rotation() {
    let mut rng = Rng::with_seed(2);
    for rotation in ROTATIONS.into_iter().cycle().take(48) {
        let panel = rng.choice(PANELS).unwrap();
        let sim = Wiring::Parallel8
            .simulator()
            .with_panel(panel)
            .without_log();
        let mut lcd = Banded::new(sim.parallel8_bus())
            .with_panel(panel)
            .with_rotation(rotation);
        let mut model = Model::new(panel, rotation);
        let actions =
            [(); 20].map(|()| Action::Shape(Shape::random(&mut rng, lcd.size()), Ink::Xor));
        actions.iter().for_each(|action| action.paint(&mut model));
        lcd.draw(|band| Ok(actions.iter().map(|action| action.draw(band)).count()))
            .unwrap();
        sim.glass().assert_matches(&model.glass());
    }
}

/// Returns the pixels of a line that fall on a screen of 128x64, by rounding its equation. A tie
/// goes toward `from`. embedded-graphics overflows on long lines.
fn rounded_line(from: Point, to: Point) -> BTreeSet<(i32, i32)> {
    let [x0, y0, x1, y1] = [from.x, from.y, to.x, to.y].map(i128::from);
    let across = |[u0, v0, u1, v1]: [i128; 4], u: i128| {
        let length = (u1 - u0).abs().max(1);
        let offset = (2 * (u - u0).abs() * (v1 - v0).abs() + length - 1) / (2 * length);
        (u0.min(u1)..=u0.max(u1))
            .contains(&u)
            .then_some(v0 + offset * (v1 - v0).signum())
    };
    let is_on_line = |at: &Point| match (y1 - y0).abs() > (x1 - x0).abs() {
        true => across([y0, x0, y1, x1], at.y.into()) == Some(at.x.into()),
        false => across([x0, y0, x1, y1], at.x.into()) == Some(at.y.into()),
    };
    area(0, 0, 128, 64)
        .points()
        .filter(is_on_line)
        .map(|at| (at.x, at.y))
        .collect()
}

#[test]
fn a_line_to_a_far_point_shows_its_visible_part() {
    let mut rng = Rng::with_seed(3);
    let mut visible = 0;
    for round in 0..400 {
        let middle = Point::new(rng.i32(0..128), rng.i32(0..64));
        let mut far = || rng.i32(..) >> (round % 28);
        let reach = Point::new(far(), far());
        let end = |sign: i32| {
            let moved = |from: i32, by: i32| from.saturating_add(by.saturating_mul(sign));
            Point::new(moved(middle.x, reach.x), moved(middle.y, reach.y))
        };
        let from = end(1);
        let to = end(-(round % 2));
        let expected = rounded_line(from, to);
        visible += usize::from(!expected.is_empty());
        assert_eq!(
            drawn(Shape::Line(from, to), PANELS[0]),
            expected,
            "{from} {to}"
        );
        if round % 28 > 22 {
            assert_exact(Shape::Line(from, to), PANELS[0]); // which holds the reference to its model
        }
    }
    assert!(visible > 390);
}

#[test]
fn huge_shapes_are_clipped() {
    let [low, high] = [i32::MIN, i32::MAX];
    let count = |shape| drawn(shape, PANELS[0]).len();
    let corners = |corners: [(i32, i32); 3]| Shape::Triangle(corners.map(Point::from));
    assert_eq!(count(corners([(low, -9), (high, -9), (0, high)])), 128 * 64);
    assert_eq!(
        count(corners([(low, low), (high, high), (low, high)])),
        64 * 65 / 2
    );
    assert_eq!(count(corners([(low, 0), (low, 63), (-1, 30)])), 0);
    assert_eq!(count(Shape::Disc(Point::zero(), u32::MAX)), 128 * 64);
    assert_eq!(count(Shape::Circle(Point::new(64, 30_000), 29_990)), 128);
    assert_eq!(
        count(Shape::RoundedBox(
            area(low, low, u32::MAX, u32::MAX),
            u32::MAX
        )),
        128 * 64
    );
    assert_eq!(
        count(Shape::RoundedFrame(area(low, 5, u32::MAX, u32::MAX), 9)),
        128
    );
    for center in [low, high].map(Point::new_equal) {
        assert_eq!(count(Shape::Disc(center, 1_000)), 0);
    }
}
