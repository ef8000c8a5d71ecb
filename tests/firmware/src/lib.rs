//! Replays the pin trace of an emulated board into the simulator, using the code of the replay
//! tool.

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use st7920_lcd::Signal::{self, *};
use st7920_lcd::replay::capture::{Capture, duration};
use st7920_lcd::replay::options::Module;
use st7920_lcd::replay::play::{Outcome, play};
use st7920_lcd::replay::read;
use st7920_lcd::replay::wiring::Lines;
use st7920_lcd::sim::{Event, Glass, Rom, Simulator};
use st7920_lcd::{Panel, St7920, charset};

// The wiring tables of the Pico's examples.
pub const SERIAL: &[(u8, Signal)] = &[(17, Cs), (18, Sclk), (19, Sid)];
pub const FOUR_BITS: &[(u8, Signal)] = EIGHT_BITS.split_at(6).0;
#[rustfmt::skip]
pub const EIGHT_BITS: &[(u8, Signal)] = &[
    (10, Rs), (11, E), (6, Db4), (7, Db5), (8, Db6), (9, Db7), (2, Db0), (3, Db1), (4, Db2), (5, Db3),
];

pub const DATASHEET: (u16, u16) = (83, 83);
pub const FAST: (u16, u16) = (20, 45);

/// The channels are the pins, in order. Unlike an analyser's, an emulator's times are exact.
pub fn read_trace(path: impl AsRef<Path>) -> Capture {
    let mut capture = read::parse(File::open(path).unwrap()).unwrap();
    capture.sample_period = 0;
    capture
}

/// Returns the times at which `pin` changed level.
pub fn moves(capture: &Capture, pin: u8) -> Vec<Duration> {
    let changes = capture.changes.iter();
    let levels = changes.filter(|change| change.channel == u32::from(pin));
    levels.skip(1).map(|change| duration(change.time)).collect()
}

pub struct Replayed {
    pub outcome: Outcome,
    pub events: Vec<Event>,
    pub showed_noise: bool,
}

pub fn lines_of(capture: &Capture, wires: &[(u8, Signal)]) -> Lines {
    let map = wires
        .iter()
        .map(|&(pin, line)| (line, capture.channels[usize::from(pin)].clone()));
    Lines::of(capture, &Vec::from_iter(map)).unwrap()
}

/// Replays `capture` from power-on into a simulated chip that needs `pace`.
pub fn replay(capture: &Capture, wires: &[(u8, Signal)], pace: (u16, u16)) -> Replayed {
    replay_lines(&lines_of(capture, wires), pace)
}

pub fn replay_lines(lines: &Lines, pace: (u16, u16)) -> Replayed {
    let module = Module {
        panel: Panel::Size128x64,
        rom: Rom::Gb2312,
        pace,
        power_on: true,
        gate: false,
        starts_in: None,
    };
    let mut events = Vec::new();
    let outcome = play(lines, &module, |event| events.push(*event));
    let showed_noise = events.iter().any(|event| event.left_noise_shown);
    Replayed {
        outcome,
        events,
        showed_noise,
    }
}

/// The picture that a program must leave on the glass.
pub enum Expected {
    Drawn(Glass),
    /// A snapshot in `screens/`. After changing an example's screen, run its check with
    /// `ST7920_UPDATE_SNAPSHOTS=1`, and look at the new file.
    Stored(&'static str),
}

impl Replayed {
    #[track_caller]
    pub fn assert_shows(&self, expected: &Expected) {
        let Outcome {
            findings,
            bytes,
            sim,
            ..
        } = &self.outcome;
        assert!(findings.is_empty(), "{findings:#?}");
        assert!(*bytes > 0, "no byte reached the chip");
        match expected {
            Expected::Drawn(glass) => sim.glass().assert_matches(glass),
            Expected::Stored(name) => {
                let folder = env!("CARGO_MANIFEST_DIR");
                sim.glass()
                    .assert_snapshot(format!("{folder}/screens/{name}.png"));
            }
        }
        assert!(!self.showed_noise, "noise was shown");
    }
}

/// Runs a script of `.ci/emulator`, and returns what it printed.
pub fn emulate(script_and_arguments: &[&str]) -> String {
    let run = Command::new("node")
        .args(script_and_arguments)
        .output()
        .unwrap();
    assert!(
        run.status.success(),
        "{}",
        String::from_utf8_lossy(&run.stderr)
    );
    String::from_utf8(run.stdout).unwrap()
}

/// A glass that shows these rows of text and nothing else.
pub fn text_as_shown(rows: &[&str]) -> Glass {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(1_000_000)).with_charset(charset::GB2312);
    lcd.print(0, 0, &rows.join("\n"));
    lcd.flush().unwrap();
    assert_eq!(sim.text()[..rows.len()], *rows);
    sim.glass()
}
