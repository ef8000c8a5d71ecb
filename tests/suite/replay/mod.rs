//! The replay tool, on captures that these tests make.

mod archives;
mod channels;
mod csv;
mod damaged_files;
mod diagnoses;
mod i2c;
mod late_start;
mod limits;
mod other_firmware;
mod safe_output;
mod text_files;
mod unknown_levels;
mod vcd_dialects;

use std::time::Duration;

use clap::Parser;
use embedded_graphics::prelude::*;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, Mode};
use fastrand::Rng;
use st7920_lcd::bus::{ActiveHigh, BitBang, Bus, Parallel4, Parallel8, Serial};
use st7920_lcd::replay::capture::Capture;
use st7920_lcd::replay::findings::{Cause, Remark};
use st7920_lcd::replay::options::Options;
use st7920_lcd::replay::play::{Outcome, play};
use st7920_lcd::replay::wiring::Lines;
use st7920_lcd::sim::{Glass, ViolationKind};
use st7920_lcd::{St7920, TestPattern, Timing};

use crate::support::*;

const RATES: [u64; 2] = [24_000_000, 4_000_000];

/// What `draw` puts on the glass.
fn picture() -> Glass {
    let mut rig = Rig::new(Wiring::Parallel8);
    draw(&mut rig.lcd);
    rig.sim.glass()
}

fn draw(lcd: &mut St7920<impl Bus>) {
    let Ok(()) = TestPattern::new().draw(lcd);
    lcd.print(2, 1, "Replay");
    lcd.flush().unwrap();
}

/// Records start-up and then drawing. Also returns the time at which start-up ended.
fn record<B: Bus>(timing: Timing, wire: impl FnOnce(&Analyser) -> B) -> (Analyser, u64) {
    let analyser = Analyser::default();
    let mut lcd = St7920::new(wire(&analyser)).with_timing(timing);
    lcd.init().unwrap();
    let started = analyser.now_ns();
    draw(&mut lcd);
    (analyser, started)
}

fn spi(analyser: &Analyser, mode: Mode) -> impl Bus + use<> {
    Serial::new(
        analyser.spi(1_000_000, mode),
        analyser.pin("CS"),
        analyser.clone(),
        1_000_000,
    )
}

fn four_bits(analyser: &Analyser) -> impl Bus + use<> {
    let [rs, e, data @ ..] = ["RS", "E", "D4", "D5", "D6", "D7"].map(|name| analyser.pin(name));
    Parallel4::new(rs, e, data, analyser.clone())
}

fn each_bus(timing: Timing) -> [(Analyser, u64); 5] {
    [
        record(timing, |analyser| spi(analyser, MODE_0)),
        record(timing, |analyser| spi(analyser, MODE_3)),
        record(timing, |analyser| {
            let [sclk, sid, cs] = ["sck", "sid", "lcd_cs"].map(|name| analyser.pin(name));
            BitBang::new(sclk, sid, cs, analyser.clone())
        }),
        record(timing, four_bits),
        record(timing, |analyser| {
            let names = [
                "rs", "R/W", "en", "db0", "db1", "db2", "db3", "db4", "db5", "db6", "db7",
            ];
            let [rs, rw, e, data @ ..] = names.map(|name| analyser.pin(name));
            Parallel8::new(rs, e, data, analyser.clone()).with_rw(rw)
        }),
    ]
}

fn options(arguments: &[&str]) -> Options {
    Options::parse_from([&["replay"], arguments].concat())
}

fn parse(file: impl AsRef<[u8]>) -> Result<Capture, String> {
    st7920_lcd::replay::read::parse(std::io::Cursor::new(file.as_ref()))
}

fn try_replay(file: impl AsRef<[u8]>, flags: &[&str]) -> Result<Outcome, String> {
    let options = options(&[&["-"], flags].concat());
    let capture = parse(file)?;
    let lines = Lines::of(&capture, &options.map)?;
    Ok(play(&lines, &options.module, |_| {}))
}

fn replay(file: impl AsRef<[u8]>, flags: &[&str]) -> Outcome {
    try_replay(file, flags).unwrap()
}

/// Replays `file`, and returns the report that the user would read.
fn report(file: impl AsRef<[u8]>, flags: &[&str]) -> String {
    let name = std::thread::current().name().unwrap().replace(':', "-");
    let [capture, png] =
        ["txt", "png"].map(|kind| format!("{}/{name}.{kind}", env!("CARGO_TARGET_TMPDIR")));
    std::fs::write(&capture, file).unwrap();
    let _ = std::fs::remove_file(&png);
    let mut out = Vec::new();
    st7920_lcd::replay::run(
        &options(&[&[&capture[..], "--png", &png], flags].concat()),
        &mut out,
    )
    .unwrap();
    assert!(std::fs::read(&png).unwrap().starts_with(b"\x89PNG"));
    String::from_utf8(out).unwrap()
}

/// "Hi", with no start-up, on the channels SCLK, MOSI and CS.
fn short_capture() -> Sampled {
    short_capture_at(RATES[0])
}

fn short_capture_at(hz: u64) -> Sampled {
    let analyser = Analyser::default();
    say_hi(spi(&analyser, MODE_0), &[0x90]);
    analyser.sample(hz, 49_000_000)
}

fn say_hi(bus: impl Bus, instructions: &[u8]) {
    let mut chip = OtherFirmware::start(bus);
    chip.instructions(instructions);
    chip.data(b"Hi");
}

/// Checks that a file shows "Hi", with its bytes 72 us apart.
#[track_caller]
fn assert_hi(file: impl AsRef<[u8]>, flags: &[&str]) {
    let head = Vec::from_iter(String::from_utf8_lossy(file.as_ref()).lines().take(12)).join("\n");
    let outcome = try_replay(file, flags).unwrap_or_else(|error| panic!("{error}\n{head}"));
    assert_eq!(
        (causes(&outcome), outcome.sim.text()[1].as_str()),
        (vec![], "Hi"),
        "{head}"
    );
    let gap_ns = outcome.shortest_gap.unwrap().as_nanos();
    assert!((71_800..72_600).contains(&gap_ns), "{gap_ns} ns\n{head}");
}

fn refusal(file: impl AsRef<[u8]>) -> String {
    try_replay(file, &[]).err().unwrap()
}

fn causes(outcome: &Outcome) -> Vec<Cause> {
    outcome
        .findings
        .iter()
        .map(|finding| finding.cause)
        .collect()
}

#[track_caller]
fn assert_shows_without_fault(outcome: &Outcome, expected: &Glass) {
    assert!(outcome.findings.is_empty(), "{:#?}", outcome.findings);
    assert_eq!(outcome.unknown_bytes, None);
    assert_eq!(outcome.clock_gaps, None);
    outcome.sim.glass().assert_matches(expected);
}
