//! Matches the capture's channels to the display's lines, and infers the bus from them.

use std::prelude::rust_2024::*;
use std::{format, vec};

use super::capture::{Capture, Vector};
use super::names::{DATA, NameMatch, Role, role_named};
use super::samples;
use crate::Signal::{self, *};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    Serial,
    FourBits,
    EightBits,
}

/// The bus to which the analyser's probes are attached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProbedBus {
    Serial,
    /// The serial bus, with channels named after the module's pin labels: RS, R/W and E.
    SerialByPinLabels,
    Parallel,
    Backpack,
}

struct Probe {
    role: Role,
    name_match: NameMatch,
    channel: usize,
}

/// Every channel that may carry one of the display's signals, with the signal (role) that it may
/// carry.
pub struct Probes<'a> {
    capture: &'a Capture,
    all: Vec<Probe>,
}

impl<'a> Probes<'a> {
    pub fn find(
        capture: &'a Capture,
        map: &[(impl Into<Role> + Copy, String)],
    ) -> Result<Self, String> {
        let mut probes = Self {
            capture,
            all: Vec::new(),
        };
        for (role, name) in map {
            probes.map((*role).into(), name)?;
        }
        let mapped = Vec::from_iter(probes.all.iter().map(|probe| probe.channel));
        for (channel, name) in capture.channels.iter().enumerate() {
            if let Some((role, name_match)) =
                role_named(name).filter(|_| !mapped.contains(&channel))
            {
                probes.all.push(Probe {
                    role,
                    name_match,
                    channel,
                });
            }
        }
        if !DATA[4..].iter().any(|&line| probes.has(line)) {
            probes.take_low_lines_for_four_bits();
        }
        if !DATA[4..].iter().any(|&line| probes.has(line)) {
            probes.take_unnamed_vector()?;
        }
        // If the name of E or SCLK has a prefix such as "LCD", an unprefixed `rst` belongs to the
        // surrounding design and not to the display.
        if probes.name_match(E).max(probes.name_match(Sclk)) == Some(NameMatch::Prefixed) {
            probes.all.retain(|probe| {
                probe.role != Rst.into() || probe.name_match >= NameMatch::Prefixed
            });
        }
        Ok(probes)
    }

    /// Assigns `role` to the channel or vector that the user named with `--map`.
    fn map(&mut self, role: Role, name: &str) -> Result<(), String> {
        let plain = |name: &str| name.to_lowercase().replace(' ', "_");
        let Capture {
            channels,
            vectors,
            unusable_channels,
            ..
        } = self.capture;
        if role == Role::Data {
            let mut named = vectors
                .iter()
                .filter(|vector| plain(&vector.name) == plain(name));
            let vector = named.rfind(|vector| self.could_be_data(vector));
            let vector = vector
                .ok_or_else(|| format!("no vector of 4 or 8 bits that changes is called {name}"))?;
            self.take_vector(vector, NameMatch::Mapped);
            return Ok(());
        }
        let find = |name: &str| {
            let named =
                (0..channels.len()).filter(|&channel| plain(&channels[channel]) == plain(name));
            named.min_by_key(|channel| unusable_channels.contains_key(channel))
        };
        // What sigrok calls D2, Saleae calls Channel 2.
        let channel = find(name)
            .or_else(|| find(&format!("Channel {}", name.trim_start_matches(['D', 'd']))));
        let channel = channel.ok_or_else(|| format!("no channel is called {name}"))?;
        self.all.push(Probe {
            role,
            name_match: NameMatch::Mapped,
            channel,
        });
        Ok(())
    }

    /// Treats data lines 0 to 3 as DB4 to DB7, if their names are like `data0`, `d[0]` or `lcd_d0`.
    /// Plain names such as D0 to D3 do not count, because an analyser gives those to its spare
    /// channels.
    fn take_low_lines_for_four_bits(&mut self) {
        for probe in &mut self.all {
            let name = self.capture.channels[probe.channel].to_lowercase();
            let is_named_as_data = probe.name_match == NameMatch::Prefixed
                || name.ends_with(']')
                || name.contains("data");
            let bit = DATA[..4].iter().position(|&line| probe.role == line.into());
            if let Some(bit) = bit.filter(|_| is_named_as_data) {
                probe.role = DATA[4 + bit].into();
            }
        }
    }

