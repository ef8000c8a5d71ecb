//! What replay reports for correct firmware, and for each fault.

use super::*;

#[test]
fn sound_firmware_shows_its_picture_on_each_bus_at_each_rate_in_each_format() {
    let expected = picture();
    for (analyser, _) in each_bus(Timing::DATASHEET) {
        for hz in RATES {
            let sampled = analyser.sample(hz, 0);
            for (file, flags) in [(sampled.vcd(), &["--power-on"][..]), (sampled.csv(), &[])] {
                let outcome = replay(file, flags);
                assert_shows_without_fault(&outcome, &expected);
                assert_eq!(outcome.sim.text()[1], "  Replay");
                assert!((82..=85).contains(&outcome.shortest_gap.unwrap().as_micros()));
            }
        }
    }
}

#[test]
fn power_on_is_judged_only_if_the_capture_is_said_to_start_there() {
    let hasty = Timing::DATASHEET.with_power_on_ms(10);
    let file = record(hasty, |analyser| spi(analyser, MODE_0))
        .0
        .sample(RATES[0], 0)
        .vcd();
    assert_eq!(causes(&replay(&file, &[])), []);
    assert_eq!(
        causes(&replay(&file, &["--power-on"]))[0],
        Cause::Broke(ViolationKind::InReset)
    );
}

#[test]
fn cs_that_is_inverted_or_stuck_low_is_named_wherever_the_capture_starts() {
    let inverted = |hz| {
        record(Timing::DATASHEET, |analyser| {
            let cs = ActiveHigh(analyser.pin("CS"));
            Serial::new(analyser.spi(hz, MODE_0), cs, analyser.clone(), hz)
        })
    };
    let stuck = record(Timing::DATASHEET, |analyser| {
        let [_, elsewhere] = ["CS", "other"].map(|name| analyser.pin(name));
        Serial::new(
            analyser.spi(250_000, MODE_3),
            elsewhere,
            analyser.clone(),
            250_000,
        )
    });
    for (analyser, started) in [inverted(1_000_000), inverted(250_000), stuck] {
        for (hz, from) in RATES
            .into_iter()
            .cycle()
            .zip([0, 0, started + 37_000, started + 301_000])
        {
            let outcome = replay(analyser.sample(hz, from).vcd(), &[]);
            assert_eq!(
                (causes(&outcome), outcome.bytes),
                (vec![Cause::Broke(ViolationKind::Deselected)], 0)
            );
        }
    }
}

#[test]
fn each_pulse_in_the_wrong_width_is_counted() {
    let analyser = Analyser::default();
    let mut chip = OtherFirmware::start(four_bits(&analyser));
    chip.data(&[b'A'; 1_000]);
    let outcome = replay(
        analyser.sample(RATES[0], 0).vcd(),
        &["--power-on", "--pace", "1"],
    );
    assert_eq!(causes(&outcome), [Cause::Broke(ViolationKind::WrongWidth)]);
    assert_eq!(outcome.findings[0].count, 2_000);
}

#[test]
fn spi_modes_1_and_2_are_named_first() {
    for mode in [MODE_1, MODE_2] {
        let (analyser, _) = record(Timing::DATASHEET, |analyser| spi(analyser, mode));
        for sampled in RATES.map(|hz| analyser.sample(hz, 0)) {
            for file in [sampled.vcd(), sampled.csv()] {
                assert_eq!(
                    causes(&replay(file, &[])).first(),
                    Some(&Cause::SpiMode),
                    "{mode:?}"
                );
            }
        }
    }
}

#[test]
fn data_that_is_set_just_in_time_is_not_taken_for_mode_1() {
    let mut analyser = Analyser::default();
    let [mut sclk, mut sid] = ["sclk", "sid"].map(|name| analyser.pin(name));
    for bit in (0..24 * 200).map(|bit| (0xFA_50_50 >> (23 - bit % 24)) & 1 == 1) {
        let Ok(()) = sid.set_state(bit.into());
        analyser.delay_ns(40);
        let Ok(()) = sclk.set_high();
        analyser.delay_ns(6_001);
        let Ok(()) = sclk.set_low();
        analyser.delay_ns(6_001);
    }
    for hz in [24_000_000, 4_000_000, 200_000] {
        let outcome = replay(analyser.sample(hz, 0).vcd(), &[]);
        assert_eq!(causes(&outcome), [], "at {hz} Hz");
    }
}

