//! Reads the `.sr` files of PulseView and sigrok-cli, which are ZIP archives. Each sample is a
//! little-endian number of `unitsize` bytes, and the setting `probeN` gives the channel name for
//! bit N-1.

use std::io::{Read, Seek};
use std::prelude::rust_2024::*;
use std::{format, vec};

use super::archive::Archive;
use super::period;
use crate::replay::capture::Capture;

pub const SETTINGS: &str = "metadata";

pub fn read(archive: &mut Archive<impl Read + Seek>) -> Result<Capture, String> {
    let settings = archive.settings(SETTINGS)?;
    let rate = settings.sample_rate()?;
    let sample_bytes = settings.require("unitsize", |size| {
        size.parse().ok().filter(|size| (1..=8).contains(size))
    })?;
    let stem: String = settings.require("capturefile", |stem| Some(stem.into()))?;
    let members = match archive.has(&stem) {
        true => vec![stem.clone()],
        false => archive.numbered(&format!("{stem}-"), 1)?,
    };

    let mut capture = Capture::default();
    let probes = (0..8 * sample_bytes).filter_map(|bit| {
        let name = settings.get(&format!("probe{}", bit + 1))?;
        Some((1_u64 << bit, capture.add_channel(name.into())))
    });
    let probes = Vec::from_iter(probes);
    let named_bits = probes.iter().fold(0, |all, &(bit, _)| all | bit);

    // A sample's bytes may be split between two unpacked pieces, or between two members of the ZIP.
    let mut sample = 0_u64;
    let mut bytes_in_sample = 0_u32;
    let mut index = 0_u64;
    let mut previous = None;
    for member in members {
        archive.unpack(&member, |piece| {
            for &byte in piece {
                sample |= u64::from(byte) << (8 * bytes_in_sample);
                bytes_in_sample += 1;
                if bytes_in_sample < sample_bytes {
                    continue;
                }
                if previous.replace(sample & named_bits) != Some(sample & named_bits) {
                    let time = capture.time_after(0, rate.time_of(index))?;
                    for &(bit, channel) in &probes {
                        capture.set(time, channel, (sample & bit != 0).into())?;
                    }
                }
                sample = 0;
                bytes_in_sample = 0;
                index += 1;
            }
            Ok(())
        })?;
    }
    if capture.changes.is_empty() {
        return Err(format!(
            "the ZIP has no logic samples of a named probe in {stem}"
        ));
    }
    capture.sample_period = period::of_rate(rate.0);
    Ok(capture)
}
