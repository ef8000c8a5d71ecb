//! Failing HAL calls, stray bytes and power cuts.

use std::time::Duration;

use embedded_hal::digital::PinState;
use st7920_lcd::Signal;
use st7920_lcd::bus::Register;
use st7920_lcd::instruction::Instruction;
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::{Failure, Revision};

use crate::in_every_mode;
use crate::support::*;

/// Fails each HAL call of a small flush in turn.
pub fn fail_every_call<M: Mode>(mut rig: Rig<M>, how: Flush) {
    rig.show();
    let mut round = 0;
    for failure in [Failure::NoEffect, Failure::SomeEffect] {
        for call in 0.. {
            round += 1;
            rig.scribble(round);
            rig.sim.fail_call(call, failure);
            let Err(error) = rig.flush(how) else {
                assert!(call >= 4, "two addresses and two runs");
                rig.sim.fail_call(u64::MAX, failure);
                break;
            };
            let context = format!("call {call} on {:?}: {error}", rig.wiring);
            assert!(
                error.contains("HalError") || rig.wiring == Wiring::Interface,
                "{context}"
            );
            assert!(
                !rig.wiring.has_cs() || rig.sim.level(Signal::Cs) == PinState::Low,
                "{context}"
            );
            if call % 3 == 0 {
                // Change the image back to what the shadow holds.
                rig.scribble(round - 1);
            }
            rig.flush(how).unwrap();
            assert_eq!(rig.sim.glass(), rig.model.glass(), "{context}");
        }
    }
}

#[test]
fn every_hal_call_of_the_polled_and_async_flushes_may_fail() {
    for wiring in Wiring::ALL.into_iter().filter(|wiring| wiring.has_async()) {
        for how in [Flush::Polled, Flush::Async] {
            fail_every_call(Rig::new(wiring).map(|lcd| lcd.with_shadow()), how);
        }
    }
}

#[test]
fn every_hal_call_may_fail_in_every_mode() {
    for wiring in [Wiring::Serial(289_156), Wiring::Parallel4] {
        in_every_mode!(Rig::new(wiring).furnished(), |rig| fail_every_call(
            rig,
            Flush::Blocking
        ));
    }
}

#[test]
fn every_hal_call_of_start_up_may_fail() {
    for wiring in [
        Wiring::SERIAL,
        Wiring::SerialTiedHigh(289_156),
        Wiring::Device(289_156),
        Wiring::Parallel4,
        Wiring::Parallel8,
    ] {
        for (failure, reading) in [Failure::NoEffect, Failure::SomeEffect]
            .into_iter()
            .cycle()
            .zip(READINGS)
        {
            for call in 0.. {
                let mut rig = Rig::on(
                    wiring.simulator().with_reading(reading),
                    wiring,
                    PANELS[0],
                    ROTATIONS[0],
                )
                .furnished();
                rig.sim.fail_call(call, failure);
                rig.lcd.init().unwrap_err();
                let log = rig.sim.take_log();
                rig.lcd.flush().unwrap();
                rig.sim.take_violations();
                rig.show();
                if log.len() > 20 {
                    break;
                }
            }
        }
    }
}

#[test]
fn start_up_survives_a_second_failure_during_recovery() {
    let wiring = Wiring::Serial(289_156);
    for (first, second) in (0..36).flat_map(|first| (0..16).map(move |second| (first, second))) {
        for reading in READINGS {
            let mut rig = Rig::on(
                wiring.simulator().with_reading(reading),
                wiring,
                PANELS[1],
                ROTATIONS[0],
            );
            rig.toggle(0, 0);
            for call in [first, second] {
                rig.sim.fail_call(call, Failure::NoEffect);
                rig.lcd.flush().unwrap_err();
            }
            rig.forgive();
            rig.show();
        }
    }
}

#[test]
fn a_status_read_that_fails_between_its_nibbles_leaves_no_stray_instruction() {
    let mut rig = Rig::new(Wiring::BusyFlag4).started();
    rig.act(Action::ScrollUp(1));
    rig.show();
    for call in 0.. {
        // With the address counter at 0x40 or above, half a status byte would look like a scroll
        // instruction.
        rig.toggle(0, 3);
        rig.sim.fail_call(call, Failure::NoEffect);
        if rig.lcd.flush().is_ok() {
            return assert!(call > 200);
        }
        rig.show();
    }
}

#[test]
fn each_of_the_256_instructions_in_both_sets_is_mended() {
    for (wiring, reading) in Wiring::MAIN
        .into_iter()
        .flat_map(|wiring| READINGS.map(|reading| (wiring, reading)))
    {
        let width = if wiring == Wiring::Parallel4 {
            0x00
        } else {
            0x10
        };
        let mut rig = Rig::on(
            wiring.simulator().with_reading(reading),
            wiring,
            PANELS[0],
            ROTATIONS[0],
        )
        .furnished()
        .started();
        for (set, byte) in [0x22, 0x26]
            .into_iter()
            .flat_map(|set| (0..=255).map(move |byte| (set, byte)))
        {
            let is_reverse = set == 0x26 && (0x04..=0x07).contains(&byte);
            for repair in [
                |lcd: &mut Lcd| lcd.init(),
                |lcd: &mut Lcd| (lcd.refresh(), lcd.flush()).1,
            ] {
                for (register, byte) in [instructions(&[set | width, byte]), data(b"odd")].concat()
                {
                    rig.sim.stray_byte(register, byte);
                }
                if is_reverse {
                    rig.lcd.reset(&mut rig.sim.pin(Signal::Rst)).unwrap();
                }
                repair(&mut rig.lcd).unwrap();
                assert_eq!(
                    rig.sim.glass(),
                    rig.model.glass(),
                    "{byte:#04X} after {set:#04X} on {wiring:?}, {reading:?}"
                );
                rig.sim.assert_clean();
                rig.sim.take_log();
            }
        }
    }
}

