//! Parses the header of a CSV file: the lines above the samples, which describe the columns.

use std::prelude::rust_2024::*;
use std::{format, vec};

use super::period;

/// Where a sample's time comes from. In the variants, a `usize` is the index of a time column. An
/// `f64` is the number of nanoseconds per unit of that column or, in `Rows`, per row.
#[derive(Clone, Copy)]
pub enum Clock {
    Column(usize, f64),
    /// A time column that names no unit. Seconds are assumed.
    BareColumn(usize),
    /// Each row is one sample, so the row number gives the time.
    Rows(f64),
}

pub struct Head {
    pub separator: u8,
    /// The sources of the times. There is usually one, but each channel may have its own time
    /// column. The list is never empty.
    pub clocks: Vec<Clock>,
    /// The channel name of each column, or `None` for a time column.
    pub names: Vec<Option<String>>,
    /// The index of the line with which the samples begin.
    pub first_row: usize,
}

/// How many lines to search for the header. No known program writes a longer header.
const MOST_LINES: usize = 500;

/// The limit on columns. Each costs time in every row, even in a row that leaves it out.
const MOST_COLUMNS: usize = 1_000;

pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '"']);
    let is_word = |word: &str| {
        line.get(..word.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    line.starts_with(['#', ';']) || is_word("META ") || is_word("FRAME-")
}

/// Parses a finite number. Accepts a decimal comma, which a spreadsheet may have written.
pub fn number(field: &str) -> Option<f64> {
    let number = field.parse().or_else(|_| field.replace(',', ".").parse());
    number.ok().filter(|number: &f64| number.is_finite())
}

fn split(line: &str, separator: u8) -> Vec<String> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder
        .delimiter(separator)
        .has_headers(false)
        .from_reader(line.as_bytes());
    let row = reader
        .records()
        .next()
        .and_then(Result::ok)
        .unwrap_or_default();
    let mut fields = Vec::from_iter(row.iter().map(|field| field.trim().to_string()));
    fields.truncate(
        fields
            .iter()
            .rposition(|field| !field.is_empty())
            .map_or(0, |last| last + 1),
    );
    fields
}

fn nanoseconds_in(unit: &str) -> Option<f64> {
    Some(match unit {
        "s" | "sec" | "secs" | "second" | "seconds" => 1e9,
        "ms" | "msec" | "milliseconds" => 1e6,
        // Decoding as UTF-8 turns a µ from a legacy code page into U+FFFD.
        "us" | "usec" | "µs" | "μs" | "\u{FFFD}s" | "microseconds" => 1e3,
        "ns" | "nsec" | "nanoseconds" => 1.0,
        "ps" | "picoseconds" => 1e-3,
        _ => return None,
    })
}

/// Returns the unit that the title of a time column names. The unit may be empty or unknown.
/// Returns `None` if `title` is not the title of a time column.
fn unit_in(title: &str) -> Option<String> {
    let title = title.to_lowercase();
    let is_gap = |c: char| c.is_ascii_punctuation() || c.is_whitespace() || "（）【】".contains(c);
    if title == "samples" || (title.ends_with("seconds") && nanoseconds_in(&title).is_some()) {
        return Some(title);
    }
    let rest = ["timestamp", "time", "t"]
        .iter()
        .find_map(|word| title.strip_prefix(word))?;
    let unit = rest.trim_matches(is_gap);
    let unit = unit.strip_prefix("in ").unwrap_or(unit);
    let is_title = rest.is_empty() || rest.starts_with(is_gap) || nanoseconds_in(unit).is_some();
    is_title.then(|| unit.into())
}

/// The line with the titles of the columns, and the rows below it.
struct Table<'a> {
    separator: u8,
    titles: Vec<String>,
    time_column: Option<usize>,
    first_row: usize,
    above: &'a [&'a str],
    below: &'a [&'a str],
}