    /// Uses a vector (a multi-bit signal) as the data lines, whatever its name, if RS and E
    /// indicate a parallel bus. If the capture has vectors, exactly one must fit, or this fails.
    fn take_unnamed_vector(&mut self) -> Result<(), String> {
        let vectors = &self.capture.vectors;
        let is_parallel =
            self.has(Rs) && self.has_edges(E) && !(self.has(Sid) && self.has_edges(Sclk));
        if vectors.is_empty() || !is_parallel || self.has_serial_frame_on_rw() {
            return Ok(());
        }
        let fitting = Vec::from_iter(vectors.iter().filter(|vector| self.could_be_data(vector)));
        if let [only] = fitting[..] {
            self.take_vector(only, NameMatch::Named);
            return Ok(());
        }
        let names = vectors
            .iter()
            .take(8)
            .map(|vector| format!("{:.30} ({} bits)", vector.name, vector.width));
        Err(format!(
            "it has rs and e, but the data lines are unclear. Its vectors are {}: choose one of 4 or 8 bits with --map db=NAME",
            Vec::from_iter(names.chain((vectors.len() > 8).then(|| "and more".into()))).join(", ")
        ))
    }

    fn could_be_data(&self, vector: &Vector) -> bool {
        let mut channels = vector.channels.iter();
        matches!(vector.width, 4 | 8)
            && channels.any(|&channel| self.capture.has_edges(channel as usize))
    }

    fn take_vector(&mut self, vector: &Vector, name_match: NameMatch) {
        let bits = DATA.iter().rev().zip(vector.channels.iter().rev());
        self.all.extend(bits.map(|(&line, &channel)| Probe {
            role: line.into(),
            name_match,
            channel: channel as usize,
        }));
    }

    /// Returns whether R/W and E carry a serial write frame. They do on a module in serial mode
    /// (PSB low), where the pins RS, R/W and E act as CS, SID and SCLK. RS must be high throughout
    /// the frame, because a series of busy flag reads, which has RS low, can look like a frame too.
    fn has_serial_frame_on_rw(&self) -> bool {
        let wires = [Rs, Rw, E].map(|line| Some((line, self.best_matches(line).first()?.channel)));
        let [Some(rs), Some(rw), Some(e)] = wires else {
            return false;
        };
        let samples = samples::of(self.capture, &[rs, rw, e], &[E]);
        let mut bits = 0_u32;
        let mut rises = samples
            .windows(2)
            .filter(|pair| !pair[0].is_high(E) && pair[1].is_high(E));
        rises.any(|pair| {
            let shifted = (bits << 1) | u32::from(pair[1].is_high(Rw));
            bits = if pair[1].is_high(Rs) { shifted } else { 0 };
            bits & 0xFD_0F_0F == 0xF8_00_00
        })
    }

    /// Returns the channels whose names match `role` most strongly. Among equal matches, channels
    /// with logic levels win over those with text notes or analogue values.
    fn best_matches(&self, role: impl Into<Role>) -> Vec<&Probe> {
        let role = role.into();
        let strength = |probe: &&Probe| {
            (
                probe.name_match,
                !self.capture.unusable_channels.contains_key(&probe.channel),
            )
        };
        let matching = self.all.iter().filter(|probe| probe.role == role);
        let strongest = matching.clone().map(|probe| strength(&probe)).max();
        matching
            .filter(|probe| Some(strength(probe)) == strongest)
            .collect()
    }

    fn name_match(&self, role: impl Into<Role>) -> Option<NameMatch> {
        self.best_matches(role)
            .first()
            .map(|probe| probe.name_match)
    }

    fn has(&self, role: impl Into<Role>) -> bool {
        self.name_match(role).is_some()
    }

    fn has_edges(&self, role: impl Into<Role>) -> bool {
        self.best_matches(role)
            .iter()
            .any(|probe| self.capture.has_edges(probe.channel))
    }

    /// Returns the channel for `role`. Several candidates count as one wire if their levels are
    /// always equal, and are an error otherwise.
    pub fn channel(&self, role: Role) -> Result<Option<usize>, String> {
        let channels = Vec::from_iter(self.best_matches(role).iter().map(|probe| probe.channel));
        if channels.len() < 2 {
            return Ok(channels.first().copied());
        }
        let hashes = self.capture.edge_hashes(&channels);
        let name = |index: usize| &self.capture.channels[channels[index]];
        match hashes.windows(2).position(|pair| pair[0] != pair[1]) {
            Some(index) => Err(format!(
                "{role} could be {} or {}",
                name(index),
                name(index + 1)
            )),
            None => Ok(Some(channels[0])),
        }
    }

