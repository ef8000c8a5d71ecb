//! Value change dumps, as PulseView, sigrok-cli and HDL simulators write them.

use std::collections::{HashMap, HashSet};
use std::format;
use std::io::{self, Read};
use std::prelude::rust_2024::*;
use std::{iter, mem};

use vcd::{Command, IdCode, Parser, ReferenceIndex, Value};

use super::text::{Place, Text, cut_short};
use super::{period, ties};
use crate::replay::capture::{Capture, Level, Picoseconds, Vector};

const FEMTOSECONDS: u64 = 1_000_000_000_000_000;

pub fn read(mut text: Text<impl Read>) -> Result<Capture, String> {
    text.edit(blank_preamble, |block| {
        lower_keywords(block);
        join_names(block);
    });
    let (mut parser, mut dump) = (Parser::new(text), Dump::default());
    let mut last_line = 1;
    while let Some(command) = parser.next() {
        let result = command
            .map_err(explain)
            .and_then(|command| dump.take(command));
        // At the end of the file, the parser counts one line too many.
        let line = parser.line() - u64::from(matches!(parser.reader().place(), Place::End { .. }));
        match result {
            Ok(()) => last_line = line,
            // An unclosed comment also ends at the cut, but starts far above it.
            Err(_) if parser.reader().is_at_cut() && line <= last_line + 2 => {
                dump.capture.remarks.push(cut_short(line));
                break;
            }
            Err(error) => return Err(format!("line {line}: {error}")),
        }
        parser.reader().end_item();
    }
    let Dump {
        mut capture,
        tick_fs,
        stated_period,
        ..
    } = dump;
    if capture.origin_ps.is_none() || (capture.changes.is_empty() && capture.vectors.is_empty()) {
        return Err(format!(
            "line {last_line}: the file ends before its first sample"
        ));
    }
    let tick = (tick_fs.unwrap_or(0) / 1_000)
        .try_into()
        .unwrap_or(u64::MAX)
        .max(1);
    capture.sample_period = period::with_rounding(
        stated_period.unwrap_or_else(|| period::estimate(&capture, tick)),
        tick,
    );
    ties::settle(&mut capture);
    Ok(capture)
}

fn explain(error: io::Error) -> String {
    match error
        .get_ref()
        .and_then(|cause| cause.downcast_ref::<vcd::ParseError>())
    {
        Some(cause) => cause.kind().to_string(),
        None => error.to_string(),
    }
}

/// Blanks the line that sigrok-cli may write before the first keyword.
fn blank_preamble(bytes: &mut [u8]) {
    let preamble = bytes.iter_mut().take_while(|byte| **byte != b'$');
    preamble
        .filter(|byte| **byte != b'\n')
        .for_each(|byte| *byte = b' ');
}

/// Converts keywords to lower case. Channel identifier codes are case-sensitive, so they stay unchanged.
fn lower_keywords(bytes: &mut [u8]) {
    const KEYWORDS: &str =
        "$comment $date $version $timescale $scope $upscope $var $enddefinitions $dumpvars $end";
    let mut to_lower = 0;
    for word in bytes
        .split_mut(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty())
    {
        if word[0] == b'$'
            && KEYWORDS
                .split(' ')
                .any(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes()))
        {
            word.make_ascii_lowercase();
            to_lower = match &*word {
                b"$var" | b"$scope" => 1,
                b"$timescale" => 2,
                _ => 0,
            };
        } else if to_lower > 0 {
            word.make_ascii_lowercase();
            to_lower -= 1;
        }
    }
}

/// Replaces spaces in channel names with `_`, because the parser does not accept them.
fn join_names(bytes: &mut [u8]) {
    // As in `$var wire 1 ! LCD CS $end`.
    const WORDS_TO_NAME: usize = 5;
    let (mut words, mut gap): (_, &mut [u8]) = (0, &mut []);
    for piece in bytes.chunk_by_mut(|a, b| a.is_ascii_whitespace() == b.is_ascii_whitespace()) {
        match &*piece {
            b"$enddefinitions" => return,
            b"$var" => words = 1,
            b"$end" => words = 0,
            [first, ..] if first.is_ascii_whitespace() => gap = piece,
            _ if words == 0 => {}
            _ if words < WORDS_TO_NAME => words += 1,
            [b'[', ..] => {}
            _ if gap.contains(&b'\n') => {}
            _ => gap.fill(b'_'),
        }
    }
}

/// The widest vector that may be the data lines.
const MOST_BITS: u32 = 8;

