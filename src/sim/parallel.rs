//! The chip's parallel port (datasheet p. 25 and 41, at 2.7 V).

use std::format;

use super::module::Module;
use super::{NS, Time, ViolationKind};
use crate::chip::Register;
use crate::error::Signal;

#[derive(Debug, Default)]
pub(super) struct ParallelInput {
    rose_at: Option<Time>,
    fell_at: Option<Time>,
    /// In 4-bit mode, the first nibble of a byte, written or read.
    first_nibble: Option<u8>,
    /// How much too early the first nibble came, if it was written while the chip was busy.
    first_too_soon: Option<Time>,
    /// The byte that a read gives.
    output: u8,
}

fn is_reading(module: &Module) -> bool {
    module.wire(Signal::Rw).level() && module.wire(Signal::E).level()
}

fn register(module: &Module) -> Register {
    if module.wire(Signal::Rs).level() {
        Register::Data
    } else {
        Register::Instruction
    }
}

fn data_lines(module: &Module) -> u8 {
    Signal::DATA.iter().rfold(0, |byte, &line| {
        (byte << 1) | u8::from(module.wire(line).level())
    })
}

impl ParallelInput {
    pub(super) fn check_contention(module: &mut Module) {
        // Skip the check when a capture is played back, because a logic analyser cannot tell which
        // side drives a line.
        if is_reading(module)
            && module.sample_period.is_none()
            && Signal::DATA
                .iter()
                .any(|&line| module.wire(line).driven.is_some())
        {
            module.report(
                ViolationKind::Contention,
                "E was high with R/W high, so the chip drove data lines that the MCU drove too",
            );
        }
    }

    pub(super) fn is_mid_byte(&self) -> bool {
        self.first_nibble.is_some()
    }

    pub(super) fn moved(
        &mut self,
        module: &mut Module,
        line: Signal,
        level: bool,
        last_change: Option<Time>,
    ) {
        match line {
            Signal::E if level => self.enable_rose(module),
            Signal::E => self.enable_fell(module, last_change),
            Signal::Rs | Signal::Rw if module.wire(Signal::E).level() => module.report(
                ViolationKind::ChangedWhileEnabled(line),
                format!("{line} changed while E was high"),
            ),
            // In a played-back capture, the data lines change right after a read because the chip
            // releases them. That is not a hold time violation.
            _ if module.sample_period.is_some() && module.wire(Signal::Rw).level() => {}
            _ => module.require_duration(
                ViolationKind::ShortHold,
                self.fell_at,
                20 * NS,
                "the hold time after E",
            ),
        }
    }

    fn enable_rose(&mut self, module: &mut Module) {
        module.require_duration(
            ViolationKind::ShortPulse(Signal::E),
            self.rose_at,
            1_800 * NS,
            "the E cycle",
        );
        module.require_duration(
            ViolationKind::ShortSetup,
            module
                .wire(Signal::Rs)
                .changed_at
                .max(module.wire(Signal::Rw).changed_at),
            10 * NS,
            "the RS and R/W setup time",
        );
        self.rose_at = Some(module.now);
        Self::check_contention(module);
        if is_reading(module) && self.first_nibble.is_none() {
            self.output = match register(module) {
                Register::Instruction => {
                    let busy = module.is_in_reset() || module.now < module.ready_at(None);
                    (u8::from(busy) << 7) | (module.chip.modes.counter.address() % 128) as u8
                }
                Register::Data if module.accept(Register::Data) => {
                    let byte = module.chip.peek();
                    module.chip.finish_read();
                    byte
                }
                Register::Data => !module.chip.peek(),
            };
        }
    }

    fn enable_fell(&mut self, module: &mut Module, rose_at: Option<Time>) {
        self.fell_at = Some(module.now);
        if module.wire(Signal::Rw).level() {
            module.require_duration(
                ViolationKind::ShortPulse(Signal::E),
                rose_at,
                320 * NS,
                "the E pulse of a read",
            );
            self.assemble(module, self.output);
            self.first_too_soon = None;
            return;
        }
        module.require_duration(
            ViolationKind::ShortPulse(Signal::E),
            rose_at,
            160 * NS,
            "the E pulse",
        );
        let data_changed = Signal::DATA
            .iter()
            .filter_map(|&line| module.wire(line).changed_at)
            .max();
        module.require_duration(
            ViolationKind::ShortSetup,
            data_changed,
            40 * NS,
            "the data setup time",
        );

        let register = register(module);
        let lines = data_lines(module);
        let has_low_lines = module.wire(Signal::Db0).driven.is_some();
        match (register, module.chip.modes.dl, has_low_lines) {
            (Register::Data, true, false) => module.report_once(
                ViolationKind::WrongWidth,
                "data came on four lines, but the chip is in 8-bit mode",
            ),
            (Register::Data, false, true) => module.report_once(
                ViolationKind::WrongWidth,
                "data came on eight lines, but the chip is in 4-bit mode",
            ),
            _ => {}
        }
        self.strobe(module, register, lines);
    }

    /// Handles one write pulse of E, with `lines` on DB7-DB0. In 4-bit mode, the level of RS at the
    /// second nibble selects the register.
    pub(super) fn strobe(&mut self, module: &mut Module, register: Register, lines: u8) {
        if let Some(byte) = self.assemble(module, lines) {
            module.latch(register, byte, self.first_too_soon.take());
        } else {
            module.gaps.began(module.now, register);
            self.first_too_soon = module.too_soon_by(register);
        }
    }

    /// Returns the byte that this pulse completes, or `None` after the first nibble in 4-bit mode.
    fn assemble(&mut self, module: &Module, lines: u8) -> Option<u8> {
        match self.first_nibble.take() {
            _ if module.chip.modes.dl => Some(lines),
            Some(first) => Some((first << 4) | (lines >> 4)),
            None => {
                self.first_nibble = Some(lines >> 4);
                None
            }
        }
    }

    /// The levels that the MCU reads on DB7-DB0.
    pub(super) fn sample(&mut self, module: &mut Module) -> u8 {
        if !is_reading(module) {
            return data_lines(module);
        }
        module.require_duration(
            ViolationKind::ShortSetup,
            self.rose_at,
            260 * NS,
            "the wait for read data",
        );
        let stuck = Signal::DATA.iter().rfold(0, |byte, &line| {
            (byte << 1) | u8::from(module.wire(line).stuck_high)
        });
        stuck
            | match self.first_nibble {
                _ if module.chip.modes.dl => self.output,
                None => self.output | 0x0F,
                Some(_) => (self.output << 4) | 0x0F,
            }
    }
}
