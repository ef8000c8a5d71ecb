//! Running the lines through the simulator.

use std::ops::ControlFlow;
use std::time::Duration;

use st7920_lcd::Signal::{self, *};
use st7920_lcd::bus::{Register, Width};
use st7920_lcd::sim::{Event, Playback, Rule, Simulator, Start, Violation};

use super::capture::duration;
use super::findings::{self, Cause, Finding};
use super::options::InstructionSet;
pub use super::options::Module;
use super::samples::Sample;
use super::start;
use super::wiring::{Bus, Lines};

pub struct Outcome {
    pub sim: Simulator,
    /// The findings. Those that may have caused other findings come first.
    pub findings: Vec<Finding>,
    pub bytes: usize,
    pub lost: usize,
    /// The first lost byte of each kind, and how many of that kind there were.
    pub losses: Vec<(Loss, Event, usize)>,
    pub shortest_gap: Option<Duration>,
    /// The shortest gap between bytes for the same register, and at a change of register.
    pub shortest_gaps: [Option<Duration>; 2],
    /// The uncertainty of the gaps, which is the sample period.
    pub doubt: Duration,
    /// The last instruction that turns the display on or off.
    pub last_display_control: Option<Event>,
    pub why_hidden: Option<&'static str>,
    /// The instruction set that was guessed for data that came before the first function set, if any.
    pub guessed_set: Option<InstructionSet>,
    /// Whether E idles high and RS changes during that time, as with a driver for the 8080 bus.
    pub is_8080: bool,
}

/// What a lost byte was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    FunctionSet,
    Address,
    OtherInstruction,
    Data,
}

/// Plays the capture into a simulator, and calls `watch` with each byte.
pub fn play(lines: &Lines, module: &Module, mut watch: impl FnMut(&Event)) -> Outcome {
    let wrong_mode = findings::wrong_spi_mode(lines);
    let never_selected = findings::never_selected(lines);
    let mut run = Run {
        lines,
        module,
        first_sample: 0,
        start: Start::PowerOn,
        sid_is_late: wrong_mode.is_some(),
        has_gate: module.gate || never_selected.is_some(),
    };
    let guessed_set = (!module.power_on).then(|| run.find_start()).flatten();

    let mut tally = Tally {
        findings: Vec::from_iter(wrong_mode.or(never_selected)),
        ..Tally::default()
    };
    let (sim, playback) = run.play(|sim| {
        for event in sim.take_log() {
            tally.count_byte(event);
            watch(&event);
        }
        sim.take_violations()
            .into_iter()
            .for_each(|violation| tally.count_violation(violation));
        ControlFlow::Continue(())
    });
    let Tally {
        mut findings,
        bytes,
        losses,
        last_display_control,
    } = tally;

    // Do not report 8080-style timing, because u8g2 drives real chips this way. They sample RS when E
    // falls, although the datasheet requires it to be set earlier.
    let moves_rs = |finding: &Finding| finding.explanation == findings::RS_WHILE_E;
    let is_8080 = findings.iter().any(moves_rs) && findings::enable_rests_high(lines);
    findings.retain(|finding| !(is_8080 && moves_rs(finding)));
    // List pulse violations last. The simulated chip accepts a byte despite a short pulse, so they
    // never cause other findings.
    findings.sort_by_key(|finding| finding.cause == Cause::Broke(Rule::Pulse));
    let shortest_gaps = playback.shortest_gaps();
    Outcome {
        sim,
        findings,
        bytes,
        lost: losses.iter().map(|loss| loss.2).sum(),
        losses,
        shortest_gap: shortest_gaps.into_iter().flatten().min(),
        shortest_gaps,
        doubt: duration(lines.sample_period),
        last_display_control,
        why_hidden: playback.why_hidden(),
        guessed_set,
        is_8080,
    }
}

#[derive(Default)]
struct Tally {
    findings: Vec<Finding>,
    bytes: usize,
    losses: Vec<(Loss, Event, usize)>,
    last_display_control: Option<Event>,
}

