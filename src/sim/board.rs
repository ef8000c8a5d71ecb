//! The simulated board. It passes pin changes to the module's inputs, and injects HAL failures.

use core::fmt;
use core::ops::Range;
use std::collections::VecDeque;
use std::mem;

use super::memory::Memory;
use super::module::Module;
use super::parallel::ParallelInput;
use super::serial::SerialInput;
use super::violation::ViolationKind;
use super::{MS, Time, US};
use crate::error::Signal;

/// The error that a HAL call returns when [`Simulator::fail_call`](super::Simulator::fail_call)
/// makes it fail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HalError;

impl fmt::Display for HalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a simulated HAL failure")
    }
}

impl core::error::Error for HalError {}

/// What a failing HAL call does before it returns its error. A real HAL may do either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The call has no effect.
    NoEffect,
    /// A pin still changes its level, and an SPI write sends the first half of its bytes.
    SomeEffect,
}

/// The interface that the PSB pin selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Psb {
    Serial,
    Parallel,
}

/// The async waits that are in progress. `sleep.rs` updates these fields.
#[cfg(feature = "async")]
#[derive(Debug, Default)]
pub(super) struct Sleepers {
    pub(super) deadlines: std::vec::Vec<Time>,
    /// Counts the events after which a task may have new work to do: the clock advanced, or a wait
    /// started or ended.
    pub(super) events: u64,
}

#[derive(Debug)]
pub(super) struct Board {
    pub(super) psb: Psb,
    pub(super) power_on_time: Time,
    pub(super) rng: fastrand::Rng,

    /// Pending edges that the SPI peripheral has queued.
    pub(super) fifo: VecDeque<(Time, Signal, bool)>,
    pub(super) serial: SerialInput,
    pub(super) parallel: ParallelInput,
    pub(super) module: Module,

    #[cfg(feature = "async")]
    pub(super) sleepers: Sleepers,
    pub(super) hal_calls: u64,
    /// Which HAL calls are to fail, as a range of `hal_calls` values, and how they fail.
    pub(super) failure: Option<(Range<u64>, Failure)>,
}

impl Board {
    pub(super) fn new(psb: Psb) -> Self {
        let mut rng = fastrand::Rng::with_seed(7920);
        Self {
            psb,
            power_on_time: 40 * MS,
            module: Module::new(Memory::noisy(&mut rng)),
            rng,
            fifo: VecDeque::new(),
            serial: SerialInput::default(),
            parallel: ParallelInput::default(),
            #[cfg(feature = "async")]
            sleepers: Sleepers::default(),
            hal_calls: 0,
            failure: None,
        }
    }

    /// Advances the clock to `time`, and applies the SPI edges that are due by then.
    pub(super) fn advance_to(&mut self, time: Time) {
        while let Some(&(at, line, level)) = self.fifo.front().filter(|edge| edge.0 <= time) {
            self.fifo.pop_front();
            self.module.now = self.module.now.max(at);
            self.drive(line, Some(level));
        }
        self.module.now = self.module.now.max(time);
    }

    pub(super) fn advance(&mut self, by: Time) {
        self.advance_to(self.module.now.saturating_add(by));
    }

    pub(super) fn drive(&mut self, line: Signal, driven: Option<bool>) {
        let before = self.module.wire(line);
        self.module.wires[line as usize].driven = driven;
        let level = self.module.wire(line).level();
        if self.psb == Psb::Parallel && before.driven.is_none() {
            ParallelInput::check_contention(&mut self.module);
        }
        if level == before.level() {
            return;
        }
        self.module.wires[line as usize].changed_at = Some(self.module.now);
        match (line, self.psb) {
            (Signal::Rst, _) => self.reset_moved(level, before.changed_at),
            (Signal::Cs | Signal::Sid | Signal::Sclk, Psb::Serial) => {
                self.serial
                    .moved(&mut self.module, line, level, before.changed_at)
            }
            (Signal::Sclk, Psb::Parallel) => self.module.report_once(
                ViolationKind::WrongBus,
                "serial clocks came, but PSB is high, which selects parallel",
            ),
            (Signal::E, Psb::Serial) => self.module.report_once(
                ViolationKind::WrongBus,
                "E pulses came, but PSB is low, which selects serial",
            ),
            (Signal::Cs | Signal::Sid, Psb::Parallel) | (_, Psb::Serial) => {}
            (_, Psb::Parallel) => {
                self.parallel
                    .moved(&mut self.module, line, level, before.changed_at)
            }
        }
    }

    fn reset_moved(&mut self, level: bool, fell_at: Option<Time>) {
        if level {
            self.module.require_duration(
                ViolationKind::ShortPulse(Signal::Rst),
                fell_at,
                10 * US,
                "the RST pulse",
            );
            self.module.in_reset_until = self
                .module
                .in_reset_until
                .max(self.module.now.saturating_add(MS));
        }
        self.reset();
    }

    fn reset(&mut self) {
        self.module.reset();
        self.serial.restart();
        self.parallel = ParallelInput::default();
    }

    pub(super) fn power_up(&mut self) {
        self.reset();
        self.module.chip.memory = Memory::noisy(&mut self.rng);
        if self.module.chip.is_touch_screen() {
            self.module.chip.memory.erase();
        }
        self.module.in_reset_until = self.module.now.saturating_add(self.power_on_time);
    }

    /// Runs `interference`, and discards the violations that it causes, because they are not the
    /// firmware's fault. Before and after it, advances the clock until the chip is ready.
    pub(super) fn interfere(&mut self, interference: impl FnOnce(&mut Self)) {
        let violations = mem::take(&mut self.module.violations);
        self.advance_to(self.module.ready_at(None).max(self.module.in_reset_until));
        interference(self);
        self.advance_to(self.module.ready_at(None));
        self.module.violations = violations;
    }

    /// The levels that the MCU reads on DB7-DB0.
    pub(super) fn sample(&mut self) -> u8 {
        self.parallel.sample(&mut self.module)
    }

    /// Counts a fallible HAL call and runs `call`, unless it is scheduled to fail with no effect.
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

    /// Counts a fallible HAL call, and returns the failure that is scheduled for it, if any.
    pub(super) fn next_failure(&mut self) -> Option<Failure> {
        self.hal_calls += 1;
        let call = self.hal_calls - 1;
        let (calls, how) = self.failure.as_ref()?;
        calls.contains(&call).then_some(*how)
    }
}
