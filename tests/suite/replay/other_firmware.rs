//! Other people's firmware, which runs faster than the datasheet allows and bends its rules.

use embedded_graphics::image::GetPixel;
use embedded_hal::spi::SpiBus;
use st7920_lcd::bus::Register::{self, Data, Instruction};

use super::*;

fn pattern() -> Glass {
    let mut glass = Glass::blank(Default::default());
    let Ok(()) = TestPattern::new().draw(&mut glass);
    glass
}

/// Starts up and draws twice, in u8g2's way. Returns the time at which the first frame began.
fn as_u8g2(analyser: &mut Analyser, mut send: impl FnMut(Register, &[u8])) -> u64 {
    let glass = pattern();
    let mut began = 0;
    [0x38, 0x08, 0x06, 0x02, 0x01]
        .into_iter()
        .for_each(|byte| send(Instruction, &[byte]));
    analyser.delay_ms(10);
    for frame in 0..2 {
        for y in 0..64 {
            let set = if y % 8 == 0 { &[0x3E, 0x3E][..] } else { &[] };
            for &byte in set.iter().chain(&[0x80 + y % 32, 0x80 + y / 32 * 8]) {
                send(Instruction, &[byte]);
            }
            let is_lit = |x| glass.pixel(Point::new(x, y.into())).unwrap().is_on();
            let byte =
                |x: i32| (0..8).fold(0, |byte, bit| 2 * byte + u8::from(is_lit(8 * x + bit)));
            send(Data, &Vec::from_iter((0..16).map(byte)));
            began = if (frame, y) == (0, 0) {
                analyser.now_ns()
            } else {
                began
            };
        }
        if frame == 0 {
            [0x38, 0x0C]
                .into_iter()
                .for_each(|byte| send(Instruction, &[byte]));
        }
    }
    began
}

/// Records u8g2's traffic on SPI, in mode 3 at 1 MHz. One sync byte starts each run of bytes. Bytes
/// are 17 us apart within a run, and 61 us apart between runs.
fn u8g2_on_spi() -> (Analyser, u64) {
    let mut analyser = Analyser::default();
    let mut spi = analyser.spi(1_000_000, MODE_3);
    let mut cs = analyser.pin("cs");
    let mut delay = analyser.clone();
    let Ok(()) = cs.set_high();
    let began = as_u8g2(&mut analyser, |register, bytes| {
        delay.delay_us(36);
        let Ok(()) = spi.write(&[if register == Data { 0xFA } else { 0xF8 }]);
        for byte in bytes {
            delay.delay_us(1);
            let Ok(()) = spi.write(&[byte & 0xF0, byte << 4]);
        }
    });
    (analyser, began)
}

/// Records traffic on the 8-bit bus in which RS changes while E is high. Each byte takes 26 us, and
/// E is high for `high_us` of that time.
fn moving_rs_under_e(high_us: u32) -> (Analyser, u64) {
    let mut analyser = Analyser::default();
    let [mut rs, mut e, mut data @ ..] =
        ["rs", "e", "d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7"].map(|name| analyser.pin(name));
    let mut delay = analyser.clone();
    let began = as_u8g2(&mut analyser, |register, bytes| {
        delay.delay_us(24);
        for &byte in bytes {
            let Ok(()) = e.set_high();
            delay.delay_us(1);
            let Ok(()) = rs.set_state((register == Data).into());
            st7920_lcd::bus::Port::write(&mut data, byte).unwrap();
            delay.delay_us(high_us - 1);
            let Ok(()) = e.set_low();
            delay.delay_us(26 - high_us);
        }
        if high_us > 13 {
            let Ok(()) = e.set_high();
        }
    });
    (analyser, began)
}

#[test]
fn u8g2_draws_with_no_fault_found_wherever_the_capture_starts() {
    let mut rng = Rng::with_seed(3);
    for (analyser, began) in [u8g2_on_spi(), moving_rs_under_e(20)] {
        for from in [0]
            .into_iter()
            .chain((0..12).map(|_| began + rng.u64(..20_000_000)))
        {
            let outcome = replay(analyser.sample(RATES[0], from).vcd(), &[]);
            assert_shows_without_fault(&outcome, &pattern());
        }
        let file = analyser.sample(RATES[0], 0).vcd();
        let report = report(&file, &[]);
        for part in [
            "of which 0 were lost",
            "most chips bear it, and --pace 83 shows",
            "No rule was broken",
        ] {
            assert!(report.contains(part), "{part}");
        }
        assert!(!report.contains("To do") && report.matches("--pace").count() == 1);
        assert!(replay(&file, &["--pace", "83"]).lost > 1_000);
    }
}

