//! Value change dumps, as PulseView, sigrok-cli and HDL simulators write them.
//!
//! Each HDL simulator adds keywords, types and values of its own, which a strictly standard parser
//! would reject. So this reader interprets only what is needed for the display's signals, and skips
//! every other declaration.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::prelude::rust_2024::*;
use std::{format, iter, mem};

use super::text::{Text, cut_short};
use super::words::VcdWords;
use super::{period, ties};
use crate::replay::capture::{Capture, Level, Picoseconds, Vector};

/// The width of the widest vector that could be the display's data bus.
const MOST_BITS: u32 = 8;

/// The limit on aliases, which are `$var` declarations that share an identifier code. A few are
/// normal. Without a limit, the run time could grow quadratically with the file's size.
const MOST_ALIASES: usize = 16;

/// The limit on `$var` declarations. Each takes up to 2 KB of memory.
const MOST_VARIABLES: usize = 100_000;

/// The limit on the bytes of all names and identifier codes, as they are stored: a vector's name
/// counts once for each bit.
const MOST_NAME_BYTES: usize = 100_000_000;

pub fn read(text: Text<impl Read>) -> Result<Capture, String> {
    let mut words = VcdWords::new(text);
    let mut dump = Dump::default();
    let mut last_line = 1;
    loop {
        let result = dump.take_command(&mut words);
        let line = words.line();
        match result {
            Ok(None) => break,
            Ok(Some(())) => last_line = line,
            // A command that a cut broke began in the last few lines. An unclosed comment fails at
            // the end of the file too, but began much earlier.
            Err(_) if line <= words.text.record_line() + 2 && words.text.ends_in_cut() => {
                dump.capture.remarks.push(cut_short(line));
                break;
            }
            Err(error) => return Err(format!("line {line}: {error}")),
        }
        words.text.start_record();
    }
    let mut capture = dump.capture;
    if capture.origin_ps.is_none() || (capture.changes.is_empty() && capture.vectors.is_empty()) {
        return Err(format!(
            "line {last_line}: the file ends before its first sample"
        ));
    }
    let tick = (dump.tick_fs.unwrap_or(0) / 1_000)
        .try_into()
        .unwrap_or(u64::MAX)
        .max(1);
    let period = dump
        .stated_period
        .unwrap_or_else(|| period::estimate(&capture, tick));
    capture.sample_period = period::with_rounding(period, tick);
    ties::resolve(&mut capture);
    Ok(capture)
}

#[derive(Default)]
struct Dump {
    capture: Capture,
    /// For each identifier code, one list of channels per alias. Each list starts at the rightmost
    /// bit of a value.
    wires: HashMap<String, Vec<Vec<u32>>>,
    names: HashSet<String>,
    scopes: Vec<String>,
    variable_count: usize,
    name_bytes: usize,
    has_seen_keyword: bool,
    now: Picoseconds,
    /// Whether the latest timestamp equals the previous one, and no change has followed it yet.
    is_time_repeated: bool,
    tick_fs: Option<u128>,
    stated_period: Option<Picoseconds>,
}

impl Dump {
    /// Reads one declaration, time or change. Returns `None` at the end of the file.
    fn take_command(&mut self, words: &mut VcdWords<impl Read>) -> Result<Option<()>, String> {
        let Some(word) = words.next()? else {
            return Ok(None);
        };
        let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        match first {
            "$" => self.take_keyword(&rest.to_ascii_lowercase(), words)?,
            // sigrok-cli may write a line of its own before the first keyword.
            _ if !self.has_seen_keyword => {}
            "#" => self.take_time(rest)?,
            "b" | "B" => self.change(&words.operand(rest)?, &words.operand("")?)?,
            // A real number or a string cannot be a display signal, so skip its identifier code and
            // record nothing.
            "r" | "R" | "s" | "S" => drop(words.operand("")?),
            _ if level_of(first.as_bytes()[0]).is_err() => {
                return Err(format!("`{word:.40}` is not a change of a signal"));
            }
            _ => self.change(first, &words.operand(rest)?)?,
        }
        Ok(Some(()))
    }

    fn take_keyword(
        &mut self,
        keyword: &str,
        words: &mut VcdWords<impl Read>,
    ) -> Result<(), String> {
        self.has_seen_keyword = true;
        // These keywords enclose value changes, which are then read like any other changes.
        match keyword {
            "dumpvars" | "dumpall" | "end" => return Ok(()),
            "dumpoff" => return self.capture.pause(self.now),
            "dumpon" => return self.capture.resume(self.now),
            _ => {}
        }
        let body = words.until_end()?;
        match (keyword, &body[..]) {
            ("comment", _) => {
                let stated = period::rate_stated_in(&body.join(" ")).map(period::of_rate);
                self.stated_period = self.stated_period.or(stated);
            }
            ("timescale", []) => {}
            ("timescale", _) => self.tick_fs = Some(femtoseconds(&body.concat())?),
            ("scope", _) => {
                let name = body.last().cloned().unwrap_or_default();
                self.count_name(&name)?;
                self.scopes.push(name);
            }
            ("upscope", _) => drop(self.scopes.pop()),
            ("var", [_, width, code, name @ ..]) => {
                let width = width
                    .parse()
                    .map_err(|_| format!("`{width:.40}` is not a width"))?;
                self.define(code, width, &name.join("_").replace("_[", "["))?;
            }
            ("var", _) => return Err("a $var needs a type, a width, a code and a name".into()),
            _ => {}
        }
        Ok(())
    }

