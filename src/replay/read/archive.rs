//! The ZIP files in which PulseView and DSView save a capture.

use std::collections::HashMap;
use std::io::{Read, Seek};
use std::prelude::rust_2024::*;
use std::{format, vec};

use zip::ZipArchive;

use super::period;

const GIGABYTE: u64 = 1_000_000_000;
/// The limit on a ZIP's total unpacked size. It allows over two minutes of 8 channels at 24 MHz.
const MOST_BYTES: u64 = 4 * GIGABYTE;
const MOST_SETTINGS_BYTES: usize = 1 << 20;

pub struct Archive<R>(ZipArchive<R>);

impl<R: Read + Seek> Archive<R> {
    pub fn new(file: R) -> Result<Self, String> {
        let damaged = |error| format!("the ZIP's table of contents is damaged or cut off: {error}");
        let mut zip = ZipArchive::new(file).map_err(damaged)?;
        let mut total = 0_u64;
        for index in 0..zip.len() {
            total = total.saturating_add(zip.by_index_raw(index).map_err(damaged)?.size());
        }
        if total > MOST_BYTES {
            return Err(format!(
                "the ZIP unpacks to over {} GB: save a shorter part, or export it as VCD",
                MOST_BYTES / GIGABYTE
            ));
        }
        Ok(Self(zip))
    }

    pub fn has(&self, member: &str) -> bool {
        self.0.index_for_name(member).is_some()
    }

    /// Returns the ZIP's members whose names are `prefix` followed by a number, in numerical order.
    /// The numbers must count up from `first` with none missing.
    pub fn numbered(&self, prefix: &str, first: usize) -> Result<Vec<String>, String> {
        let numbers = self
            .0
            .file_names()
            .filter_map(|name| name.strip_prefix(prefix));
        let count = numbers
            .filter(|number| number.parse::<usize>().is_ok())
            .count();
        let members =
            Vec::from_iter((first..first + count).map(|number| format!("{prefix}{number}")));
        match members.iter().find(|member| !self.has(member)) {
            Some(missing) => Err(format!("{missing}: the ZIP lacks this member")),
            None => Ok(members),
        }
    }

    /// Passes a member's contents to `take`, piece by piece. Fails if the member is longer than the
    /// ZIP states, so that a false size cannot get around [`MOST_BYTES`].
    pub fn unpack(
        &mut self,
        member: &str,
        mut take: impl FnMut(&[u8]) -> Result<(), String>,
    ) -> Result<(), String> {
        let damaged = |error: &dyn std::fmt::Display| format!("{member}: {error}");
        let mut file = self.0.by_name(member).map_err(|error| damaged(&error))?;
        let mut left = file.size();
        let mut piece = vec![0; 1 << 16];
        loop {
            let count = file.read(&mut piece).map_err(|error| damaged(&error))?;
            if count == 0 {
                return Ok(());
            }
            left = left
                .checked_sub(count as u64)
                .ok_or_else(|| damaged(&"it is longer than the ZIP states"))?;
            take(&piece[..count]).map_err(|error| damaged(&error))?;
        }
    }

    /// Reads a member that consists of `key = value` lines.
    pub fn settings(&mut self, member: &'static str) -> Result<IniFile, String> {
        let mut bytes = Vec::new();
        self.unpack(member, |piece| {
            bytes.extend(piece);
            match bytes.len() {
                ..MOST_SETTINGS_BYTES => Ok(()),
                _ => Err("it is too long to be a capture's settings".into()),
            }
        })?;
        let mut values = HashMap::new();
        for (key, value) in String::from_utf8_lossy(&bytes)
            .lines()
            .filter_map(|line| line.split_once('='))
        {
            // A key repeats if the file describes several devices. Use the first device's value.
            values
                .entry(key.trim().into())
                .or_insert(value.trim().into());
        }
        Ok(IniFile { member, values })
    }
}

pub struct IniFile {
    member: &'static str,
    values: HashMap<String, String>,
}

impl IniFile {
    pub fn get(&self, key: &str) -> Option<&str> {
        self.values.get(key).map(String::as_str)
    }

    /// Returns the value of `key`, parsed by `parse`. Fails if the value is missing or invalid.
    pub fn require<T>(&self, key: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, String> {
        let value = self.get(key).and_then(parse);
        value.ok_or_else(|| format!("{}: its `{key}` is missing or invalid", self.member))
    }

    pub fn sample_rate(&self) -> Result<SampleRate, String> {
        self.require("samplerate", period::parse_rate)
            .map(SampleRate)
    }
}

/// Samples per second.
#[derive(Clone, Copy)]
pub struct SampleRate(pub f64);

impl SampleRate {
    /// Returns the time of a sample, in picoseconds.
    pub fn time_of(self, sample: u64) -> i128 {
        (sample as f64 * 1e12 / self.0).round() as i128
    }
}
