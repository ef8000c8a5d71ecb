//! Combines the changes of several channels into samples of all their levels.

use std::prelude::rust_2024::*;
use std::{mem, vec};

use super::capture::{Capture, Level, Picoseconds};
use crate::Signal;

/// The level of every line, from `time` until the next sample.
#[derive(Clone, Copy)]
pub struct Sample {
    pub time: Picoseconds,
    levels: u16,
}

impl Sample {
    pub fn new(time: Picoseconds, high: impl IntoIterator<Item = Signal>) -> Self {
        let levels = high
            .into_iter()
            .fold(0, |levels, line| levels | (1 << line as u16));
        Self { time, levels }
    }

    pub fn is_high(self, line: Signal) -> bool {
        self.levels & (1 << line as u16) != 0
    }
}

/// Returns a sample at time 0, and one for each moment at which a wire changes. `wires` pairs each line
/// with its channel.
///
/// An undriven line reads as high, because of the chip's pull-ups. The lines in `clocks` have no
/// pull-up, so an undriven clock stays at its last level and causes no edge.
pub fn of(capture: &Capture, wires: &[(Signal, usize)], clocks: &[Signal]) -> Vec<Sample> {
    let mut masks = vec![0_u16; capture.channels.len()];
    for &(line, channel) in wires {
        masks[channel] |= 1 << line as u16;
    }
    let clock_mask = Sample::new(0, clocks.iter().copied()).levels;
    let changes = || {
        let changes = capture.changes.iter();
        changes.map(|change| match change.level {
            Level::Undriven => (change, masks[change.channel as usize] & !clock_mask),
            Level::Low | Level::High => (change, masks[change.channel as usize]),
        })
    };
    // A line's first level is its initial state, not an edge.
    let starts_high = |line: &Signal| {
        let first = changes().find(|(_, mask)| mask & (1 << *line as u16) != 0);
        first.is_none_or(|(change, _)| change.level != Level::Low)
    };
    let mut now = Sample::new(0, wires.iter().map(|wire| wire.0).filter(starts_high));
    let mut samples = Vec::with_capacity(1 + changes().filter(|&(_, mask)| mask != 0).count());
    let mut is_tie_broken = false;
    for (change, mask) in changes() {
        is_tie_broken |= change.breaks_tie;
        if mask != 0 && (mem::take(&mut is_tie_broken) || change.time > now.time) {
            samples.push(now);
            now.time = change.time;
        }
        now.levels = match change.level {
            Level::Low => now.levels & !mask,
            Level::High | Level::Undriven => now.levels | mask,
        };
    }
    samples.push(now);
    samples
}
