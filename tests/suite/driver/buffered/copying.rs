//! Copying a frame from one driver into another.

use embedded_graphics::image::GetPixel;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::charset::Glyph;
use st7920_lcd::mode::Mode;
use st7920_lcd::{Canvas, Panel, Rotation, St7920, TestPattern, charset};

use crate::in_every_mode;
use crate::support::*;

fn rig_on(panel: Panel, rotation: Rotation) -> Rig {
    let wiring = Wiring::Parallel8;
    Rig::on(wiring.simulator(), wiring, panel, rotation)
}

#[test]
fn the_copy_shows_what_the_frame_would_however_either_has_scrolled() {
    fn run<M: Mode>(mut rig: Rig<M>, mut frame: Rig, rng: &mut Rng) {
        for round in 0..12 {
            let groups = [
                ActionGroup::Graphics,
                ActionGroup::Scrolling,
                ActionGroup::Graphics,
                ActionGroup::Text,
            ];
            for &group in &groups[..if round < 6 { 3 } else { 4 }] {
                rig.act(Action::random(group, rng, rig.lcd.size()));
                frame.act(Action::random(group, rng, frame.lcd.size()));
            }
            frame.show();
            for _ in 0..2 {
                rig.sim.take_log();
                rig.lcd.copy_from(&frame.lcd);
                rig.lcd.flush().unwrap();
                assert_eq!(rig.sim.glass(), frame.model.glass());
            }
            assert_eq!(traffic(&rig.sim), [], "the second copy changed nothing");
            rig.sim.assert_clean();
        }
    }
    let mut rng = Rng::with_seed(9);
    for (panel, rotation) in PANELS.into_iter().zip(ROTATIONS.repeat(2)) {
        in_every_mode!(rig_on(panel, Rotation::Deg0), |rig| run(
            rig,
            rig_on(panel, rotation),
            &mut rng
        ));
    }
}

#[test]
fn only_the_word_that_differs_is_sent_while_the_chip_is_scrolled() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    let mut frame = St7920::new(());
    frame.invert(&area(0, 0, 128, 3));
    rig.act(Action::Invert(area(0, 8, 128, 3)));
    rig.act(Action::ScrollUp(8));
    rig.show();
    frame.invert(&area(16, 20, 1, 1));
    rig.lcd.copy_from(&frame);
    rig.model.paint(area(16, 20, 1, 1), |_, _, _| true);
    let word = [instructions(&[0x36, 0x80 + 28, 0x81]), data(&[0x80, 0])].concat();
    assert!(word.ends_with(&rig.show()) && lit_pixels(&rig.sim).len() == 3 * 128 + 1);
}

#[test]
fn between_panels_the_corners_coincide_and_the_rest_is_blank() {
    for (from, to) in PANELS
        .into_iter()
        .flat_map(|from| PANELS.map(|to| (from, to)))
    {
        let mut frame = rig_on(from, Rotation::Deg0);
        let mut rig = rig_on(to, Rotation::Deg0);
        let Ok(()) = frame.lcd.clear(true.into());
        let Ok(()) = rig.lcd.clear(true.into());
        frame.lcd.invert(&area(9, 5, 100, 50));
        let text = "0123456789abcd中文0123456文\n".repeat(4);
        frame.act(Action::Print(0, 0, text));
        frame.lcd.flush().unwrap();
        rig.lcd
            .print(0, 0, &"################################\n".repeat(4));

        rig.lcd.copy_from(&frame.lcd);
        rig.model.paint(area(0, 0, 256, 64), |x, y, _| {
            frame.lcd.pixel(Point::new(x as i32, y as i32)) == Some(true.into())
        });
        rig.model.print(0, 0, &frame.sim.text().join("\n"));
        rig.show();
    }
}

#[test]
fn a_copied_degree_sign_still_gives_way_to_the_users_glyph() {
    let mut rig = Rig::new(Wiring::SERIAL);
    let mut frame = St7920::new(());
    frame.print(0, 0, "21°");
    rig.lcd.copy_from(&frame);
    for expected in ["21Ⓓ", "21Ⓒ"] {
        rig.lcd.flush().unwrap();
        assert_eq!(rig.sim.text()[0], expected);
        rig.lcd.define_glyph(Glyph::D, &[1; 16]);
    }
}

#[test]
fn a_cloned_frame_has_every_layer_and_its_own_pixels() {
    let mut frame = St7920::default()
        .with_rotation(Rotation::Deg90)
        .with_charset(charset::GB2312);
    let Ok(()) = TestPattern::new().draw(&mut frame);
    frame.print(0, 0, "21°C");
    let mut copy = frame.clone();
    copy.print(0, 1, "温度");
    let shown = |frame: &St7920<()>| {
        let mut rig = Rig::new(Wiring::Parallel8);
        rig.lcd.copy_from(frame);
        rig.lcd.flush().unwrap();
        rig.sim.glass()
    };
    assert_ne!(shown(&copy), shown(&frame));
    frame.print(0, 1, "温度");
    assert_eq!(
        (shown(&copy), copy.rotation()),
        (shown(&frame), Rotation::Deg90)
    );
}
