//! `Canvas` on both drivers, against the reference canvas.

use std::cell::RefCell;
use std::collections::BTreeSet;

use embedded_graphics::image::GetPixel;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::{Banded, Bitmap, Canvas, Ink, Panel, Rotation};

use crate::support::*;

/// Noise, and over it each ink with each layout and with text.
fn scene(rng: &mut Rng, screen: Size) -> Vec<Action> {
    let noise = |rng: &mut Rng| Vec::from_iter((0..1_100).map(|_| rng.u8(..)));
    let whole = area(0, 0, screen.width, screen.height);
    let mut actions = vec![Action::Image(whole, LAYOUTS[0], noise(rng), Ink::OnOverOff)];
    let point = |rng: &mut Rng| {
        Point::new(
            rng.i32(-12..screen.width as i32),
            rng.i32(-12..screen.height as i32),
        )
    };
    for ink in INKS {
        for layout in LAYOUTS {
            let at = point(rng);
            actions.push(Action::Image(
                area(at.x, at.y, rng.u32(1..40), rng.u32(1..40)),
                layout,
                noise(rng),
                ink,
            ));
        }
        actions.push(Action::Text(
            point(rng) + Point::new(0, 12),
            ink,
            vec!["jfW/é".into()],
        ));
    }
    actions.extend(
        (0..4)
            .map(|_| Action::random(ActionGroup::Graphics, rng, screen))
            .filter(|action| !matches!(action, Action::Clear(_))),
    );
    actions
}

#[test]
fn every_ink_layout_rotation_mirror_and_panel_is_exact_on_both_drivers() {
    let mut rng = Rng::with_seed(33);
    let wiring = Wiring::Parallel8;
    for (panel, rotation) in PANELS
        .into_iter()
        .flat_map(|panel| ROTATIONS.map(|r| (panel, r)))
    {
        for mirror in MIRRORS {
            let mut rig = Rig::on(wiring.simulator(), wiring, panel, rotation).mirrored(mirror);
            assert_eq!(rig.lcd.rotation(), rotation);
            let actions = scene(&mut rng, rig.lcd.size());
            // Each step is compared, so that a later one cannot hide its fault.
            for action in &actions {
                action.draw(&mut rig.lcd);
                action.paint(&mut rig.model);
                let is_exact = |at: Point| {
                    rig.lcd.pixel(at) == Some(rig.model.pixels[at.y as usize][at.x as usize].into())
                };
                assert!(
                    rig.lcd.bounding_box().points().all(is_exact),
                    "{panel:?} {rotation:?} {mirror:?} {action:?}"
                );
            }
            rig.show();

            let sim = wiring.simulator().with_panel(panel);
            let mut banded = Banded::new(wiring.bus(&sim))
                .with_band_bytes::<96>()
                .with_panel(panel)
                .with_rotation(rotation)
                .with_mirror(mirror);
            banded
                .draw(|band| Ok(actions.iter().map(|action| action.draw(band)).count()))
                .unwrap();
            sim.glass().assert_matches(&rig.model.glass());
        }
    }
}

#[test]
fn a_band_reads_each_byte_that_it_shows_once_and_no_other() {
    let size = Size::new(150, 150);
    let corner = Point::new(-5, -3);
    for (layout, rotation) in LAYOUTS
        .into_iter()
        .flat_map(|layout| ROTATIONS.map(|r| (layout, r)))
    {
        let asked = RefCell::new(Vec::new());
        let bitmap = Bitmap::from_fn(layout, size, |index| {
            asked.borrow_mut().push(index);
            0x5A
        });
        let sim = Wiring::Parallel8.simulator();
        let mut lcd = Banded::new(sim.parallel8_bus()).with_rotation(rotation);
        let scene = |band: &mut st7920_lcd::Band<'_>| {
            let inside = band.area().points().map(|point| point - corner);
            let shown = BTreeSet::from_iter(
                inside.map(|at| bit_of(layout, size, at.x as u64, at.y as u64).0),
            );
            band.draw_image(corner, &bitmap, Ink::Xor);
            let mut asked = asked.take();
            asked.sort();
            assert_eq!(asked, Vec::from_iter(shown), "{layout:?} at {rotation:?}");
            Ok(())
        };
        lcd.draw(scene).unwrap();
    }
}

#[test]
fn extreme_places_and_sizes_are_clipped() {
    let places = [
        i32::MIN,
        i32::MIN + 1,
        -70_000,
        -9,
        0,
        127,
        70_000,
        i32::MAX,
    ];
    let mut rng = Rng::with_seed(1);
    for rotation in [Rotation::Deg0, Rotation::Deg90] {
        let mut rig = Rig::on(
            Wiring::Parallel8.simulator(),
            Wiring::Parallel8,
            Panel::Size128x64,
            rotation,
        );
        for (x, y) in places.into_iter().flat_map(|x| places.map(|y| (x, y))) {
            for layout in LAYOUTS {
                let [width, height] =
                    [(); 2].map(|()| rng.choice([0, 20, 70_020, 1 << 31, u32::MAX]).unwrap());
                rig.act(Action::Image(
                    area(x, y, width, height),
                    layout,
                    vec![0xA7; 90],
                    Ink::Xor,
                ));
            }
            if x.unsigned_abs().max(y.unsigned_abs()) > 1_000 {
                rig.lcd
                    .draw_text(Point::new(x, y), &ITALIC, Ink::OffOverOn, "jfjf");
            }
        }
        rig.show();
    }
}

#[test]
fn a_long_text_scrolls_in_from_far_left() {
    let mut rig = Rig::new(Wiring::Parallel8);
    let text = "W".repeat(5_000) + "Afj";
    let at = Point::new(60 - ITALIC.width(&text) as i32, 30);
    assert!(at.x < -40_000);
    rig.lcd.draw_text(at, &ITALIC, Ink::On, &text);
    rig.model.draw_italic(
        Point::new(60 - ITALIC.width("WWWWWAfj") as i32, 30),
        Ink::On,
        "WWWWWAfj",
    );
    rig.show();
}

#[test]
fn whole_rows_are_copied_as_they_would_be_drawn() {
    let mut rng = Rng::with_seed(5);
    for panel in PANELS {
        let mut rig = Rig::on(
            Wiring::Parallel8.simulator(),
            Wiring::Parallel8,
            panel,
            Rotation::Deg0,
        )
        .started();
        let width = panel.size().width;
        for rows in [3, 40, 70] {
            rig.act(Action::ScrollUp(5));
            let bytes = (0..rows * width.div_ceil(8)).map(|_| rng.u8(..));
            rig.act(Action::Packed(Point::zero(), width, bytes.collect()));
            rig.show();
        }
    }
}
