//! `draw_text_in` and `within`. The random programs hold them to the reference canvas too.

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::{Align, Canvas, Ink, text_fn};
use ufmt::uwrite;

use crate::support::*;

#[test]
fn a_shorter_value_leaves_nothing_of_the_old_one() {
    let field = area(40, 20, 60, 16);
    let mut rig = Rig::new(Wiring::Parallel8);
    for value in [1111, 11] {
        rig.lcd
            .draw_text_in(&field, &ITALIC, Ink::OnOverOff, Align::Right, value);
    }
    let start = Point::new(100 - ITALIC.width("11") as i32, 20 + ITALIC.ascent() as i32);
    rig.model
        .within(field, |model| model.draw_italic(start, Ink::On, "11"));
    rig.show();
}

#[test]
fn the_same_text_again_leaves_no_word_dirty() {
    let mut rng = Rng::with_seed(1);
    for (panel, rotation) in PANELS
        .into_iter()
        .flat_map(|panel| ROTATIONS.map(|r| (panel, r)))
    {
        let wiring = Wiring::Parallel8;
        let mut rig = Rig::on(wiring.simulator(), wiring, panel, rotation)
            .mirrored(rng.choice(MIRRORS).unwrap());
        for ink in [Ink::OnOverOff, Ink::OffOverOn] {
            let field = area(
                rng.i32(-9..20),
                rng.i32(-9..20),
                rng.u32(20..260),
                rng.u32(20..260),
            );
            let action = Action::TextIn(field, ink, Align::Center, vec!["jfj/W\nAgy".into()]);
            rig.act(Action::ScrollUp(3));
            rig.act(action.clone());
            assert_ne!(rig.show(), []);
            rig.act(action);
            assert_eq!(rig.show(), []);
        }
    }
}

#[test]
fn a_box_takes_strings_formats_and_ufmt_alike() {
    let field = area(3, 3, 90, 40);
    let mut rig = Rig::new(Wiring::Parallel8);
    rig.act(Action::TextIn(
        field,
        Ink::OnOverOff,
        Align::Right,
        vec!["11 A\nW".into()],
    ));
    rig.show();
    let lcd = &mut rig.lcd;
    let value = 11;
    lcd.draw_text_in(
        &field,
        &ITALIC,
        Ink::OnOverOff,
        Align::Right,
        format_args!("{value} A\r\nW"),
    );
    lcd.draw_text_in(
        &field,
        &ITALIC,
        Ink::OnOverOff,
        Align::Right,
        text_fn(|out| uwrite!(out, "{} A\n{}", value, 'W')),
    );
    assert_eq!(rig.show(), []);
}

#[test]
fn every_writer_takes_uwrite() {
    let mut rig = Rig::new(Wiring::Parallel8);
    let Ok(()) = uwrite!(rig.lcd.console(), "{} up", 3);
    let Ok(()) = uwrite!(rig.lcd.writer(2, 1), "{}%", -7);
    let at = Point::new(80, 60);
    let Ok(()) = uwrite!(rig.lcd.text_writer(at, &ITALIC, Ink::On), "{}.{}", 11, 1);
    rig.model.print(0, 0, "3 up\n  -7%");
    rig.model.draw_italic(at, Ink::On, "11.1");
    rig.show();
}

#[test]
fn extreme_boxes_and_windows_are_clipped() {
    let mut rig = Rig::new(Wiring::Parallel8);
    let lines = "\n".repeat(10_000) + "A";
    for place in [i32::MIN, i32::MIN + 1, 70_000, i32::MAX] {
        for field in [area(place, 0, 999, 64), area(0, place, 128, u32::MAX)] {
            for align in ALIGNS {
                rig.lcd
                    .draw_text_in(&field, &ITALIC, Ink::Xor, align, lines.as_str());
            }
        }
        let Ok(()) = rig.lcd.within(&area(place, place, 9, 9)).clear(On);
    }
    rig.show();

    // A box that starts far to the left, and far above.
    let top = -10_000 * ITALIC.height() as i32;
    let field = area(i32::MIN, top, (1 << 31) + 50, u32::MAX);
    rig.lcd
        .draw_text_in(&field, &ITALIC, Ink::On, Align::Right, lines.as_str());
    let start = Point::new(50 - ITALIC.width("A") as i32, ITALIC.ascent() as i32);
    rig.model.within(area(0, 0, 50, 64), |model| {
        model.draw_italic(start, Ink::On, "A")
    });
    rig.show();
}
