//! Decodes I2C traffic into the pin levels of a backpack: an adapter board on which a PCF8574 port
//! expander drives the display's 4-bit bus. Only the common pin map, [`PINS`], is supported.

use std::collections::BTreeMap;
use std::format;
use std::prelude::rust_2024::*;

use super::capture::{Capture, Picoseconds};
use super::samples::{self, Sample};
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

/// For each I2C address, the bytes that the device acknowledged, with the time of each acknowledge.
type Writes = BTreeMap<u8, Vec<(Picoseconds, u8)>>;

/// Finds the backpack on the I2C bus, and returns its address and the levels of its pins over time.
pub fn decode(capture: &Capture, scl: usize, sda: usize) -> Result<(u8, Vec<Sample>), String> {
    let writes = writes(&samples::of(capture, &[(Sclk, scl), (Sid, sda)], &[]));
    // Other devices use the PCF8574's addresses too, so identify the backpack by bytes that form pulses of E.
    let pulses = |bytes: &[(Picoseconds, u8)]| {
        let is_fall = |pair: &&[(Picoseconds, u8)]| {
            (pair[0].1 & 0b110, pair[0].1 ^ pair[1].1) == (0b100, 0b100)
        };
        Some(bytes.windows(2).filter(is_fall).count()).filter(|&count| count > bytes.len() / 32)
    };
    let candidates = writes
        .iter()
        .filter(|(address, _)| matches!(address, 0x20..=0x27 | 0x38..=0x3F));
    let busiest = candidates.filter_map(|(&address, bytes)| Some((pulses(bytes)?, address, bytes)));
    let Some((_, address, bytes)) = busiest.max() else {
        return Err(why_none(&writes));
    };
    let sample = |&(time, port): &(Picoseconds, u8)| {
        Sample::new(
            time,
            PINS.into_iter()
                .filter(|pin| port & (1 << pin.1) != 0)
                .map(|pin| pin.0),
        )
    };
    // The port's earlier state is unknown, so the first byte sets the initial levels and causes no
    // edge.
    let mut samples = Vec::from_iter(bytes.iter().map(sample));
    samples[0].time = 0;
    Ok((address, samples))
}

fn why_none(writes: &Writes) -> String {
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

fn writes(samples: &[Sample]) -> Writes {
    enum State {
        Ignoring,
        Addressing,
        Writing(u8),
    }
    let (mut writes, mut state, mut bits) = (Writes::new(), State::Ignoring, 1_u16);
    for pair in samples.windows(2) {
        let sda = pair[1].is_high(Sid);
        match [pair[0], pair[1]].map(|sample| sample.is_high(Sclk)) {
            // An I2C start or stop condition.
            [true, true] if sda != pair[0].is_high(Sid) => {
                (state, bits) = (
                    if sda {
                        State::Ignoring
                    } else {
                        State::Addressing
                    },
                    1,
                );
            }
            // The ninth bit is the acknowledge. An expander updates its pins at that moment.
            [false, true] if bits >= 0x100 => {
                let byte = std::mem::replace(&mut bits, 1) as u8;
                state = match state {
                    State::Addressing if byte & 1 == 0 => {
                        writes.entry(byte >> 1).or_default();
                        if sda {
                            State::Ignoring
                        } else {
                            State::Writing(byte >> 1)
                        }
                    }
                    State::Writing(address) if !sda => {
                        writes
                            .entry(address)
                            .or_default()
                            .push((pair[1].time, byte));
                        state
                    }
                    _ => State::Ignoring,
                };
            }
            [false, true] => bits = (bits << 1) | u16::from(sda),
            _ => {}
        }
    }
    writes
}
