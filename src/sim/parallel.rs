//! The chip's parallel port (datasheet p. 25 and 41, at 2.7 V).

use super::board::Board;
use super::{NS, Rule, Time};
use crate::bus::Register;
use crate::error::Signal;

#[derive(Debug, Default)]
pub(super) struct ParallelInput {
    rose_at: Option<Time>,
    fell_at: Option<Time>,
    /// In 4-bit mode, the first nibble of a byte, written or read.
    first_nibble: Option<u8>,
    /// The byte that a read gives.
    output: u8,
}

impl Board {
    fn is_reading(&self) -> bool {
        self.wire(Signal::Rw).level() && self.wire(Signal::E).level()
    }

    fn register(&self) -> Register {
        if self.wire(Signal::Rs).level() {
            Register::Data
        } else {
            Register::Instruction
        }
    }

    fn data_lines(&self) -> u8 {
        Signal::DATA.iter().rfold(0, |byte, &line| {
            (byte << 1) | u8::from(self.wire(line).level())
        })
    }

    pub(super) fn check_contention(&mut self) {
        if self.is_reading()
            && Signal::DATA
                .iter()
                .any(|&line| self.wire(line).driven.is_some())
        {
            self.report(
                Rule::Contention,
                "E was high with R/W high, so the chip drove data lines that the MCU drove too",
            );
        }
    }

    pub(super) fn parallel_moved(&mut self, line: Signal, level: bool, last_change: Option<Time>) {
        match line {
            Signal::E if level => self.enable_rose(),
            Signal::E => self.enable_fell(last_change),
            Signal::Rs | Signal::Rw if self.wire(Signal::E).level() => {
                self.report(Rule::Pulse, "RS or R/W changed while E was high")
            }
            _ => self.require(self.parallel.fell_at, 20 * NS, "the hold time after E"),
        }
    }

    fn enable_rose(&mut self) {
        self.require(self.parallel.rose_at, 1_800 * NS, "the E cycle");
        self.require(
            self.wire(Signal::Rs)
                .changed_at
                .max(self.wire(Signal::Rw).changed_at),
            10 * NS,
            "the RS and R/W setup time",
        );
        self.parallel.rose_at = Some(self.now);
        self.check_contention();
        if self.is_reading() && self.parallel.first_nibble.is_none() {
            self.parallel.output = match self.register() {
                Register::Instruction => {
                    let busy = self.is_deaf() || self.now < self.ready_at(None);
                    (u8::from(busy) << 7) | (self.chip.modes.counter.address() % 128) as u8
                }
                Register::Data if self.admit(Register::Data) => {
                    let byte = self.chip.peek();
                    self.chip.finish_read();
                    byte
                }
                Register::Data => !self.chip.peek(),
            };
        }
    }

    fn enable_fell(&mut self, rose_at: Option<Time>) {
        self.parallel.fell_at = Some(self.now);
        if self.wire(Signal::Rw).level() {
            self.require(rose_at, 320 * NS, "the E pulse of a read");
            self.assemble(self.parallel.output);
            return;
        }
        self.require(rose_at, 160 * NS, "the E pulse");
        let data_changed = Signal::DATA
            .iter()
            .filter_map(|&line| self.wire(line).changed_at)
            .max();
        self.require(data_changed, 40 * NS, "the data setup time");

        let (register, lines) = (self.register(), self.data_lines());
        let has_low_lines = self.wire(Signal::Db0).driven.is_some();
        match (register, self.chip.modes.dl, has_low_lines) {
            (Register::Data, true, false) => {
                self.report_once("data came on four lines, but the chip is in 8-bit mode")
            }
            (Register::Data, false, true) => {
                self.report_once("data came on eight lines, but the chip is in 4-bit mode")
            }
            _ => {}
        }
        self.strobe(register, lines);
    }

    /// One write pulse, with `lines` on DB7-DB0. Of two nibbles, the second one's RS counts.
    pub(super) fn strobe(&mut self, register: Register, lines: u8) {
        if let Some(byte) = self.assemble(lines) {
            self.latch(register, byte);
        }
    }

    /// The byte that this pulse completes, if any.
    fn assemble(&mut self, lines: u8) -> Option<u8> {
        match self.parallel.first_nibble.take() {
            _ if self.chip.modes.dl => Some(lines),
            Some(first) => Some((first << 4) | (lines >> 4)),
            None => {
                self.parallel.first_nibble = Some(lines >> 4);
                None
            }
        }
    }

    /// The levels that the MCU reads on DB7-DB0.
    pub(super) fn sample(&mut self) -> u8 {
        if !self.is_reading() {
            return self.data_lines();
        }
        self.require(self.parallel.rose_at, 260 * NS, "the wait for read data");
        let stuck = Signal::DATA.iter().rfold(0, |byte, &line| {
            (byte << 1) | u8::from(self.wire(line).stuck_high)
        });
        stuck
            | match self.parallel.first_nibble {
                _ if self.chip.modes.dl => self.parallel.output,
                None => self.parallel.output | 0x0F,
                Some(_) => (self.parallel.output << 4) | 0x0F,
            }
    }
}
