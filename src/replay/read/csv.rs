//! CSV, as Saleae Logic, sigrok, DSView, WaveForms and spreadsheets write it.

use std::format;
use std::io::Read;
use std::prelude::rust_2024::*;

use super::csv_head;
use super::csv_rows::Rows;
use super::text::{Text, cut_short};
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
    text.skip_through(head.first_row as u64)
        .map_err(|error| error.to_string())?;
    let mut last_line = text.line();
    text.start_record();
    // The added line end closes the last row, unless that is within quotation marks.
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(head.separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.chain(&b"\n"[..]));

    let mut rows = Rows::new(head);
    let mut row = csv::StringRecord::new();
    loop {
        let has_row = reader.read_record(&mut row);
        let (text, _) = reader.get_mut().get_mut();
        let result = match has_row {
            Ok(false) => break,
            Ok(true) if text.is_at_end() => take_last_row(&mut rows, &row, text.line()),
            Ok(true) => rows.take(&row, text.line()),
            Err(error) => Err(error.to_string()),
        };
        last_line = text.record_line();
        match result {
            Ok(()) => text.start_record(),
            Err(_) if last_line == text.line() && text.ends_in_cut() => {
                rows.capture.remarks.push(cut_short(last_line));
                break;
            }
            Err(error) => return Err(format!("line {last_line}: {error}")),
        }
    }
    if rows.is_empty() {
        return Err(too_short(last_line));
    }
    rows.finish()
}

/// Takes a row that the end of the file ended, if nothing seems to be missing from it.
fn take_last_row(rows: &mut Rows, row: &csv::StringRecord, line: u64) -> Result<(), String> {
    if row
        .iter()
        .next_back()
        .is_some_and(|field| field.ends_with('\n'))
    {
        return Err("a quotation mark is not closed".into());
    }
    if !rows.is_complete(row) {
        return Err("the row lacks a level".into());
    }
    rows.take(row, line)
}
