//! Changing the `Timing` of a driver that is running.

use std::time::Duration;

use fastrand::Rng;
use st7920_lcd::instruction::Instruction;
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Controller, Pulses, Timing};

use crate::support::*;

fn us_between_first_two_bytes(sim: &Simulator) -> u128 {
    let log = sim.take_log();
    (log[1].time - log[0].time).as_micros()
}

#[test]
fn a_new_timing_applies_with_no_start_up_and_no_power_on_wait() {
    let sim = Simulator::serial().with_pace_us(20, 45);
    let mut rig = Rig::on(sim, Wiring::Serial(2_000_000), PANELS[0], ROTATIONS[0]).started();
    let mut times = Vec::new();
    for (round, timing) in [Timing::SLOW, Timing::FAST, Timing::DATASHEET]
        .into_iter()
        .enumerate()
    {
        rig.lcd.set_timing(timing);
        rig.toggle(16 * round as i32, 0);
        times.push(rig.time_to_show());
    }
    assert!(times[1] < times[2] && times[2] < times[0], "{times:?}");
    assert!(times[0] < Duration::from_millis(2), "{times:?}");
}

#[test]
fn a_wait_that_is_running_is_not_cut_short() {
    let short_waits = Timing::FAST.with_clear_us(0).with_power_on_ms(10);
    for (first, least_us) in [
        (Instruction::Clear, 23_166),
        (Instruction::Home, 11_666),
        (
            Instruction::MoveCursor(st7920_lcd::instruction::Direction::Right),
            166,
        ),
    ] {
        let sim = Simulator::serial();
        let mut chip = Controller::new(sim.serial_bus(2_000_000)).with_timing(Timing::SLOW);
        chip.init().unwrap();
        sim.take_log();
        chip.execute(first).unwrap();
        chip.set_timing(short_waits);
        chip.execute(Instruction::Home).unwrap();
        assert!((least_us..least_us + 20).contains(&us_between_first_two_bytes(&sim)));
    }
}

#[test]
fn before_the_first_flush_the_longer_power_on_wait_holds() {
    for (ms, expected) in [(10, 50), (300, 300)] {
        for how in Flush::ALL {
            let mut rig = Rig::new(Wiring::SERIAL);
            rig.lcd.set_timing(Timing::DATASHEET.with_power_on_ms(ms));
            rig.flush(how).unwrap();
            assert_eq!(rig.sim.take_log()[0].time.as_millis(), expected, "{how:?}");
        }
    }
}

#[test]
fn the_timing_may_change_before_every_poll() {
    let mut rng = Rng::with_seed(1);
    let timings = [
        Timing::SLOW,
        Timing::DATASHEET,
        Timing::DATASHEET.with_pace_us(90, 200),
    ];
    for wiring in Wiring::MAIN {
        let mut rig = Rig::new(wiring);
        rig.change_three_words(1);
        let is_done = (0..1_000_000).any(|_| {
            rig.lcd.set_timing(rng.choice(timings).unwrap());
            rig.sim.advance(Duration::from_micros(7));
            rig.poll().is_ok()
        });
        assert!(is_done);
        rig.assert_exact();
        rig.sim.assert_clean();
    }
}

#[test]
fn longer_pulses_do_not_shorten_the_gap_after_the_last_byte() {
    let long_cable = Timing::DATASHEET.with_pulses(
        Pulses::DATASHEET
            .with_enable_ns(4_000, 5_000)
            .with_clock_phase_ns(5_000),
    );
    for (wiring, how) in Wiring::ALL
        .into_iter()
        .flat_map(|wiring| Flush::ALL.map(|how| (wiring, how)))
    {
        let mut rig = Rig::new(wiring);
        rig.act(Action::Print(0, 0, "first".into()));
        rig.show_by(how);
        rig.lcd.set_timing(long_cable);
        rig.act(Action::Print(0, 1, "second".into()));
        rig.show_by(how);
    }
}
