//! The driver with no framebuffer, against the same model as the buffered one.

use std::convert::Infallible;
use std::fmt::Write;
use std::time::Duration;

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use fastrand::Rng;
use st7920_lcd::charset::{Code, GB2312, Glyph};
use st7920_lcd::sim::{Failure, Glass, Simulator};
use st7920_lcd::{Band, Banded, Mirror, Panel, Power, Rotation, Signal, Timing, encode};

use crate::support::*;

struct Scene(Vec<Action>);

impl Scene {
    fn random(rng: &mut Rng, size: Size) -> Self {
        Self(
            (0..8)
                .map(|_| Action::random(ActionGroup::Graphics, rng, size))
                .collect(),
        )
    }

    fn draw(&self, band: &mut Band<'_>) -> Result<(), Infallible> {
        self.0.iter().for_each(|action| action.draw(band));
        Ok(())
    }

    fn replace_in(&self, model: &mut Model) {
        Action::Clear(Off).paint(model);
        self.0.iter().for_each(|action| action.paint(model));
    }
}

fn set_up(wiring: Wiring, panel: Panel, rotation: Rotation) -> (Simulator, Banded<AnyBus>, Model) {
    let sim = wiring.simulator().with_panel(panel);
    let lcd = Banded::new(wiring.bus(&sim))
        .with_panel(panel)
        .with_rotation(rotation);
    (sim, lcd.with_charset(GB2312), Model::new(panel, rotation))
}

fn every_view() -> impl Iterator<Item = (Panel, Rotation)> {
    PANELS
        .into_iter()
        .flat_map(|panel| ROTATIONS.map(|rotation| (panel, rotation)))
}

/// Returns the number of bytes that were sent.
#[track_caller]
fn assert_shows(sim: &Simulator, expected: &Glass) -> usize {
    assert_eq!(&sim.glass(), expected);
    sim.assert_clean();
    let log = sim.take_log();
    assert!(!log.iter().any(|event| event.left_noise_shown));
    log.len()
}

#[test]
fn random_scenes_are_exact_on_every_bus_panel_and_rotation() {
    let mut rng = Rng::with_seed(1);
    for wiring in Wiring::ALL {
        for (panel, rotation) in every_view() {
            let (sim, mut lcd, mut model) = set_up(wiring, panel, rotation);
            let sim = sim.with_reading(rng.choice(READINGS).unwrap());
            model.mirror = rng.choice(MIRRORS).unwrap();
            lcd = lcd.with_mirror(model.mirror);
            for _ in 0..2 {
                let scene = Scene::random(&mut rng, lcd.size());
                lcd.draw(|band| scene.draw(band)).unwrap();
                scene.replace_in(&mut model);
                assert_shows(&sim, &model.glass());
            }
        }
    }
}

#[test]
fn bands_of_any_size_cover_the_screen_once_and_give_the_same_picture() {
    fn try_with<const BYTES: usize>(on_128x64: usize) {
        let mut rng = Rng::with_seed(BYTES as u64);
        for (panel, rotation) in every_view() {
            let (sim, lcd, mut model) = set_up(Wiring::Parallel8, panel, rotation);
            let mut lcd = lcd.with_band_bytes::<BYTES>();
            let screen = lcd.bounding_box();
            let scene = Scene::random(&mut rng, lcd.size());
            let mut points = Vec::new();
            let mut calls = 0;
            lcd.draw(|band| {
                assert_eq!(band.bounding_box(), screen);
                points.extend(band.area().points());
                calls += 1;
                scene.draw(band)
            })
            .unwrap();
            scene.replace_in(&mut model);
            assert_shows(&sim, &model.glass());
            points.sort_by_key(|point| (point.y, point.x));
            assert!(
                points.into_iter().eq(screen.points()),
                "{panel:?} {rotation:?}"
            );
            assert!(panel != Panel::Size128x64 || calls == on_128x64);
        }
    }
    try_with::<32>(32);
    try_with::<100>(11);
    try_with::<128>(8);
    try_with::<1024>(1);
}

