//! Runs the tool from start to end.

use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::prelude::rust_2024::*;
use std::process::ExitCode;
use std::{env, eprintln, format};

use clap::{CommandFactory, FromArgMatches};
use same_file::Handle;

use super::options::Options;
use super::wiring::Lines;
use super::{play, printable, read, report};

/// Runs the tool with the process's arguments. The picture of the display is saved as
/// `default_png`, unless `--png` names another file.
pub fn main(default_png: &'static str) -> ExitCode {
    let command = Options::command().mut_arg("png", |png| png.default_value(default_png));
    let options =
        Options::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit());
    let mut out = BufWriter::new(io::stdout().lock());
    let result = run(&options, &mut out);
    match out.flush().map_err(Into::into).and(result) {
        Ok(()) => ExitCode::SUCCESS,
        // A closed pipe, as with `| head`, is not an error.
        Err(error)
            if error.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

/// Replays the capture, writes the report to `out`, and saves the picture.
pub fn run(options: &Options, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let in_file = |error| format!("{}: {error}", printable_path(&options.capture));
    let file = File::open(&options.capture).map_err(|error| in_file(error.to_string()))?;
    if is_same_file(&file, &options.png).unwrap_or(false) {
        return Err(in_file(
            "the picture would overwrite the capture: give --png another file".into(),
        )
        .into());
    }
    let capture = read::parse(file).map_err(in_file)?;
    let lines = Lines::of(&capture, &options.map).map_err(in_file)?;
    report::write_head(out, &capture, &lines)?;
    drop(capture);

    let mut listing_result = Ok(());
    let outcome = play::play(&lines, &options.module, |event| {
        if options.bytes && listing_result.is_ok() {
            listing_result = report::write_byte(out, event);
        }
    });
    listing_result?;
    report::write_outcome(out, &outcome, &options.module)?;

    let saved = outcome.sim.glass().save_png(&options.png);
    saved.map_err(|error| format!("{}: {error}", printable_path(&options.png)))?;
    // A bare file name does not tell the user which folder to look in.
    let folder = match options.png.parent() == Some(Path::new("")) {
        true => env::current_dir().unwrap_or_default(),
        false => Default::default(),
    };
    Ok(writeln!(
        out,
        "\nWrote {}",
        printable_path(&folder.join(&options.png))
    )?)
}

/// Returns whether `path` refers to `file`, even through a link or a differently written path.
/// Returns `false` unless `path` is a regular file, because opening a pipe could block.
fn is_same_file(file: &File, path: &Path) -> io::Result<bool> {
    Ok(path.is_file() && Handle::from_file(file.try_clone()?)? == Handle::from_path(path)?)
}

fn printable_path(path: &Path) -> String {
    printable::message(&path.to_string_lossy())
}
