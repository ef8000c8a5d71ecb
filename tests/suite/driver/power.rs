//! Turning the glass off and on.

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::instruction::{Instruction, Switch};
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::{Failure, Simulator};
use st7920_lcd::{Canvas, Cursor, Power};

use crate::in_every_mode;
use crate::support::*;

#[test]
fn no_completed_flush_leaves_the_display_off_with_graphics_on() {
    fn run<M: Mode>(mut rig: Rig<M>, mut rng: Rng) -> usize {
        let mut dark_flushes = 0;
        for _ in 0..60 {
            let group = rng
                .choice([
                    ActionGroup::Graphics,
                    ActionGroup::Scrolling,
                    ActionGroup::Text,
                ])
                .unwrap();
            match rng.u8(..12) {
                0..3 => rig.act(Action::Power(
                    rng.choice([Power::On, Power::Off, Power::Standby]).unwrap(),
                )),
                3 | 4 => rig.act(Action::random(group, &mut rng, rig.lcd.size())),
                5 if rng.u8(..4) == 0 => rig.lcd.refresh(),
                5 | 6 => rig.poll_times(rng.u32(..8)),
                7 => rig
                    .sim
                    .fail_call(rng.u64(..200) >> rng.u8(..5), Failure::SomeEffect),
                8 => drop(rig.flush_for(rng.usize(..40))),
                _ => {
                    if rig.flush(rng.choice(Flush::ALL).unwrap()).is_ok() {
                        // This also checks the G (graphics on) bit.
                        rig.assert_exact();
                        dark_flushes += usize::from(rig.model.power != Power::On);
                    }
                }
            }
        }
        assert!(
            !rig.sim
                .take_log()
                .iter()
                .any(|event| event.left_noise_shown)
        );
        dark_flushes
    }
    let mut dark_flushes = 0;
    for seed in 0..45 {
        println!("seed {seed}");
        let wiring = Wiring::MAIN[seed % 3];
        let reading = READINGS[seed / 3 % READINGS.len()];
        let rig = || {
            Rig::on(
                wiring.simulator().with_reading(reading),
                wiring,
                PANELS[0],
                ROTATIONS[0],
            )
        };
        in_every_mode!(rig(), |rig| dark_flushes +=
            run(rig, Rng::with_seed(seed as u64)));
    }
    assert!(dark_flushes > 500);
}

#[test]
fn the_simulator_notices_the_display_off_with_graphics_on() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    let off = Instruction::Display(Switch::Off, Cursor::Hidden);
    rig.lcd.controller().execute(off).unwrap();
    assert!(rig.sim.is_dark_with_graphics_on());
}

#[test]
fn what_was_drawn_in_the_dark_is_there_before_the_display_goes_on() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        rig.show();
        for (round, power) in [Power::Off, Power::Standby]
            .repeat(2)
            .into_iter()
            .enumerate()
        {
            rig.act(Action::Power(power));
            rig.show();
            rig.change_three_words(round);
            rig.act(Action::ScrollUp(3 * round as u32));
            assert_eq!(rig.show(), []);
            rig.act(Action::Power(Power::On));
            let sent = rig.show();
            let on = sent
                .iter()
                .position(|&byte| byte == (Register::Instruction, 0x0E));
            assert!(sent.iter().rposition(|byte| byte.0 == Register::Data) < on);
        }
    }
    in_every_mode!(Rig::new(Wiring::SERIAL).with_content(), run);
    run(Rig::on_touch_screen(Simulator::serial(), Wiring::SERIAL, ROTATIONS[0]).with_content());
}

/// The bytes of a frame with its glyphs and text, and a few instructions around them.
const FRAME: usize = 32 * 34 + 6 * 33 + 20;

/// Counts the bytes after which the display is off but graphics are on. Each takes about 83 us.
fn dark_bytes(sim: &Simulator) -> usize {
    sim.take_log()
        .iter()
        .filter(|event| event.left_dark_with_graphics_on)
        .count()
}