    pub fn why_unusable(&self) -> Option<&str> {
        self.all.iter().find_map(|probe| {
            self.capture
                .unusable_channels
                .get(&probe.channel)
                .map(String::as_str)
        })
    }

    /// Decides which bus the probes are on. Channels called D0 to D7 may be just the analyser's
    /// unused inputs. So data channels count as evidence of a parallel bus only if they change, and
    /// R/W carries no serial frame.
    pub fn probed_bus(&self) -> Result<ProbedBus, String> {
        let data_has_edges =
            DATA[4..].iter().any(|&line| self.has_edges(line)) && !self.has_serial_frame_on_rw();
        let mut candidates = Vec::new();
        for (probed_bus, clock, has_lines, data_has_edges) in [
            (
                ProbedBus::Serial,
                Sclk.into(),
                self.has(Sid),
                self.has_edges(Sid),
            ),
            (
                ProbedBus::SerialByPinLabels,
                E.into(),
                self.has(Rw) && !data_has_edges,
                self.has_edges(Rw),
            ),
            (
                ProbedBus::Parallel,
                E.into(),
                self.has(Rs) && DATA[4..].iter().all(|&line| self.has(line)),
                data_has_edges,
            ),
            (
                ProbedBus::Backpack,
                Role::Scl,
                self.has(Role::Sda),
                self.has_edges(Role::Sda),
            ),
        ] {
            if let Some(name_match) = self.name_match(clock).filter(|_| has_lines) {
                let is_mapped = name_match == NameMatch::Mapped;
                // Rank I2C below the other buses, because an I2C bus in the capture probably serves
                // some other device.
                candidates.push((
                    probed_bus,
                    (
                        is_mapped,
                        data_has_edges && self.has_edges(clock),
                        probed_bus != ProbedBus::Backpack,
                        name_match,
                    ),
                ));
            }
        }
        let likeliest = candidates.iter().map(|candidate| candidate.1).max();
        candidates.retain(|candidate| Some(candidate.1) == likeliest);
        match candidates[..] {
            [] => {
                Err("it has neither sid and sclk, nor rs, e and db4 to db7, nor scl and sda".into())
            }
            [(probed_bus, _)]
            | [
                (ProbedBus::SerialByPinLabels, _),
                (probed_bus @ ProbedBus::Parallel, _),
            ] => Ok(probed_bus),
            _ => Err("it has both a serial and a parallel bus: map sclk or e to choose one".into()),
        }
    }

    /// Returns the bus, and pairs each of its lines with the role of the channel that carries it.
    pub fn roles_on(&self, probed_bus: ProbedBus) -> (Bus, Vec<(Signal, Role)>) {
        let with_own_roles =
            |lines: &[Signal]| Vec::from_iter(lines.iter().map(|&line| (line, line.into())));
        let has_low_lines = DATA[..4].iter().all(|&line| self.has(line))
            && DATA[..4].iter().any(|&line| self.has_edges(line));
        match probed_bus {
            ProbedBus::Serial => (Bus::Serial, with_own_roles(&[Cs, Sid, Sclk, Rst])),
            ProbedBus::SerialByPinLabels => {
                let cs = if self.has(Cs) { Cs } else { Rs };
                (
                    Bus::Serial,
                    vec![
                        (Cs, cs.into()),
                        (Sid, Rw.into()),
                        (Sclk, E.into()),
                        (Rst, Rst.into()),
                    ],
                )
            }
            ProbedBus::Parallel if has_low_lines => (
                Bus::EightBits,
                with_own_roles(&[&[Rs, Rw, E][..], &DATA, &[Rst]].concat()),
            ),
            ProbedBus::Parallel => (
                Bus::FourBits,
                with_own_roles(&[&[Rs, Rw, E], &DATA[4..], &[Rst]].concat()),
            ),
            ProbedBus::Backpack => (Bus::FourBits, vec![(Sclk, Role::Scl), (Sid, Role::Sda)]),
        }
    }
}