    fn take_time(&mut self, ticks: &str) -> Result<(), String> {
        let tick_fs = self.tick_fs.ok_or(
            "the file has no time scale, so its times cannot be judged: add a first line such as `$timescale 1 ns $end`",
        )?;
        let time_fs =
            scaled(ticks, tick_fs).ok_or_else(|| format!("`#{ticks:.40}` is not a time"))?;
        let time = self
            .capture
            .time_after(self.now, (time_fs / 1_000) as i128)?;
        self.is_time_repeated = time == self.now && time > 0;
        self.now = time;
        Ok(())
    }

    fn define(&mut self, code: &str, width: u32, name: &str) -> Result<(), String> {
        self.variable_count += 1;
        if self.variable_count > MOST_VARIABLES {
            return Err(format!(
                "the file declares over {MOST_VARIABLES} signals: dump only the display's"
            ));
        }
        let alias_count = self.wires.get(code).map_or(0, Vec::len);
        if alias_count >= MOST_ALIASES {
            return Ok(());
        }
        self.count_name(code)?;
        let split = split_range(name);
        let stem = split.map_or(name, |(stem, _)| stem);
        let range = split.map(|(_, range)| range);
        let [first, last] = range.unwrap_or_default();
        let step = if first < last { -1 } else { 1 };
        let kept_bits = if width <= MOST_BITS { width } else { 0 };
        let mut channels = Vec::new();
        for bit in 0..i64::from(kept_bits) {
            let name = match (width, range) {
                (1, None) => stem.into(),
                _ => format!("{stem}[{}]", i64::from(last) + step * bit),
            };
            channels.push(self.add_channel(name)?);
        }
        if width > 1 && alias_count == 0 {
            self.count_name(stem)?;
            self.capture.vectors.push(Vector {
                name: stem.into(),
                width,
                channels: channels.clone(),
            });
        }
        self.wires.entry(code.into()).or_default().push(channels);
        Ok(())
    }

    /// Adds a channel. If its name is taken, the name of the current scope is put before it.
    fn add_channel(&mut self, mut name: String) -> Result<u32, String> {
        if !self.names.insert(name.clone()) {
            name = format!("{}.{name}", self.scopes.last().map_or("", String::as_str));
        }
        self.count_name(&name)?;
        Ok(self.capture.add_channel(name))
    }

    /// Counts a name that is about to be stored toward [`MOST_NAME_BYTES`].
    fn count_name(&mut self, name: &str) -> Result<(), String> {
        self.name_bytes += size_of::<String>() + name.len();
        if self.name_bytes > MOST_NAME_BYTES {
            return Err(format!(
                "the names of signals and scopes take over {} MB: dump only the display's signals",
                MOST_NAME_BYTES / 1_000_000
            ));
        }
        Ok(())
    }

    fn change(&mut self, value: &str, code: &str) -> Result<(), String> {
        // Initial levels may come before the first timestamp.
        self.capture.origin_ps.get_or_insert(0);
        let aliases = self
            .wires
            .get(code)
            .ok_or_else(|| format!("no channel has the code {code:.40}"))?;
        // A value with fewer bits than its vector is padded on the left with its leftmost bit, or
        // with 0 if that bit is 1.
        let fill = value
            .bytes()
            .next()
            .filter(|&first| first != b'1')
            .unwrap_or(b'0');
        for channels in aliases {
            for (&channel, bit) in channels
                .iter()
                .zip(value.bytes().rev().chain(iter::repeat(fill)))
            {
                let index = self.capture.changes.len();
                self.capture.set(self.now, channel, level_of(bit)?)?;
                if let Some(change) = self.capture.changes.get_mut(index) {
                    change.breaks_tie = mem::take(&mut self.is_time_repeated);
                }
            }
        }
        Ok(())
    }
}

/// Parses one of Verilog's four logic values, or one of the nine of VHDL's `std_logic`.
fn level_of(value: u8) -> Result<Level, &'static str> {
    match value.to_ascii_uppercase() {
        b'0' | b'L' => Ok(Level::Low),
        b'1' | b'H' => Ok(Level::High),
        b'Z' => Ok(Level::Undriven),
        b'X' | b'U' | b'W' | b'-' => Ok(Level::Unknown),
        _ => Err("a level must be one of 0 1 X Z U W L H -"),
    }
}

/// Splits `data[7:4]` into its stem, and its first and last index. `data[7]` has 7 for both.
fn split_range(name: &str) -> Option<(&str, [i32; 2])> {
    let (stem, range) = name.strip_suffix(']')?.rsplit_once('[')?;
    let (first, last) = range.split_once(':').unwrap_or((range, range));
    Some((stem, [first.parse().ok()?, last.parse().ok()?]))
}

/// Reads a time scale such as `10ns`.
fn femtoseconds(scale: &str) -> Result<u128, String> {
    let (count, unit) = scale.split_at(scale.find(char::is_alphabetic).unwrap_or(0));
    let thousands = (0..)
        .zip(["fs", "ps", "ns", "us", "ms", "s"])
        .find(|known| unit.eq_ignore_ascii_case(known.1));
    let tick_fs = thousands.and_then(|(thousands, _)| scaled(count, 1_000_u128.pow(thousands)));
    tick_fs.ok_or_else(|| format!("`{scale:.40}` is not a time scale"))
}

/// Returns `number` times `unit`. Some simulators write fractions, such as `#3.2`.
fn scaled(number: &str, unit: u128) -> Option<u128> {
    match number.parse::<u128>() {
        Ok(whole) => Some(whole.saturating_mul(unit)),
        Err(_) => number
            .parse()
            .ok()
            .filter(|&number: &f64| number >= 0.0)
            .map(|number| (number * unit as f64).round() as u128),
    }
}