#[test]
fn whatever_is_drawn_the_dark_has_graphics_on_for_one_frame_at_start_up_and_one_on_waking() {
    /// Flushes for some four frames, and draws all the while.
    fn keep_busy<M: Mode>(rig: &mut Rig<M>, rng: &mut Rng, is_dark: bool) -> usize {
        let groups = [
            ActionGroup::Graphics,
            ActionGroup::Scrolling,
            ActionGroup::Text,
        ];
        let groups = &groups[..rng.usize(2..4)];
        for _ in 0..60 {
            rig.lcd.invert(&area(0, 0, 128, 64));
            rig.model.paint(area(0, 0, 128, 64), |_, _, old| !old);
            rig.act(Action::ScrollUp(1));
            rig.act(Action::random(
                groups[rng.usize(..groups.len())],
                rng,
                rig.lcd.size(),
            ));
            match rng.u8(..30) {
                0 if is_dark => rig.lcd.refresh(),
                1 if is_dark => rig.lcd.init().unwrap(),
                2 => rig.flush(rng.choice(Flush::ALL).unwrap()).unwrap(),
                _ => rig.poll_times(rng.u32(..180)),
            }
        }
        dark_bytes(&rig.sim)
    }
    fn run<M: Mode>(mut rig: Rig<M>, mut rng: Rng) -> usize {
        rig.sim.advance(std::time::Duration::from_millis(50));
        let start_up = keep_busy(&mut rig, &mut rng, false);
        rig.show();
        rig.act(Action::Power(
            rng.choice([Power::Off, Power::Standby]).unwrap(),
        ));
        rig.lcd.flush().unwrap();
        // Graphics go off two instructions after the display.
        assert_eq!(dark_bytes(&rig.sim), 2);
        assert_eq!(keep_busy(&mut rig, &mut rng, true), 0);
        rig.act(Action::Power(Power::On));
        let waking = keep_busy(&mut rig, &mut rng, false);
        assert!(start_up <= FRAME && waking <= FRAME, "{start_up}, {waking}");
        rig.show();
        start_up.min(waking)
    }
    let mut most = 0;
    for seed in 0..12 {
        println!("seed {seed}");
        let wiring = [Wiring::SERIAL, Wiring::Parallel8][seed % 2];
        let reading = READINGS[seed % READINGS.len()];
        let rig = || {
            Rig::on(
                wiring.simulator().with_reading(reading),
                wiring,
                PANELS[0],
                ROTATIONS[0],
            )
        };
        in_every_mode!(rig(), |rig| most =
            most.max(run(rig, Rng::with_seed(seed as u64))));
    }
    assert!(most > 1_000, "the count is blind");
}

#[test]
fn going_dark_after_using_the_controller_changes_one_mode_at_a_time() {
    let sim = Simulator::serial().with_reading(st7920_lcd::sim::Reading::Strict);
    let mut rig = Rig::on(sim, Wiring::SERIAL, PANELS[0], ROTATIONS[0])
        .with_content()
        .started();
    // If G (graphics on) and RE (extended instruction set) were changed together, the chip would
    // read the following entry mode instruction as REVERSE.
    rig.lcd
        .controller()
        .execute(Instruction::Graphics(Switch::On))
        .unwrap();
    for power in [Power::Off, Power::On] {
        rig.act(Action::Power(power));
        rig.show();
    }
}

#[test]
fn realigning_four_bits_sets_g_only_in_passing() {
    let mut rig = Rig::new(Wiring::Parallel4);
    rig.act(Action::Power(Power::Off));
    rig.show();
    rig.lcd.refresh();
    rig.lcd.flush().unwrap();
    rig.assert_exact();
    assert!((1..15).contains(&dark_bytes(&rig.sim)));
}

#[test]
fn going_dark_again_does_not_wait_for_waking_to_end() {
    for polls in (1..1_100).step_by(61) {
        let mut rig = Rig::new(Wiring::Parallel8).started();
        rig.act(Action::Power(Power::Off));
        rig.act(Action::Invert(area(0, 0, 128, 64)));
        rig.show();
        rig.act(Action::Power(Power::On));
        rig.poll_times(polls);
        rig.clear_log_and_violations();
        rig.act(Action::Power(Power::Off));
        rig.lcd.flush().unwrap();
        assert!(dark_bytes(&rig.sim) < 10);
        rig.act(Action::Power(Power::On));
        rig.show();
    }
}

#[test]
fn a_start_up_in_the_dark_shows_no_noise_whenever_it_is_woken() {
    for polls in (0..1_600).step_by(97) {
        let mut rig = Rig::new(Wiring::Parallel8).with_content();
        rig.act(Action::Power(Power::Off));
        rig.sim.advance(std::time::Duration::from_millis(50));
        rig.poll_times(900 + polls);
        rig.act(Action::Power(Power::On));
        rig.show();
    }
}

/// Guards against a fault known from u8g2: turning the display off does nothing.
#[test]
fn each_change_of_power_sends_its_bytes_and_keeps_the_picture() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    rig.toggle(3, 3);
    rig.show();
    for (power, bytes) in [
        (Power::Off, &[0x32, 0x08, 0x36, 0x34][..]),
        (Power::On, &[0x30, 0x0C, 0x34, 0x36]),
        (Power::Standby, &[0x32, 0x08, 0x36, 0x34, 0x01]),
        (Power::Off, &[0x30, 0x08]),
        (Power::Standby, &[0x34, 0x01]),
        (Power::On, &[0x30, 0x0C, 0x34, 0x36]),
    ] {
        rig.act(Action::Power(power));
        assert_eq!(rig.show(), instructions(bytes), "{power:?}");
    }
    assert_eq!(lit_pixels(&rig.sim), [(3, 3)]);
}

#[test]
fn drawing_in_standby_stays_hidden_and_is_kept() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    rig.act(Action::Power(Power::Standby));
    rig.show();
    rig.toggle(1, 1);
    assert_eq!(rig.show(), []);
    rig.act(Action::Power(Power::On));
    rig.show();
    assert_eq!(lit_pixels(&rig.sim), [(1, 1)]);
}

#[test]
fn turning_off_does_not_wait_for_a_refresh() {
    let mut rig = Rig::new(Wiring::SERIAL).with_content().started();
    rig.act(Action::Power(st7920_lcd::Power::Off));
    rig.lcd.refresh();
    let sent = rig.show();
    assert!(sent.contains(&instructions(&[0x08])[0]) && sent.len() < 25);
}
