//! CSV, as Saleae Logic, sigrok, DSView, WaveForms and spreadsheets write it.

use std::format;
use std::io::{BufRead, Read};
use std::prelude::rust_2024::*;

use super::csv_head;
use super::csv_rows::Rows;
use super::text::{DEBRIS, Place, Text, cut_short};
use crate::replay::capture::Capture;

/// Parses a CSV file. `start` is a copy of the beginning of `text`, and includes the header.
pub fn read(mut text: Text<impl Read>, start: &str) -> Result<Capture, String> {
    let too_short = |line: u64| {
        format!(
            "line {}: the file ends before its first sample",
            line.max(1)
        )
    };
    if start.trim().is_empty() {
        return Err(too_short(start.lines().count() as u64));
    }
    let head = csv_head::read(start)?;
    for _ in 0..head.first_row {
        text.skip_until(b'\n').map_err(|error| error.to_string())?;
    }
    let lines_above = head.first_row as u64;
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(head.separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text);

    let (mut rows, mut row) = (Rows::new(head), csv::StringRecord::new());
    let mut line = lines_above;
    while reader
        .read_record(&mut row)
        .map_err(|error| format!("line {}: {error}", line + 1))?
    {
        line = lines_above + reader.position().line() - 1;
        let text = reader.get_mut();
        text.end_item();
        // `Text` ends every line with LF, so the CSV parser reaches the end of the file within a row
        // only if a quotation mark is not closed.
        let is_unclosed = matches!(text.place(), Place::End { .. });
        if is_unclosed {
            let later_lines = row.as_slice().matches('\n').count() as u64 - 1;
            if later_lines > 0 || !text.is_at_cut() {
                return Err(format!(
                    "line {}: a quotation mark is not closed",
                    line - later_lines
                ));
            }
        }
        if !text.is_at_cut() {
            rows.take(&row, line)
                .map_err(|error| format!("line {line}: {error}"))?;
        } else if is_unclosed
            || row.as_slice().ends_with(char::from(DEBRIS))
            || !rows.is_complete(&row)
            || rows.take(&row, line).is_err()
        {
            rows.capture.remarks.push(cut_short(line));
        }
    }
    if rows.is_empty() {
        return Err(too_short(line));
    }
    rows.finish()
}
