//! A flush sends no more than it must. `benches/bus_time.rs` holds whole scenes to the floor.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::{Ink, Timing};

use crate::support::*;

#[test]
fn a_gap_is_bridged_exactly_when_that_is_cheaper() {
    // Columns: byte time, register switch time, and the longest gap worth resending in graphics and
    // in text. Skipping a gap costs two switches in graphics, and one byte less in text.
    for (byte, switch, graphics, text) in [
        (72, 72, 0, 0),
        (20, 45, 2, 1),
        (20, 40, 1, 1),
        (20, 41, 2, 1),
        (10, 55, 5, 4),
        (10, 56, 5, 5),
    ] {
        let sim = Wiring::Parallel8.simulator().with_pace_us(byte, switch);
        let timing = Timing::DATASHEET.with_pace_us(byte, switch);
        let mut rig = Rig::on(sim, Wiring::Parallel8, PANELS[5], ROTATIONS[0])
            .map(|lcd| lcd.with_timing(timing))
            .started();
        let words = |rig: &mut Rig| {
            rig.show()
                .iter()
                .filter(|byte| byte.0 == st7920_lcd::bus::Register::Data)
                .count()
                / 2
        };
        for gap in 1..8 {
            rig.toggle(0, 0);
            rig.toggle(16 * (gap as i32 + 1), 0);
            assert_eq!(
                words(&mut rig),
                if gap <= graphics { gap + 2 } else { 2 },
                "graphics, {byte}/{switch}, gap {gap}"
            );
            rig.act(Action::Print(0, 0, gap.to_string()));
            rig.act(Action::Print(2 * (gap + 1), 0, "x".into()));
            assert_eq!(
                words(&mut rig),
                if gap <= text { gap + 2 } else { 2 },
                "text, {byte}/{switch}, gap {gap}"
            );
        }
    }
}

#[test]
fn with_the_shadow_a_redrawn_frame_sends_nothing() {
    let mut rig = Rig::new(Wiring::SERIAL)
        .map(|lcd| lcd.with_shadow())
        .with_content()
        .started();
    rig.act(Action::Clear(BinaryColor::Off));
    rig.act(Action::ClearText);
    assert_eq!(rig.with_content().show(), []);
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
        let action = Action::random(ActionGroup::Graphics, &mut rng, rig.lcd.size());
        // These toggle pixels, or may draw one twice: the glyphs of the italic font overlap.
        if !matches!(
            action,
            Action::Invert(_)
                | Action::Image(.., st7920_lcd::Ink::Xor)
                | Action::Shape(_, st7920_lcd::Ink::Xor)
                | Action::TextIn(..)
                | Action::Within(..)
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
fn one_character_is_one_address_and_one_word() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.act(Action::Print(0, 1, "温度 21".into()));
    rig.show();
    rig.toggle(0, 0);
    rig.show();
    rig.act(Action::Print(0, 1, "温度 22\r\n".into()));
    assert_eq!(
        rig.show(),
        [instructions(&[0x32, 0x93]), data(b"2 ")].concat()
    );
    rig.act(Action::Print(0, 1, "中".into()));
    assert_eq!(
        rig.show(),
        [instructions(&[0x90]), data(&[0xD6, 0xD0])].concat()
    );
}

#[test]
fn the_same_text_on_its_background_sends_nothing_again() {
    let mut rig = Rig::new(Wiring::Parallel8).started();
    for is_first in [true, false] {
        rig.act(Action::Text(
            Point::new(3, 40),
            Ink::OffOverOn,
            vec!["1.1°".into()],
        ));
        assert_eq!(rig.show().is_empty(), !is_first);
    }
}
