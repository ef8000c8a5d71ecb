//! The pace holds and a flush ends, despite HAL errors and timeouts.

use embedded_graphics::pixelcolor::BinaryColor::On;

use super::*;

#[test]
fn a_failed_wait_for_the_busy_flag_keeps_the_longer_gap() {
    let mut rig = Rig::new(Wiring::BusyFlag4).map(|lcd| lcd.with_timing(Timing::FAST));
    rig.sim.set_pace_us(20, 45);
    rig.show();
    for call in 0..900 {
        rig.act(Action::Invert(area(0, 0, 16, 3)));
        rig.sim.fail_call(call, Failure::NoEffect);
        let _ = rig.lcd.flush();
        rig.sim.fail_call(u64::MAX, Failure::NoEffect);
        rig.show();
    }
}

#[test]
#[cfg(feature = "async")]
fn a_bit_banged_frame_is_finished_even_if_that_fails_at_first() {
    for wiring in [Wiring::BitBangTiedHigh, Wiring::BitBang] {
        let mut rig = Rig::new(wiring).started();
        for (awaits, count) in (1..160).flat_map(|awaits| [1, 2, 5].map(|count| (awaits, count))) {
            rig.toggle(0, 0);
            rig.flush_for(awaits);
            let failure = [Failure::NoEffect, Failure::SomeEffect][awaits % 2];
            rig.sim.fail_calls(awaits as u64 % 3, count, failure);
            while rig.lcd.flush().is_err() {}
            rig.sim.fail_call(u64::MAX, failure);
            rig.assert_no_early_byte();
            rig.assert_exact();
        }
    }
}

#[test]
#[cfg(feature = "async")]
fn repeated_timeouts_above_the_least_end_every_flush_at_any_clock() {
    let known = [
        (250_000, 3_000),
        (289_156, 2_240),
        (289_156, 2_270),
        (289_156, 2_300),
    ];
    let mut rng = fastrand::Rng::with_seed(34);
    let random = (0..seeds(60).end).map(|round| {
        let hz = [100_000, 2_500_000][..].get(round as usize).copied();
        let hz = hz.unwrap_or(100_000 + (rng.u32(..2_400_000) >> rng.u8(..6)));
        let least = least_timeout(Wiring::Serial(hz), 83, &Pulses::DATASHEET);
        (
            hz,
            least.as_micros() as u64 + (rng.u64(..20_000) >> rng.u8(..10)),
        )
    });
    for (hz, timeout_us) in known.into_iter().chain(random) {
        let mut rig = Rig::new(Wiring::Serial(hz)).with_content();
        for _ in ["start-up", "a frame"] {
            assert!(
                rig.flush_under_timeouts(micros(timeout_us)),
                "{hz} Hz, {timeout_us} us"
            );
            rig.assert_exact();
            rig.assert_no_early_byte();
            rig.act(Action::Clear(On));
        }
    }
}

#[test]
#[cfg(feature = "async")]
fn a_timeout_below_the_least_can_stall_a_flush() {
    let mut rig = Rig::new(Wiring::Serial(289_156)).started();
    rig.act(Action::Clear(On));
    assert!(!rig.flush_under_timeouts(micros(600)));
}

#[test]
fn a_poll_takes_at_most_a_lone_byte_and_6_us_or_three_bytes_at_a_fault() {
    let slow = Pulses::DATASHEET
        .with_setup_ns(3_100)
        .with_enable_ns(900, 4_000)
        .with_clock_phase_ns(2_000);
    let wirings = Wiring::ALL
        .into_iter()
        .filter(|&wiring| wiring != Wiring::Interface);
    for wiring in wirings.chain([Wiring::Backpack(100_000)]) {
        for pulses in [
            Pulses::DATASHEET,
            slow,
            Pulses::DATASHEET.with_setup_ns(10_000),
        ] {
            let mut rig = Rig::new(wiring)
                .map(|lcd| lcd.with_timing(Timing::SLOW.with_pulses(pulses)))
                .started();
            let byte = lone_byte(wiring, &pulses);
            let mut longest = Duration::ZERO;
            let mut has_failed = false;
            for round in 0..40 {
                rig.change_three_words(round);
                rig.sim.fail_calls(7 * round as u64, 3, Failure::NoEffect);
                loop {
                    let sim = &rig.sim;
                    let start = rig.sim.now();
                    // Each reading takes time, so that a poll can spin until its byte is due.
                    let result = rig.lcd.poll_flush(|| {
                        sim.advance(Duration::from_nanos(200));
                        sim.now().as_micros() as u32
                    });
                    has_failed |= matches!(result, Err(nb::Error::Other(_)));
                    let took = sim.now() - start;
                    let bytes = if has_failed { 3 } else { 1 };
                    assert!(
                        took <= bytes * byte + micros(6),
                        "{took:?} on {wiring:?} with {pulses:?}"
                    );
                    longest = longest.max(took);
                    match result {
                        Ok(()) => break,
                        Err(nb::Error::Other(_)) => {}
                        Err(nb::Error::WouldBlock) => has_failed &= took < byte / 2,
                    }
                    sim.advance(micros(3));
                }
            }
            assert!(longest > byte / 2, "no poll sent a byte on {wiring:?}");
        }
    }
}
