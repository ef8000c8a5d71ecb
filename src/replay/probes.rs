//! Matches the capture's channels to the display's lines, and infers the bus from them.

use std::prelude::rust_2024::*;
use std::{format, vec};

use super::capture::{Capture, Vector};
use super::names::{Claim, DATA, Role, role_named};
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
pub enum Site {
    Serial,
    /// The serial bus, with channels named after the module's pin labels: RS, R/W and E.
    Labelled,
    Parallel,
    Backpack,
}

struct Probe {
    role: Role,
    claim: Claim,
    channel: usize,
}

/// Every channel that may carry one of the display's signals, with the signal (role) that it may carry.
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
            if let Some((role, claim)) = role_named(name).filter(|_| !mapped.contains(&channel)) {
                probes.all.push(Probe {
                    role,
                    claim,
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
        if probes.claim(E).max(probes.claim(Sclk)) == Some(Claim::Prefixed) {
            probes
                .all
                .retain(|probe| probe.role != Rst.into() || probe.claim >= Claim::Prefixed);
        }
        Ok(probes)
    }

    /// Assigns `role` to the channel or vector that the user named with `--map`.
    fn map(&mut self, role: Role, name: &str) -> Result<(), String> {
        let plain = |name: &str| name.to_lowercase().replace(' ', "_");
        let Capture {
            channels,
            vectors,
            flaws,
            ..
        } = self.capture;
        if role == Role::Data {
            let mut named = vectors
                .iter()
                .filter(|vector| plain(&vector.name) == plain(name));
            let vector = named.rfind(|vector| self.could_be_data(vector));
            let vector = vector
                .ok_or_else(|| format!("no vector of 4 or 8 bits that changes is called {name}"))?;
            self.take_vector(vector, Claim::Mapped);
            return Ok(());
        }
        let find = |name: &str| {
            let named =
                (0..channels.len()).filter(|&channel| plain(&channels[channel]) == plain(name));
            named.min_by_key(|channel| flaws.contains_key(channel))
        };
        // What sigrok calls D2, Saleae calls Channel 2.
        let channel = find(name)
            .or_else(|| find(&format!("Channel {}", name.trim_start_matches(['D', 'd']))));
        let channel = channel.ok_or_else(|| format!("no channel is called {name}"))?;
        self.all.push(Probe {
            role,
            claim: Claim::Mapped,
            channel,
        });
        Ok(())
    }

    /// Treats data lines 0 to 3 as DB4 to DB7, if their names are like `data0`, `d[0]` or `lcd_d0`.
    /// Plain names such as D0 to D3 do not count, because an analyser gives those to its spare channels.
    fn take_low_lines_for_four_bits(&mut self) {
        for probe in &mut self.all {
            let name = self.capture.channels[probe.channel].to_lowercase();
            let is_chosen =
                probe.claim == Claim::Prefixed || name.ends_with(']') || name.contains("data");
            let bit = DATA[..4].iter().position(|&line| probe.role == line.into());
            if let Some(bit) = bit.filter(|_| is_chosen) {
                probe.role = DATA[4 + bit].into();
            }
        }
    }

    /// Uses a vector (a multi-bit signal) as the data lines, whatever its name, if RS and E indicate a
    /// parallel bus. If the capture has vectors, exactly one must fit, or this fails.
    fn take_unnamed_vector(&mut self) -> Result<(), String> {
        let vectors = &self.capture.vectors;
        let is_parallel = self.has(Rs) && self.moves(E) && !(self.has(Sid) && self.moves(Sclk));
        if vectors.is_empty() || !is_parallel || self.has_serial_frame_on_rw() {
            return Ok(());
        }
        let fitting = Vec::from_iter(vectors.iter().filter(|vector| self.could_be_data(vector)));
        if let [only] = fitting[..] {
            self.take_vector(only, Claim::Named);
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
            && channels.any(|&channel| self.capture.moves(channel as usize))
    }

    fn take_vector(&mut self, vector: &Vector, claim: Claim) {
        let bits = DATA.iter().rev().zip(vector.channels.iter().rev());
        self.all.extend(bits.map(|(&line, &channel)| Probe {
            role: line.into(),
            claim,
            channel: channel as usize,
        }));
    }

    /// Returns whether R/W and E carry a serial write frame. They do on a module in serial mode (PSB
    /// low), where the pins RS, R/W and E act as CS, SID and SCLK. RS must be high throughout the frame,
    /// because a series of busy flag reads, which has RS low, can look like a frame too.
    fn has_serial_frame_on_rw(&self) -> bool {
        let wires = [Rs, Rw, E].map(|line| Some((line, self.best(line).first()?.channel)));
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

    /// Returns the channels whose names match `role` most strongly. Among equal matches, channels with
    /// logic levels win over those with text notes or analogue values.
    fn best(&self, role: impl Into<Role>) -> Vec<&Probe> {
        let role = role.into();
        let strength = |probe: &&Probe| {
            (
                probe.claim,
                !self.capture.flaws.contains_key(&probe.channel),
            )
        };
        let claimants = self.all.iter().filter(|probe| probe.role == role);
        let strongest = claimants.clone().map(|probe| strength(&probe)).max();
        claimants
            .filter(|probe| Some(strength(probe)) == strongest)
            .collect()
    }

    fn claim(&self, role: impl Into<Role>) -> Option<Claim> {
        self.best(role).first().map(|probe| probe.claim)
    }

    fn has(&self, role: impl Into<Role>) -> bool {
        self.claim(role).is_some()
    }

    fn moves(&self, role: impl Into<Role>) -> bool {
        self.best(role)
            .iter()
            .any(|probe| self.capture.moves(probe.channel))
    }

    /// Returns the channel for `role`. Several candidates count as one wire if their levels are always
    /// equal, and are an error otherwise.
    pub fn channel(&self, role: Role) -> Result<Option<usize>, String> {
        let channels = Vec::from_iter(self.best(role).iter().map(|probe| probe.channel));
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

    pub fn first_flaw(&self) -> Option<&str> {
        self.all
            .iter()
            .find_map(|probe| self.capture.flaws.get(&probe.channel).map(String::as_str))
    }

    /// Decides which bus the probes are on. Channels called D0 to D7 may be just the analyser's unused
    /// inputs. So data channels count as evidence of a parallel bus only if they change, and R/W carries
    /// no serial frame.
    pub fn site(&self) -> Result<Site, String> {
        let data_moves =
            DATA[4..].iter().any(|&line| self.moves(line)) && !self.has_serial_frame_on_rw();
        let mut sites = Vec::new();
        for (site, clock, is_there, data_moves) in [
            (Site::Serial, Sclk.into(), self.has(Sid), self.moves(Sid)),
            (
                Site::Labelled,
                E.into(),
                self.has(Rw) && !data_moves,
                self.moves(Rw),
            ),
            (
                Site::Parallel,
                E.into(),
                self.has(Rs) && DATA[4..].iter().all(|&line| self.has(line)),
                data_moves,
            ),
            (
                Site::Backpack,
                Role::Scl,
                self.has(Role::Sda),
                self.moves(Role::Sda),
            ),
        ] {
            if let Some(claim) = self.claim(clock).filter(|_| is_there) {
                let is_mapped = claim == Claim::Mapped;
                // Rank I2C below the other buses, because an I2C bus in the capture probably serves some
                // other device.
                sites.push((
                    site,
                    (
                        is_mapped,
                        data_moves && self.moves(clock),
                        site != Site::Backpack,
                        claim,
                    ),
                ));
            }
        }
        let likeliest = sites.iter().map(|site| site.1).max();
        sites.retain(|site| Some(site.1) == likeliest);
        match sites[..] {
            [] => {
                Err("it has neither sid and sclk, nor rs, e and db4 to db7, nor scl and sda".into())
            }
            [(site, _)] | [(Site::Labelled, _), (site @ Site::Parallel, _)] => Ok(site),
            _ => Err("it has both a serial and a parallel bus: map sclk or e to choose one".into()),
        }
    }

    /// Returns the bus, and pairs each of its lines with the role of the channel that carries it.
    pub fn roles_at(&self, site: Site) -> (Bus, Vec<(Signal, Role)>) {
        let own = |lines: &[Signal]| Vec::from_iter(lines.iter().map(|&line| (line, line.into())));
        let has_low_lines = DATA[..4].iter().all(|&line| self.has(line))
            && DATA[..4].iter().any(|&line| self.moves(line));
        match site {
            Site::Serial => (Bus::Serial, own(&[Cs, Sid, Sclk, Rst])),
            Site::Labelled => {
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
            Site::Parallel if has_low_lines => (
                Bus::EightBits,
                own(&[&[Rs, Rw, E][..], &DATA, &[Rst]].concat()),
            ),
            Site::Parallel => (
                Bus::FourBits,
                own(&[&[Rs, Rw, E], &DATA[4..], &[Rst]].concat()),
            ),
            Site::Backpack => (Bus::FourBits, vec![(Sclk, Role::Scl), (Sid, Role::Sda)]),
        }
    }
}
