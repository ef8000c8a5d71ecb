//! Reads the `.dsl` files of DSView, which are ZIP archives. The members `L-<probe>/<block>` hold
//! one bit per sample, with each byte's earliest sample in bit 0. Probes and blocks are numbered
//! from 0.

use std::format;
use std::io::{Read, Seek};
use std::prelude::rust_2024::*;

use super::archive::Archive;
use super::period;
use crate::replay::capture::Capture;

pub const SETTINGS: &str = "header";
const MOST_PROBES: u32 = 64;

pub fn read(archive: &mut Archive<impl Read + Seek>) -> Result<Capture, String> {
    let settings = archive.settings(SETTINGS)?;
    let rate = settings.sample_rate()?;
    let mut capture = Capture::default();
    let mut length = None;
    for probe in 0..MOST_PROBES {
        let members = archive.numbered(&format!("L-{probe}/"), 0)?;
        if members.is_empty() {
            continue;
        }
        let name = settings.get(&format!("probe{probe}"));
        let channel = capture.add_channel(name.map_or(format!("{probe}"), Into::into));
        // `edgeless_byte` is the byte (0x00 or 0xFF) in which all eight samples equal the current
        // level. Such a byte has no edge, so it is skipped.
        let mut index = 0_u64;
        let mut edgeless_byte = None;
        for member in members {
            archive.unpack(&member, |piece| {
                for &byte in piece {
                    if edgeless_byte != Some(byte) {
                        for bit in 0..8 {
                            let time = capture.time_after(0, rate.time_of(index + bit))?;
                            capture.set(time, channel, (byte & (1 << bit) != 0).into())?;
                        }
                        edgeless_byte = Some(if byte & 0x80 != 0 { 0xFF } else { 0x00 });
                    }
                    index += 8;
                }
                Ok(())
            })?;
        }
        if *length.get_or_insert(index) != index {
            capture.remarks.push(format!(
                "Probe {probe} and the first probe differ in length, so part of the capture is missing."
            ));
        }
    }
    if capture.changes.is_empty() {
        return Err(
            "the ZIP has no logic samples, such as L-0/0: export the capture as VCD or CSV".into(),
        );
    }
    capture.sort();
    capture.sample_period = period::of_rate(rate.0);
    Ok(capture)
}