#[test]
fn redrawing_an_area_sends_the_words_that_it_touches_and_no_others() {
    let mut rng = Rng::with_seed(2);
    for (panel, rotation) in every_view() {
        let (sim, mut lcd, mut model) = set_up(Wiring::Parallel8, panel, rotation);
        let mut expected = Glass::blank(panel);
        let size = lcd.size();
        for round in 0..8 {
            let x = rng.i32(-9..size.width as i32);
            let y = rng.i32(-9..size.height as i32);
            let changed = area(x, y, rng.u32(..70), rng.u32(..70));
            let scene = Scene::random(&mut rng, size);
            lcd.draw_area(&changed, |band| scene.draw(band)).unwrap();

            Scene(vec![Action::Fill(changed, On)]).replace_in(&mut model);
            let marked = model.glass();
            let points = marked.bounding_box().points();
            let mut words: Vec<Rectangle> = points
                .filter(|&point| marked.pixel(point) == Some(On))
                .map(|point| area(point.x / 16 * 16, point.y, 16, 1))
                .collect();
            words.dedup();
            scene.replace_in(&mut model);
            let new = model.glass();
            let points = words.iter().flat_map(|word| word.points());
            let Ok(()) =
                expected.draw_iter(points.filter_map(|at| Some(Pixel(at, new.pixel(at)?))));

            let bytes = assert_shows(&sim, &expected);
            let rows = words.chunk_by(|a, b| a.top_left.y == b.top_left.y).count();
            // Round 0 includes start-up, which may leave the chip in the basic instruction set.
            assert!(round == 0 || bytes.saturating_sub(2 * (words.len() + rows)) <= 1);
        }
    }
}

#[test]
fn rows_are_printed_by_the_rules_of_print_and_leave_the_rest() {
    let mut rng = Rng::with_seed(3);
    for (wiring, panel) in Wiring::ALL.into_iter().zip(PANELS.into_iter().cycle()) {
        let (sim, mut lcd, mut model) = set_up(wiring, panel, Rotation::Deg180);
        for _ in 0..30 {
            let Action::Print(_, row, text) =
                Action::random(ActionGroup::Text, &mut rng, lcd.size())
            else {
                let scene = Scene::random(&mut rng, lcd.size());
                lcd.draw(|band| scene.draw(band)).unwrap();
                scene.replace_in(&mut model);
                continue;
            };
            let printed = lcd.print_row(row, &text).unwrap();
            let visible = text
                .replace(|c| Model::DROPPED.contains(c), "")
                .replace("\r\n", "\n")
                .replace('\r', "\n");
            let rows = visible.trim_end_matches('\n').lines().count();
            (row..row + rows.max(1)).for_each(|row| model.clear_row(row));
            assert_eq!(
                (printed.replaced, printed.clipped),
                model.print(0, row, &text)
            );
            assert_shows(&sim, &model.glass());
        }
    }
}

#[test]
fn trailing_line_breaks_blank_no_row() {
    let (sim, mut lcd, _) = set_up(Wiring::SERIAL, Panel::Size128x64, Rotation::Deg0);
    lcd.print_row(0, "0\n1\n2\n3").unwrap();
    lcd.print_row(0, "a\n\n").unwrap();
    assert_eq!(sim.text(), ["a", "1", "2", "3"]);
    lcd.print_row(0, "a\r\n\n \r\r").unwrap();
    assert_eq!(sim.text(), ["a", "", "", "3"]);
}

#[test]
fn codes_and_formatted_text_are_printed_too_but_no_undefined_glyph() {
    let (sim, mut lcd, mut model) = set_up(Wiring::SERIAL, Panel::Size128x64, Rotation::Deg0);
    lcd.print_row_codes(0, encode!(GB2312, "a中\n文")).unwrap();
    lcd.write_row(2, |row| write!(row, "{:>4}", 42)).unwrap();
    lcd.print_row_codes(3, &[Code::glyph(Glyph::A), Code::half(b'x').unwrap()])
        .unwrap();
    assert_eq!(lcd.print_row(usize::MAX, "off\nit").unwrap().clipped, 5);
    model.print(0, 0, "a中\n文\n  42\n  x");
    assert_shows(&sim, &model.glass());
}

#[test]
fn init_and_reset_blank_the_screen_from_any_state() {
    for wiring in Wiring::MAIN {
        let (sim, mut lcd, model) = set_up(wiring, Panel::Size128x64, Rotation::Deg0);
        for cuts_power in [false, true] {
            lcd.draw(|band| band.clear(On)).unwrap();
            lcd.print_row(1, "text").unwrap();
            if cuts_power {
                sim.cut_power();
                lcd.init().unwrap();
            } else {
                lcd.reset(&mut sim.pin(Signal::Rst)).unwrap();
                lcd.print_row(0, "").unwrap();
            }
            assert_shows(&sim, &model.glass());
        }
    }
}

#[test]
fn after_any_failed_hal_call_drawing_again_is_exact() {
    let patch = area(20, 31, 20, 2);
    let mut rng = Rng::with_seed(4);
    for wiring in Wiring::ALL {
        let (sim, mut lcd, mut model) = set_up(wiring, Panel::Size128x64, Rotation::Deg0);
        let mut failures = 0;
        for round in 0..120_u64 {
            let color = (round % 2 == 0).into();
            let text = format!("{round}");
            let show = |lcd: &mut Banded<AnyBus>| {
                lcd.draw_area(&patch, |band| band.fill_solid(&patch, color))?;
                lcd.print_row(1, &text)
            };
            let before = sim.hal_calls();
            let failure = rng
                .choice([Failure::NoEffect, Failure::SomeEffect])
                .unwrap();
            // In the first rounds, the failure happens during start-up.
            sim.fail_call(rng.u64(..20 + 7 * round) >> rng.u8(..3), failure);
            if show(&mut lcd).is_err() {
                failures += 1;
                if round < 5 {
                    continue;
                }
                show(&mut lcd).unwrap();
            }
            sim.fail_call(u64::MAX, failure);
            Action::Fill(patch, color).paint(&mut model);
            model.clear_row(1);
            model.print(0, 1, &text);
            assert_eq!(
                sim.glass(),
                model.glass(),
                "{wiring:?}, after call {before}"
            );
        }
        assert!(failures > 5, "{wiring:?}");
    }
}

