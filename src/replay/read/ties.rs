//! Handles ties: level changes that have the same time in the file. A change "breaks a tie" if it
//! is known to have come after the previous change, despite the equal times.

use std::{format, mem, vec};

use super::period;
use crate::replay::capture::{Capture, Picoseconds, duration};

/// Returns the first time at which one channel changes twice, which proves that the times were
/// rounded. Marks each such second change as breaking a tie. Time 0 does not count, because a file
/// may state its initial levels more than once.
fn mark_repeats(capture: &mut Capture) -> Option<Picoseconds> {
    let mut changed_at = vec![0; capture.channels.len()];
    let mut first = None;
    for change in capture
        .changes
        .iter_mut()
        .filter(|change| change.is_edge && change.time > 0)
    {
        let last = &mut changed_at[change.channel as usize];
        if mem::replace(last, change.time) == change.time {
            change.breaks_tie = true;
            first.get_or_insert(change.time);
        }
    }
    first
}

/// Decides how tied changes are played. If the times were rounded, the changes are played in the
/// file's order, the sample period is raised to the rounding step, and this returns the first time
/// at which a channel changes twice. Otherwise tied changes form one sample, and this returns
/// `None`.
pub fn resolve(capture: &mut Capture) -> Option<Picoseconds> {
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
