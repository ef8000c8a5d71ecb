//! Infers the signal that a channel carries from the channel's name.

use std::fmt;
use std::prelude::rust_2024::*;

use crate::Signal::{self, *};

pub const DATA: [Signal; 8] = [Db0, Db1, Db2, Db3, Db4, Db5, Db6, Db7];

/// The signal that a probe is attached to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Module(Signal),
    /// The clock of an I2C backpack.
    Scl,
    Sda,
    /// All the data lines, as one vector. Only `--map` gives this role.
    Data,
}

impl From<Signal> for Role {
    fn from(line: Signal) -> Self {
        Self::Module(line)
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Module(line) => line.fmt(f),
            Self::Scl => f.write_str("SCL"),
            Self::Sda => f.write_str("SDA"),
            Self::Data => f.write_str("DB"),
        }
    }
}

/// How strongly a channel's name suggests a role. If two channels match a role, the stronger match
/// wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameMatch {
    /// A generic name that any design may use, such as `clk`.
    Generic,
    Named,
    /// A name with a prefix such as "LCD".
    Prefixed,
    /// A channel that the user assigned with `--map`.
    Mapped,
}

/// Returns the role that a channel's name suggests. Ignores case, punctuation and any scope prefix.
pub fn role_named(name: &str) -> Option<(Role, NameMatch)> {
    let plain = |name: &str| {
        name.to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
    let unscoped = name
        .rsplit_once('.')
        .and_then(|(_, name)| role_of(&plain(name)));
    unscoped.or_else(|| role_of(&plain(name)))
}

fn role_of(plain: &str) -> Option<(Role, NameMatch)> {
    let bare = ["lcd", "glcd", "st7920"]
        .iter()
        .find_map(|prefix| plain.strip_prefix(prefix));
    let name = bare.unwrap_or(plain);
    let role = role_of_word(name).or_else(|| role_of_label(name))?;
    let name_match = match name {
        _ if bare.is_some() => NameMatch::Prefixed,
        "clk" | "clock" | "enable" => NameMatch::Generic,
        _ => NameMatch::Named,
    };
    Some((role, name_match))
}

/// Parses a name that gives both the parallel and the serial use of a pin, such as `RS (CS)` on the
/// module's silk screen. Returns the parallel role. The other channels later decide which bus is in
/// use.
fn role_of_label(name: &str) -> Option<Role> {
    (1..name.len()).find_map(|middle| {
        let (first, second) = name.split_at_checked(middle)?;
        let roles = [role_of_word(first)?, role_of_word(second)?];
        let mut pins = [(Rs, Cs), (Rw, Sid), (E, Sclk)].into_iter();
        let pin =
            pins.find(|pin| roles.contains(&pin.0.into()) && roles.contains(&pin.1.into()))?;
        Some(pin.0.into())
    })
}

fn role_of_word(name: &str) -> Option<Role> {
    Some(match name {
        "cs" | "ss" | "nss" => Cs.into(),
        "sid" | "std" | "mosi" | "sdi" | "copi" | "pico" => Sid.into(),
        "sclk" | "sck" | "clk" | "clock" => Sclk.into(),
        "rs" => Rs.into(),
        "rw" => Rw.into(),
        "e" | "en" | "enable" => E.into(),
        "rst" | "reset" => Rst.into(),
        "scl" => Role::Scl,
        "sda" => Role::Sda,
        _ => {
            let number = ["data", "db", "d"]
                .iter()
                .find_map(|prefix| name.strip_prefix(prefix))?;
            (*DATA.get(number.parse::<usize>().ok()?)?).into()
        }
    })
}
