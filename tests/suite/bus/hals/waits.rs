//! On each HAL's delay, no wait is short and none is needlessly long.

use super::*;

/// Returns the start-up time, and the ratio of a full frame's time to the datasheet's minimum.
fn times(sim: &Simulator, bus: impl Bus + AsyncBus, timing: Timing, how: Flush) -> (Duration, f64) {
    let mut lcd = St7920::new(bus).with_timing(timing);
    flush(&mut lcd, how, sim);
    let start_up = sim.now();
    lcd.clear(BinaryColor::On).unwrap();
    flush(&mut lcd, how, sim);
    (
        start_up,
        (sim.now() - start_up).as_secs_f64() / (32.0 * 34.0 * 72e-6),
    )
}

fn run<D: DelayNs + AsyncDelayNs>(
    wiring: Wiring,
    hal: Hal,
    timing: Timing,
    how: Flush,
    wrap: impl FnOnce(Timer) -> D,
) -> (Simulator, Duration, f64) {
    use Signal::*;
    // Simulate a chip that is exactly as slow as the timing allows.
    let byte_us = (24_000_000 / timing.spi_hz()) as u16;
    let sim = wiring.simulator().with_pace_us(byte_us, byte_us);
    let delay = wrap(Timer {
        hal,
        sim: sim.clone(),
    });
    let pin = |line| sim.pin(line);
    let (start_up, ratio) = match wiring {
        Wiring::Serial(hz) => times(
            &sim,
            Serial::new(sim.spi(hz), pin(Cs), delay, hz),
            timing,
            how,
        ),
        Wiring::Device(hz) => {
            let device = ExclusiveDevice::new_no_delay(sim.spi(hz), ActiveHigh(pin(Cs))).unwrap();
            times(&sim, SerialDevice::new(device, delay, hz), timing, how)
        }
        Wiring::BitBang => times(
            &sim,
            BitBang::new(pin(Sclk), pin(Sid), pin(Cs), delay),
            timing,
            how,
        ),
        Wiring::Parallel4 => times(
            &sim,
            Parallel4::new(pin(Rs), pin(E), sim.port(), delay),
            timing,
            how,
        ),
        Wiring::Parallel8 => times(
            &sim,
            Parallel8::new(pin(Rs), pin(E), sim.port(), delay),
            timing,
            how,
        ),
        _ => unreachable!("not among the buses of these tests"),
    };
    (sim, start_up, ratio)
}

fn assert_right_and_fast<D: DelayNs + AsyncDelayNs>(
    wiring: Wiring,
    hal: Hal,
    wrap: impl Fn(Timer) -> D,
) {
    for how in Flush::ALL {
        let (sim, start_up, ratio) = run(wiring, hal, Timing::DATASHEET, how, &wrap);
        let context = format!("{hal:?}, {wiring:?}, {how:?}: {start_up:?}, {ratio}");
        assert_eq!(sim.take_violations().first(), None, "{context}");
        assert_eq!(lit_pixels(&sim).len(), 128 * 64, "{context}");
        assert!(start_up.as_millis() < 500 && ratio <= 1.75, "{context}");
    }
}

#[test]
fn at_250_khz_every_plain_delay_will_do() {
    for hal in Hal::ALL {
        assert_right_and_fast(Wiring::Serial(250_000), hal, |timer| timer);
        assert_right_and_fast(Wiring::Device(250_000), hal, |timer| timer);
    }
}

#[test]
fn on_pins_every_plain_delay_will_do_unless_it_returns_a_tick_early() {
    let wirings = [Wiring::Parallel4, Wiring::Parallel8, Wiring::BitBang];
    for hal in Hal::ALL
        .into_iter()
        .filter(|hal| !matches!(hal, Hal::Embassy32k | Hal::EmbassyNrf))
    {
        for (wiring, how) in wirings
            .into_iter()
            .flat_map(|wiring| Flush::ALL.map(|how| (wiring, how)))
        {
            for timing in [Timing::DATASHEET, Timing::SLOW] {
                let (sim, start_up, ratio) = run(wiring, hal, timing, how, |timer| timer);
                let context = format!("{hal:?}, {wiring:?}, {how:?}: {start_up:?}, {ratio}");
                assert_eq!(sim.take_violations().first(), None, "{context}");
                assert_eq!(lit_pixels(&sim).len(), 128 * 64, "{context}");

                let most = if wiring == Wiring::BitBang { 1.75 } else { 1.3 };
                let is_fast =
                    start_up.as_millis() < 500 && (timing == Timing::SLOW || ratio < most);
                let may_be_slow = match hal {
                    Hal::Linux => true,
                    // The driver calls `delay_ns` on these HALs for a clock phase of 1 us. An AVR
                    // build calls `delay_us` instead, which only `.ci/uno` can test. Neither HAL
                    // has an async delay.
                    Hal::Stm32Timer | Hal::Avr if wiring == Wiring::BitBang => {
                        timing == Timing::DATASHEET || how == Flush::Async
                    }
                    _ => false,
                };
                assert!(is_fast || may_be_slow, "{context}");
            }
        }
    }
}

