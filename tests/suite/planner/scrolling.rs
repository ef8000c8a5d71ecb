//! Scrolling, by the chip's scroll offset where that can be used.

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::charset::Glyph;
use st7920_lcd::mode::Mode;
use st7920_lcd::{Canvas, Panel, Rotation};

use crate::in_every_mode;
use crate::support::*;

fn noise<M: Mode>(rig: &mut Rig<M>, rng: &mut Rng, top: i32, rows: u32) {
    let width = rig.lcd.size().width;
    rig.act(Action::Packed(
        Point::new(0, top),
        width,
        (0..width / 8 * rows).map(|_| rng.u8(..)).collect(),
    ));
}

#[test]
fn one_row_is_one_ram_row_and_then_the_offset() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.toggle(0, 32);
    rig.show();
    rig.act(Action::ScrollUp(1));
    let row = [&[0x80][..], &[0; 31]].concat();
    assert_eq!(
        rig.show(),
        [
            instructions(&[0x36, 0x80 + 32, 0x80]),
            data(&row),
            instructions(&[0x03, 0x41])
        ]
        .concat()
    );
    assert_eq!(lit_pixels(&rig.sim), [(0, 31)]);
    rig.act(Action::Print(0, 0, "  ".into()));
    assert_eq!(rig.show(), [], "blank text needs no room");
}

#[test]
fn scrolling_meets_its_time_all_the_way_round() {
    let mut rng = Rng::with_seed(12);
    for (wiring, rotation) in Wiring::MAIN
        .into_iter()
        .flat_map(|wiring| [(wiring, Rotation::Deg0), (wiring, Rotation::Deg180)])
    {
        let mut rig = Rig::on(wiring.simulator(), wiring, PANELS[0], rotation);
        noise(&mut rig, &mut rng, 0, 64);
        rig.show();
        for (rows, limit_us) in [(1, 3_500), (8, 24_200)] {
            for step in 0..140 / rows {
                let up = step < 70 / rows;
                rig.act(if up {
                    Action::ScrollUp(rows)
                } else {
                    Action::ScrollDown(rows)
                });
                noise(
                    &mut rig,
                    &mut rng,
                    if up { 64 - rows as i32 } else { 0 },
                    rows,
                );
                assert!(rig.time_to_show() <= Duration::from_micros(limit_us));
            }
        }
    }
}

#[test]
fn scrolling_equals_a_plain_shift_on_every_panel_and_rotation() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        let mut rng = Rng::with_seed(13);
        let height = rig.lcd.size().height;
        for rows in [0, 1, 15, 16, 17, 31, 32, 33, 63, 64] {
            for action in [Action::ScrollUp(rows), Action::ScrollDown(rows)] {
                noise(&mut rig, &mut rng, 0, height);
                rig.act(action);
                rig.show();
            }
        }
    }
    for (panel, rotation) in PANELS
        .into_iter()
        .flat_map(|panel| ROTATIONS.map(|rotation| (panel, rotation)))
    {
        in_every_mode!(
            Rig::on(
                Wiring::Parallel8.simulator(),
                Wiring::Parallel8,
                panel,
                rotation
            ),
            run
        );
    }
}

#[test]
fn text_stays_on_its_row_before_and_after_scrolling() {
    for reading in READINGS {
        let mut rig = Rig::on(
            Wiring::SERIAL.simulator().with_reading(reading),
            Wiring::SERIAL,
            PANELS[0],
            Rotation::Deg0,
        );
        noise(&mut rig, &mut Rng::with_seed(14), 0, 64);
        rig.act(Action::ScrollUp(5));
        rig.show();
        // The glyphs cannot be written while the display is scrolled, and hold noise after the
        // power cut.
        rig.sim.cut_power();
        rig.lcd.init().unwrap();
        rig.act(Action::Define(Glyph::A, [0xF00F; 16]));
        rig.show();
        rig.act(Action::Place(0, 3, Glyph::A));
        rig.act(Action::Print(0, 1, "later".into()));
        rig.show();
        rig.act(Action::ScrollUp(3));
        assert!(
            !rig.show().contains(&(Register::Instruction, 0x43)),
            "with text, the offset stays"
        );
        assert_eq!(rig.sim.text(), ["", "later", "", "Ⓐ"]);
    }
}

#[test]
fn the_offset_keeps_up_with_a_log_that_never_rests() {
    let mut rig = Rig::new(Wiring::Parallel8).started();
    for step in 0..4_000 {
        if step % 400 == 0 {
            rig.act(Action::ScrollUp(1));
        }
        rig.lcd.invert(&area(0, 10, 128, 6));
        rig.poll_times(1);
    }
    let offsets = traffic(&rig.sim)
        .into_iter()
        .filter(|&(register, byte)| register == Register::Instruction && byte & 0xC0 == 0x40);
    assert!(offsets.count() >= 7);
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
                for group in [
                    ActionGroup::Scrolling,
                    ActionGroup::Scrolling,
                    ActionGroup::Graphics,
                ]
                .repeat(6)
                {
                    rig.act(Action::random(group, &mut rng, rig.lcd.size()));
                    rig.show();
                }
            }
        }
    }
}

#[test]
fn scrolling_after_a_refresh_first_blanks_the_spare_text() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    rig.sim.cut_power();
    rig.sim.advance(std::time::Duration::from_millis(40));
    rig.lcd.refresh();
    assert!(!rig.show().contains(&instructions(&[0xA0])[0]));
    rig.act(Action::ScrollUp(20));
    let spare = [
        instructions(&[0xA0]),
        data(&[b' '; 32]),
        instructions(&[0xB0]),
    ]
    .concat();
    assert!(rig.show().windows(spare.len()).any(|bytes| bytes == spare));
}
