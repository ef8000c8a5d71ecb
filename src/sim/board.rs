//! The simulated module as a whole: its clock, its wires, and the rules for taking a byte.

use std::collections::VecDeque;
use std::string::String;
use std::vec::Vec;
use std::{format, mem};

use super::chip::{Chip, Modes, Reading, Revision};
use super::memory::Memory;
use super::parallel::ParallelInput;
use super::render::Screen;
use super::serial::SerialInput;
use super::{Event, HalError, MS, Rom, Rule, Time, US, Violation, to_duration};
use crate::bus::Register;
use crate::error::Signal;
use crate::panel::Panel;

/// What a failing HAL call does before it returns its error. A real HAL may do either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// Nothing.
    NoEffect,
    /// A pin does move, and an SPI write sends its first half.
    SomeEffect,
}

/// The level of PSB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Psb {
    Serial,
    Parallel,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wire {
    /// `None` while the MCU does not drive it.
    pub(super) driven: Option<bool>,
    pub(super) changed_at: Option<Time>,
    pub(super) stuck_high: bool,
}

impl Wire {
    /// An undriven line is pulled up (p. 45).
    pub(super) fn level(self) -> bool {
        self.stuck_high || self.driven.unwrap_or(true)
    }
}

#[derive(Debug)]
pub(super) struct Board {
    pub(super) psb: Psb,
    pub(super) panel: Panel,
    pub(super) rom: Rom,
    pub(super) byte_time: Time,
    pub(super) switch_time: Time,
    pub(super) power_on_time: Time,
    pub(super) rng: fastrand::Rng,

    pub(super) now: Time,
    pub(super) wires: [Wire; Signal::Rst as usize + 1],
    /// Edges that the SPI peripheral has yet to make.
    pub(super) fifo: VecDeque<(Time, Signal, bool)>,
    pub(super) serial: SerialInput,
    pub(super) parallel: ParallelInput,
    pub(super) chip: Chip,
    pub(super) deaf_until: Time,
    /// The last byte taken: when, in which register, and how long it takes at the least.
    last: Option<(Time, Register, Time)>,

    pub(super) log: Vec<Event>,
    pub(super) violations: Vec<Violation>,
    pub(super) hal_calls: u64,
    pub(super) failure: Option<(u64, Failure)>,
}

impl Board {
    pub(super) fn new(psb: Psb) -> Self {
        let mut rng = fastrand::Rng::with_seed(7920);
        let memory = Memory::noisy(&mut rng);
        let mut board = Self {
            psb,
            panel: Panel::default(),
            rom: Rom::default(),
            byte_time: 72 * US,
            switch_time: 72 * US,
            power_on_time: 40 * MS,
            rng,
            now: 0,
            wires: Default::default(),
            fifo: VecDeque::new(),
            serial: SerialInput::default(),
            parallel: ParallelInput::default(),
            chip: Chip {
                memory,
                modes: Modes::default(),
                reading: Reading::default(),
                revision: Revision::default(),
            },
            deaf_until: 40 * MS,
            last: None,
            log: Vec::new(),
            violations: Vec::new(),
            hal_calls: 0,
            failure: None,
        };
        for line in [Signal::Sclk, Signal::Sid, Signal::E, Signal::Rw] {
            board.wires[line as usize].driven = Some(false);
        }
        board
    }

