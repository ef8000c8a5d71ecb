//! Decodes the writes on an I2C bus.

use std::collections::BTreeMap;
use std::prelude::rust_2024::*;

use super::capture::{Capture, Picoseconds};
use super::samples::{self, Sample};
use crate::Signal;

// A sample has room only for the display's lines, so the serial ones stand in for those of I2C.
const SCL: Signal = Signal::Sclk;
const SDA: Signal = Signal::Sid;

/// A byte that a device acknowledged.
#[derive(Clone, Copy)]
pub struct WrittenByte {
    /// The time of the acknowledge.
    pub time: Picoseconds,
    pub value: u8,
    /// The bits of `value` for which SDA had no known level.
    pub unknown_bits: u8,
}

#[derive(Default)]
pub struct Traffic {
    /// For each address that was written to, the bytes that the device acknowledged.
    pub writes: BTreeMap<u8, Vec<WrittenByte>>,
    /// The times at which an unknown level may hide a clock, a start or stop condition, an address
    /// or an acknowledge. Any device may have got bytes then that are not in `writes`.
    pub gaps: Vec<Picoseconds>,
}

/// Decodes the bus on the channels `scl` and `sda`. Both lines are high when they are undriven.
pub fn decode(capture: &Capture, scl: usize, sda: usize) -> Traffic {
    let mut decoder = Decoder::default();
    for pair in samples::of(capture, &[(SCL, scl), (SDA, sda)], &[]).windows(2) {
        decoder.step(pair[0], pair[1]);
    }
    decoder.traffic
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Ignoring,
    Addressing,
    Writing(u8),
}

#[derive(Default)]
struct Decoder {
    traffic: Traffic,
    state: State,
    /// How many bits of the current byte have been clocked in.
    bit_count: u8,
    /// The latest bits, with the newest in bit 0.
    bits: u8,
    /// Which of `bits` are unknown.
    unknown_bits: u8,
}

impl Decoder {
    fn step(&mut self, before: Sample, now: Sample) {
        if now.is_unknown(SCL) && !before.is_unknown(SCL) {
            self.traffic.gaps.push(now.time);
        }
        match [before, now].map(|sample| sample.is_high(SCL)) {
            // A stop condition if SDA rose, and a start condition if it fell.
            [true, true] if now.is_high(SDA) != before.is_high(SDA) => {
                self.bit_count = 0;
                self.state = match now.is_high(SDA) {
                    true => State::Ignoring,
                    false => State::Addressing,
                };
            }
            // SDA became unknown while SCL was high, which may have been either condition.
            [true, false] if before.is_unknown(SDA) && self.unknown_bits & 1 == 0 => {
                self.traffic.gaps.push(before.time);
            }
            [false, true] => self.take_bit(now),
            _ => {}
        }
    }

    fn take_bit(&mut self, now: Sample) {
        let is_acknowledge = self.bit_count == 8;
        if now.is_unknown(SDA) && (is_acknowledge || self.state == State::Addressing) {
            self.traffic.gaps.push(now.time);
        }
        if is_acknowledge {
            self.take_acknowledge(now);
        }
        self.bit_count = (self.bit_count + 1) % 9;
        self.bits = (self.bits << 1) | u8::from(now.is_high(SDA));
        self.unknown_bits = (self.unknown_bits << 1) | u8::from(now.is_unknown(SDA));
    }

    fn take_acknowledge(&mut self, now: Sample) {
        let is_refused = now.is_high(SDA);
        match self.state {
            State::Addressing if self.bits & 1 == 0 => {
                let address = self.bits >> 1;
                self.traffic.writes.entry(address).or_default();
                self.state = match is_refused {
                    true => State::Ignoring,
                    false => State::Writing(address),
                };
            }
            State::Writing(address) if !is_refused => {
                let bytes = self.traffic.writes.entry(address).or_default();
                bytes.push(WrittenByte {
                    time: now.time,
                    value: self.bits,
                    unknown_bits: self.unknown_bits,
                });
            }
            _ => self.state = State::Ignoring,
        }
    }
}
