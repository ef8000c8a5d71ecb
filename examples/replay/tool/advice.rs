//! What each finding means, and what to do about it.

use std::time::Duration;

use st7920_lcd::sim::Rule;

use super::findings::{Cause, Finding};
use super::options::Module;
use super::play::{Loss, Outcome};

/// Minimum gaps between bytes, in microseconds: for the same register, and at a change of register.
const DATASHEET: [u64; 2] = [72, 72];
const FASTEST_CHIP: [u64; 2] = [16, 45];

/// Returns a sentence that assesses the gaps between bytes, or `None` if no gap was measured.
pub fn on_pace(outcome: &Outcome) -> Option<String> {
    let us = |gap: Duration| format!("{:.1} us", gap.as_secs_f64() * 1e6);
    let keeps = |pace: [u64; 2]| {
        let mut gaps = outcome
            .shortest_gaps
            .into_iter()
            .zip(pace.map(Duration::from_micros));
        gaps.all(|(gap, least)| gap.is_none_or(|gap| gap + outcome.doubt >= least))
    };
    let mut gaps = format!(
        "The shortest gap between two was {}",
        us(outcome.shortest_gap?)
    );
    if keeps(DATASHEET) {
        return Some(format!("{gaps}, which keeps the datasheet's pace."));
    }
    if let Some(switch) =
        outcome.shortest_gaps[1].filter(|&switch| Some(switch) != outcome.shortest_gap)
    {
        gaps += &format!(", and {} at a change of register", us(switch));
    }
    let [byte, switch] = FASTEST_CHIP;
    Some(if keeps(FASTEST_CHIP) {
        format!(
            "{gaps}: faster than the datasheet's pace, as shipped drivers are, so most chips bear it, and --pace 72 shows one that does not."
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

/// Returns the finding's name, and advice on how to fix it.
pub fn on_finding(finding: &Finding, module: &Module) -> (&'static str, String) {
    let Cause::Broke(rule) = finding.cause else {
        return ("SPI mode", "use SPI mode 0 or 3.".into());
    };
    let says = |words| finding.explanation.contains(words);
    let (name, advice) = match rule {
        Rule::Pace if says("clearing") => (
            "wait after a clear",
            "wait 1.6 ms after a clear, or better 10.",
        ),
        Rule::Pace => {
            let us = module.pace.0.max(module.pace.1).max(DATASHEET[0] as u16);
            return (
                "pace",
                format!("leave {us} us from byte to byte, by a slower clock or a wait."),
            );
        }
        Rule::PowerOn => (
            "power-on",
            "wait 40 ms after power-on and 1 ms after RST rises, and keep RST high.",
        ),
        Rule::Pulse if says("while E was high") && finding.count == 1 => (
            "pulse",
            "nothing, if that was before start-up: the lines floated until the firmware took them. Otherwise set RS and R/W before E rises.",
        ),
        Rule::Pulse if says("while E was high") => (
            "pulse",
            "set RS and R/W before E rises, and keep them until it has fallen.",
        ),
        Rule::Pulse if says("SCLK") => (
            "pulse",
            "slow the clock to 2.5 MHz at most, or 1.6 MHz on a 3.3 V module.",
        ),
        Rule::Pulse => ("pulse", "wait between those two pin moves."),
        Rule::ChipSelect => ("chip select", "invert CS, or tie it high."),
        Rule::SharedLines => (
            "shared lines",
            "give the display lines of its own, or gate them by CS. If it has gates, add --gate.",
        ),
        Rule::InterfaceMode if says("RW bit") => (
            "interface mode",
            "start each frame with 0xF8 or 0xFA, most significant bit first.",
        ),
        Rule::InterfaceMode => (
            "interface mode",
            "check that start-up and every function set choose the width that is wired, and that the nibbles of start-up are 72 us apart.",
        ),
        Rule::Instruction if says("worked as on real chips") => (
            "instruction",
            "nothing, unless your module is an early one: there it is sleep or wake.",
        ),
        Rule::Instruction => (
            "instruction",
            "find it with --bytes, and check the function set before it. After a lost byte, mend that first.",
        ),
        _ => ("other", "find it with --bytes."),
    };
    (name, advice.into())
}
