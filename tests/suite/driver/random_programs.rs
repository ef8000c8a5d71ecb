//! Everything at once: drawing, printing, scrolling, all three flushes, faults and cancellation.

use std::time::Duration;

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::instruction::{Address, Direction, Instruction, Offset, Switch};
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::{Failure, Simulator};
use st7920_lcd::{Cursor, Rotation};

use crate::in_every_mode;
use crate::support::*;

fn rig(seed: u64) -> Rig {
    let mut rng = Rng::with_seed(seed);
    let wiring = Wiring::ALL[seed as usize % Wiring::ALL.len()];
    let sim = wiring
        .simulator()
        .with_seed(seed)
        .with_reading(rng.choice(READINGS).unwrap());
    let panel = if rng.bool() {
        PANELS[0]
    } else {
        rng.choice(PANELS).unwrap()
    };
    let rotation = if rng.bool() {
        Rotation::Deg0
    } else {
        rng.choice(ROTATIONS).unwrap()
    };
    let build = rng.choice([Rig::on, Rig::on, Rig::by_default]).unwrap();
    build(sim, wiring, panel, rotation).mirrored(rng.choice(MIRRORS).unwrap())
}

fn touch_screen(seed: u64) -> Rig {
    let mut rng = Rng::with_seed(seed);
    let wiring = rng
        .choice([Wiring::SERIAL, Wiring::Serial(289_156), Wiring::BitBang])
        .unwrap();
    Rig::on_touch_screen(
        Simulator::serial().with_seed(seed),
        wiring,
        rng.choice(ROTATIONS).unwrap(),
    )
}

/// Changes the image, or starts a flush and leaves it in the middle.
fn ordinary_step<M: Mode>(rig: &mut Rig<M>, rng: &mut Rng) {
    let group = match rng.u8(..16) {
        0..4 => ActionGroup::Graphics,
        4..7 => ActionGroup::Scrolling,
        7 => ActionGroup::Text,
        8 => ActionGroup::Settings,
        9 => {
            // Clear the text and hide the cursor, so that hardware scrolling can be used.
            rig.act(Action::ClearText);
            return rig.act(Action::Cursor(0, 0, Cursor::Hidden));
        }
        10..13 => {
            for _ in 0..rng.u32(..2000) >> rng.u8(..8) {
                let _ = rig.poll();
                rig.sim.advance(Duration::from_nanos(rng.u64(..150_000)));
            }
            return;
        }
        13 if rng.u8(..3) == 0 => return rig.lcd.refresh(),
        _ => {
            let is_done = rig.flush(rng.choice(Flush::ALL).unwrap()).is_ok();
            return assert!(!(is_done && rig.sim.is_dark_with_graphics_on()));
        }
    };
    rig.act(Action::random(group, rng, rig.lcd.size()));
}

fn faulty_step<M: Mode>(rig: &mut Rig<M>, rng: &mut Rng) {
    match rng.u8(..3) {
        0 if rig.wiring.has_async() => drop(rig.flush_for(rng.usize(..4000) >> rng.u8(..8))),
        _ => rig.sim.fail_call(
            rng.u64(..3000) >> rng.u8(..10),
            rng.choice([Failure::NoEffect, Failure::SomeEffect])
                .unwrap(),
        ),
    }
}

/// Corrupts the chip's state without the planner knowing, and then asks the driver to repair it.
fn corrupting_step<M: Mode>(rig: &mut Rig<M>, rng: &mut Rng) {
    rig.sim.fail_call(u64::MAX, Failure::NoEffect);
    match rng.u8(..4) {
        0 => {
            let instructions = [
                Instruction::Clear,
                Instruction::ShiftDisplay(Direction::Left),
                Instruction::EntryMode {
                    direction: Direction::Left,
                    shift: Switch::On,
                },
                Instruction::Scroll(Offset::new(rng.u8(..64)).unwrap()),
                Instruction::Graphics(Switch::Off),
                Instruction::Display(Switch::On, Cursor::Blink),
                Instruction::Standby,
            ];
            return rig
                .lcd
                .controller()
                .execute(rng.choice(instructions).unwrap())
                .unwrap();
        }
        1 => {
            return rig
                .lcd
                .controller()
                .write(Address::graphics(rng.u8(..64), 3).unwrap(), &[0x5A; 7])
                .unwrap();
        }
        2 => {
            rig.sim.cut_power();
            rig.sim.advance(Duration::from_millis(40));
        }
        _ => {
            for _ in 0..rng.u8(1..6) {
                // Any byte but REVERSE.
                let byte = rng.u8(..);
                rig.sim.stray_byte(
                    if rng.bool() || byte & 0xFC == 0x04 {
                        Register::Data
                    } else {
                        Register::Instruction
                    },
                    byte,
                );
            }
        }
    }
    if rng.bool() {
        rig.lcd.refresh()
    } else {
        rig.lcd.init().unwrap()
    }
}

