//! Combines the changes of several channels into samples of all their levels.

use std::prelude::rust_2024::*;
use std::{mem, vec};

use super::capture::{Capture, Level, Picoseconds};
use crate::Signal::{self, Rst};

/// The level of every line, from `time` until the next sample.
#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub time: Picoseconds,
    /// One bit for each line: the level that is played.
    levels: u16,
    /// One bit for each line: whether that level is only a guess.
    unknown: u16,
}

impl Sample {
    /// Sets a line's level. An undriven line is pulled high, and an unknown one keeps its level, so
    /// that it causes no edge.
    pub fn set(&mut self, line: Signal, level: Level) {
        let bit = 1 << line as u16;
        self.unknown &= !bit;
        match level {
            Level::Low => self.levels &= !bit,
            Level::High | Level::Undriven => self.levels |= bit,
            Level::Unknown => self.unknown |= bit,
        }
    }

    pub fn is_unknown(self, line: Signal) -> bool {
        self.unknown & (1 << line as u16) != 0
    }

    pub fn is_high(self, line: Signal) -> bool {
        self.levels & (1 << line as u16) != 0
    }
}

/// Returns a sample at time 0, and one for each moment at which a wire changes. `wires` pairs each
/// line with its channel.
///
/// An undriven line reads as high, because of the chip's pull-ups. RST and the lines in `clocks`
/// have none, so they are unknown when they are undriven. RST is then played as high.
pub fn of(capture: &Capture, wires: &[(Signal, usize)], clocks: &[Signal]) -> Vec<Sample> {
    let level_on = |line: Signal, level: Level| match level {
        Level::Undriven if clocks.contains(&line) => Level::Unknown,
        _ => level,
    };
    let mut is_wired = vec![false; capture.channels.len()];
    let mut now = Sample::default();
    for &(line, channel) in wires {
        is_wired[channel] = true;
        // A line's first known level is its initial state, not an edge.
        let first = capture
            .changes
            .iter()
            .filter(|change| change.channel as usize == channel)
            .map(|change| level_on(line, change.level))
            .find(|&level| level != Level::Unknown);
        now.set(line, first.unwrap_or(Level::High));
        now.set(line, Level::Unknown);
    }

    let changes = capture.changes.iter();
    let wired_changes = changes.filter(|change| is_wired[change.channel as usize]);
    let mut samples = Vec::with_capacity(1 + wired_changes.count());
    let mut is_tie_broken = false;
    for change in &capture.changes {
        is_tie_broken |= change.breaks_tie;
        if !is_wired[change.channel as usize] {
            continue;
        }
        if mem::take(&mut is_tie_broken) || change.time > now.time {
            samples.push(now);
            now.time = change.time;
        }
        for &(line, _) in wires
            .iter()
            .filter(|wire| wire.1 == change.channel as usize)
        {
            now.set(line, level_on(line, change.level));
            if line == Rst && change.level == Level::Undriven {
                now.set(line, Level::Unknown);
            }
        }
    }
    samples.push(now);
    samples
}
