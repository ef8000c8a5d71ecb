//! Hardware scrolling and page flipping.

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::charset::Glyph;
use st7920_lcd::mode::Mode;
use st7920_lcd::{Canvas, Cursor, Rotation};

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

fn data_bytes(bytes: &[Byte]) -> usize {
    bytes
        .iter()
        .filter(|(register, _)| *register == Register::Data)
        .count()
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
        // The glyphs cannot be written while the display is scrolled, and hold noise after the power
        // cut.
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
fn with_page_flipping_no_shown_row_is_written() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        let mut rng = Rng::with_seed(15);
        for round in 0..120 {
            for _ in 0..3 {
                let menu = rng
                    .choice([Menu::Graphics, Menu::Scrolling, Menu::Text, Menu::Settings])
                    .unwrap();
                rig.act(Action::random(menu, &mut rng, rig.lcd.size()));
            }
            match round % 6 {
                0 => rig.lcd.refresh(),
                1 => drop(rig.flush_for(rng.usize(..900))),
                2 => rig.poll_times(rng.u32(..300)),
                _ => {
                    rig.flush(rng.choice(Flush::ALL).unwrap()).unwrap();
                    rig.assert_exact();
                }
            }
            let log = rig.sim.take_log();
            assert!(!log.iter().any(|event| event.left_noise_shown));
            // After an interrupted flush, one word of text is rewritten unchanged, to end any
            // half-sent graphics address.
            for run in log.chunk_by(|a, b| a.register == b.register) {
                let is_shown = run.iter().any(|event| event.hit_shown_row);
                assert!(
                    !is_shown
                        || (matches!(round % 6, 1..=3)
                            && run.len() <= 2
                            && run[0].to_string().contains("text"))
                );
            }
        }
    }
    for (wiring, reading) in Wiring::MAIN
        .into_iter()
        .flat_map(|wiring| READINGS.map(|reading| (wiring, reading)))
    {
        let rig = || {
            Rig::on(
                wiring.simulator().with_reading(reading),
                wiring,
                PANELS[0],
                Rotation::Deg0,
            )
        };
        run(rig().map(|lcd| lcd.with_page_flip()));
        run(rig().map(|lcd| lcd.with_shadow().with_page_flip()));
    }

    let mut plain = Rig::new(Wiring::SERIAL).started();
    plain.toggle(0, 0);
    plain.lcd.flush().unwrap();
    assert!(
        plain.sim.take_log().iter().any(|event| event.hit_shown_row),
        "the control"
    );
}

#[test]
fn a_frame_that_is_redrawn_in_mid_flush_still_appears_whole() {
    let mut rig = Rig::new(Wiring::Parallel8)
        .map(|lcd| lcd.with_page_flip())
        .started();
    let mut frames = vec![rig.model.glass()];
    for (x, polls) in [(0, 100), (20, 700), (40, 10), (60, 900)] {
        rig.act(Action::Clear(Off));
        rig.act(Action::Fill(area(x, 0, 10, 64), On));
        frames.push(rig.model.glass());
        for _ in 0..polls {
            rig.poll_times(1);
            assert!(frames.contains(&rig.sim.glass()));
        }
    }
    rig.assert_exact();
}

#[test]
fn each_page_gets_only_the_words_that_it_lacks() {
    fn words<M: Mode>(mut rig: Rig<M>) -> Vec<usize> {
        rig.show();
        let mut flush_with = |x| {
            rig.toggle(x, 0);
            data_bytes(&rig.show()) / 2
        };
        [0, 32, 64, 64, 64].map(&mut flush_with).to_vec()
    }
    // The second page is written whole at its first use: 32 rows of graphics and 2 of text.
    assert_eq!(
        words(Rig::new(Wiring::SERIAL).map(|lcd| lcd.with_page_flip())),
        [34 * 16, 2, 2, 1, 1]
    );
    // A blinking word is already right on the hidden page, which only a shadow can tell.
    assert_eq!(
        words(Rig::new(Wiring::SERIAL).map(|lcd| lcd.with_page_flip().with_shadow())),
        [34 * 16, 2, 2, 0, 0]
    );
}

#[test]
fn moving_the_cursor_needs_no_flip() {
    let mut rig = Rig::new(Wiring::SERIAL)
        .map(|lcd| lcd.with_page_flip())
        .started();
    rig.act(Action::Cursor(0, 1, Cursor::Blink));
    assert_eq!(rig.show(), instructions(&[0x32, 0xB0, 0x0D]));
}