#[test]
fn without_faults_no_rule_is_broken_and_no_noise_is_shown() {
    fn run<M: Mode>(mut rig: Rig<M>, seed: u64) {
        let mut rng = Rng::with_seed(seed);
        for _ in 0..6 {
            (0..10).for_each(|_| ordinary_step(&mut rig, &mut rng));
            rig.show_by(rng.choice(Flush::ALL).unwrap());
            assert_eq!(rig.show(), []);
        }
    }
    for seed in seeds(56) {
        println!("seed {seed}");
        in_every_mode!(rig(seed), |rig| run(rig, seed));
        run(touch_screen(seed), seed);
        run(touch_screen(seed).map(|lcd| lcd.with_shadow()), seed);
    }
}

#[test]
fn errors_and_cancellation_end_exact_and_show_no_noise() {
    fn run<M: Mode>(mut rig: Rig<M>, seed: u64) {
        let mut rng = Rng::with_seed(seed);
        for _ in 0..6 {
            for _ in 0..12 {
                if rng.u8(..3) == 0 {
                    faulty_step(&mut rig, &mut rng)
                } else {
                    ordinary_step(&mut rig, &mut rng)
                }
            }
            rig.sim.fail_call(u64::MAX, Failure::NoEffect);
            rig.flush(rng.choice(Flush::ALL).unwrap()).unwrap();
            if matches!(
                rig.wiring,
                Wiring::SerialTiedHigh(_)
                    | Wiring::BitBangTiedHigh
                    | Wiring::Backpack(_)
                    | Wiring::Interface
            ) {
                // On these buses nothing ends an interrupted frame or byte, which can itself break
                // a rule.
                rig.sim.take_violations();
            }
            if let Wiring::Backpack(_) | Wiring::Interface = rig.wiring {
                // On these, half a byte followed by the nibble 3 can form a scroll instruction,
                // which recovery then undoes.
                let log = rig.sim.take_log();
                let mut starts = log
                    .windows(2)
                    .filter(|pair| !pair[0].left_noise_shown && pair[1].left_noise_shown);
                assert!(starts.all(|pair| pair[1].byte & 0xCF == 0x43));
            }
            rig.show();
        }
    }
    for seed in seeds(56) {
        println!("seed {seed}");
        in_every_mode!(rig(seed), |rig| run(rig, seed));
        run(touch_screen(seed), seed);
        run(touch_screen(seed).map(|lcd| lcd.with_shadow()), seed);
    }
}

#[test]
fn stray_bytes_power_cuts_and_the_controller_end_exact() {
    fn run<M: Mode>(mut rig: Rig<M>, seed: u64) {
        let mut rng = Rng::with_seed(seed);
        for _ in 0..4 {
            for _ in 0..12 {
                match rng.u8(..8) {
                    0 => corrupting_step(&mut rig, &mut rng),
                    1 => faulty_step(&mut rig, &mut rng),
                    _ => ordinary_step(&mut rig, &mut rng),
                }
            }
            rig.sim.fail_call(u64::MAX, Failure::NoEffect);
            rig.flush(rng.choice(Flush::ALL).unwrap()).unwrap();
            rig.assert_exact();
        }
    }
    for seed in seeds(56) {
        println!("seed {seed}");
        in_every_mode!(rig(seed), |rig| run(rig, seed));
    }
}
