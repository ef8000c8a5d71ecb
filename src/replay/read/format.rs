//! Detects a file's format from its contents.

use std::io::{BufRead, BufReader, Read, Seek};
use std::prelude::rust_2024::*;

use super::archive::Archive;
use super::text::Text;
use super::{csv, dsview, sigrok, vcd};
use crate::replay::capture::Capture;
use crate::replay::printable;

/// Parses a capture. Only a ZIP needs to seek, so a text format may come through a pipe.
pub fn parse(file: impl Read + Seek) -> Result<Capture, String> {
    let mut file = BufReader::new(file);
    let start = file.fill_buf().map_err(|error| error.to_string())?;
    let capture = if start.starts_with(b"PK") {
        Archive::new(file).and_then(parse_zip)
    } else {
        parse_text(file)
    };
    let mut capture = capture.map_err(|error| printable::message(&error))?;
    capture.changes.shrink_to_fit();
    Ok(capture)
}

fn parse_zip(mut archive: Archive<impl Read + Seek>) -> Result<Capture, String> {
    if archive.has(sigrok::SETTINGS) {
        sigrok::read(&mut archive)
    } else if archive.has(dsview::SETTINGS) {
        dsview::read(&mut archive)
    } else {
        Err(
            "this ZIP is neither a .sr nor a .dsl: export the capture as VCD or as digital CSV"
                .into(),
        )
    }
}

fn parse_text(file: impl Read) -> Result<Capture, String> {
    let (text, preview) = Text::with_preview(file).map_err(|error| error.to_string())?;
    let start = preview.replace("\r\n", "\n").replace('\r', "\n");
    // sigrok-cli may write a META line before the data, in either format.
    let is_meta = |line: &str| {
        line.get(..4)
            .is_some_and(|word| word.eq_ignore_ascii_case("meta"))
    };
    let mut lines = start.lines().map(str::trim_start);
    match lines.find(|line| !line.is_empty() && !is_meta(line)) {
        Some(line) if line.starts_with('$') => vcd::read(text),
        _ => csv::read(text, &start),
    }
}
