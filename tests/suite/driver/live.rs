//! Screens that never stop changing: whole frames, flushing from an alarm, and repairs on `Banded`.

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use embedded_hal::digital::PinState;
use fastrand::Rng;
use st7920_lcd::bus::{Pcf8574, Register};
use st7920_lcd::instruction::Instruction;
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::{Failure, Glass, Revision, Simulator};
use st7920_lcd::{Banded, Canvas, Panel, Power, Rotation, St7920, TestPattern, Timing, charset};

use crate::in_every_mode;
use crate::support::*;

fn micros(us: u32) -> Duration {
    Duration::from_micros(us.into())
}

#[test]
fn is_flushed_tells_what_a_flush_then_sends() {
    fn run<M: Mode>(mut rig: Rig<M>, rng: &mut Rng, answers: &mut [u32; 2]) {
        for _ in 0..30 {
            // In the middle of a flush, the answer may be false although only the last poll is missing.
            let mut is_mid_flush = false;
            for _ in 0..rng.u8(1..4) {
                match rng.u8(..24) {
                    0 => rig.lcd.refresh(),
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
                        let menu = rng.choice([
                            Menu::Graphics,
                            Menu::Scrolling,
                            Menu::Text,
                            Menu::Settings,
                        ]);
                        rig.act(Action::random(menu.unwrap(), rng, rig.lcd.size()));
                    }
                }
            }
            rig.sim.fail_call(u64::MAX, Failure::NoEffect);
            let was_flushed = rig.lcd.is_flushed();
            let calls = rig.sim.hal_calls();
            rig.flush(rng.choice(Flush::ALL).unwrap()).unwrap();
            let has_sent = rig.sim.hal_calls() > calls;
            assert!(
                was_flushed != has_sent || (is_mid_flush && !has_sent),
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
fn a_new_backlight_level_is_not_flushed_yet() {
    let sim = Simulator::parallel();
    let mut lcd = St7920::new(Pcf8574::new(
        Backpack::new(&sim, 400_000),
        Backpack::ADDRESS,
        sim.delay(),
        400_000,
    ));
    for _ in 0..2 {
        assert!(!lcd.is_flushed());
        lcd.flush().unwrap();
        assert!(lcd.is_flushed());
        lcd.set_backlight(PinState::Low);
    }
}

/// Offers a solid frame every 50 ms, and polls every 250 us. Returns the lit pixels after each change.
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
fn frames_that_wait_for_the_last_are_shown_whole() {
    let shown = frames_shown(true);
    assert!(
        shown.len() > 10 && shown.iter().all(|lit| lit % 8_192 == 0),
        "{shown:?}"
    );
    assert_eq!(frames_shown(false), [0], "the negative control");
}

#[test]
fn a_cloned_frame_has_every_layer_and_its_own_pixels() {
    let mut frame = St7920::default()
        .with_rotation(Rotation::Deg90)
        .with_charset(charset::GB2312);
    let Ok(()) = TestPattern::new().draw(&mut frame);
    frame.print(0, 0, "21°C");
    let mut copy = frame.clone();
    copy.print(0, 1, "温度");
    let shown = |frame: &St7920<()>| {
        let mut rig = Rig::new(Wiring::Parallel8);
        rig.lcd.copy_from(frame);
        rig.lcd.flush().unwrap();
        rig.sim.glass()
    };
    assert_ne!(shown(&copy), shown(&frame));
    frame.print(0, 1, "温度");
    assert_eq!(
        (shown(&copy), copy.rotation()),
        (shown(&frame), Rotation::Deg90)
    );
}

/// Flushes from an alarm on a 16-bit clock, which `delay_us` sets. Returns the number of polls.
fn flush_by_alarm(rig: &mut Rig, mut delay_us: impl FnMut(u32) -> u32) -> u32 {
    let sim = rig.sim.clone();
    let clock = || sim.now().as_micros() as u32 % 65_536;
    for polls in 1..100_000 {
        if rig.lcd.poll_flush(clock).is_ok() {
            rig.assert_exact();
            sim.assert_clean();
            return polls;
        }
        let advised_us = rig.lcd.next_poll_us(clock);
        assert!((1..=5_000).contains(&advised_us));
        sim.advance(micros(delay_us(advised_us)));
    }
    panic!("the flush does not end on {:?}", rig.wiring);
}

#[test]
fn an_alarm_takes_about_one_poll_a_byte_and_little_more_than_a_blocking_flush() {
    for wiring in Wiring::ALL {
        for (timing, (byte_us, switch_us)) in
            [(Timing::DATASHEET, (83, 83)), (Timing::FAST, (20, 45))]
        {
            let mut rig = Rig::new(wiring).map(|lcd| lcd.with_timing(timing.with_power_on_ms(500)));
            rig.sim.set_pace_us(byte_us, switch_us);
            flush_by_alarm(&mut rig, |us| us);
            assert!(rig.sim.now() < micros(900_000), "start-up on {wiring:?}");
            rig.act(Action::Clear(On));
            let start = rig.sim.now();
            let polls = flush_by_alarm(&mut rig, |us| us);
            let by_alarm = rig.sim.now() - start;
            rig.act(Action::Clear(Off));
            assert!(polls < 1_088 * 11 / 10, "{polls} polls on {wiring:?}");
            if !matches!(wiring, Wiring::BusyFlag4 | Wiring::BusyFlag8) {
                assert!(
                    by_alarm < rig.time_to_show().mul_f32(1.2),
                    "{by_alarm:?} on {wiring:?}"
                );
            }
        }
    }
}

#[test]
fn an_alarm_that_comes_early_or_late_or_after_a_fault_is_safe() {
    let mut rng = Rng::with_seed(35);
    for wiring in Wiring::MAIN {
        let mut rig = Rig::new(wiring).furnished();
        for round in 0..20 {
            rig.scribble(round);
            rig.flush_for(rng.usize(..60));
            flush_by_alarm(&mut rig, |us| rng.u32(..2 * us + 2));
        }
    }
}

#[test]
fn a_timer_with_the_manuals_period_sends_a_byte_on_every_tick() {
    for wiring in [
        Wiring::SERIAL,
        Wiring::BitBang,
        Wiring::Parallel4,
        Wiring::Parallel8,
    ] {
        let mut rig = Rig::new(wiring).started();
        rig.act(Action::Clear(On));
        let start = rig.sim.now();
        let ticks = (1..).take_while(|&tick| {
            rig.sim
                .advance((start + micros(110 * tick)).saturating_sub(rig.sim.now()));
            let clock = || {
                rig.sim.advance(Duration::from_nanos(130));
                rig.sim.now().as_micros() as u32
            };
            rig.lcd.poll_flush(clock).is_err()
        });
        assert!(ticks.count() <= 1_088 + 10, "on {wiring:?}");
        rig.show();
    }
}

/// A `Banded` that shows the test pattern, and with `text` also its second row.
struct Tank {
    sim: Simulator,
    lcd: Banded<AnyBus>,
    text: Option<&'static str>,
}

impl Tank {
    fn new(sim: Simulator, wiring: Wiring, text: Option<&'static str>) -> Self {
        let lcd = Banded::new(wiring.bus(&sim));
        let mut tank = Self { sim, lcd, text };
        tank.lcd.print_row(3, "before start-up").unwrap();
        tank.lcd.init().unwrap();
        tank.redraw();
        tank
    }

    fn redraw(&mut self) -> Glass {
        while self.lcd.draw(|band| TestPattern::new().draw(band)).is_err() {}
        while self
            .text
            .is_some_and(|text| self.lcd.print_row(1, text).is_err())
        {}
        self.sim.glass()
    }
}

#[test]
fn a_refresh_of_banded_and_a_redraw_mend_any_stray_instruction_and_a_brown_out() {
    let mut rng = Rng::with_seed(3);
    for (index, wiring) in [Wiring::SERIAL, Wiring::Parallel4, Wiring::Parallel8]
        .into_iter()
        .enumerate()
    {
        let sim = wiring
            .simulator()
            .with_reading(READINGS[index])
            .without_log();
        let mut tank = Tank::new(sim, wiring, [Some("21°C"), None, Some("Full")][index]);
        let right = tank.sim.glass();
        // Only a reset undoes REVERSE, which is 0x04 to 0x07 in the extended set.
        let strays = (0..=0xFF).flat_map(|byte| [[0x30, byte], [0x34, byte]]);
        for [set, byte] in strays.filter(|stray| !matches!(stray, [0x34, 0x04..=0x07])) {
            if byte > 0x40 && rng.u8(..8) > 0 {
                continue;
            }
            for stray in [set, set, byte] {
                tank.sim.stray_byte(Register::Instruction, stray);
            }
            tank.sim.stray_byte(Register::Data, b'#');
            tank.sim
                .fail_call(rng.u64(..100) << rng.u8(..20), Failure::NoEffect);
            tank.lcd.refresh();
            assert_eq!(tank.redraw(), right, "{set:02X} {byte:02X} on {wiring:?}");
        }
        tank.sim.cut_power();
        tank.sim.advance(micros(40_000));
        assert_ne!(tank.redraw(), right, "the negative control");
        tank.lcd.refresh();
        assert_eq!(tank.redraw(), right, "a brown-out on {wiring:?}");
    }
}

#[test]
fn a_refresh_of_banded_never_changes_a_healthy_screen() {
    for (revision, text) in [Revision::Current, Revision::TouchScreen]
        .into_iter()
        .flat_map(|r| [(r, None), (r, Some("Full"))])
    {
        let [mut tank, mut twin] = [(); 2].map(|()| {
            Tank::new(
                Simulator::serial().with_revision(revision),
                Wiring::SERIAL,
                text,
            )
        });
        let right = tank.sim.glass();
        let calls = tank.sim.hal_calls();
        tank.sim.take_log();
        tank.lcd.refresh();
        assert_eq!(tank.sim.hal_calls(), calls);
        tank.redraw();
        for (index, (register, byte)) in traffic(&tank.sim).into_iter().enumerate() {
            twin.sim.stray_byte(register, byte);
            assert!(
                index > 60 && index % 32 > 0 || twin.sim.glass() == right,
                "byte {index} on {revision:?}"
            );
        }
        if revision == Revision::TouchScreen {
            continue; // it takes no graphics while they are off
        }
        twin.lcd.set_power(Power::Standby).unwrap();
        twin.lcd.refresh();
        twin.redraw();
        assert!(!twin.sim.is_dark_with_graphics_on());
        twin.lcd.set_power(Power::On).unwrap();
        assert_eq!(twin.sim.glass(), right);
    }
}

#[test]
#[cfg(feature = "async")]
fn the_simulators_async_waits_overlap() {
    use embassy_futures::block_on;
    use embassy_futures::join::{join, join3};
    use embedded_hal_async::delay::DelayNs;

    let sim = Simulator::serial();
    block_on(join(sim.delay().delay_ms(50), sim.delay().delay_ms(50)));
    assert_eq!(sim.now(), micros(50_000));

    for wiring in [Wiring::Serial(250_000), Wiring::SERIAL, Wiring::Parallel4] {
        let mut alone = Rig::new(wiring);
        let mut rig = Rig::new(wiring);
        alone.flush(Flush::Async).unwrap();
        let sim = rig.sim.clone();
        let tick = async |period_us: u32| {
            for count in 1..=300_000 / period_us {
                sim.delay().delay_us(period_us).await;
                assert_eq!(sim.now(), micros(count * period_us));
            }
        };
        let flush = async { rig.lcd.flush_async().await.map(|()| sim.now()) };
        let (_, end, _) = block_on(join3(tick(1_000), flush, tick(330)));
        assert_eq!(end, Ok(alone.sim.now()), "on {wiring:?}");
        rig.show();
    }
}

#[test]
fn without_a_log_the_simulator_keeps_no_bytes_and_few_violations() {
    let kept = |sim: Simulator| {
        St7920::new(sim.serial_bus(1_000_000))
            .with_timing(Timing::FAST)
            .init()
            .unwrap();
        (sim.take_log().len(), sim.take_violations().len())
    };
    let (bytes, violations) = kept(Simulator::serial());
    assert!(bytes > 100 && violations > 100);
    assert_eq!(kept(Simulator::serial().without_log()), (0, 100));
}
