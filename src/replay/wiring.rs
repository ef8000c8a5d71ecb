//! Extracts the display's signal lines from a capture.

use std::format;
use std::prelude::rust_2024::*;

use super::capture::{Capture, Picoseconds};
use super::names::Role;
use super::probes::{Bus, ProbedBus, Probes};
use super::samples::{self, Sample};
use super::{backpack, printable};
use crate::Signal::{self, E, Sclk};

/// The display's part of a capture. There is a sample at time 0, and one for each change.
pub struct Lines {
    pub bus: Bus,
    /// A description of the bus and its channels, for the report.
    pub description: String,
    pub wires: Vec<Signal>,
    pub samples: Vec<Sample>,
    pub sample_period: Picoseconds,
    /// The time at which the capture ends.
    pub end: Picoseconds,
}

impl Lines {
    pub fn of(capture: &Capture, map: &[(impl Into<Role> + Copy, String)]) -> Result<Self, String> {
        let wide = capture
            .vectors
            .iter()
            .filter(|vector| vector.channels.is_empty());
        let wide = Vec::from_iter(wide.map(|vector| format!("{} (too wide)", vector.name)));
        let with_help = |problem: String| {
            format!(
                "{}\nIts channels are: {}\nName them with --map, as in --map cs=D0,sid=D1,sclk=D2, or with rs, e and db4 to db7, or scl and sda.",
                printable::message(&problem),
                printable::list(&[&capture.channels[..], &wide].concat())
            )
        };
        let probes = Probes::find(capture, map).map_err(with_help)?;
        let probed_bus = probes.probed_bus().map_err(|problem| {
            probes
                .why_unusable()
                .map_or_else(|| with_help(problem), printable::message)
        })?;
        let (bus, roles) = probes.roles_on(probed_bus);
        let mut wires = Vec::new();
        for (line, role) in roles {
            if let Some(channel) = probes.channel(role).map_err(with_help)? {
                if let Some(reason) = capture.unusable_channels.get(&channel) {
                    return Err(printable::message(reason));
                }
                wires.push((line, channel));
            }
        }

        let name = |channel: usize| printable::name(&capture.channels[channel]);
        let description;
        let samples;
        let signals;
        if let (ProbedBus::Backpack, &[(_, scl), (_, sda)]) = (probed_bus, &wires[..]) {
            let (address, pin_levels) = backpack::decode(capture, scl, sda)
                .map_err(|problem| printable::message(&problem))?;
            description = format!(
                "4-bit, through an I2C backpack at {address:#04X}, with SCL={} SDA={}",
                name(scl),
                name(sda)
            );
            samples = pin_levels;
            signals = backpack::PINS.map(|pin| pin.0).to_vec();
        } else {
            let names = wires
                .iter()
                .map(|&(line, channel)| format!("{line}={}", name(channel)));
            description = format!(
                "{}, with {}",
                ["serial", "4-bit", "8-bit"][bus as usize],
                Vec::from_iter(names).join(" ")
            );
            samples = samples::of(capture, &wires, &[E, Sclk]);
            signals = wires.iter().map(|wire| wire.0).collect();
        }
        Ok(Self {
            bus,
            description,
            wires: signals,
            samples,
            sample_period: capture.sample_period,
            end: capture.end,
        })
    }
}
