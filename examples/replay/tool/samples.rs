//! Combines the changes of several channels into samples of all their levels.

use st7920_lcd::Signal;

use super::capture::{Capture, Picoseconds};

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

/// Returns a sample at time 0, and one for each time at which a wire changes. `wires` pairs each line
/// with its channel.
pub fn of(capture: &Capture, wires: &[(Signal, usize)]) -> Vec<Sample> {
    let mut masks = vec![0_u16; capture.channels.len()];
    for &(line, channel) in wires {
        masks[channel] |= 1 << line as u16;
    }
    // A line's first level is its initial state, not an edge. A line that never has a level is high,
    // because of the chip's pull-ups.
    let starts_high = |channel| {
        capture
            .levels_of(channel)
            .next()
            .is_none_or(|(_, high)| high)
    };
    let mut now = Sample::new(
        0,
        wires
            .iter()
            .filter(|wire| starts_high(wire.1))
            .map(|wire| wire.0),
    );
    let mut samples = Vec::new();
    for change in &capture.changes {
        let mask = masks[change.channel as usize];
        if mask != 0 && change.time > now.time {
            samples.push(now);
            now.time = change.time;
        }
        now.levels = if change.high {
            now.levels | mask
        } else {
            now.levels & !mask
        };
    }
    samples.push(now);
    samples
}
