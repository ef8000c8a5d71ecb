//! The command line.

use std::format;
use std::path::PathBuf;
use std::prelude::rust_2024::*;

use super::names::{Role, role_named};
use crate::Panel;
use crate::sim::Rom;

/// Plays a logic analyser's capture into a simulated ST7920, and says what it finds.
#[derive(clap::Parser)]
#[command(name = "st7920-replay", version)]
pub struct Options {
    /// A VCD, CSV, .sr or .dsl file, from a logic analyser or an HDL simulator
    pub capture: PathBuf,
    /// Assigns signals to channels whose names do not identify them, as in cs=D0,sid=D1,sclk=D2
    #[arg(long, value_name = "SIGNAL=CHANNEL", value_delimiter = ',', value_parser = mapping)]
    pub map: Vec<(Role, String)>,
    /// Lists every byte, decoded
    #[arg(long)]
    pub bytes: bool,
    /// Where the picture goes
    #[arg(long, value_name = "FILE", default_value = "replay.png")]
    pub png: PathBuf,
    #[command(flatten)]
    pub module: Module,
}

/// Properties of the module that cannot be derived from a capture.
#[derive(clap::Args, Clone, Copy)]
pub struct Module {
    /// The size of the glass
    #[arg(long, default_value = "128x64", value_parser = panel)]
    pub panel: Panel,
    /// The full-width font: gb2312 or big5
    #[arg(long, default_value = "gb2312", value_parser = rom)]
    pub rom: Rom,
    /// The microseconds that the chip needs for a byte, and between an instruction and data. The
    /// default matches the fastest known chip; the datasheet's slowest is 83
    #[arg(long, value_name = "BYTE[,SWITCH]", default_value = "16,33", value_parser = pace)]
    pub pace: (u16, u16),
    /// The capture starts just as the module gets its power
    #[arg(long)]
    pub power_on: bool,
    /// The module is behind gates that block other devices' traffic, and the probes are on the
    /// shared bus
    #[arg(long)]
    pub gate: bool,
    /// The instruction set in which the capture starts, if the guess is wrong
    #[arg(
        long,
        value_name = "SET",
        ignore_case = true,
        conflicts_with = "power_on"
    )]
    pub starts_in: Option<InstructionSet>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    /// For text
    Basic,
    /// For graphics
    Extended,
}

fn mapping(text: &str) -> Result<(Role, String), &'static str> {
    let (signal, channel) = text.split_once('=').ok_or("write it as cs=D0")?;
    let role = match signal.trim().to_lowercase().as_str() {
        "db" | "data" => Role::Data,
        _ => role_named(signal).map(|(role, _)| role).ok_or(
            "the signals are cs, sid, sclk, rs, rw, e, db0 to db7, db (a vector), rst, scl and sda",
        )?,
    };
    Ok((role, channel.trim().into()))
}

fn panel(text: &str) -> Result<Panel, String> {
    let panels = Panel::ALL;
    let names = panels.map(|panel| format!("{}x{}", panel.size().width, panel.size().height));
    let index = names
        .iter()
        .position(|name| name.eq_ignore_ascii_case(text));
    index
        .map(|index| panels[index])
        .ok_or_else(|| format!("choose one of {}", names.join(", ")))
}

fn rom(text: &str) -> Result<Rom, &'static str> {
    match text.to_lowercase().as_str() {
        "gb2312" => Ok(Rom::Gb2312),
        "big5" => Ok(Rom::Big5),
        _ => Err("choose gb2312 or big5"),
    }
}

fn pace(text: &str) -> Result<(u16, u16), std::num::ParseIntError> {
    let (byte, switch) = text.split_once(',').unwrap_or((text, text));
    Ok((byte.trim().parse()?, switch.trim().parse()?))
}