    pub(super) fn screen(&self) -> Screen<'_> {
        Screen {
            chip: &self.chip,
            panel: self.panel,
            rom: self.rom,
        }
    }

    pub(super) fn wire(&self, line: Signal) -> Wire {
        self.wires[line as usize]
    }

    pub(super) fn report(&mut self, rule: Rule, explanation: impl Into<String>) {
        self.violations.push(Violation {
            time: to_duration(self.now),
            rule,
            explanation: explanation.into(),
        });
    }

    /// Reports `what`, if it began at `since` and has not yet lasted for `least`.
    pub(super) fn require(&mut self, since: Option<Time>, least: Time, what: &str) {
        if let Some(lasted) = since
            .map(|since| self.now - since)
            .filter(|&lasted| lasted < least)
        {
            let (lasted, least) = (to_duration(lasted), to_duration(least));
            self.report(
                Rule::Pulse,
                format!("{what} was {lasted:?}, but must be {least:?} at least"),
            );
        }
    }

    /// Lets time pass, and the SPI peripheral work.
    pub(super) fn advance_to(&mut self, time: Time) {
        while let Some(&(at, line, level)) = self.fifo.front().filter(|edge| edge.0 <= time) {
            self.fifo.pop_front();
            self.now = self.now.max(at);
            self.drive(line, Some(level));
        }
        self.now = self.now.max(time);
    }

    pub(super) fn advance(&mut self, by: Time) {
        self.advance_to(self.now.saturating_add(by));
    }

    pub(super) fn drive(&mut self, line: Signal, driven: Option<bool>) {
        let before = self.wire(line);
        self.wires[line as usize].driven = driven;
        let level = self.wire(line).level();
        if self.psb == Psb::Parallel && before.driven.is_none() {
            self.check_contention();
        }
        if level == before.level() {
            return;
        }
        self.wires[line as usize].changed_at = Some(self.now);
        match (line, self.psb) {
            (Signal::Rst, _) => self.reset_moved(level, before.changed_at),
            (Signal::Cs | Signal::Sid | Signal::Sclk, Psb::Serial) => {
                self.serial_moved(line, level, before.changed_at)
            }
            (Signal::Sclk, Psb::Parallel) => {
                self.report_once("serial clocks came, but PSB is high, which selects parallel")
            }
            (Signal::E, Psb::Serial) => {
                self.report_once("E pulses came, but PSB is low, which selects serial")
            }
            (Signal::Cs | Signal::Sid, Psb::Parallel) | (_, Psb::Serial) => {}
            (_, Psb::Parallel) => self.parallel_moved(line, level, before.changed_at),
        }
    }

    pub(super) fn report_once(&mut self, wrong_mode: &str) {
        if self
            .violations
            .last()
            .is_none_or(|last| last.explanation != wrong_mode)
        {
            self.report(Rule::InterfaceMode, wrong_mode);
        }
    }

    fn reset_moved(&mut self, level: bool, fell_at: Option<Time>) {
        if level {
            self.require(fell_at, 10 * US, "the RST pulse");
            self.deaf_until = self.deaf_until.max(self.now.saturating_add(MS));
        }
        self.reset();
    }

    fn reset(&mut self) {
        self.chip.modes = Modes::default();
        self.serial.restart();
        self.parallel = ParallelInput::default();
        self.last = None;
    }

    pub(super) fn power_up(&mut self) {
        self.reset();
        self.chip.memory = Memory::noisy(&mut self.rng);
        self.deaf_until = self.now.saturating_add(self.power_on_time);
    }

    pub(super) fn is_deaf(&self) -> bool {
        self.now < self.deaf_until || !self.wire(Signal::Rst).level()
    }

    /// When the chip can take a byte for `register`; with `None`, for either.
    pub(super) fn ready_at(&self, register: Option<Register>) -> Time {
        self.last.map_or(0, |(time, last, least)| {
            let pace = if register == Some(last) {
                self.byte_time
            } else {
                self.switch_time
            };
            time.saturating_add(pace.max(least))
        })
    }

    /// Whether the chip takes an access now. If so it is busy from now on; if not, that is reported.
    pub(super) fn admit(&mut self, register: Register) -> bool {
        let ready_at = self.ready_at(Some(register));
        if self.is_deaf() {
            self.report(
                Rule::PowerOn,
                "a byte was lost: the chip was in reset, or had only just been powered",
            );
        } else if self.now < ready_at {
            let early = to_duration(ready_at - self.now);
            self.report(
                Rule::Pace,
                format!("a byte was lost: it came {early:?} too fast, with the chip still busy"),
            );
        } else {
            self.last = Some((self.now, register, 0));
            return true;
        }
        false
    }

    /// A whole byte has come in.
    pub(super) fn latch(&mut self, register: Register, byte: u8) {
        if self.admit(register) {
            if let Err(why) = self.execute(register, byte) {
                self.report(
                    Rule::Instruction,
                    format!("instruction {byte:#04X} was ignored: {why}"),
                );
            }
        }
    }

    pub(super) fn execute(&mut self, register: Register, byte: u8) -> Result<(), &'static str> {
        let is_clear = register == Register::Instruction && byte == 0x01 && !self.chip.modes.re;
        // 1.6 ms on a chip that needs 72 us for the rest (p. 16), and longer on a slower one.
        let least = if is_clear {
            self.byte_time.max(72 * US) / 72 * 1_600
        } else {
            0
        };
        self.last = Some((self.now, register, least));

        let hit_shown_row = register == Register::Data && self.screen().counter_is_shown();
        let mut result = Ok(());
        match register {
            Register::Instruction => result = self.chip.instruction(byte),
            Register::Data => self.chip.write(byte),
        }
        let left_noise_shown = self.screen().shows_noise();
        self.log.push(Event {
            time: to_duration(self.now),
            register,
            byte,
            hit_shown_row,
            left_noise_shown,
        });
        result
    }

    /// Runs `interference` without blaming the firmware for it, and waits until the chip is ready.
    pub(super) fn interfere(&mut self, interference: impl FnOnce(&mut Self)) {
        let violations = mem::take(&mut self.violations);
        self.advance_to(self.ready_at(None).max(self.deaf_until));
        interference(self);
        self.advance_to(self.ready_at(None));
        self.violations = violations;
    }

    /// Counts a fallible HAL call, and makes it unless it is to fail with no effect.
    pub(super) fn hal_call<T>(&mut self, call: impl FnOnce(&mut Self) -> T) -> Result<T, HalError> {
        match self.next_failure() {
            None => Ok(call(self)),
            Some(Failure::NoEffect) => Err(HalError),
            Some(Failure::SomeEffect) => {
                call(self);
                Err(HalError)
            }
        }
    }

    /// Counts a fallible HAL call, and says how it is to fail.
    pub(super) fn next_failure(&mut self) -> Option<Failure> {
        self.hal_calls += 1;
        let call = self.hal_calls - 1;
        self.failure
            .take_if(|(at, _)| *at == call)
            .map(|(_, how)| how)
    }
}
