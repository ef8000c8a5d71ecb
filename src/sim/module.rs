//! The part of the simulated module that the serial and parallel inputs share: the wire levels, the
//! virtual clock, and the rules for accepting a byte.
//!
//! In a "playback", the wire levels come from a logic analyser's capture instead of from running
//! firmware.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::chip::{Chip, InstructionFault, Modes};
use super::decode::Preceding;
use super::event::Event;
use super::font::Rom;
use super::gaps::Gaps;
use super::memory::Memory;
use super::render::Screen;
use super::variants::{Reading, Revision};
use super::violation::{Violation, ViolationKind};
use super::{MS, Time, US, to_duration};
use crate::chip::{Panel, Register};
use crate::error::Signal;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wire {
    /// The level that the MCU drives, or `None` while it does not drive the wire.
    pub(super) driven: Option<bool>,
    pub(super) changed_at: Option<Time>,
    pub(super) stuck_high: bool,
}

impl Wire {
    /// An undriven line is pulled up (datasheet p. 45).
    pub(super) fn level(self) -> bool {
        self.stuck_high || self.driven.unwrap_or(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MemoryUse {
    /// Every byte and violation is stored until the user of the simulator takes it.
    Growing,
    /// Bytes are not logged, and at most [`MOST_VIOLATIONS`] violations are kept.
    Steady,
}

const MOST_VIOLATIONS: usize = 100;

#[derive(Debug)]
pub(super) struct Module {
    pub(super) panel: Panel,
    pub(super) rom: Rom,
    pub(super) byte_time: Time,
    pub(super) switch_time: Time,
    /// In a playback, the capture's sample period. Any measured interval may be wrong by this much.
    /// `None` outside a playback.
    pub(super) sample_period: Option<Time>,

    pub(super) now: Time,
    pub(super) wires: [Wire; Signal::Rst as usize + 1],
    pub(super) chip: Chip,
    pub(super) in_reset_until: Time,
    /// The last accepted byte: its time, its register, and its minimum execution time (0 except for
    /// CLEAR).
    last: Option<(Time, Register, Time)>,

    pub(super) gaps: Gaps,
    pub(super) memory_use: MemoryUse,
    pub(super) log: Vec<Event>,
    pub(super) violations: Vec<Violation>,
}

impl Module {
    pub(super) fn new(memory: Memory) -> Self {
        let mut wires = [Wire::default(); Signal::Rst as usize + 1];
        for line in [Signal::Sclk, Signal::Sid, Signal::E, Signal::Rw] {
            wires[line as usize].driven = Some(false);
        }
        Self {
            panel: Panel::default(),
            rom: Rom::default(),
            byte_time: 83 * US,
            switch_time: 83 * US,
            sample_period: None,
            now: 0,
            wires,
            chip: Chip {
                memory,
                modes: Modes::default(),
                reading: Reading::default(),
                quirk: None,
                revision: Revision::default(),
            },
            in_reset_until: 40 * MS,
            last: None,
            gaps: Gaps::default(),
            memory_use: MemoryUse::Growing,
            log: Vec::new(),
            violations: Vec::new(),
        }
    }

    pub(super) fn reset(&mut self) {
        self.chip.modes = Modes::default();
        self.last = None;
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

    pub(super) fn report(&mut self, kind: ViolationKind, explanation: impl Into<String>) {
        if self.memory_use == MemoryUse::Steady && self.violations.len() >= MOST_VIOLATIONS {
            return;
        }
        self.violations.push(Violation {
            time: to_duration(self.now),
            kind,
            explanation: explanation.into(),
        });
    }

    /// Reports a timing violation, named `what`, if less than `least` has passed since `since`.
    // This runs several times for each edge, where a call would slow the simulator by a fifth.
    #[inline]
    pub(super) fn require_duration(
        &mut self,
        kind: ViolationKind,
        since: Option<Time>,
        least: Time,
        what: &str,
    ) {
        if let Some(lasted) = since
            .map(|since| self.now - since)
            .filter(|&lasted| lasted.saturating_add(self.tolerance()) < least)
        {
            self.report_too_short(kind, lasted, least, what);
        }
    }

    #[cold]
    fn report_too_short(&mut self, kind: ViolationKind, lasted: Time, least: Time, what: &str) {
        let lasted = to_duration(lasted);
        let least = to_duration(least);
        self.report(
            kind,
            format!("{what} was {lasted:?}, but must be {least:?} at least"),
        );
    }

    /// Returns the timing tolerance: the sample period in a playback, and otherwise 0.
    fn tolerance(&self) -> Time {
        self.sample_period.unwrap_or(0)
    }

    /// Marks the chip as ready. A playback calls this when the capture shows a clear busy flag.
    pub(super) fn become_ready(&mut self) {
        self.gaps.chip_is_ready();
        self.last = None;
    }

    /// Reports a violation, unless it repeats the previous one. During a
    /// playback, repeats are reported too, because the replay tool counts them.
    pub(super) fn report_once(&mut self, kind: ViolationKind, explanation: &str) {
        let last = self.violations.last();
        if self.sample_period.is_some() || last.is_none_or(|last| last.explanation != explanation) {
            self.report(kind, explanation);
        }
    }

    pub(super) fn is_in_reset(&self) -> bool {
        self.now.saturating_add(self.tolerance()) < self.in_reset_until
            || !self.wire(Signal::Rst).level()
    }

    /// Returns the earliest time at which the chip accepts a byte for `register`. With `None`, the
    /// byte is assumed to go to a different register than the last one did.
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

    /// Returns how much too early a byte for `register` would be now, or `None` if the chip is
    /// ready.
    pub(super) fn too_soon_by(&self, register: Register) -> Option<Time> {
        let ready_at = self.ready_at(Some(register));
        (self.now.saturating_add(self.tolerance()) < ready_at).then(|| ready_at - self.now)
    }

    fn report_early_byte(&mut self, early: Time) {
        let early = to_duration(early);
        let is_clearing = self.last.is_some_and(|(.., least)| least > 0);
        let (kind, state) = if is_clearing {
            (ViolationKind::Clearing, "clearing")
        } else {
            (ViolationKind::Busy, "busy")
        };
        self.report(
            kind,
            format!("a byte was lost: it came {early:?} too fast, with the chip still {state}"),
        );
    }

    /// Returns whether the chip accepts an access now. An accepted access makes the chip busy, and
    /// a rejected access is reported as a violation.
    pub(super) fn accept(&mut self, register: Register) -> bool {
        if self.is_in_reset() {
            self.report(
                ViolationKind::InReset,
                "a byte was lost: the chip was in reset, or had only just been powered",
            );
        } else if let Some(early) = self.too_soon_by(register) {
            self.report_early_byte(early);
        } else {
            self.last = Some((self.now, register, 0));
            return true;
        }
        false
    }

    /// Handles a complete byte. In 4-bit mode, if the byte's first nibble arrived while the chip
    /// was busy, `first_too_soon` says how much too early it was. The simulator then drops the
    /// whole byte; what a real chip does is not known.
    pub(super) fn latch(&mut self, register: Register, byte: u8, first_too_soon: Option<Time>) {
        self.gaps.ended(self.now, register);
        if let Some(early) = first_too_soon {
            self.report_early_byte(early);
        }
        if first_too_soon.is_none() && self.accept(register) {
            if let Err(fault) = self.execute(register, byte) {
                let (kind, explanation) = fault.explain(byte);
                self.report(kind, explanation);
            }
        } else if self.sample_period.is_some() {
            let event = self.event(register, byte);
            self.log.push(Event {
                was_lost: true,
                ..event
            });
        }
    }

    pub(super) fn execute(&mut self, register: Register, byte: u8) -> Result<(), InstructionFault> {
        let is_clear = register == Register::Instruction && byte == 0x01 && !self.chip.modes.re;
        // CLEAR takes 1.6 ms on a chip that needs 72 us for other instructions (p. 16), and
        // proportionally longer on a slower chip.
        let least = if is_clear {
            self.byte_time.max(72 * US) / 72 * 1_600
        } else {
            0
        };
        self.last = Some((self.now, register, least));

        let event = self.event(register, byte);
        let hit_shown_row = register == Register::Data && self.screen().counter_is_shown();
        let mut result = Ok(());
        match register {
            Register::Instruction => result = self.chip.instruction(byte),
            Register::Data => self.chip.write(byte),
        }
        if self.memory_use == MemoryUse::Steady {
            return result;
        }
        let left_noise_shown = self.screen().shows_noise();
        self.log.push(Event {
            hit_shown_row,
            left_noise_shown,
            left_dark_with_graphics_on: self.screen().is_dark_with_graphics_on(),
            ..event
        });
        result
    }

    /// Creates the log entry for a byte. Call this before executing the byte, because the entry
    /// records the modes in which the byte arrived.
    fn event(&self, register: Register, byte: u8) -> Event {
        Event {
            time: to_duration(self.now),
            register,
            byte,
            hit_shown_row: false,
            left_noise_shown: false,
            left_dark_with_graphics_on: false,
            was_lost: false,
            context: Preceding::of(&self.chip.modes),
        }
    }
}