impl Tally {
    fn count_byte(&mut self, event: Event) {
        self.bytes += 1;
        let kind = match (event.register, event.byte) {
            (Register::Data, _) => Loss::Data,
            (_, 0x20..=0x3F) => Loss::FunctionSet,
            (_, 0x40..) => Loss::Address,
            _ => Loss::OtherInstruction,
        };
        if kind == Loss::OtherInstruction && matches!(event.byte, 0x08..=0x0F) {
            self.last_display_control = Some(event);
        }
        match self.losses.iter_mut().find(|loss| loss.0 == kind) {
            _ if !event.was_lost => {}
            Some((.., count)) => *count += 1,
            None => self.losses.push((kind, event, 1)),
        }
    }

    fn count_violation(&mut self, violation: Violation) {
        let is_same = |finding: &&mut Finding| {
            finding.cause == Cause::Broke(violation.rule)
                && words(&finding.explanation).eq(words(&violation.explanation))
        };
        match self.findings.iter_mut().find(is_same) {
            Some(finding) => finding.count += 1,
            None => self.findings.push(Finding {
                cause: Cause::Broke(violation.rule),
                count: 1,
                first_time: violation.time,
                explanation: violation.explanation,
            }),
        }
    }
}

/// Returns the words of an explanation without its numbers, so that violations of one kind compare
/// equal.
fn words(explanation: &str) -> impl Iterator<Item = &str> {
    explanation
        .split(' ')
        .filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()))
}

struct Run<'a> {
    lines: &'a Lines,
    module: &'a Module,
    first_sample: usize,
    start: Start,
    sid_is_late: bool,
    has_gate: bool,
}

impl Run<'_> {
    /// Determines the chip's initial state from a trial run of the first few frames. Returns the
    /// initial instruction set if it had to be guessed.
    fn find_start(&mut self) -> Option<InstructionSet> {
        const ENOUGH_BYTES: usize = 5_000;
        let width;
        (width, self.first_sample) = match self.lines.bus {
            Bus::FourBits => start::of_nibbles(&self.lines.samples),
            Bus::Serial | Bus::EightBits => (Width::Eight, 0),
        };
        let mut bytes = Vec::new();
        self.start = start::before(&bytes, width, InstructionSet::Basic);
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
        self.start = start::before(&bytes, width, set.unwrap_or(InstructionSet::Basic));
        guess
    }

    /// Plays the samples into a new simulator. Calls `drain` after each batch of samples, including the
    /// last, and stops early if it returns `Break`.
    fn play(&self, mut drain: impl FnMut(&Simulator) -> ControlFlow<()>) -> (Simulator, Playback) {
        let Module {
            panel, rom, pace, ..
        } = *self.module;
        let sim = match self.lines.bus {
            Bus::Serial if self.has_gate => Simulator::serial().with_gate(),
            Bus::Serial => Simulator::serial(),
            Bus::FourBits | Bus::EightBits => Simulator::parallel(),
        };
        let sim = sim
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
        let (mut before, mut moves) = (samples[0], Vec::from_iter(levels(samples[0])));
        let mut playback = Playback::new(&sim, self.start, self.lines.sample_period, &moves);
        for batch in samples.chunks(1_000) {
            for &sample in batch {
                moves.clear();
                moves.extend(levels(sample).filter(|&(line, high)| before.is_high(line) != high));
                moves.sort_by_key(|&(line, high)| self.turn(line, high));
                playback.play(sample.time, &moves);
                before = sample;
            }
            if drain(&sim).is_break() {
                break;
            }
        }
        (sim, playback)
    }

    /// Returns the sort key for changes that fall in the same sample. They are applied in the order in
    /// which correct firmware would make them.
    fn turn(&self, line: Signal, high: bool) -> u8 {
        match (line, high) {
            (E, false) | (Cs, true) => 0,
            (Sid, _) if self.sid_is_late => 3,
            (E, true) | (Sclk, _) => 2,
            (Cs, false) => 4,
            _ => 1,
        }
    }
}