#[test]
fn under_a_fast_pace_only_bit_banging_needs_a_fine_delay() {
    let hal = Hal::Atsamd;
    let how = Flush::Blocking;
    let broken = |wiring| violation_kinds(&run(wiring, hal, Timing::FAST, how, |timer| timer).0);
    assert_eq!([Wiring::Parallel4, Wiring::Parallel8].map(broken), [[], []]);
    assert!(broken(Wiring::BitBang).contains(&ViolationKind::ShortPulse(Signal::Sclk)));
    for hal in Hal::ALL {
        let (sim, _, ratio) = run(Wiring::BitBang, hal, Timing::FAST, how, |timer| {
            timer.fine(hal.tick_us())
        });
        sim.assert_clean();
        assert!(ratio < 0.4, "{hal:?}: {ratio}");
    }
}

#[test]
fn the_manuals_spin_rate_is_safe_with_the_shortest_spin() {
    const CPU_HZ: u32 = 100_000_000;
    for (spin_hz, is_safe) in [(2 * CPU_HZ, true), (CPU_HZ / 3, false)] {
        // cortex-m 0.7.7 loops once per two counts, and a Cortex-M7 runs one iteration per cycle.
        let (sim, ..) = run(
            Wiring::BitBang,
            Hal::Microseconds,
            Timing::FAST,
            Flush::Blocking,
            |timer| {
                let sim = timer.sim.clone();
                let spin =
                    move |counts| sim.advance(Duration::from_secs(1) / CPU_HZ * (1 + counts / 2));
                FineDelay::new(timer, spin, spin_hz)
            },
        );
        assert_eq!(sim.take_violations().is_empty(), is_safe);
    }
}

#[test]
fn with_a_fine_delay_every_bus_will_do() {
    for hal in Hal::ALL {
        for wiring in [
            Wiring::Serial(250_000),
            Wiring::Serial(340_000),
            Wiring::SERIAL,
            Wiring::Device(2_500_000),
            Wiring::BitBang,
            Wiring::Parallel4,
            Wiring::Parallel8,
        ] {
            assert_right_and_fast(wiring, hal, |timer| timer.fine(hal.tick_us()));
        }
    }
}

#[test]
fn the_pace_survives_a_wrong_delay_ns() {
    // Gaps of 48 us, of 1 us and of 0.4 us.
    for hz in [1_000_000, 338_028, 335_000] {
        assert_right_and_fast(Wiring::Serial(hz), Hal::Stm32Timer, |timer| timer);
    }
}

#[test]
fn the_models_do_catch_a_wrong_set_up() {
    let too_early =
        |(sim, ..): (Simulator, _, _)| violation_kinds(&sim).contains(&ViolationKind::Busy);
    let hal = Hal::Embassy32k;
    let timing = Timing::DATASHEET;
    let how = Flush::Blocking;
    assert!(too_early(run(Wiring::SERIAL, hal, timing, how, |timer| {
        timer
    })));
    assert!(too_early(run(Wiring::SERIAL, hal, timing, how, |timer| {
        timer.fine(1)
    })));
    let sim = Simulator::serial();
    DelayNs::delay_ns(
        &mut Timer {
            hal: Hal::NrfTimer,
            sim: sim.clone(),
        },
        999,
    );
    assert_eq!(sim.now().as_secs() / 60, 71);
}

#[test]
fn a_fine_delay_is_never_short() {
    for hal in Hal::ALL {
        let sim = Simulator::serial();
        let mut delay = Timer {
            hal,
            sim: sim.clone(),
        }
        .fine(hal.tick_us());
        let mut check = |asked: Duration, wait: &mut dyn FnMut(&mut FineDelay<_, _>)| {
            sim.advance(Duration::from_nanos(7_919));
            let start = sim.now();
            wait(&mut delay);
            assert!(sim.now() - start >= asked, "{asked:?} on {hal:?}");
        };
        for ns in (0..300_000).step_by(97) {
            let asked = Duration::from_nanos(ns.into());
            check(asked, &mut |delay| DelayNs::delay_ns(delay, ns));
            check(asked, &mut |delay| {
                block_on(AsyncDelayNs::delay_ns(delay, ns))
            });
        }
        for ms in 1..40 {
            let asked = Duration::from_millis(ms.into());
            check(asked, &mut |delay| DelayNs::delay_ms(delay, ms));
            check(asked, &mut |delay| {
                block_on(AsyncDelayNs::delay_ms(delay, ms))
            });
        }
    }
}

#[test]
fn a_fine_delay_counts_enough_at_any_rate() {
    for hz in [0, 1, 32_768, 5_333_334, 125_000_000, u32::MAX] {
        for ns in [
            1,
            60,
            2_000,
            9_999,
            10_000,
            11_000,
            262_139_999,
            262_140_000,
        ] {
            let mut counts = 0;
            let spin = |count| counts += u64::from(count);
            let mut delay =
                FineDelay::new(Simulator::serial().delay(), spin, hz).with_tick_us(u16::MAX);
            match ns % 1_000 {
                0 => DelayNs::delay_us(&mut delay, ns / 1_000),
                _ => DelayNs::delay_ns(&mut delay, ns),
            }
            assert!(counts * 1_000_000_000 >= u64::from(ns) * u64::from(hz));
        }
    }
}

#[test]
fn an_async_pulse_is_never_awaited_but_other_tasks_get_their_turn() {
    let timer = Timer {
        hal: Hal::EmbassyNrf,
        sim: Simulator::serial(),
    };
    let mut delay = timer.fine(31);
    let mut awaits_in = |ns| {
        let mut awaits = 0;
        poll_while(AsyncDelayNs::delay_ns(&mut delay, ns), || {
            awaits += 1;
            true
        });
        awaits
    };
    assert_eq!(
        [300, 10_000, 70_000, 5_000_000].map(&mut awaits_in),
        [0, 0, 1, 1]
    );
}
