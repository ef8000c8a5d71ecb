//! The problems found in a capture, and the checks for faults that show only in the capture as a whole.

use std::time::Duration;

use st7920_lcd::Signal::{Cs, E, Sclk, Sid};
use st7920_lcd::sim::Rule;

use super::capture::{Picoseconds, duration};
use super::samples::Sample;
use super::wiring::Lines;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Broke(Rule),
    SpiMode,
}

/// One kind of broken rule.
#[derive(Debug)]
pub struct Finding {
    pub cause: Cause,
    pub count: usize,
    pub first_time: Duration,
    /// The explanation of the first occurrence.
    pub explanation: String,
}

/// The simulator's message for a change of RS while E is high.
pub const RS_WHILE_E: &str = "RS changed while E was high";

fn is_selected(lines: &Lines, sample: Sample) -> bool {
    sample.is_high(Cs) || !lines.wires.contains(&Cs)
}

/// Detects that SCLK runs only while CS is low, which means that CS is inverted or stuck low. Unlike
/// the simulator's own check, this works even if no frame was captured from its first bit.
pub fn never_selected(lines: &Lines) -> Option<Finding> {
    const FRAME_BITS: usize = 24;
    let (mut count, mut first_time) = (0, None);
    for stretch in lines
        .samples
        .chunk_by(|a, b| a.is_high(Cs) == b.is_high(Cs))
    {
        let mut rises = stretch
            .windows(2)
            .filter(|pair| !pair[0].is_high(Sclk) && pair[1].is_high(Sclk));
        // Require only about half a frame of clocks. Floating lines can cause a few clocks, and the
        // last clock of a real frame may fall in the same sample as the edge of CS.
        match rises.nth(FRAME_BITS / 2) {
            None => {}
            Some(_) if is_selected(lines, stretch[0]) => return None,
            Some(rise) => {
                count += 1;
                first_time.get_or_insert(rise[1].time);
            }
        }
    }
    Some(Finding {
        cause: Cause::Broke(Rule::ChipSelect),
        count,
        first_time: duration(first_time?),
        explanation: "SCLK ran only while CS was low. CS is active high, so an SpiDevice needs its pin wrapped in ActiveHigh".into(),
    })
}

/// Returns whether E idles high between bytes, as it does with a driver for the 8080 bus. The first two
/// levels of E are ignored, because the lines may have been floating.
pub fn enable_rests_high(lines: &Lines) -> bool {
    let levels = Vec::from_iter(
        lines
            .samples
            .chunk_by(|a, b| a.is_high(E) == b.is_high(E))
            .map(|level| level[0]),
    );
    let mut spent = [0, 0];
    for pair in levels.windows(2).skip(2) {
        spent[usize::from(pair[0].is_high(E))] += pair[1].time - pair[0].time;
    }
    spent[1] > spent[0]
}

/// Detects SPI modes 1 and 2, in which SID changes on the rising edge of SCLK, just when the chip reads
/// it.
///
/// A single sample cannot prove this, but many can: if SID changed even 20 ns before the clock, a
/// predictable share of its changes would fall in the previous sample.
pub fn wrong_spi_mode(lines: &Lines) -> Option<Finding> {
    const SETUP: Picoseconds = 20_000;
    let (mut on_the_rise, mut just_before, mut elsewhere, mut first_time) = (0_u64, 0_u64, 0, None);
    for window in lines.samples.windows(3) {
        let [before, now, after] = [window[0], window[1], window[2]];
        if before.is_high(Sid) == now.is_high(Sid) || !is_selected(lines, now) {
            continue;
        }
        let (since, until) = (now.time - before.time, after.time - now.time);
        match [before, now, after].map(|sample| sample.is_high(Sclk)) {
            [false, true, _] => {}
            // An output takes a few nanoseconds to follow its clock.
            [true, true, _] if since <= lines.sample_period.max(SETUP) && since < until => {}
            [false, false, true] if until <= lines.sample_period => {
                just_before += 1;
                continue;
            }
            _ => {
                elsewhere += 1;
                continue;
            }
        }
        on_the_rise += 1;
        first_time.get_or_insert(now.time);
    }
    let expected_before = on_the_rise.saturating_mul(SETUP) / lines.sample_period.max(SETUP);
    (expected_before >= 3 && just_before < expected_before.div_ceil(2) && on_the_rise >= elsewhere)
        .then(|| Finding {
            cause: Cause::SpiMode,
            count: on_the_rise as usize,
            first_time: duration(first_time.unwrap_or(0)),
            explanation: "SID changed as SCLK rose, as it does in SPI modes 1 and 2".into(),
        })
}
