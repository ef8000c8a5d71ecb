//! What the blocking, polled and async flushes have in common.

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::instruction::Instruction;
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::Failure;
use st7920_lcd::{Panel, Rotation, Timing};

use crate::in_every_mode;
use crate::support::*;

#[test]
fn the_three_flushes_send_the_same_bytes() {
    fn bytes<M: Mode>(mut rig: Rig<M>, how: Flush) -> Vec<Byte> {
        let mut rng = Rng::with_seed(7);
        let mut sent = Vec::new();
        for round in 0..24 {
            let groups = if round < 8 {
                [ActionGroup::Scrolling, ActionGroup::Graphics]
            } else {
                [ActionGroup::Text, ActionGroup::Settings]
            };
            for group in [ActionGroup::Graphics, groups[0], groups[1]] {
                rig.act(Action::random(group, &mut rng, rig.lcd.size()));
            }
            if round % 10 == 5 {
                rig.lcd.refresh();
            }
            sent.extend(rig.show_by(how));
        }
        sent
    }
    for (wiring, timing) in [
        (Wiring::Serial(289_156), Timing::DATASHEET),
        (Wiring::Serial(1_200_000), Timing::FAST),
        (Wiring::Parallel4, Timing::FAST),
    ] {
        let [blocking, polled, awaited] = Flush::ALL.map(|how| {
            let mut sent = Vec::new();
            let rig = || {
                Rig::on(
                    wiring.simulator().with_pace_us(20, 45),
                    wiring,
                    PANELS[0],
                    ROTATIONS[0],
                )
                .map(|lcd| lcd.with_timing(timing))
            };
            in_every_mode!(rig(), |rig| sent.extend(bytes(rig, how)));
            sent
        });
        assert!(
            blocking.len() > 10_000 && blocking == polled && blocking == awaited,
            "on {wiring:?}"
        );
    }
}

#[test]
fn drawing_after_any_byte_is_kept_whichever_flush_follows() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        rig.show();
        for (polls, how) in (0..24).flat_map(|polls| Flush::ALL.map(|how| (polls, how))) {
            rig.act(Action::Invert(area(0, 0, 40, 2)));
            rig.poll_times(polls);
            // Change part of the image back to what the shadow holds.
            rig.act(Action::Invert(area(0, 0, 28, 2)));
            rig.show_by(how);
        }
    }
    in_every_mode!(Rig::new(Wiring::SERIAL), run);
}

#[test]
fn is_flushed_tells_what_a_flush_then_sends() {
    fn run<M: Mode>(mut rig: Rig<M>, rng: &mut Rng, answers: &mut [u32; 2]) {
        for _ in 0..30 {
            // In the middle of a flush, the answer may be false although only the last poll is
            // missing.
            let mut is_mid_flush = false;
            // A refresh that overlaps other work may then be in its pause, where it does not count.
            let mut has_overlap = false;
            for _ in 0..rng.u8(1..4) {
                match rng.u8(..24) {
                    0 => {
                        has_overlap |=
                            !rig.lcd.is_flushed() || rig.model.power != st7920_lcd::Power::On;
                        rig.lcd.refresh();
                    }
                    1 => drop(rig.lcd.controller().execute(Instruction::Home)),
                    2 => rig.lcd.set_timing(Timing::SLOW),
                    3..6 => (0..2).for_each(|_| rig.toggle(5, 5)),
                    6 => rig.act(Action::ClearText),
                    7..11 => {
                        rig.sim
                            .fail_call(rng.u64(..400) << rng.u8(..20), Failure::NoEffect);
                        rig.flush_for(rng.usize(..300));
                        rig.poll_times(rng.u32(..1_500) >> rng.u8(..10));
                        is_mid_flush = true;
                    }
                    _ => {
                        let group = rng.choice([
                            ActionGroup::Graphics,
                            ActionGroup::Scrolling,
                            ActionGroup::Text,
                            ActionGroup::Settings,
                        ]);
                        rig.act(Action::random(group.unwrap(), rng, rig.lcd.size()));
                    }
                }
            }
            rig.sim.fail_call(u64::MAX, Failure::NoEffect);
            let was_flushed = rig.lcd.is_flushed();
            let calls = rig.sim.hal_calls();
            rig.flush(rng.choice(Flush::ALL).unwrap()).unwrap();
            let has_sent = rig.sim.hal_calls() > calls;
            assert!(
                was_flushed != has_sent || (is_mid_flush && (!has_sent || has_overlap)),
                "it said {was_flushed}"
            );
            assert!(rig.lcd.is_flushed());
            rig.assert_exact();
            answers[usize::from(was_flushed)] += 1;
        }
    }
    let mut answers = [0; 2];
    for seed in seeds(30) {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let wiring = Wiring::MAIN[seed as usize % 3];
        let panel = [Panel::Size128x32, Panel::Size128x64][seed as usize % 2];
        let rig = || Rig::on(wiring.simulator(), wiring, panel, Rotation::Deg0);
        in_every_mode!(rig(), |rig| run(rig, &mut rng, &mut answers));
    }
    assert!(answers[1] > answers[0] / 10, "{answers:?}");
}

#[test]
fn a_flush_that_fails_even_in_its_last_call_leaves_the_driver_unflushed() {
    for (wiring, how) in Wiring::MAIN
        .into_iter()
        .flat_map(|wiring| Flush::ALL.map(|how| (wiring, how)))
    {
        let mut rig = Rig::new(wiring).started();
        for call in 0.. {
            rig.toggle(0, 0);
            rig.sim.fail_call(call, Failure::NoEffect);
            if rig.flush(how).is_ok() {
                break;
            }
            assert!(
                !rig.lcd.is_flushed(),
                "call {call} of {how:?} on {wiring:?}"
            );
            rig.show_by(how);
        }
    }
}
