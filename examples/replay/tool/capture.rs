//! A capture, independent of its file format.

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

/// The level changes of all channels, in order of time. Times count from the first sample. Each
/// channel's initial level is stored as a change too.
#[derive(Default)]
pub struct Capture {
    pub channels: Vec<String>,
    pub changes: Vec<Change>,
    /// For each channel that cannot be a display line, the reason. Examples are notes and analog
    /// values.
    pub flaws: HashMap<usize, String>,
    /// A note for the user about an assumption that was made while reading the file.
    pub remark: Option<&'static str>,
    /// The uncertainty of any interval between two changes.
    pub sample_period: Picoseconds,
    /// The first sample's time in the file.
    pub origin_ps: Option<i128>,
    now: Picoseconds,
    levels: Vec<Option<bool>>,
}

impl Capture {
    /// Adds a channel, and returns its index.
    pub fn add_channel(&mut self, name: String) -> u32 {
        self.channels.push(name);
        self.levels.push(None);
        self.levels.len() as u32 - 1
    }

    /// Sets the time of the following changes. `time_ps` is the file's own time, before subtracting the
    /// origin.
    pub fn advance_to(&mut self, time_ps: i128) -> Result<(), &'static str> {
        let since = time_ps.saturating_sub(*self.origin_ps.get_or_insert(time_ps));
        if since < self.now.into() {
            return Err("the time goes backward");
        }
        // Allow only half the range of `u64`, so that the simulator has room to add to these times.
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

    /// Returns whether the channel ever changes from its initial level.
    pub fn moves(&self, channel: usize) -> bool {
        self.levels_of(channel).nth(1).is_some()
    }
}
