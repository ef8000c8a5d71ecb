//! Turns a capture file into a report: `vcd` or `csv` reads the file into a `Capture`, `wiring` finds
//! the display's lines, `play` runs them through the simulator, and `report` prints the results.

mod advice;
mod backpack;
pub mod capture;
mod csv;
mod csv_head;
pub mod findings;
mod names;
mod options;
mod period;
pub mod play;
mod report;
mod samples;
mod start;
mod vcd;
pub mod wiring;

use std::error::Error;
use std::io::Write;

pub use options::Options;

pub fn run(options: &Options, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let in_file = |error| format!("{}: {error}", options.capture.display());
    let file = std::fs::read(&options.capture).map_err(|error| error.to_string());
    let capture = file.and_then(parse).map_err(in_file)?;
    let lines = wiring::Lines::of(&capture, &options.map).map_err(in_file)?;
    report::write_head(out, &capture, &lines)?;

    let mut listed = Ok(());
    let outcome = play::play(&lines, &options.module, |event| {
        if options.bytes && listed.is_ok() {
            listed = report::write_byte(out, event);
        }
    });
    listed?;
    report::write_outcome(out, &outcome, &options.module)?;

    let png = options.png.display();
    let saved = outcome.sim.glass().save_png(&options.png);
    saved.map_err(|error| format!("{png}: {error}"))?;
    Ok(writeln!(out, "\nWrote {png}")?)
}

/// Parses a capture. Detects the format from the contents, and the encoding from any byte-order mark.
pub fn parse(bytes: Vec<u8>) -> Result<capture::Capture, String> {
    if bytes.starts_with(b"PK") {
        return Err("this is an analyser's own file: export it as VCD or as digital CSV".into());
    }
    let text = encoding_rs::UTF_8.decode(&bytes).0.into_owned();
    drop(bytes);
    // sigrok-cli may write a META line before the data, in either format.
    let is_meta = |line: &&str| {
        line.get(..4)
            .is_some_and(|word| word.eq_ignore_ascii_case("meta"))
    };
    let mut lines = text
        .lines()
        .map(str::trim_start)
        .filter(|line| !line.is_empty() && !is_meta(line));
    if lines.next().is_some_and(|line| line.starts_with('$')) {
        vcd::read(text)
    } else if text.contains('\n') {
        csv::read(&text)
    } else {
        // A spreadsheet on a Mac may end its lines with CR alone.
        csv::read(&text.replace('\r', "\n"))
    }
}
