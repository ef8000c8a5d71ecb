//! On a 4-bit bus, a chip that lost its power may wake between the two nibbles of a byte.

use std::time::Duration;

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::instruction::{Address, Direction, Instruction, Switch};
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Banded, Panel, Rotation, TestPattern};

use crate::support::*;

/// After a power cut, the chip ignores 40 ms of whatever is being sent, and may wake at any nibble.
#[test]
fn on_four_bits_a_refresh_mends_a_power_cut_at_any_moment_of_the_last() {
    for reading in READINGS {
        let sim = Simulator::parallel().with_reading(reading).without_log();
        let mut rig = Rig::on(sim, Wiring::Parallel4, Panel::Size128x32, Rotation::Deg0);
        rig.act(Action::Print(0, 0, "Power cut".into()));
        rig.show();
        let right = rig.sim.glass();
        // Start-up and the glyphs get every nibble. In between, one run of graphics is like
        // another.
        let early = (0..60).map(|step| 6_300 + 20 * step);
        for wakes_at_us in early.chain((0..90_000).step_by(1_499)) {
            let power_on_ms = 1 + wakes_at_us / 1_000;
            rig.sim = rig.sim.with_power_on_ms(power_on_ms as u16);
            rig.sim
                .advance(Duration::from_micros(1_000 * power_on_ms - wakes_at_us));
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
            let group = rng.choice([
                ActionGroup::Graphics,
                ActionGroup::Scrolling,
                ActionGroup::Text,
                ActionGroup::Settings,
            ]);
            rig.act(Action::random(group.unwrap(), rng, rig.lcd.size()));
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

/// After a brown-out the chip is in 8-bit mode, and takes each nibble for a byte. The pull-ups make
/// the first nibble of a resync 0x3F.
#[test]
fn a_first_refresh_during_a_polled_start_up_resynchronises_before_any_other_byte() {
    for polls in 0..120 {
        let mut rig = Rig::new(Wiring::Parallel4).with_content();
        for _ in 0..polls {
            let _ = rig.poll();
            rig.sim.advance(Duration::from_millis(10));
        }
        rig.sim.cut_power();
        rig.sim.advance(Duration::from_millis(40));
        rig.clear_log_and_violations();
        rig.lcd.refresh();
        rig.poll_times(1_000);
        assert_eq!(traffic(&rig.sim)[..3], instructions(&[0x3F; 3]), "{polls}");
    }
}
