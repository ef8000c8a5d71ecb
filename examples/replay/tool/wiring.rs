//! Matches the capture's channels to the display's lines, and infers the bus from them.

use st7920_lcd::Signal::{self, *};

use super::backpack;
use super::capture::{Capture, Picoseconds};
use super::names::{Claim, DATA, Role, role_named};
use super::samples::{self, Sample};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    Serial,
    FourBits,
    EightBits,
}

/// The display's part of a capture. There is a sample at time 0, and one for each change.
pub struct Lines {
    pub bus: Bus,
    /// The bus and its channels, in words.
    pub description: String,
    pub wires: Vec<Signal>,
    pub samples: Vec<Sample>,
    pub sample_period: Picoseconds,
}

/// Where the probes may be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Site {
    Serial,
    /// The serial bus, with channels named after the module's pin labels: RS, R/W and E.
    Labelled,
    Parallel,
    Backpack,
}

impl Lines {
    pub fn of(capture: &Capture, map: &[(impl Into<Role> + Copy, String)]) -> Result<Self, String> {
        let with_help = |problem| {
            format!(
                "{problem}\nIts channels are: {}\nName them with --map, as in --map cs=D0,sid=D1,sclk=D2, or with rs, e and db4 to db7, or scl and sda.",
                capture.channels.join(", ")
            )
        };
        let probes = Probes::find(capture, map).map_err(with_help)?;
        let site = probes
            .site()
            .map_err(|problem| probes.first_flaw().unwrap_or_else(|| with_help(problem)))?;
        let (bus, roles) = probes.roles_at(site);
        let mut wires = Vec::new();
        for (line, role) in roles {
            if let Some(channel) = probes.channel(role).map_err(with_help)? {
                capture.flaws.get(&channel).cloned().map_or(Ok(()), Err)?;
                wires.push((line, channel));
            }
        }

        let name = |channel: usize| &capture.channels[channel];
        let (description, wires, samples) =
            if let (Site::Backpack, &[(_, scl), (_, sda)]) = (site, &wires[..]) {
                let (address, samples) = backpack::decode(capture, scl, sda)?;
                let description = format!(
                    "4-bit, through an I2C backpack at {address:#04X}, with SCL={} SDA={}",
                    name(scl),
                    name(sda)
                );
                (
                    description,
                    backpack::PINS.map(|pin| pin.0).to_vec(),
                    samples,
                )
            } else {
                let names = Vec::from_iter(
                    wires
                        .iter()
                        .map(|&(line, channel)| format!("{line}={}", name(channel))),
                );
                let description = format!(
                    "{}, with {}",
                    ["serial", "4-bit", "8-bit"][bus as usize],
                    names.join(" ")
                );
                (
                    description,
                    wires.iter().map(|wire| wire.0).collect(),
                    samples::of(capture, &wires),
                )
            };
        Ok(Self {
            bus,
            description,
            wires,
            samples,
            sample_period: capture.sample_period,
        })
    }
}

struct Probe {
    role: Role,
    claim: Claim,
    channel: usize,
}

/// Every channel that may have a role.
struct Probes<'a> {
    capture: &'a Capture,
    all: Vec<Probe>,
}

impl<'a> Probes<'a> {
    fn find(
        capture: &'a Capture,
        map: &[(impl Into<Role> + Copy, String)],
    ) -> Result<Self, String> {
        let plain = |name: &str| name.to_lowercase().replace(' ', "_");
        let mut all = Vec::new();
        for (role, name) in map {
            let named = (0..capture.channels.len())
                .filter(|&channel| plain(&capture.channels[channel]) == plain(name));
            let channel = named.min_by_key(|channel| capture.flaws.contains_key(channel));
            let channel = channel.ok_or_else(|| format!("no channel is called {name}"))?;
            all.push(Probe {
                role: (*role).into(),
                claim: Claim::Mapped,
                channel,
            });
        }
        for (channel, name) in capture.channels.iter().enumerate() {
            let is_mapped = all
                .iter()
                .take(map.len())
                .any(|probe| probe.channel == channel);
            if let Some((role, claim)) = role_named(name).filter(|_| !is_mapped) {
                all.push(Probe {
                    role,
                    claim,
                    channel,
                });
            }
        }

        let mut probes = Self { capture, all };
        if !DATA[4..].iter().any(|&line| probes.has(line)) {
            probes.take_vector_for_four_bits();
        }
        // If the display's clock has a prefix such as "LCD", an unprefixed `rst` belongs to the
        // surrounding design and not to the display.
        if probes.claim(E).max(probes.claim(Sclk)) == Some(Claim::Prefixed) {
            probes
                .all
                .retain(|probe| probe.role != Rst.into() || probe.claim >= Claim::Prefixed);
        }
        Ok(probes)
    }

    /// Treats the bits of a vector such as `data[3:0]` as DB4 to DB7.
    fn take_vector_for_four_bits(&mut self) {
        for probe in &mut self.all {
            let bit = DATA[..4].iter().position(|&line| probe.role == line.into());
            if let (Some(bit), true) = (bit, self.capture.channels[probe.channel].ends_with(']')) {
                probe.role = DATA[4 + bit].into();
            }
        }
    }

    /// Returns the channels with the strongest claim to `role`. Among equal claims, channels with logic
    /// levels win over those with notes or analog values.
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
    fn channel(&self, role: Role) -> Result<Option<usize>, String> {
        let channels = Vec::from_iter(self.best(role).iter().map(|probe| probe.channel));
        let levels = |channel| self.capture.levels_of(channel);
        match channels
            .windows(2)
            .find(|pair| !levels(pair[0]).eq(levels(pair[1])))
        {
            Some(pair) => Err(format!(
                "{role} could be {} or {}",
                self.capture.channels[pair[0]], self.capture.channels[pair[1]]
            )),
            None => Ok(channels.first().copied()),
        }
    }

    fn first_flaw(&self) -> Option<String> {
        self.all
            .iter()
            .find_map(|probe| self.capture.flaws.get(&probe.channel).cloned())
    }

    /// Decides which bus the probes are on. An analyser's unused channels are also called D0 to D7, so
    /// data channels that never change are not evidence of a parallel bus.
    fn site(&self) -> Result<Site, String> {
        let data_moves = DATA[4..].iter().any(|&line| self.moves(line));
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
            if let (Some(claim), true) = (self.claim(clock), is_there) {
                let is_mapped = claim == Claim::Mapped;
                // Rank I2C lower, because it is more likely to serve other devices than the display.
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
    fn roles_at(&self, site: Site) -> (Bus, Vec<(Signal, Role)>) {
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
