//! The manual's programs give the right picture with no option set.

use std::time::Duration;

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::instruction::{Address, Direction, Instruction, Switch};
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::{Failure, Revision, Simulator};
use st7920_lcd::{Banded, Panel, Rotation, St7920, TestPattern};

use crate::support::*;

#[test]
fn scrolling_is_right_on_a_touch_screen() {
    let sim = Simulator::serial().with_revision(Revision::TouchScreen);
    let mut rig = Rig::by_default(sim, Wiring::SERIAL, Panel::Size128x64, Rotation::Deg0);
    rig.act(Action::Invert(area(3, 9, 100, 40)));
    rig.flush(Flush::Blocking).unwrap();
    rig.act(Action::ScrollUp(5));
    rig.flush(Flush::Blocking).unwrap();
    rig.assert_exact();
}

#[test]
fn the_slowest_chip_of_the_datasheet_loses_no_byte() {
    for wiring in Wiring::ALL {
        let rig = Rig::new(wiring).furnished();
        rig.sim.set_pace_us(83, 83);
        rig.started();
    }
}

#[test]
fn the_simulated_chip_is_that_slow() {
    let sim = Simulator::serial();
    let timing = st7920_lcd::Timing::DATASHEET.with_pace_us(82, 82);
    St7920::new(sim.serial_bus(1_000_000))
        .with_timing(timing)
        .init()
        .unwrap();
    assert!(sim.take_violations().len() > 500);
}

/// A main loop that combines the recipes of the manual's page on flushing.
#[derive(Debug)]
struct MainLoop {
    turn_us: u64,
    clock_step_us: u64,
    turns_per_refresh: u64,
    turns_per_offer: u64,
    flush: Flush,
}

impl MainLoop {
    /// Runs for `turns`, with a failing HAL call now and then. Returns how many different frames were
    /// seen whole on the glass.
    fn frames_shown<M: Mode>(&self, rig: &mut Rig<M>, turns: u64, rng: &mut Rng) -> usize {
        let sim = &rig.sim;
        let lcd = &mut rig.lcd;
        let clock =
            || (sim.now().as_micros() as u64 / self.clock_step_us * self.clock_step_us) as u32;
        let mut taken = Vec::<String>::new();
        for turn in 1..=turns {
            if turn % self.turns_per_refresh == 0 {
                lcd.refresh();
            }
            if turn % self.turns_per_offer == 0 && lcd.is_flushed() {
                assert!(taken.last().is_none_or(|last| *last == sim.text()[0]));
                let mut frame = St7920::default();
                taken.push(turn.to_string());
                frame.print(0, 0, &turn.to_string());
                lcd.copy_from(&frame);
            }
            if rng.u16(..2_000) == 0 {
                sim.fail_call(rng.u64(..20), Failure::NoEffect);
            }
            match self.flush {
                #[cfg(feature = "async")]
                Flush::Async => {
                    let deadline = sim.now() + Duration::from_millis(5);
                    poll_while(lcd.flush_async(), || sim.now() < deadline);
                }
                _ => drop(lcd.poll_flush(clock)),
            }
            sim.advance(Duration::from_micros(self.turn_us));
        }
        sim.fail_call(u64::MAX, Failure::NoEffect);
        taken.len().saturating_sub(1)
    }
}

#[test]
fn new_frames_are_shown_although_each_refresh_outlasts_its_period() {
    for (turn_us, clock_step_us) in [(2_000, 1), (500, 1_000)] {
        let program = MainLoop {
            turn_us,
            clock_step_us,
            turns_per_refresh: 2_000_000 / turn_us,
            turns_per_offer: 1,
            flush: Flush::Polled,
        };
        let mut rig = Rig::new(Wiring::SERIAL).started();
        rig.lcd.refresh();
        let shown = program.frames_shown(&mut rig, 20_000_000 / turn_us, &mut Rng::with_seed(0));
        assert!(shown > 100, "{shown} frames by {program:?}");
    }
}

#[test]
fn new_frames_keep_reaching_the_glass_however_often_a_program_refreshes() {
    fn run<M: Mode>(mut rig: Rig<M>, rng: &mut Rng) {
        let is_async = cfg!(feature = "async") && rng.u8(..4) == 0;
        // An async turn sends dozens of bytes, and a polled one a byte at most.
        let scale = if is_async { 1 } else { 20 };
        let program = MainLoop {
            turn_us: rng.u64(400..3_000),
            clock_step_us: rng.choice([1, 4, 31, 100]).unwrap(),
            turns_per_refresh: 1 + (rng.u64(..20 * scale) >> rng.u8(..8)),
            turns_per_offer: 1 + rng.u64(..3 * scale),
            flush: if is_async {
                Flush::Async
            } else {
                Flush::Polled
            },
        };
        for _ in 0..2 {
            let shown = program.frames_shown(&mut rig, 600 * scale, rng);
            assert!(shown > 0, "{program:?}");
        }
    }
    for seed in seeds(24) {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let rig = Rig::new(rng.choice(Wiring::MAIN).unwrap());
        match seed % 3 {
            0 => run(rig.map(|lcd| lcd.with_page_flip().with_shadow()), &mut rng),
            _ => run(rig, &mut rng),
        }
    }
}

