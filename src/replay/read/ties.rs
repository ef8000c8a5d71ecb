//! Handles changes to which a file gives the same time.

use std::{format, mem, vec};

use super::period;
use crate::replay::capture::{Capture, Picoseconds, duration};

/// Returns the first time at which one channel changes twice, which proves that the times were
/// rounded. Marks each such second change as breaking a tie. Time 0 does not count, because a file may
/// state its initial levels more than once.
fn mark_repeats(capture: &mut Capture) -> Option<Picoseconds> {
    let (mut changed_at, mut first) = (vec![0; capture.channels.len()], None);
    for change in capture.changes.iter_mut().filter(|change| change.time > 0) {
        let last = &mut changed_at[change.channel as usize];
        if mem::replace(last, change.time) == change.time {
            change.breaks_tie = true;
            first.get_or_insert(change.time);
        }
    }
    first
}

/// If the times were rounded, keeps the file's order of tied changes, widens the sample period to the
/// rounding, and returns the time of the first tie. Otherwise tied changes are one sample.
pub fn settle(capture: &mut Capture) -> Option<Picoseconds> {
    let Some(first) = mark_repeats(capture) else {
        capture
            .changes
            .iter_mut()
            .for_each(|change| change.breaks_tie = false);
        return None;
    };
    capture.sample_period = capture.sample_period.max(period::of_rounding(capture));
    capture.remarks.push(format!(
        "The times are rounded until edges coincide, first at {:?}. The edges are played in the file's order.",
        duration(first)
    ));
    Some(first)
}