#[test]
fn a_stray_reverse_takes_a_reset() {
    let mut rig = Rig::new(Wiring::SERIAL).furnished().started();
    rig.sim.stray_byte(Register::Instruction, 0x36);
    rig.sim.stray_byte(Register::Instruction, 0x04);
    rig.lcd.init().unwrap();
    assert_ne!(rig.sim.glass(), rig.model.glass());
    rig.lcd.reset(&mut rig.sim.pin(Signal::Rst)).unwrap();
    rig.show();
}

#[test]
fn a_stray_sleep_on_an_early_chip_is_mended_once_wake_was_asked_for() {
    let mut rig = Rig::on(
        Wiring::SERIAL.simulator().with_revision(Revision::Early),
        Wiring::SERIAL,
        PANELS[0],
        ROTATIONS[0],
    )
    .furnished();
    rig.lcd.controller().execute(Instruction::Wake).unwrap();
    rig.show();
    for repair in [|lcd: &mut Lcd| lcd.init().unwrap(), Lcd::refresh] {
        rig.sim.stray_byte(Register::Instruction, 0x36);
        rig.sim.stray_byte(Register::Instruction, 0x08);
        assert_eq!(lit_pixels(&rig.sim), []);
        repair(&mut rig.lcd);
        rig.show();
    }
}

#[test]
fn init_and_refresh_restore_every_layer_after_a_power_cut() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        rig.show();
        rig.sim.cut_power();
        rig.lcd.init().unwrap();
        rig.show();
        for how in Flush::ALL {
            rig.sim.cut_power();
            assert_eq!(lit_pixels(&rig.sim), []);
            rig.sim.advance(Duration::from_millis(40));
            rig.lcd.refresh();
            rig.show_by(how);
        }
    }
    for wiring in Wiring::ALL {
        in_every_mode!(Rig::new(wiring).furnished(), run);
    }
}

#[test]
fn a_refresh_never_changes_a_healthy_glass() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        // The cursor follows the address counter.
        rig.act(Action::Cursor(0, 0, st7920_lcd::Cursor::Hidden));
        rig.show();
        let expected = rig.model.glass();
        rig.lcd.refresh();
        let mut sent = 0;
        while rig.poll().is_err() {
            rig.sim.advance(Duration::from_micros(200));
            sent += rig.sim.take_log().len();
            if sent < 30 || sent % 16 == 0 {
                assert_eq!(
                    rig.sim.glass(),
                    expected,
                    "after {sent} bytes on {:?}",
                    rig.wiring
                );
            }
        }
        assert!(sent > 1_200);
    }
    for wiring in Wiring::MAIN {
        in_every_mode!(Rig::new(wiring).furnished(), run);
        let mut scrolled = Rig::new(wiring).furnished();
        scrolled.act(Action::ClearText);
        scrolled.act(Action::Cursor(0, 0, st7920_lcd::Cursor::Hidden));
        scrolled.act(Action::ScrollUp(9));
        run(scrolled);
    }
}

/// After a brown-out the chip is in 8-bit mode, and takes each nibble for a byte. The pull-ups make the first
/// nibble of a resync 0x3F.
#[test]
fn a_first_refresh_during_a_polled_start_up_resynchronises_before_any_other_byte() {
    for polls in 0..120 {
        let mut rig = Rig::new(Wiring::Parallel4).furnished();
        for _ in 0..polls {
            let _ = rig.poll();
            rig.sim.advance(Duration::from_millis(10));
        }
        rig.sim.cut_power();
        rig.sim.advance(Duration::from_millis(40));
        rig.forgive();
        rig.lcd.refresh();
        rig.poll_times(1_000);
        assert_eq!(traffic(&rig.sim)[..3], instructions(&[0x3F; 3]), "{polls}");
    }
}

#[test]
#[cfg(feature = "async")]
fn a_refresh_during_a_refresh_mends_what_the_first_had_passed() {
    let mut rig = Rig::new(Wiring::SERIAL).furnished().started();
    rig.lcd.refresh();
    assert_eq!(rig.flush_for(3_000), None);
    for (register, byte) in [instructions(&[0x32, 0x36, 0x80, 0x80]), data(b"spoiled!")].concat() {
        rig.sim.stray_byte(register, byte);
    }
    rig.lcd.refresh();
    rig.show();
}

#[test]
fn turning_off_does_not_wait_for_a_refresh() {
    let mut rig = Rig::new(Wiring::SERIAL).furnished().started();
    rig.act(Action::Power(st7920_lcd::Power::Off));
    rig.lcd.refresh();
    let sent = rig.show();
    assert!(sent.contains(&instructions(&[0x08])[0]) && sent.len() < 25);
}
