//! The text handling that only full-width fonts need. A charset calls it through function pointers, so
//! that a program links only the code and tables that its own charset can use.

use super::font::Font;
use super::respell::Respellings;
use super::{Cluster, Code, Spelling, words};

pub(super) struct Extras {
    pub(super) compose: fn(Cluster, char) -> Cluster,
    pub(super) spell: fn(Cluster, Font, u8) -> Spelling,
    pub(super) widen: fn(Cluster, Font, u8) -> Option<Code>,
}

static WITHOUT_LETTERS: Extras = Extras {
    compose: Cluster::composed_with,
    spell: |cluster, font, _| cluster.spell(font, Respellings::ALL),
    widen: |_, _, _| None,
};

static WITH_LETTERS: Extras = Extras {
    compose: Cluster::composed_with,
    spell: words::spell,
    widen: words::widen,
};

impl Extras {
    /// Returns the functions that `font` needs. Returns `None` on AVR, where their tables would take
    /// RAM.
    pub(super) const fn of(font: Font) -> Option<&'static Self> {
        if cfg!(target_arch = "avr") {
            return None;
        }
        let Font::Pairs(mut pairs) = font else {
            return Some(&WITH_LETTERS);
        };
        while let [(character, _), rest @ ..] = pairs {
            if words::is_letter(*character) {
                return Some(&WITH_LETTERS);
            }
            pairs = rest;
        }
        Some(&WITHOUT_LETTERS)
    }
}
