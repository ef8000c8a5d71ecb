//! A logic analyser's capture, independent of its file format.

use std::collections::HashMap;
use std::format;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::prelude::rust_2024::*;
use std::time::Duration;

pub type Picoseconds = u64;

/// The maximum number of level changes in a capture. Each takes up to 32 bytes, so the tool's
/// memory use stays under 1 GB.
const MOST_EDGES: usize = 25_000_000;

pub fn duration(time: Picoseconds) -> Duration {
    Duration::from_nanos(time / 1_000)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    Low,
    High,
    /// Nothing drives the line. An HDL simulator writes this as `z`.
    Undriven,
    /// The level was not recorded, or an HDL simulator could not determine it and wrote `x`.
    Unknown,
}

impl From<bool> for Level {
    fn from(is_high: bool) -> Self {
        if is_high { Self::High } else { Self::Low }
    }
}

#[derive(Clone, Copy)]
pub struct Change {
    pub time: Picoseconds,
    pub channel: u32,
    pub level: Level,
    /// Whether this change came after the previous one, although the file gives both the same time.
    pub breaks_tie: bool,
    /// Whether the level is known, and differs from the channel's last known level.
    pub is_edge: bool,
}

/// A signal of several bits.
pub struct Vector {
    pub name: String,
    pub width: u32,
    /// The channel of each bit, from the least significant up. It is empty if the vector is wider
    /// than a data bus.
    pub channels: Vec<u32>,
}

/// What has been recorded of one channel so far.
#[derive(Clone, Copy, Default)]
struct ChannelState {
    level: Option<Level>,
    last_known_level: Option<Level>,
    /// The number of edges, counted from the first level that is driven.
    edge_count: usize,
}

/// The level changes of all channels, in order of time. Times count from the first sample. Each
/// channel's initial level is stored as a change too.
#[derive(Default)]
pub struct Capture {
    pub channels: Vec<String>,
    pub vectors: Vec<Vector>,
    pub changes: Vec<Change>,
    /// Maps each channel that cannot be a display line to the reason. For example, the channel may
    /// hold text notes or analogue values.
    pub unusable_channels: HashMap<usize, String>,
    /// Notes for the user about assumptions that were made while reading the file.
    pub remarks: Vec<String>,
    /// The sample period. Any interval between two changes may be wrong by this much.
    pub sample_period: Picoseconds,
    /// The first sample's time in the file.
    pub origin_ps: Option<i128>,
    /// The latest time in the file, at which nothing need change.
    pub end: Picoseconds,
    states: Vec<ChannelState>,
    /// While the recording is paused, each channel's level before the pause.
    levels_before_pause: Option<Vec<Option<Level>>>,
}

impl Capture {
    /// Adds a channel, and returns its index.
    pub fn add_channel(&mut self, name: String) -> u32 {
        self.channels.push(name);
        self.states.push(ChannelState::default());
        self.states.len() as u32 - 1
    }

    /// Converts a time in the file to a time since the first sample. Fails if the result is earlier
    /// than `previous`.
    pub fn time_after(
        &mut self,
        previous: Picoseconds,
        file_ps: i128,
    ) -> Result<Picoseconds, String> {
        let since = file_ps.saturating_sub(*self.origin_ps.get_or_insert(file_ps));
        if since < previous.into() {
            return Err("the time goes backward".into());
        }
        // Allow only half the range of `u64`, so that the simulator has room to add to these times.
        let since =
            i64::try_from(since).map_err(|_| "the time is over 100 days after the first")?;
        self.end = self.end.max(since as u64);
        Ok(since as u64)
    }

    /// Records the channel's level, if it changed. A caller that does not record changes in order
    /// of time must call [`sort`](Self::sort) at the end.
    pub fn set(&mut self, time: Picoseconds, channel: u32, level: Level) -> Result<(), String> {
        if self.states[channel as usize].level == Some(level) {
            return Ok(());
        }
        self.record(time, channel, level)
    }

    /// Pauses the recording, which makes every channel unknown.
    pub fn pause(&mut self, time: Picoseconds) -> Result<(), String> {
        if self.levels_before_pause.is_some() {
            return Ok(());
        }
        self.levels_before_pause = Some(self.states.iter().map(|state| state.level).collect());
        // A channel that is unknown already gets a change too, so that `MOST_EDGES` bounds this
        // work.
        (0..self.states.len() as u32)
            .try_for_each(|channel| self.record(time, channel, Level::Unknown))
    }

    /// Ends a pause. Each channel has its level from before the pause, until it is set.
    pub fn resume(&mut self, time: Picoseconds) -> Result<(), String> {
        for (channel, level) in (0..).zip(self.levels_before_pause.take().unwrap_or_default()) {
            self.set(time, channel, level.unwrap_or(Level::Unknown))?;
        }
        Ok(())
    }

    fn record(&mut self, time: Picoseconds, channel: u32, level: Level) -> Result<(), String> {
        if self.changes.len() >= MOST_EDGES {
            return Err(self.too_many_edges());
        }
        let state = &mut self.states[channel as usize];
        let is_edge = level != Level::Unknown && state.last_known_level != Some(level);
        state.level = Some(level);
        if is_edge {
            state.last_known_level = Some(level);
            state.edge_count += usize::from(state.edge_count > 0 || level != Level::Undriven);
        }
        self.changes.push(Change {
            time,
            channel,
            level,
            breaks_tie: false,
            is_edge,
        });
        Ok(())
    }

    fn too_many_edges(&self) -> String {
        let mut counts = Vec::from_iter(self.channels.iter().map(|name| (0_usize, name.as_str())));
        for change in &self.changes {
            counts[change.channel as usize].0 += 1;
        }
        let (count, busiest) = counts.into_iter().max().unwrap_or_default();
        format!(
            "the capture has over {} million edges, {count} of them on {busiest}: save a shorter part, with only the display's channels",
            MOST_EDGES / 1_000_000
        )
    }

    /// Puts the changes in order of time. Changes at the same time keep their order.
    pub fn sort(&mut self) {
        self.changes.shrink_to_fit();
        self.changes.sort_by_key(|change| change.time);
    }

    /// Returns the changes as they would be if each channel kept its level while it is unknown.
    pub fn edges(&self) -> impl Iterator<Item = &Change> {
        self.changes.iter().filter(|change| change.is_edge)
    }

    /// Returns a hash of the edges of each of `channels`, from the first level that is driven. It
    /// takes one pass over the capture, however many channels there are to compare.
    pub fn edge_hashes(&self, channels: &[usize]) -> Vec<Option<u64>> {
        let mut hashers = HashMap::<usize, Option<DefaultHasher>>::new();
        hashers.extend(channels.iter().map(|&channel| (channel, None)));
        for edge in self.edges() {
            match hashers.get_mut(&(edge.channel as usize)) {
                Some(None) if edge.level == Level::Undriven => {}
                Some(hasher) => (edge.time, edge.level).hash(hasher.get_or_insert_default()),
                None => {}
            }
        }
        let hash = |channel| hashers[channel].as_ref().map(Hasher::finish);
        channels.iter().map(hash).collect()
    }

    /// Returns whether the channel ever changes from its first driven level.
    pub fn has_edges(&self, channel: usize) -> bool {
        self.states[channel].edge_count > 1
    }
}