#[test]
fn a_frame_is_within_1_07_of_the_floor() {
    for wiring in [
        Wiring::Serial(289_156),
        Wiring::SERIAL,
        Wiring::BitBang,
        Wiring::Parallel4,
        Wiring::Parallel8,
    ] {
        let (sim, lcd, _) = set_up(wiring, Panel::Size128x64, Rotation::Deg0);
        let mut lcd = lcd.with_timing(Timing::DATASHEET);
        lcd.init().unwrap();
        let start = sim.now();
        lcd.draw(|band| band.clear(On)).unwrap();
        // On the 4-bit bus, the time between a byte's nibbles does not count towards the chip's
        // wait.
        let byte_us = if wiring == Wiring::Parallel4 { 87 } else { 83 };
        let floor = Duration::from_micros(32 * 34 * byte_us);
        let ratio = (sim.now() - start).div_duration_f64(floor);
        assert!((1.0..=1.07).contains(&ratio), "{wiring:?}: {ratio}");
    }
}

#[test]
fn the_power_keeps_the_picture_and_never_rests_with_graphics_on_in_the_dark() {
    for seed in 0..45 {
        let mut rng = Rng::with_seed(seed);
        let wiring = Wiring::MAIN[seed as usize % 3];
        let (sim, mut lcd, mut model) = set_up(wiring, PANELS[0], ROTATIONS[0]);
        let sim = sim.with_reading(READINGS[seed as usize % READINGS.len()]);
        for step in 0..14 {
            let is_faulty = rng.u8(..4) == 0;
            if is_faulty {
                sim.fail_call(rng.u64(..120) >> rng.u8(..4), Failure::SomeEffect);
            }
            let choice = rng.u8(..4);
            let scene = Scene::random(&mut rng, lcd.size());
            let power = rng.choice([Power::On, Power::Off, Power::Standby]).unwrap();
            let was_dark = model.power != Power::On;
            let text = format!("Step {step}");
            let mut call = || match choice {
                0 => lcd.draw(|band| scene.draw(band)),
                1 => lcd.print_row(1, &text).map(drop),
                _ => lcd.set_power(power),
            };
            if call().is_err() {
                call().unwrap();
            }
            sim.fail_call(u64::MAX, Failure::NoEffect);
            match choice {
                0 => scene.replace_in(&mut model),
                1 => {
                    model.clear_row(1);
                    model.print(0, 1, &text);
                }
                _ => model.power = power,
            }

            sim.glass().assert_matches(&model.glass());
            assert!(!sim.is_dark_with_graphics_on(), "seed {seed}");
            let log = sim.take_log();
            let is_in_standby = log
                .last()
                .map(|event| event.to_string().contains("standby"));
            assert!(is_in_standby.is_none_or(|is| is == (model.power == Power::Standby)));
            assert!(
                !log.iter().any(|event| event.left_noise_shown),
                "seed {seed}"
            );
            if was_dark && model.power != Power::On && !is_faulty {
                assert!(!log.iter().any(|event| event.left_dark_with_graphics_on));
            }
            let violations = sim.take_violations();
            assert!(is_faulty || violations.is_empty(), "{violations:?}");
        }
    }
}

#[test]
fn the_setters_change_a_running_driver() {
    let sim = Simulator::serial().with_pace_us(20, 45);
    let mut lcd = Banded::new(sim.serial_bus(1_200_000));
    lcd.init().unwrap();
    lcd.set_rotation(Rotation::Deg180);
    lcd.set_mirror(Mirror::Horizontal);
    lcd.set_timing(Timing::FAST);
    let start = sim.now();
    lcd.draw(|band| band.fill_solid(&area(2, 1, 1, 1), On))
        .unwrap();
    assert_eq!(lit_pixels(&sim), [(2, 62)]);
    assert!(sim.now() - start < Duration::from_millis(30));

    lcd.set_charset(GB2312);
    lcd.print_row(0, "中").unwrap();
    assert_eq!(sim.text()[0], "中");
    sim.assert_clean();
    assert_eq!(lcd.text_grid(), (16, 4));
    assert_eq!(lcd.with_panel(Panel::Size192x32).text_grid(), (24, 2));
}
