//! The problems found in a capture, and the checks for faults that show only in the capture as a
//! whole.

use std::string::String;
use std::time::Duration;

use super::capture::{Picoseconds, duration};
use super::samples::Sample;
use super::wiring::Lines;
use crate::Signal::{Cs, E, Sclk, Sid};
use crate::sim::ViolationKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Broke(ViolationKind),
    SpiMode,
}

/// All occurrences of one kind of broken rule.
#[derive(Debug)]
pub struct Finding {
    pub cause: Cause,
    pub count: usize,
    pub first_time: Duration,
    /// The explanation of the first occurrence.
    pub explanation: String,
}

/// A departure from the datasheet that other drivers in use also make, and that their panels
/// tolerate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    /// One function set both selects the extended set and turns graphics on.
    OneFunctionSet,
    /// CS drops in the middle of each frame.
    ShortSelects,
    /// Serial frames ask to read.
    SerialReads,
    /// E idles high and RS changes while E is high, as with a driver written for the 8080 bus.
    Bus8080,
}

/// The fewest SCLK pulses that count as a byte. Floating lines can cause a few pulses, which must
/// not count. It is 7 and not 8, because a byte's first or last pulse may fall in the same sample
/// as the edge of CS.
const BYTE_CLOCKS: usize = 7;

/// Splits the capture at each edge of CS. For each stretch that has at least [`BYTE_CLOCKS`] clock
/// pulses, returns a sample from its first byte, and the number of pulses in the stretch.
fn clocked_stretches(lines: &Lines) -> impl Iterator<Item = (Sample, usize)> {
    let stretches = lines
        .samples
        .chunk_by(|a, b| a.is_high(Cs) == b.is_high(Cs));
    stretches.filter_map(|stretch| {
        let pairs = stretch.windows(2);
        let mut rises = pairs.filter(|pair| !pair[0].is_high(Sclk) && pair[1].is_high(Sclk));
        let sample = rises.nth(BYTE_CLOCKS - 1)?[1];
        Some((sample, BYTE_CLOCKS + rises.count()))
    })
}

fn is_selected(lines: &Lines, sample: Sample) -> bool {
    sample.is_high(Cs) || !lines.wires.contains(&Cs)
}

/// Detects that SCLK runs only while CS is low, which means that CS is inverted or stuck low.
/// Unlike the simulator's own check, this works even if no frame was captured from its first bit.
pub fn never_selected(lines: &Lines) -> Option<Finding> {
    if clocked_stretches(lines).any(|(sample, _)| is_selected(lines, sample)) {
        return None;
    }
    Some(Finding {
        cause: Cause::Broke(ViolationKind::Deselected),
        count: clocked_stretches(lines).count(),
        first_time: duration(clocked_stretches(lines).next()?.0.time),
        explanation: "SCLK ran only while CS was low. CS is active high, so an SpiDevice needs its pin wrapped in ActiveHigh".into(),
    })
}

/// Returns whether CS usually stays high for only one or two bytes, instead of for a whole
/// three-byte frame.
pub fn has_short_selects(lines: &Lines) -> bool {
    let selected = clocked_stretches(lines).filter(|(sample, _)| sample.is_high(Cs));
    let mut short = 0_usize;
    let mut whole = 0;
    for (_, clocks) in selected {
        *if clocks <= 16 { &mut short } else { &mut whole } += 1;
    }
    // Allow for two short stretches, because the start and the end of the capture may each cut a
    // frame.
    short > whole + 2
}

/// Returns whether E idles high between bytes, as it does with a driver for the 8080 bus. Ignores
/// the time before the second edge of E, because the lines may have been floating then.
pub fn enable_rests_high(lines: &Lines) -> bool {
    let stretches = || {
        let stretches = lines.samples.chunk_by(|a, b| a.is_high(E) == b.is_high(E));
        stretches.map(|stretch| stretch[0]).skip(2)
    };
    let mut time_at_level = [0, 0];
    for (start, end) in stretches().zip(stretches().skip(1)) {
        time_at_level[usize::from(start.is_high(E))] += end.time - start.time;
    }
    time_at_level[1] > time_at_level[0]
}

/// Detects SPI modes 1 and 2, in which SID changes on the rising edge of SCLK, just when the chip
/// reads it.
///
/// One change of SID in the same sample as the edge proves nothing, because SID may have changed
/// just before the edge. Many changes do: if SID led the clock by even 20 ns, a predictable share
/// of its changes would fall in the previous sample.
pub fn wrong_spi_mode(lines: &Lines) -> Option<Finding> {
    const SETUP: Picoseconds = 20_000;
    let mut on_the_rise = 0_u64;
    let mut just_before = 0_u64;
    let mut elsewhere = 0;
    let mut first_time = None;
    for window in lines.samples.windows(3) {
        let [before, now, after] = [window[0], window[1], window[2]];
        if before.is_high(Sid) == now.is_high(Sid) || !is_selected(lines, now) {
            continue;
        }
        let since = now.time - before.time;
        let until = after.time - now.time;
        match [before, now, after].map(|sample| sample.is_high(Sclk)) {
            [false, true, _] => {}
            // SID changed just after SCLK rose. Count that as on the edge, because an output lags
            // its clock by a few nanoseconds.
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