impl<'a> Table<'a> {
    /// Reads the table on the assumption that the titles are in the line before `first_row`. Some
    /// programs write the titles as a comment.
    fn at(lines: &'a [&'a str], first_row: usize) -> Self {
        let (above, below) = lines.split_at(first_row);
        let line = above.last().map_or("", |line| line.trim_start_matches('#'));
        let stated = above.iter().find_map(|line| {
            let line = line.trim_start_matches('"').to_lowercase();
            line.strip_prefix("sep=")?.bytes().next()
        });
        let likeliest = [b'\t', b';', b',']
            .into_iter()
            .max_by_key(|&separator| split(line, separator).len());
        let separator = stated.or(likeliest).unwrap_or(b',');
        let titles = split(line, separator);
        let is_count = |title: &String| title.eq_ignore_ascii_case("sample");
        let time_column = titles.iter().position(|title| unit_in(title).is_some());
        let time_column = time_column.or_else(|| titles.iter().position(is_count));
        Self {
            separator,
            titles,
            time_column,
            first_row,
            above,
            below,
        }
    }

    fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        let lines = self.below.iter().filter(|line| !is_comment(line));
        lines
            .map(|line| split(line, self.separator))
            .filter(|row| !row.is_empty())
    }

    fn has_times(&self) -> bool {
        let first = self.rows().next().unwrap_or_default();
        self.time_column
            .and_then(|column| number(first.get(column)?))
            .is_some()
    }

    /// Returns whether a column is the first time column, or has the same title as that column.
    fn is_time(&self, column: usize) -> bool {
        self.time_column
            .is_some_and(|first| self.titles[first] == self.titles[column])
    }

    fn clocks(&self, rate: Option<f64>) -> Result<Vec<Clock>, String> {
        let columns = (0..self.titles.len()).filter(|&column| self.is_time(column));
        Ok(match self.clock(rate)? {
            Clock::Column(_, unit_ns) => columns.map(|at| Clock::Column(at, unit_ns)).collect(),
            Clock::BareColumn(_) => columns.map(Clock::BareColumn).collect(),
            rows @ Clock::Rows(_) => vec![rows],
        })
    }

    /// Returns how to get times from the first time column, or from the row number if no column
    /// gives them.
    fn clock(&self, rate: Option<f64>) -> Result<Clock, String> {
        let no_rate = "the file has neither times nor a sample rate";
        let period = rate.map(|hz| 1e9 / hz);
        let Some(column) = self.time_column else {
            return period.map(Clock::Rows).ok_or(no_rate.into());
        };
        let sigrok = comment_after(self.above, "generated by libsigrok ");
        let mut rows = self.rows();
        let first = rows.next();
        let second = rows.next();
        if let Some(period) = sigrok.and(period).filter(|_| first == second) {
            // sigrok writes 0 for every timestamp if it learns the sample rate too late.
            return Ok(Clock::Rows(period));
        }
        let unit_ns = match (
            unit_in(&self.titles[column])
                .as_deref()
                .unwrap_or("samples"),
            sigrok.and(period),
        ) {
            ("samples", _) => {
                return period
                    .map(|period| Clock::Column(column, period))
                    .ok_or(no_rate.into());
            }
            // sigrok uses the largest unit in which the sample period is at least 1.
            ("", Some(period)) => [1e9, 1e6, 1e3, 1.0]
                .into_iter()
                .find(|&ns| ns <= period)
                .unwrap_or(1e-3),
            ("", None) => return Ok(Clock::BareColumn(column)),
            (unit, _) => nanoseconds_in(unit).ok_or_else(|| {
                format!("`{unit:.40}` is not a unit of time: use s, ms, us or ns")
            })?,
        };
        Ok(match (sigrok, period) {
            // libsigrok 0.5 truncates the sample period to whole units, such as 41 ns at 24 MHz,
            // and adds that up to get the times. Scale the times to undo the error.
            (Some(version), Some(period)) if version.starts_with("0.5") && period >= unit_ns => {
                Clock::Column(column, period / (period / unit_ns).floor())
            }
            _ => Clock::Column(column, unit_ns),
        })
    }

    /// Returns the channel name of each column. sigrok gives every column the title "logic", or
    /// writes no titles, and lists the real names in a comment.
    fn names(&self) -> Vec<Option<String>> {
        let is_untitled =
            self.time_column.is_none() && self.above.last().is_none_or(|line| is_comment(line));
        let has_placeholder_titles = self
            .titles
            .iter()
            .any(|title| title.eq_ignore_ascii_case("logic"));
        let list = comment_after(self.above, "channels (").and_then(|rest| rest.split_once(':'));
        let listed = list
            .filter(|_| is_untitled || has_placeholder_titles)
            .map(|(_, list)| split(list.trim_end_matches(['"', ';', ',']), b','));
        let mut listed = listed.unwrap_or_default().into_iter();
        if is_untitled {
            return listed.map(Some).collect();
        }
        let name = |(column, title): (usize, &String)| {
            (!self.is_time(column)).then(|| listed.next().unwrap_or_else(|| title.clone()))
        };
        self.titles.iter().enumerate().map(name).collect()
    }
}

/// Returns the text after `label` in the first line that contains it, ignoring case. `label` must
/// be in lower case.
fn comment_after<'a>(lines: &[&'a str], label: &str) -> Option<&'a str> {
    lines
        .iter()
        .find_map(|line| Some(&line[line.to_ascii_lowercase().find(label)? + label.len()..]))
}

pub fn read(text: &str) -> Result<Head, String> {
    let lines = Vec::from_iter(text.lines().take(MOST_LINES));
    let tables = || (1..=lines.len()).map(|first_row| Table::at(&lines, first_row));
    let timed = || tables().filter(|table| table.time_column.is_some() && table.titles.len() > 1);
    let is_levels = |line: &&str| {
        !is_comment(line)
            && line
                .split([',', ';', '\t'])
                .filter(|field| matches!(number(field.trim()), Some(0.0 | 1.0)))
                .count()
                > 1
    };
    let untimed = || {
        let first_row = lines.iter().position(is_levels)?;
        let above = lines[..first_row]
            .iter()
            .rposition(|line| !line.trim().is_empty())?;
        let mut table = Table::at(&lines, above + 1);
        if is_comment(lines[above]) {
            table.separator = Table::at(&lines, first_row + 1).separator;
        }
        Some(table)
    };
    let table = timed()
        .find(Table::has_times)
        .or_else(|| timed().next())
        .or_else(untimed);
    let table = table
        .ok_or("line 1: this is neither a VCD nor a CSV with a time column and the channels")?;

    let names = table.names();
    if names.len() > MOST_COLUMNS {
        return Err(format!(
            "line {}: the file has over {MOST_COLUMNS} columns: export only the display's channels",
            table.first_row
        ));
    }
    let rate = table
        .above
        .iter()
        .find_map(|line| period::rate_stated_in(line));
    let clocks = table
        .clocks(rate)
        .map_err(|error| format!("line {}: {error}", table.first_row))?;
    Ok(Head {
        separator: table.separator,
        clocks,
        names,
        first_row: table.first_row,
    })
}
