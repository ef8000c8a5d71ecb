//! Decodes I2C traffic into the pin levels of a backpack: an adapter board on which a PCF8574 port
//! expander drives the display's 4-bit bus. Only the common pin map, [`PINS`], is supported.

use std::format;
use std::prelude::rust_2024::*;

use super::capture::{Capture, Level};
use super::i2c::{self, Traffic, WrittenByte};
use super::samples::Sample;
use crate::Signal::{self, *};

/// The display's lines, each with its bit in the expander's port. P3 is the backlight.
pub const PINS: [(Signal, u8); 7] = [
    (Rs, 0),
    (Rw, 1),
    (E, 2),
    (Db4, 4),
    (Db5, 5),
    (Db6, 6),
    (Db7, 7),
];

/// Finds the backpack on the I2C bus, and returns its address and the levels of its pins over time.
pub fn decode(capture: &Capture, scl: usize, sda: usize) -> Result<(u8, Vec<Sample>), String> {
    let traffic = i2c::decode(capture, scl, sda);
    // Other devices use the PCF8574's addresses too, so identify the backpack by its pulses of E.
    let busiest = traffic
        .writes
        .iter()
        .filter(|(address, _)| matches!(address, 0x20..=0x27 | 0x38..=0x3F))
        .filter_map(|(&address, bytes)| Some((count_pulses(bytes)?, address)))
        .max();
    let (_, address) = busiest.ok_or_else(|| why_none(&traffic))?;
    Ok((address, pin_levels(&traffic, address)))
}

/// Returns how often `bytes` drop E and change nothing else, with R/W low. Returns `None` if that
/// is rare enough to be chance.
fn count_pulses(bytes: &[WrittenByte]) -> Option<usize> {
    let is_fall = |pair: &&[WrittenByte]| {
        pair[0].value & 0b110 == 0b100 && pair[0].value ^ pair[1].value == 0b100
    };
    let count = bytes.windows(2).filter(is_fall).count();
    (count > bytes.len() / 32).then_some(count)
}

/// Returns the levels on the pins of the expander at `address`, which must have taken a byte. It
/// sets its pins as it acknowledges a byte.
fn pin_levels(traffic: &Traffic, address: u8) -> Vec<Sample> {
    let mut bytes = traffic.writes[&address].clone();
    // The port's earlier state is unknown, so the first byte sets the initial levels and causes no
    // edge.
    bytes[0].time = 0;
    // After a gap in the traffic, every pin is unknown until the next byte.
    bytes.extend(traffic.gaps.iter().map(|&time| WrittenByte {
        time,
        value: 0,
        unknown_bits: u8::MAX,
    }));
    bytes.sort_by_key(|byte| byte.time);

    let mut sample = Sample::default();
    let write = |byte: WrittenByte| {
        sample.time = byte.time;
        for (line, bit) in PINS {
            let level = match byte.unknown_bits & (1 << bit) {
                0 => Level::from(byte.value & (1 << bit) != 0),
                _ => Level::Unknown,
            };
            sample.set(line, level);
        }
        sample
    };
    bytes.into_iter().map(write).collect()
}

fn why_none(Traffic { writes, .. }: &Traffic) -> String {
    if writes.is_empty() {
        return "SCL and SDA carry no I2C. If they are the serial bus, add --map sclk=SCL,sid=SDA"
            .into();
    }
    let addresses = writes.iter().map(|(address, bytes)| match bytes.len() {
        0 => format!("{address:#04X} took no byte"),
        _ => format!("{address:#04X} got no pulses of E on P2"),
    });
    format!(
        "no I2C device is a PCF8574 with the common pin map: {}",
        Vec::from_iter(addresses).join(", ")
    )
}
