//! Determines the analyser's sample period.

use std::collections::BTreeSet;
use std::prelude::rust_2024::*;

use crate::replay::capture::{Capture, Change, Picoseconds};

/// Returns the sample rate in Hz from a comment such as "Acquisition with 3/8 channels at 24 MHz"
/// or "Sample rate: 8e+06Hz".
pub fn rate_stated_in(comment: &str) -> Option<f64> {
    let comment = comment.to_lowercase();
    let labels = ["channels at", "samplerate", "sample rate"];
    let (_, rest) = labels.iter().find_map(|label| comment.split_once(label))?;
    parse_rate(rest.trim_start_matches([':', '=', ',', ';', '"', ' ', '\t']))
}

/// Parses a rate such as "24 MHz" at the start of `text`, and returns it in Hz.
pub fn parse_rate(text: &str) -> Option<f64> {
    let rest = text.to_lowercase();
    let end = rest.find(|c: char| !c.is_ascii_digit() && !".,e+".contains(c));
    let (number, unit) = rest.split_at(end.unwrap_or(rest.len()));
    let number: f64 = number
        .trim_end_matches(',')
        .replace(',', ".")
        .parse()
        .ok()?;
    let unit = unit.trim_start_matches([',', ';', ' ']);
    let thousands = match &unit[..unit
        .find(|c: char| !c.is_alphanumeric())
        .unwrap_or(unit.len())]
    {
        "" | "hz" => 0,
        "khz" => 1,
        "mhz" => 2,
        "ghz" => 3,
        _ => return None,
    };
    Some(number * 1e3_f64.powi(thousands)).filter(|hz| (1.0..=1e12).contains(hz))
}

pub fn of_rate(hz: f64) -> Picoseconds {
    (1e12 / hz).round() as Picoseconds
}

/// Estimates the sample period as the longest period that divides all intervals between changes. It
/// allows for the file's times having been rounded to multiples of `tick`. The estimate may be too
/// long, which only makes the simulator's timing checks more lenient.
pub fn estimate(capture: &Capture, tick: Picoseconds) -> Picoseconds {
    let mut gaps = BTreeSet::new();
    let times = || capture.edges().map(|edge| edge.time);
    for (earlier, later) in times()
        .zip(times().skip(1))
        .filter(|(earlier, later)| earlier < later)
    {
        gaps.insert(later - earlier);
        if gaps.len() > 1_000 {
            gaps.pop_last();
        }
    }
    let exact = gaps.iter().fold(0, |divisor, &gap| gcd(divisor, gap));
    let shortest = gaps.first().map_or(0.0, |&gap| gap as f64);
    let tick = tick as f64;
    let rounded = (1..=1_000)
        .map(f64::from)
        .take_while(|samples| shortest / samples > 4.0 * tick)
        .find_map(|samples| refine(&gaps, shortest / samples, tick / samples, tick));
    exact.max(rounded.unwrap_or(0.0).round() as u64)
}

/// Refines the estimate `period`, which may be wrong by up to `error`, against successively longer
/// gaps between changes. Returns `None` if a gap is not a multiple of the period.
fn refine(gaps: &BTreeSet<Picoseconds>, mut period: f64, mut error: f64, tick: f64) -> Option<f64> {
    for gap in gaps.iter().map(|&gap| gap as f64) {
        let samples = (gap / period).round();
        if samples * error > period / 4.0 {
            break;
        }
        if (gap - samples * period).abs() > samples * error + tick {
            return None;
        }
        period = gap / samples;
        error = tick / samples;
    }
    Some(period)
}

/// Returns the step to which the file's times were rounded, measured around the latest time that
/// successive edges share. A spreadsheet may round to significant digits, which makes the step grow
/// with the time. So only the times with as many digits as that latest one are used.
pub fn of_rounding(capture: &Capture) -> Picoseconds {
    let origin = capture.origin_ps.unwrap_or(0);
    let in_file = |change: &Change| {
        let time = origin.saturating_add(change.time.into()).unsigned_abs();
        Picoseconds::try_from(time).unwrap_or(0)
    };
    let ties = capture.changes.iter().filter(|change| change.breaks_tie);
    let digits = ties.map(in_file).max().and_then(u64::checked_ilog10);
    let times = capture.edges().map(in_file);
    times
        .filter(|time| time.checked_ilog10() == digits)
        .fold(0, gcd)
}

/// Returns `period`, raised to at least `tick`, plus the error that rounding the file's times to
/// multiples of `tick` can add.
pub fn with_rounding(period: Picoseconds, tick: Picoseconds) -> Picoseconds {
    period
        .max(tick)
        .saturating_add(if period % tick == 0 { 0 } else { tick })
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
