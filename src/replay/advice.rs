//! What each finding means, and what to do about it.

use std::format;
use std::prelude::rust_2024::*;
use std::time::Duration;

use super::findings::{Cause, Finding, Remark};
use super::options::Module;
use super::play::Outcome;
use super::tally::Loss;
use crate::Signal;
use crate::sim::ViolationKind::*;

/// The datasheet's minimum gaps between bytes, in microseconds. In each of these pairs, index 0 is
/// for bytes to the same register, and index 1 is for a change between instruction and data.
const DATASHEET: [u64; 2] = [83, 83];
/// The gaps that widely used drivers leave: the 16 us is from u8g2, and the 45 us is from Klipper.
const WIDELY_SHIPPED: [u64; 2] = [16, 45];
/// The gaps that the fastest known chip needs. The 33 us is from other drivers, which leave that
/// gap between all bytes and are in use on real panels.
const FASTEST_CHIP: [u64; 2] = [16, 33];

/// Returns a sentence that assesses the gaps between bytes, or `None` if no gap was measured.
pub fn on_pace(outcome: &Outcome) -> Option<String> {
    let us = |gap: Duration| format!("{:.1} us", gap.as_secs_f64() * 1e6);
    let keeps_pace = |pace: [u64; 2]| {
        let mut gaps = outcome
            .shortest_gaps
            .into_iter()
            .zip(pace.map(Duration::from_micros));
        gaps.all(|(gap, least)| gap.is_none_or(|gap| gap + outcome.gap_tolerance >= least))
    };
    let mut gaps = format!(
        "The shortest gap between two was {}",
        us(outcome.shortest_gap?)
    );
    if keeps_pace(DATASHEET) {
        return Some(format!("{gaps}, which keeps the datasheet's pace."));
    }
    if let Some(switch) =
        outcome.shortest_gaps[1].filter(|&switch| Some(switch) != outcome.shortest_gap)
    {
        gaps += &format!(", and {} at a change of register", us(switch));
    }
    let [byte, switch] = FASTEST_CHIP;
    Some(if keeps_pace(WIDELY_SHIPPED) {
        format!(
            "{gaps}: faster than the datasheet's pace, as shipped drivers are, so most chips bear it, and --pace 83 shows one that does not."
        )
    } else if keeps_pace(FASTEST_CHIP) {
        format!(
            "{gaps}: faster than the datasheet's pace, and than the {0} us that Klipper leaves at a change of register. Some chips bear it, and --pace {byte},{0} shows one that does not.",
            WIDELY_SHIPPED[1]
        )
    } else {
        format!(
            "{gaps}: faster than any known chip, which needs {byte} us, and {switch} at a change of register."
        )
    })
}

/// Describes the consequence of losing this kind of byte.
pub fn on_loss(loss: Loss) -> &'static str {
    match loss {
        Loss::FunctionSet => {
            "Function sets: what follows is read in the wrong instruction set, or graphics stay off."
        }
        Loss::Address => "Addresses: the data after them lands elsewhere.",
        Loss::OtherInstruction => "Other instructions: they have no effect.",
        Loss::Data => "Data: the rest of its run slides to the left.",
    }
}

pub fn on_remark(remark: Remark) -> &'static str {
    match remark {
        Remark::OneFunctionSet => {
            "One function set both selects the extended set and turns graphics on. Some chips take that, as drawn here, but the datasheet asks for two: send 0x34, then 0x36."
        }
        Remark::ShortSelects => {
            "CS drops in the middle of each frame. Some chips carry on, as drawn here, but by the datasheet CS low starts the frame again: keep CS high for all 24 clocks."
        }
        Remark::SerialReads => {
            "Some frames ask to read, but serial cannot be read. The chip ignores them, so a busy flag that is polled in this way means nothing: only the gaps keep the pace."
        }
        Remark::Bus8080 => {
            "E rests high and RS moves meanwhile, as in u8g2's 8080 mode. Real chips bear that."
        }
    }
}

/// Returns the finding's name, and advice on how to fix it.
pub fn on_finding(finding: &Finding, module: &Module) -> (&'static str, String) {
    let Cause::Broke(kind) = finding.cause else {
        return ("SPI mode", "use SPI mode 0 or 3.".into());
    };
    let (name, advice) = match kind {
        Clearing => (
            "wait after a clear",
            "wait 1.6 ms after a clear, or better 10.",
        ),
        Busy => {
            let us = module.pace.0.max(module.pace.1).max(DATASHEET[0] as u16);
            return (
                "pace",
                format!("leave {us} us from byte to byte, by a slower clock or a wait."),
            );
        }
        InReset => (
            "power-on",
            "wait 40 ms after power-on and 1 ms after RST rises, and keep RST high.",
        ),
        ChangedWhileEnabled(_) if finding.count == 1 => (
            "pulse",
            "nothing, if that was before start-up: the lines floated until the firmware took them. Otherwise set RS and R/W before E rises.",
        ),
        ChangedWhileEnabled(_) => (
            "pulse",
            "set RS and R/W before E rises, and keep them until it has fallen.",
        ),
        ShortPulse(Signal::Sclk) => (
            "pulse",
            "slow the clock to 2.5 MHz at most, or 1.6 MHz on a 3.3 V module.",
        ),
        ShortPulse(_) | ShortSetup | ShortHold => ("pulse", "wait between those two pin moves."),
        Deselected => ("chip select", "invert CS, or tie it high."),
        OtherTraffic => (
            "shared lines",
            "give the display lines of its own, or gate them by CS. If it has gates, add --gate.",
        ),
        SerialRead | BadFrame => (
            "interface mode",
            "start each frame with 0xF8 or 0xFA, most significant bit first.",
        ),
        WrongWidth | WrongBus => (
            "interface mode",
            "check that start-up and every function set choose the width that is wired, and that the nibbles of start-up are 83 us apart.",
        ),
        Contention => ("contention", "release the data lines before each read."),
        ExtendedDisplayControl => (
            "instruction",
            "nothing, unless your module is an early one: there it is sleep or wake.",
        ),
        IgnoredInstruction => (
            "instruction",
            "find it with --bytes, and check the function set before it. After a lost byte, mend that first.",
        ),
    };
    (name, advice.into())
}
