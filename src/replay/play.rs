//! Runs the display's captured signal lines through the simulator.

use std::ops::ControlFlow;
use std::prelude::rust_2024::*;
use std::time::Duration;

use super::capture::duration;
use super::findings::{self, Cause, Finding, Remark};
use super::options::{InstructionSet, Module};
use super::probes::Bus;
use super::samples::Sample;
use super::start;
use super::tally::{Loss, Tally};
use super::unknown::{self, ByteCounter, Gaps, UnknownBytes};
use super::wiring::Lines;
use crate::Signal::{self, *};
use crate::chip::Width;
use crate::sim::{Event, Playback, Reading, Simulator, Start, ViolationKind};

pub struct Outcome {
    pub sim: Simulator,
    /// The broken rules. Those that may have caused others come first.
    pub findings: Vec<Finding>,
    pub bytes: usize,
    pub lost: usize,
    pub unknown_bytes: Option<UnknownBytes>,
    pub clock_gaps: Option<Gaps>,
    /// The first lost byte of each kind, and how many of that kind there were.
    pub losses: Vec<(Loss, Event, usize)>,
    pub shortest_gap: Option<Duration>,
    /// Index 0 is the shortest gap between bytes for the same register. Index 1 is the shortest gap
    /// at a change of register.
    pub shortest_gaps: [Option<Duration>; 2],
    /// The uncertainty of the gaps, which is the sample period.
    pub gap_tolerance: Duration,
    /// The last instruction that turns the display on or off.
    pub last_display_control: Option<Event>,
    pub why_hidden: Option<&'static str>,
    /// The instruction set in which the capture starts, if it had to be guessed for data that came
    /// before the first function set.
    pub guessed_set: Option<InstructionSet>,
    pub remarks: Vec<Remark>,
}

/// Plays the capture into a simulator, and calls `on_byte` with each byte.
pub fn play(lines: &Lines, module: &Module, mut on_byte: impl FnMut(&Event)) -> Outcome {
    let wrong_mode = findings::wrong_spi_mode(lines);
    let never_selected = findings::never_selected(lines);
    let mut run = Run {
        lines,
        module,
        first_sample: 0,
        start: Start::PowerOn,
        sid_is_late: wrong_mode.is_some(),
        has_gate: module.gate || never_selected.is_some(),
        has_short_selects: findings::has_short_selects(lines),
    };
    let guessed_set = (!module.power_on).then(|| run.find_start()).flatten();

    let mut tally = Tally {
        findings: Vec::from_iter(wrong_mode.or(never_selected)),
        ..Tally::default()
    };
    let mut unknown_bytes = ByteCounter::new(lines);
    let (sim, mut playback) = run.play(|sim| {
        for event in sim.take_log() {
            tally.count_byte(event);
            unknown_bytes.end_byte(event.time);
            on_byte(&event);
        }
        sim.take_violations()
            .into_iter()
            .for_each(|violation| tally.count_violation(violation));
        ControlFlow::Continue(())
    });

    let mut remarks = Vec::from_iter(run.has_short_selects.then_some(Remark::ShortSelects));
    if tally.asked_for_graphics && playback.show_hidden_graphics() {
        remarks.push(Remark::OneFunctionSet);
    }
    if tally.remove_finding(Cause::Broke(ViolationKind::SerialRead)) {
        remarks.push(Remark::SerialReads);
    }
    let moved_rs = Cause::Broke(ViolationKind::ChangedWhileEnabled(Rs));
    if findings::enable_rests_high(lines) && tally.remove_finding(moved_rs) {
        remarks.push(Remark::Bus8080);
    }
    let Tally {
        mut findings,
        bytes,
        losses,
        last_display_control,
        ..
    } = tally;
    // List pulse violations last. The simulated chip accepts a byte despite a short pulse, so they
    // never cause other findings.
    findings.sort_by_key(
        |finding| matches!(finding.cause, Cause::Broke(kind) if is_about_a_pulse(kind)),
    );
    let shortest_gaps = playback.shortest_gaps();
    Outcome {
        sim,
        findings,
        bytes,
        lost: losses.iter().map(|loss| loss.2).sum(),
        unknown_bytes: unknown_bytes.finish(),
        clock_gaps: unknown::gaps(lines),
        losses,
        shortest_gap: shortest_gaps.into_iter().flatten().min(),
        shortest_gaps,
        gap_tolerance: duration(lines.sample_period),
        last_display_control,
        why_hidden: playback.why_hidden(),
        guessed_set,
        remarks,
    }
}

