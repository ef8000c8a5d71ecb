//! Turns the rows of a CSV file into level changes.

use std::format;
use std::ops::Range;
use std::prelude::rust_2024::*;

use csv::StringRecord;

use super::csv_head::{Clock, Head, is_comment, number};
use super::{period, ties};
use crate::replay::capture::{Capture, Level, Picoseconds};

const NANOSECOND: u64 = 1_000;
/// The number of channels in a column such as `Data[Hex]`.
const WORD_BITS: u32 = u16::BITS;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    /// A time column, or a column in which something other than a logic level was found.
    Ignored,
    Channel(u32),
    /// The levels of several channels as one number, as Saleae Logic 1 can write them.
    Word {
        first_channel: u32,
        radix: u32,
    },
}

/// The columns that get their times from the same source. Most files have one group, but Saleae
/// Logic 1 can give each channel a time column of its own.
struct Group {
    clock: Clock,
    columns: Range<usize>,
    /// The time of the group's latest row.
    time: Option<Picoseconds>,
}

pub struct Rows {
    pub capture: Capture,
    columns: Vec<Column>,
    groups: Vec<Group>,
    count: u64,
    has_fractions: bool,
}

impl Rows {
    pub fn new(Head { clocks, names, .. }: Head) -> Self {
        let mut capture = Capture::default();
        let columns = names.into_iter().map(|name| match name {
            Some(name) => Column::named(name, &mut capture),
            None => Column::Ignored,
        });
        let columns = Vec::from_iter(columns);
        let start_of = |index: usize| match clocks.get(index) {
            _ if index == 0 => 0,
            Some(&(Clock::Column(column, _) | Clock::BareColumn(column))) => column,
            _ => columns.len(),
        };
        let groups = clocks.iter().enumerate().map(|(index, &clock)| Group {
            clock,
            columns: start_of(index)..start_of(index + 1),
            time: None,
        });
        Self {
            capture,
            groups: groups.collect(),
            columns,
            count: 0,
            has_fractions: false,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Returns whether a row has a level for every channel, apart from the groups that have ended.
    /// A blank or comment row needs no levels.
    pub fn is_complete(&self, row: &StringRecord) -> bool {
        let is_filled = |column: usize| self.columns[column].read(field(row, column)).is_some();
        let mut groups = self
            .groups
            .iter()
            .filter(|group| !self.has_ended(group, row));
        let has_each_group = self
            .groups
            .last()
            .is_some_and(|last| last.columns.start < row.len());
        has_each_group
            && (self.is_skipped(row)
                || groups.all(|group| {
                    let mut columns = group.columns.clone();
                    columns
                        .all(|column| self.columns[column] == Column::Ignored || is_filled(column))
                }))
    }

    /// Returns whether the file has several groups, and this group's fields in `row` are all empty.
    /// That means that its samples have ended before those of another group.
    fn has_ended(&self, group: &Group, row: &StringRecord) -> bool {
        self.groups.len() > 1
            && group
                .columns
                .clone()
                .all(|column| field(row, column).is_empty())
    }

    /// Returns whether a row is blank or a comment. A spreadsheet error such as `#REF!` also starts
    /// with `#`, but is not skipped. It is recognised by a final `!` or `?`, or by the levels in
    /// the rest of its row.
    fn is_skipped(&self, row: &StringRecord) -> bool {
        let first = field(row, 0);
        if !is_comment(first) {
            return first.is_empty() && row.iter().all(|field| field.trim().is_empty());
        }
        let is_cell = |column: usize| {
            let kind = self.columns[column];
            let field = field(row, column);
            kind == Column::Ignored || field.starts_with('#') || kind.read(field).is_some()
        };
        let Some(word) = first.strip_prefix('#') else {
            return true;
        };
        if word.contains(|c: char| c.is_whitespace() || c.is_lowercase()) || number(word).is_some()
        {
            return true;
        }
        !(word.ends_with(['!', '?']) || (row.len() > 1 && (1..self.columns.len()).all(is_cell)))
    }

    /// Adds `row` to the capture. `line` is its line number in the file.
    pub fn take(&mut self, row: &StringRecord, line: u64) -> Result<(), String> {
        if self.is_skipped(row) {
            return Ok(());
        }
        if (self.columns.len()..row.len()).any(|column| level(field(row, column)).is_some()) {
            return Err(self.miscounted(row));
        }
        for index in 0..self.groups.len() {
            if self.has_ended(&self.groups[index], row) {
                continue;
            }
            let previous = self.groups[index].time;
            let file_ps = self.time_in(row, self.groups[index].clock)?;
            let time = self.capture.time_after(previous.unwrap_or(0), file_ps)?;
            self.groups[index].time = Some(time);

            let first_change = self.capture.changes.len();
            for column in self.groups[index].columns.clone() {
                self.take_field(row, column, time, line)?;
            }
            let change = self.capture.changes.get_mut(first_change);
            if let Some(change) = change.filter(|_| previous == Some(time)) {
                change.breaks_tie = true;
            }
        }
        self.count += 1;
        Ok(())
    }

    fn time_in(&mut self, row: &StringRecord, clock: Clock) -> Result<i128, String> {
        let (time, unit_ns) = match clock {
            Clock::Column(column, unit_ns) => (parse_time(field(row, column))?, unit_ns),
            Clock::BareColumn(column) => (parse_time(field(row, column))?, 1e9),
            Clock::Rows(period_ns) => (self.count as f64, period_ns),
        };
        self.has_fractions |= time.fract() != 0.0;
        Ok(((time * unit_ns).round() as i128).saturating_mul(NANOSECOND.into()))
    }

    fn take_field(
        &mut self,
        row: &StringRecord,
        column: usize,
        time: Picoseconds,
        line: u64,
    ) -> Result<(), String> {
        let kind = self.columns[column];
        let text = field(row, column);
        match (kind, kind.read(text)) {
            (Column::Ignored, _) => {}
            (Column::Channel(channel), Some(Value::Level(level))) => {
                self.capture.set(time, channel, level)?
            }
            (Column::Channel(channel), _) => {
                let reason = if column < row.len() {
                    format!("`{text:.40}` is not 0 or 1: export the digital channels")
                } else {
                    self.miscounted(row)
                };
                self.capture
                    .unusable_channels
                    .insert(channel as usize, format!("line {line}: {reason}"));
                self.columns[column] = Column::Ignored;
            }
            (Column::Word { first_channel, .. }, Some(Value::Word(word))) => {
                for bit in 0..WORD_BITS {
                    self.capture
                        .set(time, first_channel + bit, (word & (1 << bit) != 0).into())?;
                }
            }
            (Column::Word { first_channel, .. }, Some(Value::Level(level))) => {
                for bit in 0..WORD_BITS {
                    self.capture.set(time, first_channel + bit, level)?;
                }
            }
            (Column::Word { .. }, _) => {
                return Err(format!("`{text:.40}` is not a number of {WORD_BITS} bits"));
            }
        }
        Ok(())
    }

    fn miscounted(&self, row: &StringRecord) -> String {
        format!(
            "there are {} columns, but the titles have {}",
            row.len(),
            self.columns.len()
        )
    }

    pub fn finish(self) -> Result<Capture, String> {
        let mut capture = self.capture;
        if self.count > 1 && self.groups.iter().all(|group| group.time.unwrap_or(0) == 0) {
            return Err("every sample has the same time".into());
        }
        if self.groups.len() > 1 {
            capture.sort();
        }
        let clock = self.groups[0].clock;
        let period = match clock {
            Clock::Rows(period_ns) => period::of_rate(1e9 / period_ns),
            Clock::BareColumn(_) if self.count > 1 && !self.has_fractions => {
                return Err("the time column is not in seconds, and names no other unit: title it as `Time [us]`".into());
            }
            Clock::Column(..) | Clock::BareColumn(_) => period::estimate(&capture, NANOSECOND),
        };
        if let Clock::BareColumn(_) = clock {
            capture.remarks.push("The time column names no unit, and is taken for seconds. If it is not, title it as `Time [us]`.".into());
        }
        capture.sample_period = period::with_rounding(period, NANOSECOND);
        // Edges whose times were rounded to the same value are played in row order. With a time
        // column for each channel, row order does not tell which channel changed first, so reject
        // the file.
        if ties::resolve(&mut capture).is_some() && self.groups.len() > 1 {
            return Err(
                "the time columns are rounded until edges coincide: export them with more digits"
                    .into(),
            );
        }
        Ok(capture)
    }
}

/// What a field holds.
enum Value {
    Level(Level),
    Word(u16),
}

impl Column {
    fn named(name: String, capture: &mut Capture) -> Self {
        let radix = match name.to_lowercase().replace(' ', "").as_str() {
            "data[hex]" => 16,
            "data[dec]" => 10,
            "data[bin]" => 2,
            _ => return Self::Channel(capture.add_channel(name)),
        };
        let first_channel = capture.channels.len() as u32;
        for bit in 0..WORD_BITS {
            capture.add_channel(format!("Channel {bit}"));
        }
        Self::Word {
            first_channel,
            radix,
        }
    }

    fn read(self, field: &str) -> Option<Value> {
        match self {
            Self::Ignored => None,
            // Saleae Logic 2 writes `X` where a capture has a gap.
            _ if matches!(field, "X" | "x") => Some(Value::Level(Level::Unknown)),
            Self::Channel(_) => level(field).map(Value::Level),
            Self::Word { radix, .. } => {
                let digits = field.to_lowercase().replace(' ', "");
                let prefix = if radix == 2 { "0b" } else { "0x" };
                let digits = digits.strip_prefix(prefix).unwrap_or(&digits);
                u16::from_str_radix(digits, radix).ok().map(Value::Word)
            }
        }
    }
}

fn field(row: &StringRecord, column: usize) -> &str {
    row.get(column).unwrap_or_default().trim()
}

fn level(field: &str) -> Option<Level> {
    match field {
        "0" => Some(Level::Low),
        "1" => Some(Level::High),
        "Z" | "z" => Some(Level::Undriven),
        _ => number(field)
            .filter(|&level| level == 0.0 || level == 1.0)
            .map(|level| (level == 1.0).into()),
    }
}

fn parse_time(field: &str) -> Result<f64, String> {
    number(field).ok_or_else(|| {
        let hint = if field.contains(':') {
            ": export without ISO 8601 times"
        } else {
            ""
        };
        format!("`{field:.40}` is not a time{hint}")
    })
}
