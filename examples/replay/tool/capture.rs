//! A capture, whichever file it came from.

use std::collections::HashMap;
use std::time::Duration;

pub type Picoseconds = u64;

pub fn duration(time: Picoseconds) -> Duration {
    Duration::from_nanos(time / 1_000)
}

#[derive(Clone, Copy)]
pub struct Change {
    pub time: Picoseconds,
    pub channel: u32,
    pub high: bool,
}

/// Changes in order of time, which counts from the first sample. Each channel's first level is one.
#[derive(Default)]
pub struct Capture {
    pub channels: Vec<String>,
    pub changes: Vec<Change>,
    /// Why a channel cannot be a line of the display, as notes and analog values cannot.
    pub flaws: HashMap<usize, String>,
    /// What was assumed in reading the file.
    pub remark: Option<&'static str>,
    /// By how much any time between two changes may be off.
    pub sample_period: Picoseconds,
    /// The first sample's time in the file.
    pub origin_ps: Option<i128>,
    now: Picoseconds,
    levels: Vec<Option<bool>>,
}

impl Capture {
    /// Returns its number.
    pub fn add_channel(&mut self, name: String) -> u32 {
        self.channels.push(name);
        self.levels.push(None);
        self.levels.len() as u32 - 1
    }

    /// Takes a time as the file has it.
    pub fn advance_to(&mut self, time_ps: i128) -> Result<(), &'static str> {
        let since = time_ps.saturating_sub(*self.origin_ps.get_or_insert(time_ps));
        if since < self.now.into() {
            return Err("the time goes backward");
        }
        // Half the range, which leaves the simulator room to count on.
        self.now =
            i64::try_from(since).map_err(|_| "the time is over 100 days after the first")? as u64;
        Ok(())
    }

    pub fn set(&mut self, channel: u32, high: bool) {
        if self.levels[channel as usize].replace(high) != Some(high) {
            self.changes.push(Change {
                time: self.now,
                channel,
                high,
            });
        }
    }

    pub fn has_time_passed(&self) -> bool {
        self.now > 0
    }

    /// The times and levels of one channel.
    pub fn levels_of(&self, channel: usize) -> impl Iterator<Item = (Picoseconds, bool)> {
        let changes = self
            .changes
            .iter()
            .filter(move |change| change.channel as usize == channel);
        changes.map(|change| (change.time, change.high))
    }

    /// Whether a channel has more than its first level.
    pub fn moves(&self, channel: usize) -> bool {
        self.levels_of(channel).nth(1).is_some()
    }
}