struct Run<'a> {
    lines: &'a Lines,
    module: &'a Module,
    first_sample: usize,
    start: Start,
    sid_is_late: bool,
    has_gate: bool,
    has_short_selects: bool,
}

impl Run<'_> {
    /// Determines the chip's initial state from a trial run over the start of the capture. Returns
    /// the initial instruction set if it had to be guessed.
    fn find_start(&mut self) -> Option<InstructionSet> {
        const ENOUGH_BYTES: usize = 5_000;
        let mut width = Width::Eight;
        if self.lines.bus == Bus::FourBits {
            let start = start::of_nibbles(&self.lines.samples);
            width = start.width;
            self.first_sample = start.first_sample;
        }
        let mut bytes = Vec::new();
        self.start = start::initial_state(&bytes, width, InstructionSet::Basic);
        self.play(|sim| {
            sim.take_violations();
            bytes.extend(
                sim.take_log()
                    .iter()
                    .map(|event| (event.register, event.byte)),
            );
            if bytes.len() < ENOUGH_BYTES {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        let guess = start::guess_set(&bytes).filter(|_| self.module.starts_in.is_none());
        let set = self.module.starts_in.or(guess);
        self.start = start::initial_state(&bytes, width, set.unwrap_or(InstructionSet::Basic));
        guess
    }

    /// Plays the samples into a new simulator. Calls `after_batch` after each batch of samples,
    /// including the last, and stops early if it returns `Break`.
    fn play(
        &self,
        mut after_batch: impl FnMut(&Simulator) -> ControlFlow<()>,
    ) -> (Simulator, Playback) {
        let Module {
            panel, rom, pace, ..
        } = *self.module;
        let sim = match self.lines.bus {
            Bus::Serial if self.has_gate => Simulator::serial().with_gate(),
            Bus::Serial => Simulator::serial(),
            Bus::FourBits | Bus::EightBits => Simulator::parallel(),
        };
        let reading = if self.has_short_selects {
            Reading::NoResyncByCs
        } else {
            Reading::Field
        };
        let sim = sim
            .with_reading(reading)
            .with_panel(panel)
            .with_rom(rom)
            .with_pace_us(pace.0, pace.1);

        let samples = &self.lines.samples[self.first_sample..];
        let levels = |sample: Sample| {
            self.lines
                .wires
                .iter()
                .map(move |&line| (line, sample.is_high(line)))
        };
        let mut before = samples[0];
        let mut changed_lines = Vec::from_iter(levels(samples[0]));
        let mut playback =
            Playback::new(&sim, self.start, self.lines.sample_period, &changed_lines);
        for batch in samples.chunks(1_000) {
            for &sample in batch {
                changed_lines.clear();
                changed_lines
                    .extend(levels(sample).filter(|&(line, high)| before.is_high(line) != high));
                changed_lines.sort_by_key(|&(line, high)| self.order_in_sample(line, high));
                playback.play(sample.time, &changed_lines);
                before = sample;
            }
            if after_batch(&sim).is_break() {
                break;
            }
        }
        (sim, playback)
    }

    /// Returns the sort key for changes that fall in the same sample. They are applied in the order
    /// in which correct firmware would make them, except that SID changes after SCLK if the capture
    /// uses the wrong SPI mode.
    fn order_in_sample(&self, line: Signal, high: bool) -> u8 {
        match (line, high) {
            (E, false) | (Cs, true) => 0,
            (Sid, _) if self.sid_is_late => 3,
            (E, true) | (Sclk, _) => 2,
            (Cs, false) => 4,
            _ => 1,
        }
    }
}

/// Whether `kind` concerns a pulse width, a setup time or a hold time.
fn is_about_a_pulse(kind: ViolationKind) -> bool {
    use ViolationKind::{ChangedWhileEnabled, ShortHold, ShortPulse, ShortSetup};
    matches!(
        kind,
        ShortPulse(_) | ShortSetup | ShortHold | ChangedWhileEnabled(_)
    )
}