#[test]
fn too_fast_a_pace_is_named_first_and_a_faster_chip_takes_it() {
    let expected = picture();
    for (analyser, _) in each_bus(Timing::DATASHEET.with_pace_us(40, 50)) {
        for hz in RATES {
            let file = analyser.sample(hz, 0).vcd();
            let outcome = replay(&file, &["--pace", "83"]);
            assert_eq!(causes(&outcome)[0], Cause::Broke(ViolationKind::Busy));
            assert_eq!(outcome.findings[0].count, outcome.lost);
            assert!((39..=42).contains(&outcome.shortest_gap.unwrap().as_micros()));
            assert_shows_without_fault(&replay(&file, &["--pace", "40,50"]), &expected);
        }
    }
}

#[test]
fn a_short_pulse_is_judged_only_if_the_samples_can_show_it() {
    let mut analyser = Analyser::default();
    let [_, mut e, .., mut db7] =
        ["RS", "E", "D4", "D5", "D6", "D7"].map(|name| analyser.pin(name));
    let Ok(()) = db7.set_high();
    for (level, ns) in [(true, 100_000), (false, 700), (true, 900), (false, 700)].repeat(50) {
        analyser.delay_ns(ns);
        let Ok(()) = e.set_state(level.into());
    }
    let [fine, coarse] = [RATES[0], 1_600_000].map(|hz| replay(analyser.sample(hz, 0).csv(), &[]));
    assert_eq!(
        causes(&fine),
        [Cause::Broke(ViolationKind::ShortPulse(
            st7920_lcd::Signal::E
        ))]
    );
    assert!(fine.findings[0].explanation.starts_with("the E cycle"));
    assert_eq!(causes(&coarse), []);
}

#[test]
fn a_chip_that_says_it_is_ready_may_be_faster_than_the_pace() {
    // On the 8-bit bus: display on, a read of the busy flag, and then text 20 us after display on.
    let file = |db7| {
        let rows = [
            (0, "0,0,0", 0x0C),
            (1, "0,0,1", 0x0C),
            (2, "0,0,0", 0x0C),
            (5, "0,1,0", 0),
            (6, "0,1,1", db7),
            (7, "0,1,0", db7),
            (20, "1,0,0", 0x41),
            (21, "1,0,1", 0x41),
            (22, "1,0,0", 0x41),
        ];
        let row = |(us, control, data): (u32, &str, u8)| {
            format!(
                "{us}e-6,{control},{}\n",
                [0, 1, 2, 3, 4, 5, 6, 7]
                    .map(|bit| ((data >> bit) & 1).to_string())
                    .join(",")
            )
        };
        format!(
            "Time [s],rs,rw,e,d0,d1,d2,d3,d4,d5,d6,d7\n{}",
            rows.map(row).concat()
        )
    };
    assert_eq!(causes(&replay(file(0x00), &[])), []);
    assert_eq!(
        causes(&replay(file(0x80), &[])),
        [Cause::Broke(ViolationKind::Busy)]
    );
}

#[test]
fn the_report_has_the_bytes_the_glass_and_each_rule_once() {
    let (analyser, _) = record(Timing::FAST, four_bits);
    let file = analyser.sample(RATES[0], 0).vcd();
    let lossy = report(&file, &["--pace", "83"]);
    let listed = report(&file, &["--bytes"]);
    assert_eq!(lossy.matches("Broken rule: pace, ").count(), 1);
    assert!(lossy.contains("To do: leave 83 us") && !lossy.contains("graphics address y="));
    let glass = picture().to_string();
    for part in [
        "Bus: 4-bit",
        "0x83 graphics address y=3",
        &glass,
        "|  Replay|",
        "between two was 20.",
        "No rule was broken",
    ] {
        assert!(listed.contains(part), "{part}");
    }
    assert!(replay(&file, &["--pace", "83"]).findings[0].first_time > Duration::from_millis(50));
}