#[test]
fn rs_that_moves_under_a_pulse_of_e_is_a_fault_that_no_clock_mends() {
    let [resting, pulsed] =
        [20, 3].map(|high_us| report(moving_rs_under_e(high_us).0.sample(RATES[0], 0).vcd(), &[]));
    assert!(resting.contains("E rests high") && !pulsed.contains("E rests high"));
    assert!(pulsed.contains("To do: set RS and R/W before E rises") && !pulsed.contains("slow"));
}

/// Sends instructions and then "Hi", with a byte every `gap_us`, over SPI at `hz`.
fn record_hi_at_pace(hz: u32, gap_us: u32, instructions: &[u8]) -> String {
    let mut analyser = Analyser::default();
    let mut spi = analyser.spi(hz, MODE_0);
    for (sync, byte) in instructions
        .iter()
        .map(|byte| (0xF8, byte))
        .chain(b"Hi".iter().map(|byte| (0xFA, byte)))
    {
        let Ok(()) = spi.write(&[sync, byte & 0xF0, byte << 4]);
        analyser.delay_us(gap_us - 24_000_000 / hz);
    }
    analyser.sample(RATES[0], 0).vcd()
}

#[test]
fn the_pace_is_judged_by_the_gaps_whichever_chip_is_simulated() {
    for (gap_us, verdict) in [
        (83, "which keeps the datasheet's pace."),
        (71, "faster than the datasheet's pace"),
        (45, "faster than the datasheet's pace"),
        (44, "than the 45 us that Klipper leaves"),
        (33, "than the 45 us that Klipper leaves"),
        (32, "faster than any known chip"),
    ] {
        for flags in [&[][..], &["--pace", "20"], &["--pace", "100"]] {
            let report = report(
                record_hi_at_pace(1_000_000, gap_us, &[0x30, 0x0C, 0x90]),
                flags,
            );
            assert!(report.contains(verdict), "{gap_us} us");
            assert_eq!(report.contains("--pace"), (33..83).contains(&gap_us));
        }
    }
}

#[test]
fn a_real_fault_of_pace_comes_first_with_advice_that_fits() {
    let first_rule = |file| {
        report(file, &[])
            .split("Broken rule: ")
            .nth(1)
            .unwrap()
            .to_string()
    };
    let rushed = first_rule(record_hi_at_pace(4_000_000, 6, &[0x30, 0x0C, 0x90]));
    assert!(rushed.starts_with("pace, ") && rushed.contains("To do: leave 83 us"));
    let cleared = first_rule(record_hi_at_pace(1_000_000, 80, &[0x30, 0x0C, 0x01]));
    assert!(
        cleared.starts_with("wait after a clear, 2 times")
            && cleared.contains("To do: wait 1.6 ms")
    );
}

#[test]
fn what_follows_from_lost_bytes_is_said() {
    let unknown = report(
        record_hi_at_pace(1_000_000, 80, &[0x30, 0x01, 0x0C, 0x90]),
        &[],
    );
    for part in [
        "that turns the display on was lost",
        "lands elsewhere. 1 lost",
        "slides to the left. 2 lost",
    ] {
        assert!(unknown.contains(part), "{part}");
    }
    assert!(!unknown.contains("Nothing here turns") && !unknown.contains("Function sets"));
    let dark = report(record_hi_at_pace(1_000_000, 80, &[0x08, 0x01, 0x0C]), &[]);
    assert!(dark.contains(
        "At the end the display is off. The instruction that turns the display on was lost"
    ));
    assert!(
        report(record_hi_at_pace(1_000_000, 80, &[0x90]), &[])
            .contains("Nothing here turns the display on")
    );
}

