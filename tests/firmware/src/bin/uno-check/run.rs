//! Runs a program on the emulated Uno, and replays its pins into the simulator.

use std::time::Duration;

use firmware_check::{DATASHEET, Expected, FAST, Replayed, emulate, moves, read_trace, replay};
use st7920_lcd::Signal::{self, *};

const SERIAL: &[(u8, Signal)] = &[(10, Cs), (11, Sid), (13, Sclk)];
const FOUR_BITS: &[(u8, Signal)] = EIGHT_BITS.split_at(6).0;
#[rustfmt::skip]
const EIGHT_BITS: &[(u8, Signal)] = &[
    (10, Rs), (13, E), (4, Db4), (5, Db5), (6, Db6), (7, Db7), (0, Db0), (1, Db1), (2, Db2), (3, Db3),
];
const MARKER: u8 = 8;

#[derive(Clone, Copy)]
pub enum Pace {
    Datasheet,
    Fast,
    U8g2,
}

pub struct Run {
    pub flash: i32,
    pub spare_ram: i32,
    marked: Duration,
    /// With the stack at each parity. The figures are those of the first.
    replayed: [Replayed; 2],
}

/// `pace` is what the chip needs, and `setup` is the number that a program of `benches/uno` reads.
pub fn run(program: &str, pace: Pace, setup: u8) -> Run {
    let arguments: Vec<String> = std::env::args().collect();
    let [elf, trace] = ["elf", "vcd"].map(|kind| format!("{}/{program}.{kind}", arguments[2]));
    let [(flash, spare_ram, capture), (_, less_ram, shifted)] = ["0", "1"].map(|shift| {
        let printed = emulate(&[&arguments[1], &elf, &trace, &setup.to_string(), shift]);
        let (flash, spare_ram) = printed.trim().split_once(' ').unwrap();
        (
            flash.parse().unwrap(),
            spare_ram.parse().unwrap(),
            read_trace(&trace),
        )
    });
    assert!(
        spare_ram < 0 || less_ram == spare_ram - 1,
        "the stack was not shifted"
    );

    let pace = match pace {
        Pace::Datasheet => DATASHEET,
        Pace::Fast => FAST,
        Pace::U8g2 => (17, 61),
    };
    let wires = match program {
        "parallel4" => FOUR_BITS,
        "parallel8" => EIGHT_BITS,
        _ => SERIAL,
    };
    Run {
        flash,
        spare_ram,
        marked: moves(&capture, MARKER)
            .chunks_exact(2)
            .map(|pulse| pulse[1] - pulse[0])
            .sum(),
        replayed: [capture, shifted].map(|capture| replay(&capture, wires, pace)),
    }
}

impl Run {
    pub fn showing(self, expected: &Expected) -> Self {
        assert!(self.spare_ram > 0, "the stack overflowed");
        self.replayed
            .iter()
            .for_each(|replayed| replayed.assert_shows(expected));
        self
    }

    /// Returns how long D8 was high.
    pub fn ms(&self) -> f64 {
        assert!(!self.marked.is_zero(), "nothing was timed");
        // Round to whole CPU cycles, which undoes the trace's rounding to nanoseconds.
        (self.marked.as_secs_f64() * 16e6).round() / 16e3
    }
}
