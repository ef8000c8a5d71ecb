//! The chip's serial input (datasheet p. 26 and 43).

use super::board::Board;
use super::{NS, Rule, Time};
use crate::bus::Register;
use crate::error::Signal;

#[derive(Debug, Default)]
pub(super) struct SerialInput {
    /// Whether SCLK and SID pass through gates that CS opens.
    pub(super) gated: bool,
    rose_at: Option<Time>,
    /// The latest bits, newest in bit 0.
    bits: u32,
    ones: u32,
    /// How many bits have come since the five ones of a sync; `None` before the first.
    since_sync: Option<u32>,
    /// RW and RS of that sync.
    header: (bool, bool),
    /// How many bits have gone by while deselected, and the first eight of them.
    overheard: u32,
    first_overheard: u8,
}

impl SerialInput {
    pub(super) fn restart(&mut self) {
        *self = Self {
            gated: self.gated,
            rose_at: self.rose_at,
            ..Self::default()
        };
    }
}

impl Board {
    pub(super) fn serial_moved(&mut self, line: Signal, level: bool, last_change: Option<Time>) {
        let selected = self.wire(Signal::Cs).level();
        match line {
            Signal::Cs => {
                if !level {
                    self.require(self.serial.rose_at, 60 * NS, "the CS hold time");
                }
                self.serial.restart();
            }
            Signal::Sid if selected => {
                self.require(self.serial.rose_at, 40 * NS, "the SID hold time")
            }
            Signal::Sclk if selected => {
                self.require(last_change, 200 * NS, "a phase of SCLK");
                if level {
                    self.require(
                        self.wire(Signal::Cs).changed_at,
                        60 * NS,
                        "the CS setup time",
                    );
                    self.require(
                        self.wire(Signal::Sid).changed_at,
                        40 * NS,
                        "the SID setup time",
                    );
                    self.serial.rose_at = Some(self.now);
                    self.shift_in(self.wire(Signal::Sid).level());
                }
            }
            Signal::Sclk if level => self.overhear(self.wire(Signal::Sid).level()),
            _ => {}
        }
    }

    /// The first five ones are the sync, even if more follow: so stray ones spoil the next frame.
    pub(super) fn shift_in(&mut self, bit: bool) {
        let input = &mut self.serial;
        input.bits = (input.bits << 1) | u32::from(bit);
        input.ones = if bit { input.ones + 1 } else { 0 };
        input.since_sync = input.since_sync.map(|count| count + 1);
        if input.ones == 5 {
            (input.ones, input.since_sync) = (0, Some(0));
        }
        match input.since_sync {
            Some(3) => input.header = (input.bits & 0b100 != 0, input.bits & 0b010 != 0),
            Some(19) => {
                // More bytes may follow the one sync.
                input.since_sync = Some(3);
                let byte = (((input.bits >> 8) & 0xF0) | ((input.bits >> 4) & 0x0F)) as u8;
                match input.header {
                    (true, _) => self.report(
                        Rule::InterfaceMode,
                        "a byte was lost: its RW bit was set, and serial cannot read",
                    ),
                    (false, true) => self.latch(Register::Data, byte),
                    (false, false) => self.latch(Register::Instruction, byte),
                }
            }
            _ => {}
        }
    }

    /// What a deselected chip makes of traffic is not specified. Here it writes each foreign byte to
    /// RAM, and loses frames that were meant for it.
    fn overhear(&mut self, bit: bool) {
        let input = &mut self.serial;
        input.bits = (input.bits << 1) | u32::from(bit);
        input.overheard = input.overheard.saturating_add(1);
        let (bits, count) = (input.bits, input.overheard);
        if count == 8 {
            input.first_overheard = bits as u8;
        }
        let meant_for_us = matches!(input.first_overheard, 0xF8 | 0xFA);
        if meant_for_us && count == 24 && bits & 0x0F0F == 0 {
            self.report(Rule::ChipSelect, "a byte was lost: it came while CS was low. CS is active high, so an SpiDevice needs its pin wrapped in ActiveHigh");
        } else if !meant_for_us && !input.gated && count % 8 == 0 {
            if count == 8 {
                self.report(Rule::SharedLines, "other traffic reached the deselected chip and spoiled its RAM: shared SCLK and SID need a gate");
            }
            let _ = self.execute(Register::Data, bits as u8);
        }
    }
}
