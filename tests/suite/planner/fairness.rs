//! Drawing, scrolling or refreshing without a pause never keeps a change from the glass.

use std::time::Duration;

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::Failure;
use st7920_lcd::{Canvas, Power, St7920};

use crate::in_every_mode;
use crate::support::*;

#[test]
fn constant_drawing_starves_no_row() {
    let mut rig = Rig::new(Wiring::Parallel8);
    let corner = Point::new(127, 63);
    rig.toggle(corner.x, corner.y);
    rig.act(Action::Print(0, 1, "served".into()));
    for _ in 0..3_500 {
        // Draw far more than the bus can carry, starting at the first byte of start-up.
        rig.lcd.invert(&area(0, 0, 128, 8));
        assert_eq!(rig.poll(), Err(nb::Error::WouldBlock));
        rig.sim.advance(Duration::from_micros(95));
    }
    assert_eq!(rig.sim.glass().pixel(corner), Some(BinaryColor::On));
    assert_eq!(rig.sim.text()[1], "served");
}

#[test]
fn constant_drawing_starves_no_refresh() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.act(Action::Print(0, 0, "mended".into()));
    rig.act(Action::Cursor(0, 1, st7920_lcd::Cursor::Blink));
    rig.poll_times(1_000);
    rig.lcd.refresh();
    for poll in 0..4_000 {
        if poll == 1_500 {
            assert_eq!(rig.sim.text()[0], "mended");
            rig.sim.stray_byte(Register::Instruction, 0x30);
            rig.sim.stray_byte(Register::Instruction, 0x01);
        }
        rig.lcd.invert(&area(0, 0, 128, 2));
        rig.poll_times(1);
    }
    assert_eq!(rig.sim.text()[0], "mended");
}

/// Polls for a minute, slowly, and calls `interrupt` every `period` polls.
fn poll_slowly<M: Mode>(rig: &mut Rig<M>, period: u32, mut interrupt: impl FnMut(&mut Rig<M>)) {
    for poll in 1..20_000 {
        let _ = rig.poll();
        rig.sim.advance(Duration::from_millis(3));
        if poll % period == 0 {
            interrupt(rig);
        }
    }
}

#[test]
fn refreshing_faster_than_the_flush_starves_nothing() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        for x in 0..2 {
            rig.toggle(x, 0);
            poll_slowly(&mut rig, 500, |rig| rig.lcd.refresh());
            rig.assert_exact();
        }
    }
    in_every_mode!(Rig::new(Wiring::SERIAL), run);
}

#[test]
fn a_refresh_before_every_poll_still_shows_each_picture_in_a_bounded_number_of_polls() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        for round in 0..3 {
            rig.change_three_words(round);
            rig.toggle(127, 63);
            // Two refreshes, each of some 1,600 bytes for a page.
            for _ in 0..6_000 {
                rig.lcd.refresh();
                assert_eq!(rig.poll(), Err(nb::Error::WouldBlock));
                rig.sim.advance(Duration::from_millis(10));
            }
            rig.assert_exact();
        }
        rig.sim.assert_clean();
    }
    for wiring in Wiring::ALL {
        run(Rig::new(wiring));
    }
    in_every_mode!(Rig::new(Wiring::Parallel4), run);
}

#[test]
fn a_refresh_every_few_polls_lets_the_glass_go_dark_and_wake() {
    for period in [1, 2, 13] {
        let mut rig = Rig::new(Wiring::SERIAL).started();
        for power in [Power::Standby, Power::On] {
            rig.toggle(5, 5);
            rig.act(Action::Power(power));
            poll_slowly(&mut rig, period, |rig| rig.lcd.refresh());
            assert_eq!(rig.sim.glass(), rig.model.glass());
        }
    }
}

#[test]
fn scrolling_faster_than_the_flush_starves_nothing() {
    let mut rig = Rig::new(Wiring::SERIAL);
    poll_slowly(&mut rig, 50, |rig| rig.act(Action::ScrollUp(8)));
    let sent = traffic(&rig.sim);
    assert!(sent.contains(&instructions(&[0x0C])[0]), "never turned on");
    let offsets = instructions(&[0x48, 0x50, 0x58, 0x60, 0x68, 0x70, 0x78]);
    assert!(sent.iter().filter(|byte| offsets.contains(byte)).count() > 10);
    rig.show();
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
    /// Runs for `turns`, with a failing HAL call now and then. Returns how many different frames
    /// were seen whole on the glass.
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