#[derive(Default)]
struct Dump {
    capture: Capture,
    /// For each identifier code, one list of channels per alias. Each list runs from the last bit of a
    /// value to the first.
    wires: HashMap<IdCode, Vec<Vec<u32>>>,
    names: HashSet<String>,
    scopes: Vec<String>,
    now: Picoseconds,
    /// Whether the latest time repeats the one before, and no change has followed it yet.
    is_time_repeated: bool,
    tick_fs: Option<u128>,
    stated_period: Option<Picoseconds>,
}

impl Dump {
    fn take(&mut self, command: Command) -> Result<(), String> {
        match command {
            Command::Comment(text) => {
                let stated = period::rate_stated_in(&text).map(period::of_rate);
                self.stated_period = self.stated_period.or(stated);
            }
            Command::Timescale(count, unit) => {
                self.tick_fs = Some(u128::from(count) * u128::from(FEMTOSECONDS / unit.divisor()))
            }
            Command::ScopeDef(_, name) => self.scopes.push(name),
            Command::Upscope => drop(self.scopes.pop()),
            Command::VarDef(_, width, code, name, index) => self.define(code, width, &name, index),
            Command::Timestamp(ticks) => {
                let tick_fs = self.tick_fs.ok_or("a time comes before any $timescale")?;
                let time_ps = tick_fs.saturating_mul(ticks.into()) / 1_000;
                let time = self.capture.time_after(self.now, time_ps as i128)?;
                (self.is_time_repeated, self.now) = (time == self.now && time > 0, time);
            }
            Command::ChangeScalar(code, value) => self.change(code, &[value])?,
            Command::ChangeVector(code, values) => {
                self.change(code, &Vec::from_iter(values.iter()))?
            }
            _ => {}
        }
        Ok(())
    }

    fn define(&mut self, code: IdCode, width: u32, name: &str, index: Option<ReferenceIndex>) {
        // A few aliases are normal. Limit them, because the run time could otherwise grow
        // quadratically.
        let is_alias = self.wires.contains_key(&code);
        if self.wires.entry(code).or_default().len() >= 16 {
            return;
        }
        // Some programs write the bit range with no space before it.
        let (stem, joined) = name.split_at(name.find('[').unwrap_or(name.len()));
        let (stem, index) = match joined.parse() {
            Ok(joined) => (stem, Some(joined)),
            Err(_) => (name, index),
        };
        let (last, step) = match index {
            Some(ReferenceIndex::Range(first, last)) => (last, if first < last { -1 } else { 1 }),
            Some(ReferenceIndex::BitSelect(only)) => (only, 1),
            None => (0, 1),
        };
        let kept_bits = if width <= MOST_BITS { width } else { 0 };
        let channels = (0..i64::from(kept_bits)).map(|bit| {
            let mut name = match (width, index) {
                (1, None) => stem.into(),
                _ => format!("{stem}[{}]", i64::from(last) + step * bit),
            };
            if !self.names.insert(name.clone()) {
                name = format!("{}.{name}", self.scopes.last().map_or("", String::as_str));
            }
            self.capture.add_channel(name)
        });
        let channels = Vec::from_iter(channels);
        if width > 1 && !is_alias {
            let (name, channels) = (stem.into(), channels.clone());
            self.capture.vectors.push(Vector {
                name,
                width,
                channels,
            });
        }
        self.wires.entry(code).or_default().push(channels);
    }

    fn change(&mut self, code: IdCode, values: &[Value]) -> Result<(), String> {
        // First levels may come before any time.
        self.capture.origin_ps.get_or_insert(0);
        let aliases = self
            .wires
            .get(&code)
            .ok_or_else(|| format!("no channel has the code {code}"))?;
        // A short value is extended on the left with its first bit, or with 0 if that bit is 1.
        let fill = values
            .first()
            .copied()
            .filter(|&first| first != Value::V1)
            .unwrap_or(Value::V0);
        for channels in aliases {
            let values = values.iter().rev().copied().chain(iter::repeat(fill));
            for (&channel, value) in channels.iter().zip(values) {
                let level = match value {
                    Value::V0 => Level::Low,
                    Value::V1 => Level::High,
                    Value::Z => Level::Undriven,
                    // An unknown level, as before an HDL design's reset, does not count as an edge.
                    Value::X => continue,
                };
                let index = self.capture.changes.len();
                self.capture.set(self.now, channel, level)?;
                if let Some(change) = self.capture.changes.get_mut(index) {
                    change.breaks_tie = mem::take(&mut self.is_time_repeated);
                }
            }
        }
        Ok(())
    }
}