#[test]
fn a_byte_every_33_us_shows_its_screen_by_default() {
    let file = record_hi_at_pace(1_000_000, 33, &[0x30, 0x0C, 0x90]);
    let outcome = replay(&file, &[]);
    assert_eq!(
        (causes(&outcome), outcome.sim.text()[1].as_str()),
        (vec![], "Hi")
    );
    assert!(report(&file, &[]).contains("faster than the datasheet's pace, and than"));
    assert_eq!(replay(&file, &["--pace", "16,45"]).lost, 1);
}

fn frame(register: Register, byte: u8) -> [u8; 3] {
    [
        if register == Data { 0xFA } else { 0xF8 },
        byte & 0xF0,
        byte << 4,
    ]
}

/// Sends the frames with CS high for `bytes_per_select` of their bytes at a time.
fn record_frames(bytes_per_select: usize, frames: impl IntoIterator<Item = [u8; 3]>) -> String {
    let mut analyser = Analyser::default();
    let mut spi = analyser.spi(1_000_000, MODE_0);
    let mut cs = analyser.pin("cs");
    for frame in frames {
        for bytes in frame.rchunks(bytes_per_select).rev() {
            analyser.delay_us(50);
            let Ok(()) = cs.set_high().and(spi.write(bytes)).and(cs.set_low());
        }
    }
    analyser.sample(RATES[0], 0).vcd()
}

fn frames(instructions: &[u8], data: &[u8]) -> Vec<[u8; 3]> {
    let instructions = instructions.iter().map(|&byte| frame(Instruction, byte));
    instructions
        .chain(data.iter().map(|&byte| frame(Data, byte)))
        .collect()
}

#[test]
fn one_function_set_before_graphics_shows_them_with_a_remark() {
    for (sets, lit, remarks) in [
        (&[0x36][..], 16, &[Remark::OneFunctionSet][..]),
        (&[0x3E], 16, &[Remark::OneFunctionSet]),
        (&[0x34, 0x36], 16, &[]),
        (&[0x3E, 0x3E], 16, &[]),
        (&[0x34], 0, &[]),
        (&[0x36, 0x34], 0, &[]),
    ] {
        let file = record_frames(
            3,
            frames(&[&[0x30, 0x0C], sets, &[0x80, 0x80]].concat(), &[0xFF; 2]),
        );
        let outcome = replay(&file, &[]);
        assert_eq!(
            (
                lit_pixels(&outcome.sim).len(),
                &outcome.remarks[..],
                causes(&outcome)
            ),
            (lit, remarks, vec![]),
            "{sets:02X?}"
        );
        assert_eq!(outcome.why_hidden.is_some(), lit == 0);
        assert_eq!(
            report(&file, &[]).contains("the datasheet asks for two"),
            !remarks.is_empty()
        );
    }
}

#[test]
fn cs_that_drops_within_each_frame_shows_the_screen_with_a_remark() {
    for (bytes_per_select, remarks) in [
        (1, &[Remark::ShortSelects][..]),
        (2, &[Remark::ShortSelects]),
        (3, &[]),
    ] {
        let file = record_frames(bytes_per_select, frames(&[0x30, 0x0C, 0x90], b"Hi"));
        let outcome = replay(&file, &[]);
        assert_eq!(
            (
                outcome.sim.text()[1].as_str(),
                &outcome.remarks[..],
                causes(&outcome)
            ),
            ("Hi", remarks, vec![])
        );
        assert_eq!(report(&file, &[]).contains("CS drops"), !remarks.is_empty());
    }
}

#[test]
fn a_serial_busy_poll_shows_the_screen_but_a_garbled_frame_is_a_fault() {
    let with_polls = |poll| {
        let frames = frames(&[0x30, 0x0C, 0x90], b"Hi");
        record_frames(3, frames.into_iter().flat_map(|frame| [poll, frame]))
    };
    let polled = report(with_polls([0xFC, 0, 0]), &[]);
    assert!(polled.contains("|Hi|") && polled.contains("serial cannot be read"));
    assert!(!polled.contains("Broken rule") && !polled.contains("significant bit"));
    assert_eq!(
        replay(with_polls([0xFC, 0xFF, 0xFF]), &[]).remarks,
        [Remark::SerialReads]
    );
    let garbled = replay(with_polls([0xFC, 0x03, 0]), &[]);
    assert_eq!(causes(&garbled), [Cause::Broke(ViolationKind::BadFrame)]);
}
