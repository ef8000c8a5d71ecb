//! The async flush, and dropping its future.

use std::cell::Cell;
use std::time::Duration;

use embedded_hal::digital::PinState;
use st7920_lcd::Signal;
use st7920_lcd::mode::Mode;

use crate::in_every_mode;
use crate::support::*;

#[test]
fn the_future_can_be_dropped_at_every_await() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        rig.show();
        for awaits in 1.. {
            rig.change_three_words(awaits + 1);
            let finished = rig.flush_for(awaits).is_some();
            if awaits % 3 == 0 {
                // Change the image back to what the shadow holds.
                rig.change_three_words(awaits);
            }
            rig.flush(Flush::ALL[awaits % 7 % 3]).unwrap();
            rig.assert_exact();
            match rig.wiring {
                Wiring::SerialTiedHigh(_) => {}
                // Half a byte becomes a stray instruction, which the chip may not have.
                Wiring::Backpack(_) | Wiring::Interface => assert!(matches!(
                    violation_kinds(&rig.sim)[..],
                    [] | [st7920_lcd::sim::ViolationKind::IgnoredInstruction]
                )),
                _ => rig.sim.assert_clean(),
            }
            if finished {
                return assert!(awaits > 20);
            }
        }
    }
    for wiring in Wiring::ALL.into_iter().filter(|wiring| wiring.has_async()) {
        run(Rig::new(wiring).map(|lcd| lcd.with_shadow()));
    }
    in_every_mode!(Rig::new(Wiring::Serial(289_156)), run);
}

#[test]
fn start_up_can_be_dropped_at_every_await() {
    for wiring in [
        Wiring::Serial(289_156),
        Wiring::Parallel4,
        Wiring::Parallel8,
    ] {
        // The first 500 awaits are the power-on wait. The loop ends once graphics are being sent.
        for awaits in (1..500).step_by(99).chain(500..) {
            let mut rig = Rig::new(wiring).with_content();
            assert_eq!(rig.flush_for(awaits), None);
            let log = rig.sim.take_log();
            rig.show();
            if log.len() > 20 {
                break;
            }
        }
    }
}

#[test]
fn a_flush_that_is_cancelled_again_and_again_finishes() {
    for wiring in Wiring::ALL.into_iter().filter(|wiring| wiring.has_async()) {
        // Round timeouts divide the start-up waits evenly, so they tend to cancel at the same byte.
        let sweep = if wiring == Wiring::Serial(289_156) {
            2_100..12_500
        } else {
            0..0
        };
        for timeout_us in [2_400, 2_500, 2_875, 5_000, 11_500]
            .into_iter()
            .chain(sweep.step_by(37))
        {
            // These two take over 2 ms to recover.
            let is_slow = matches!(wiring, Wiring::Interface | Wiring::Backpack(_));
            let timeout_us = timeout_us * if is_slow { 3 } else { 1 };
            let mut rig = Rig::new(wiring).with_content();
            let finished = (0..2_000).any(|_| {
                let deadline = rig.sim.now() + Duration::from_micros(timeout_us);
                poll_while(rig.lcd.flush_async(), || rig.sim.now() < deadline).is_some()
            });
            assert!(finished, "on {wiring:?}, cancelled every {timeout_us} us");
            rig.assert_exact();
        }
    }
}

#[test]
fn other_tasks_run_during_an_async_flush() {
    let mut rig = Rig::new(Wiring::Serial(289_156)).with_content();
    let turns = Cell::new(0);
    let other = async {
        loop {
            turns.set(turns.get() + 1);
            embassy_futures::yield_now().await;
        }
    };
    embassy_futures::block_on(embassy_futures::select::select(rig.lcd.init_async(), other));
    assert!(turns.get() > 1_000);
    rig.assert_exact();
}

/// Guards against a fault known from embassy: an SPI transfer that is cancelled part-way.
#[test]
fn after_a_cancelled_spi_transfer_the_next_flush_is_exact_and_ends_with_cs_low() {
    let mut rig = Rig::new(Wiring::Device(289_156)).started();
    for awaits in 1.. {
        rig.act(Action::Invert(area(0, 0, 128, 2)));
        let finished = rig.flush_for(awaits).is_some();
        rig.show_by(Flush::Async);
        assert_eq!(rig.sim.level(Signal::Cs), PinState::Low);
        if finished {
            return assert!(awaits > 100);
        }
    }
}
