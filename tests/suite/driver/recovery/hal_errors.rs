//! Any call of the HAL may fail, and the next flush gives the right picture.

use embedded_hal::digital::PinState;
use st7920_lcd::Signal;
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::Failure;

use crate::in_every_mode;
use crate::support::*;

/// Fails each HAL call of a small flush in turn.
fn fail_every_call<M: Mode>(mut rig: Rig<M>, how: Flush) {
    rig.show();
    let mut round = 0;
    for failure in [Failure::NoEffect, Failure::SomeEffect] {
        for call in 0.. {
            round += 1;
            rig.change_three_words(round);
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
                rig.change_three_words(round - 1);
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
        in_every_mode!(Rig::new(wiring).with_content(), |rig| fail_every_call(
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
                .with_content();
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
            rig.clear_log_and_violations();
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

/// Guards against a fault known from the `st7920` crate: CS left high after an error.
#[test]
fn every_hal_call_of_a_blocking_flush_may_fail_and_cs_ends_low() {
    for wiring in Wiring::ALL {
        fail_every_call(Rig::new(wiring), Flush::Blocking);
    }
}
