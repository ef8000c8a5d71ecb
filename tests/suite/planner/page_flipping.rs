//! Page flipping writes to the hidden half of RAM, and then shows it.

use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::mode::Mode;
use st7920_lcd::{Canvas, Cursor, Rotation, St7920};

use crate::support::*;

#[test]
fn with_page_flipping_no_shown_row_is_written() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        let mut rng = Rng::with_seed(15);
        for round in 0..120 {
            for _ in 0..3 {
                let group = rng
                    .choice([
                        ActionGroup::Graphics,
                        ActionGroup::Scrolling,
                        ActionGroup::Text,
                        ActionGroup::Settings,
                    ])
                    .unwrap();
                rig.act(Action::random(group, &mut rng, rig.lcd.size()));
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

fn data_bytes(bytes: &[Byte]) -> usize {
    bytes
        .iter()
        .filter(|(register, _)| *register == Register::Data)
        .count()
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

/// Offers a solid frame every 50 ms, and polls every 250 us. Returns the lit pixels after each
/// change.
fn frames_shown(waits_until_flushed: bool) -> Vec<usize> {
    let mut rig = Rig::new(Wiring::SERIAL)
        .map(|lcd| lcd.with_page_flip())
        .started();
    let mut frame = St7920::default();
    let mut shown = vec![0];
    for tick in 0..16_000 {
        if tick % 200 == 0 && (!waits_until_flushed || rig.lcd.is_flushed()) {
            frame.invert(&frame.bounding_box());
            rig.lcd.copy_from(&frame.clone());
        }
        let _ = rig.poll();
        rig.sim.advance(micros(250));
        if tick % 50 == 0 {
            shown.push(lit_pixels(&rig.sim).len());
        }
    }
    shown.dedup();
    shown
}

#[test]
fn frames_that_wait_until_flushed_are_shown_whole() {
    let shown = frames_shown(true);
    assert!(
        shown.len() > 10 && shown.iter().all(|lit| lit % 8_192 == 0),
        "{shown:?}"
    );
    assert_eq!(frames_shown(false), [0], "the negative control");
}
