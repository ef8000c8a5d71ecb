//! Finds the bytes that a capture does not determine, because a line had no known level.
//!
//! | In the capture | In the report |
//! |---|---|
//! | Data, RS, R/W, CS or RST is unknown as E falls or SCLK rises | an unknown byte |
//! | E is unknown, or SCLK is while CS is not low, or `$dumpoff` pauses the dump | a gap, which may hide any number of bytes |
//! | On I2C, a data bit for the backpack is unknown | as if the pin that it sets were unknown |
//! | On I2C, SCL, a start condition, an address or an acknowledge is unknown | a gap |
//! | `z` on data, RS, R/W, CS, SID, SCL or SDA | nothing: a pull-up makes it high |
//! | `z` on E, SCLK or RST, which have no pull-up | the same as for `x`, though RST is played as high |
//! | The clock is unknown only at the start, or another line only between clocks, or data during a read | nothing |

use std::time::Duration;

use super::capture::duration;
use super::probes::Bus;
use super::samples::Sample;
use super::wiring::Lines;
use crate::Signal::{self, *};

/// The bytes for which a strobe read an unknown level. A strobe is the edge of the clock at which
/// the chip reads its other lines: a fall of E, or a rise of SCLK.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownBytes {
    pub count: usize,
    /// The time of the first such strobe.
    pub first_time: Duration,
    /// A line that was unknown at that strobe.
    pub first_line: Signal,
}

/// The stretches in which the clock itself is unknown, so that they may hide any number of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gaps {
    pub count: usize,
    pub first_time: Duration,
}

/// Finds the gaps. The time before the clock's first known level is none, because a capture may
/// start late.
pub fn gaps(lines: &Lines) -> Option<Gaps> {
    let clock = match lines.bus {
        Bus::Serial => Sclk,
        Bus::FourBits | Bus::EightBits => E,
    };
    let mut starts = lines
        .samples
        .chunk_by(|a, b| a.is_unknown(clock) == b.is_unknown(clock))
        .skip(1)
        .filter(|stretch| stretch[0].is_unknown(clock))
        .filter_map(|stretch| {
            stretch
                .iter()
                .find(|&&sample| !is_deselected(lines, sample))
        })
        .map(|sample| sample.time)
        .filter(|&time| time < lines.end);
    let first_time = duration(starts.next()?);
    Some(Gaps {
        count: 1 + starts.count(),
        first_time,
    })
}

fn is_deselected(lines: &Lines, sample: Sample) -> bool {
    lines.wires.contains(&Cs) && !sample.is_high(Cs) && !sample.is_unknown(Cs)
}

/// Counts unknown bytes, in step with a replay that tells it where each byte ends.
pub struct ByteCounter<'a> {
    lines: &'a Lines,
    /// The index of the first sample that has not been looked at.
    next_sample: usize,
    /// How many more strobes can belong to the byte that was counted last. This separates bytes
    /// that are so garbled that the simulated chip decodes none of them.
    strobes_left: u8,
    found: Option<UnknownBytes>,
}

impl<'a> ByteCounter<'a> {
    pub fn new(lines: &'a Lines) -> Self {
        Self {
            lines,
            next_sample: 1,
            strobes_left: 0,
            found: None,
        }
    }

    /// Looks at the strobes up to `time`, at which the simulated chip completed a byte.
    pub fn end_byte(&mut self, time: Duration) {
        while let Some(&[before, now]) = self.lines.samples[self.next_sample - 1..].first_chunk() {
            if duration(now.time) > time {
                break;
            }
            self.next_sample += 1;
            if self.is_strobe(before, now) {
                self.count_strobe(before, now);
            }
        }
        self.strobes_left = 0;
    }

    pub fn finish(mut self) -> Option<UnknownBytes> {
        self.end_byte(Duration::MAX);
        self.found
    }

    fn is_strobe(&self, before: Sample, now: Sample) -> bool {
        match self.lines.bus {
            Bus::Serial => {
                let is_rise = !before.is_high(Sclk) && now.is_high(Sclk);
                is_rise && !(is_deselected(self.lines, before) && is_deselected(self.lines, now))
            }
            Bus::FourBits | Bus::EightBits => before.is_high(E) && !now.is_high(E),
        }
    }

    fn count_strobe(&mut self, before: Sample, now: Sample) {
        if self.strobes_left > 0 {
            self.strobes_left -= 1;
            return;
        }
        let Some(line) = self.unknown_line(before, now) else {
            return;
        };
        let found = self.found.get_or_insert(UnknownBytes {
            count: 0,
            first_time: duration(now.time),
            first_line: line,
        });
        found.count += 1;
        let strobes_per_byte = match self.lines.bus {
            Bus::Serial => 24,
            Bus::FourBits => 2,
            Bus::EightBits => 1,
        };
        self.strobes_left = strobes_per_byte - 1;
    }

    /// Returns an unknown line that matters to the strobe between two samples. Other lines that
    /// change in the same sample are played before a rise of SCLK, but after a fall of E.
    fn unknown_line(&self, before: Sample, now: Sample) -> Option<Signal> {
        let is_read = before.is_high(Rw) && !before.is_unknown(Rw);
        self.lines.wires.iter().copied().find(|&line| match line {
            Sclk => before.is_unknown(line),
            _ if self.lines.bus == Bus::Serial => now.is_unknown(line),
            Rs | Rw | E | Rst => before.is_unknown(line),
            _ => !is_read && before.is_unknown(line),
        })
    }
}