#[test]
fn a_refresh_that_waits_for_another_is_still_sent_whole() {
    for how in Flush::ALL {
        let mut rig = Rig::new(Wiring::SERIAL).furnished().started();
        rig.lcd.refresh();
        rig.poll_times(600);
        rig.lcd.refresh();
        while !rig.lcd.is_flushed() {
            rig.poll_times(1);
        }
        rig.forgive();
        let sent = rig.show_by(how);
        let data = sent.iter().filter(|byte| byte.0 == Register::Data);
        assert_eq!(data.count(), 38 * 32, "{how:?}");
    }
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

/// After a power cut, the chip ignores 40 ms of whatever is being sent, and may wake at any nibble.
#[test]
fn on_four_bits_a_refresh_mends_a_power_cut_at_any_moment_of_the_last() {
    for reading in READINGS {
        let sim = Simulator::parallel().with_reading(reading).without_log();
        let mut rig = Rig::on(sim, Wiring::Parallel4, Panel::Size128x32, Rotation::Deg0);
        rig.act(Action::Print(0, 0, "Power cut".into()));
        rig.show();
        let right = rig.sim.glass();
        // Start-up and the glyphs get every nibble. In between, one run of graphics is like another.
        let early = (0..60).map(|step| 6_300 + 20 * step);
        for wakes_at_us in early.chain((0..90_000).step_by(1_499)) {
            let deaf_ms = 1 + wakes_at_us / 1_000;
            rig.sim = rig.sim.with_power_on_ms(deaf_ms as u16);
            rig.sim
                .advance(Duration::from_micros(1_000 * deaf_ms - wakes_at_us));
            for _ in 0..2 {
                rig.lcd.refresh();
                rig.lcd.flush().unwrap();
                rig.sim.advance(Duration::from_millis(40));
            }
            assert_eq!(rig.sim.glass(), right, "{reading:?}, {wakes_at_us} us");
        }
    }
}

/// Returns the first byte that a chip which wakes at the wrong nibble can take for REVERSE.
fn misread_as_reverse(bytes: &[Byte]) -> Option<usize> {
    let is_instruction = |index: usize| bytes[index].0 == Register::Instruction;
    let mut woke_in_step = false;
    (1..bytes.len()).find(|&index| {
        let last = bytes[index - 1].1;
        let byte = bytes[index].1;
        if is_instruction(index - 1) {
            let is_function = last >> 5 == 1;
            woke_in_step = last & 0x0F == 2 || (woke_in_step && !is_function);
        }
        let is_out_of_step = last & 0x0F == 0 && matches!(byte >> 4, 4..=7);
        is_instruction(index) && (is_out_of_step || (woke_in_step && matches!(byte, 4..=7)))
    })
}

#[test]
fn on_four_bits_no_pair_of_nibbles_can_be_taken_for_reverse() {
    for unguarded in [[0x20, 0x40], [0x22, 0x06]] {
        assert_eq!(misread_as_reverse(&instructions(&unguarded)), Some(1));
    }
    fn run<M: Mode>(mut rig: Rig<M>, rng: &mut Rng) {
        for _ in 0..40 {
            let menu = rng.choice([Menu::Graphics, Menu::Scrolling, Menu::Text, Menu::Settings]);
            rig.act(Action::random(menu.unwrap(), rng, rig.lcd.size()));
            let entry_mode = Instruction::EntryMode {
                direction: Direction::Right,
                shift: Switch::Off,
            };
            match rng.u8(..10) {
                0 => rig.lcd.refresh(),
                1 => rig.act(Action::ClearText),
                2 => rig.lcd.controller().execute(entry_mode).unwrap(),
                3 => rig
                    .lcd
                    .controller()
                    .write(Address::icon(0).unwrap(), &[0; 2])
                    .unwrap(),
                4..7 => rig.poll_times(rng.u32(..300)),
                _ => rig.flush(rng.choice(Flush::ALL).unwrap()).unwrap(),
            }
        }
        assert_eq!(misread_as_reverse(&traffic(&rig.sim)), None);
    }
    for seed in seeds(10) {
        let mut rng = Rng::with_seed(seed);
        crate::in_every_mode!(Rig::new(Wiring::Parallel4), |rig| run(rig, &mut rng));
    }

    let sim = Simulator::parallel();
    let mut lcd = Banded::new(Wiring::Parallel4.bus(&sim));
    for _ in 0..2 {
        lcd.draw(|band| TestPattern::new().draw(band)).unwrap();
        lcd.print_row(0, "21°C").unwrap();
        lcd.refresh();
    }
    assert_eq!(misread_as_reverse(&traffic(&sim)), None);
}
