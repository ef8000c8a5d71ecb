//! Writes the report for the user.

use std::format;
use std::io::{Result, Write};
use std::prelude::rust_2024::*;
use std::time::Duration;

use super::advice;
use super::capture::{Capture, duration};
use super::findings::Cause;
use super::options::{InstructionSet, Module};
use super::play::Outcome;
use super::wiring::Lines;
use crate::sim::Event;

fn ms(time: Duration) -> String {
    format!("{:.4} ms", time.as_secs_f64() * 1e3)
}

pub fn write_head(out: &mut impl Write, capture: &Capture, lines: &Lines) -> Result<()> {
    writeln!(out, "Bus: {}", lines.description)?;
    for remark in &capture.remarks {
        writeln!(out, "{remark}")?;
    }
    writeln!(
        out,
        "Times are known to {:?}, and nothing finer is judged.",
        duration(lines.sample_period.saturating_add(500))
    )?;
    if let Some(origin) = capture.origin_ps.filter(|&origin| origin != 0) {
        writeln!(
            out,
            "They count from the first sample, at {} s in the file.",
            origin as f64 / 1e12
        )?;
    }
    Ok(())
}

pub fn write_byte(out: &mut impl Write, event: &Event) -> Result<()> {
    writeln!(out, "{:>15}  {event}", ms(event.time))
}

pub fn write_outcome(out: &mut impl Write, outcome: &Outcome, module: &Module) -> Result<()> {
    writeln!(
        out,
        "\nThe simulated glass, blank where the capture wrote nothing:\n{}",
        outcome.sim.glass()
    )?;
    for (row, text) in outcome.sim.text().iter().enumerate() {
        writeln!(out, "Text row {row}: |{text}|")?;
    }
    write_bytes(out, outcome)?;
    if let Some(state) = state_of_display(outcome) {
        writeln!(out, "{state}")?;
    }
    for &remark in &outcome.remarks {
        writeln!(out, "{}", advice::on_remark(remark))?;
    }
    if let Some(set) = outcome.guessed_set {
        let (data_kind, other_set) = match set {
            InstructionSet::Basic => ("text", "extended"),
            InstructionSet::Extended => ("graphics", "basic"),
        };
        writeln!(
            out,
            "The first data is taken for {data_kind}. If it is not, add --starts-in {other_set}."
        )?;
    }

    write_unknown(out, outcome)?;
    let is_all_known = outcome.unknown_bytes.is_none() && outcome.clock_gaps.is_none();
    if is_all_known && outcome.findings.is_empty() && outcome.bytes > 0 {
        writeln!(
            out,
            "No rule was broken. If the real glass differs, check contrast, PSB, RST and the supply, which a capture does not show."
        )?;
    }
    for finding in &outcome.findings {
        let times = if finding.count == 1 {
            "once, at".into()
        } else {
            format!("{} times, first at", finding.count)
        };
        let (name, advice) = advice::on_finding(finding, module);
        writeln!(
            out,
            "\nBroken rule: {name}, {times} {}",
            ms(finding.first_time)
        )?;
        writeln!(out, "  What: {}\n  To do: {advice}", finding.explanation)?;
    }
    Ok(())
}

fn write_unknown(out: &mut impl Write, outcome: &Outcome) -> Result<()> {
    if let Some(bytes) = outcome.unknown_bytes {
        writeln!(
            out,
            "\nUnknown bytes: {}, first at {}",
            bytes.count,
            ms(bytes.first_time)
        )?;
        writeln!(
            out,
            "  What: {} had no known level as the chip was clocked. Such bytes are guessed, so the glass and the rules here may be wrong.",
            bytes.first_line
        )?;
        writeln!(
            out,
            "  To do: drive each line to 0 or 1 while a byte is sent."
        )?;
    }
    if let Some(gaps) = outcome.clock_gaps {
        let noun = if gaps.count == 1 { "gap" } else { "gaps" };
        writeln!(
            out,
            "\nUnknown bytes: any number, in {} {noun}, first at {}",
            gaps.count,
            ms(gaps.first_time)
        )?;
        writeln!(
            out,
            "  What: the recording paused, or the display's clock had no known level. Bytes may be missing and later ones misread, so the glass and the rules here may be wrong."
        )?;
        writeln!(
            out,
            "  To do: record without a pause, and keep the clock at 0 or 1."
        )?;
    }
    Ok(())
}

fn write_bytes(out: &mut impl Write, outcome: &Outcome) -> Result<()> {
    write!(
        out,
        "\nBytes: {}, of which {} were lost.",
        outcome.bytes, outcome.lost
    )?;
    // In the wrong SPI mode, bits are read at the wrong edge, so the decoded bytes are not those
    // sent.
    let are_bytes_as_sent = outcome
        .findings
        .iter()
        .all(|finding| finding.cause != Cause::SpiMode);
    match advice::on_pace(outcome).filter(|_| are_bytes_as_sent) {
        Some(verdict) => writeln!(out, " {verdict}")?,
        None => writeln!(out)?,
    }
    for (loss, first, count) in outcome.losses.iter().filter(|_| are_bytes_as_sent) {
        writeln!(
            out,
            "  {} {count} lost, from {} on.",
            advice::on_loss(*loss),
            ms(first.time)
        )?;
    }
    Ok(())
}

fn state_of_display(outcome: &Outcome) -> Option<String> {
    let lost_display_on = outcome
        .last_display_control
        .filter(|event| event.was_lost && event.byte & 0x04 != 0);
    Some(match (outcome.why_hidden, lost_display_on) {
        _ if outcome.bytes == 0 => "No byte reached the chip. If no rule below says why, check the probes and their names, and sample at 4 MHz or more.".into(),
        (Some(why), None) => format!("At the end {why}."),
        (Some(why), Some(on)) => format!("At the end {why}. The instruction that turns the display on was lost, at {}.", ms(on.time)),
        (None, Some(on)) => format!(
            "The instruction that turns the display on was lost, at {}. Unless it was on already, as it is drawn here, the glass stays blank.",
            ms(on.time)
        ),
        (None, None) if outcome.last_display_control.is_none() => "Nothing here turns the display on, so it is taken to be on already.".into(),
        (None, None) => return None,
    })
}
