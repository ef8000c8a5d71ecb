//! CSV, as Saleae Logic, sigrok, DSView, WaveForms and spreadsheets write it.

use super::capture::Capture;
use super::csv_head::{self, Clock, Head, is_comment, number};
use super::period;

const NANOSECOND: u64 = 1_000;

pub fn read(text: &str) -> Result<Capture, String> {
    let last_line = || text.lines().count().max(1);
    let too_short = || {
        format!(
            "line {}: the file ends before its first sample",
            last_line()
        )
    };
    if text.trim().is_empty() {
        return Err(too_short());
    }
    let head = csv_head::read(text)?;
    let start = text
        .split_inclusive('\n')
        .take(head.first_row)
        .map(str::len)
        .sum();
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(head.separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(&text.as_bytes()[start..]);

    let (mut rows, mut row) = (Rows::new(head), csv::StringRecord::new());
    while reader
        .read_record(&mut row)
        .map_err(|error| error.to_string())?
    {
        let offset = start + row.position().map_or(0, |at| at.byte() as usize);
        rows.take(&row, |problem| {
            format!("line {}: {problem}", line_at(text, offset))
        })?;
    }
    if rows.count == 0 {
        return Err(too_short());
    }
    rows.finish()
}

/// Returns the line number of the record at `offset`. Skips line breaks first, because the CSV reader
/// reports a position before any blank lines, and before the LF of a CRLF.
fn line_at(text: &str, offset: usize) -> usize {
    let (before, after) = text.as_bytes().split_at(offset);
    let breaks = before
        .iter()
        .chain(after.iter().take_while(|byte| b"\r\n".contains(byte)));
    1 + breaks.filter(|&&byte| byte == b'\n').count()
}

fn level(field: &str) -> Option<bool> {
    match field {
        "0" | "1" => Some(field == "1"),
        _ => number(field)
            .filter(|&level| level == 0.0 || level == 1.0)
            .map(|level| level == 1.0),
    }
}

struct Rows {
    clock: Clock,
    /// The channel of each column. It is `None` for the time column, and becomes `None` once a column
    /// holds anything other than a logic level.
    channels: Vec<Option<u32>>,
    capture: Capture,
    count: u64,
    has_fractions: bool,
}

impl Rows {
    fn new(Head { clock, names, .. }: Head) -> Self {
        let mut capture = Capture::default();
        let channels = names
            .into_iter()
            .map(|name| Some(capture.add_channel(name?)))
            .collect();
        Self {
            clock,
            channels,
            capture,
            count: 0,
            has_fractions: false,
        }
    }

    /// Adds one row to the capture. `place` adds the row's line number to an error message.
    fn take(
        &mut self,
        row: &csv::StringRecord,
        place: impl Fn(String) -> String,
    ) -> Result<(), String> {
        let field = |column| row.get(column).unwrap_or_default().trim();
        let is_blank = row.iter().all(|field| field.trim().is_empty());
        if is_blank || is_comment(field(0)) {
            return Ok(());
        }
        let miscounted = || {
            format!(
                "there are {} columns, but the titles have {}",
                row.len(),
                self.channels.len()
            )
        };
        if (self.channels.len()..row.len()).any(|column| level(field(column)).is_some()) {
            return Err(place(miscounted()));
        }
        let miscounted = (row.len() < self.channels.len()).then(miscounted);

        let (time, unit_ns) = match self.clock {
            Clock::Column(column, unit_ns) => (time_in(field(column)).map_err(&place)?, unit_ns),
            Clock::BareColumn(column) => (time_in(field(column)).map_err(&place)?, 1e9),
            Clock::Rows(period_ns) => (self.count as f64, period_ns),
        };
        (self.count, self.has_fractions) =
            (self.count + 1, self.has_fractions || time.fract() != 0.0);
        let time_ps = ((time * unit_ns).round() as i128).saturating_mul(NANOSECOND.into());
        self.capture
            .advance_to(time_ps)
            .map_err(|error| place(error.into()))?;

        for (column, slot) in self.channels.iter_mut().enumerate() {
            let Some(channel) = *slot else { continue };
            if let Some(high) = level(field(column)) {
                self.capture.set(channel, high);
            } else {
                let not_a_level = format!(
                    "`{:.40}` is not 0 or 1: export the digital channels",
                    field(column)
                );
                let flaw = miscounted
                    .clone()
                    .filter(|_| column >= row.len())
                    .unwrap_or(not_a_level);
                self.capture.flaws.insert(channel as usize, place(flaw));
                *slot = None;
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Capture, String> {
        let mut capture = self.capture;
        if self.count > 1 && !capture.has_time_passed() {
            return Err("every sample has the same time".into());
        }
        let period = match self.clock {
            Clock::Rows(period_ns) => period::of_rate(1e9 / period_ns),
            Clock::BareColumn(_) if self.count > 1 && !self.has_fractions => {
                return Err("the time column is not in seconds, and names no other unit: title it as `Time [us]`".into());
            }
            Clock::Column(..) | Clock::BareColumn(_) => period::estimate(&capture, NANOSECOND),
        };
        if let Clock::BareColumn(_) = self.clock {
            capture.remark = Some(
                "The time column names no unit, and is taken for seconds. If it is not, title it as `Time [us]`.",
            );
        }
        capture.sample_period = period::with_rounding(period, NANOSECOND);
        Ok(capture)
    }
}

fn time_in(field: &str) -> Result<f64, String> {
    let hint = if field.contains(':') {
        ": export without ISO 8601 times"
    } else {
        ""
    };
    number(field).ok_or_else(|| format!("`{field:.40}` is not a time{hint}"))
}
