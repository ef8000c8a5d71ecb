//! The text handling that only full-width fonts need. A charset calls it through function pointers,
//! so that a program links only the code and tables that its own charset can use.

use super::alphabets::{self, Alphabet};
use super::font::RomFont;
use super::respell::Respellings;
use super::table::TableFile;
use super::{Cluster, Code, Spelling};

pub(super) struct Extras {
    pub(super) compose: fn(Cluster, char) -> Cluster,
    pub(super) spell: fn(Cluster, RomFont, u8) -> Spelling,
    pub(super) widen: fn(Cluster, RomFont, u8) -> Option<Code>,
}

static WITHOUT_LETTERS: Extras = Extras {
    compose: Cluster::composed_with,
    spell: |cluster, font, _| cluster.spell(font, Respellings::ALL),
    widen: |_, _, _| None,
};

static WITH_LETTERS: Extras = Extras {
    compose: Cluster::composed_with,
    spell,
    widen,
};

impl Extras {
    /// Returns the functions that `font` needs. Returns `None` on AVR, where their tables would
    /// take RAM.
    pub(super) const fn of(font: RomFont) -> Option<&'static Self> {
        if cfg!(target_arch = "avr") {
            return None;
        }
        let RomFont::Pairs(mut pairs) = font else {
            return Some(&WITH_LETTERS);
        };
        while let [(character, _), rest @ ..] = pairs {
            if is_letter(*character) {
                return Some(&WITH_LETTERS);
            }
            pairs = rest;
        }
        Some(&WITHOUT_LETTERS)
    }
}

/// Returns whether `character` can be part of a Latin, Greek or Cyrillic word. Only a font that has
/// such a character in full width needs `spell` and `widen`.
const fn is_letter(character: char) -> bool {
    is_latin(character as u32) || Alphabet::of(character as u32).is_some()
}

/// Returns whether `point` is a non-ASCII Latin letter or a typographic apostrophe.
const fn is_latin(point: u32) -> bool {
    !matches!(point, 0xD7 | 0xF7)
        && matches!(
            point,
            0xC0..=0x02BC | 0x1E00..=0x1EFF | 0x2019 | 0x212B | 0xFF21..=0xFF3A | 0xFF41..=0xFF5A
        )
}

/// Chooses the spelling of `cluster`. Inside a word, a Latin letter gets its half-width form if its
/// full-width form would need a padding space. `before` is the character to the left of that
/// padding, or a space if no padding is needed.
fn spell(cluster: Cluster, font: RomFont, before: u8) -> Spelling {
    let is_in_word = before.is_ascii_alphanumeric() || matches!(before, b'\'' | b'-');
    if is_in_word && is_latin(cluster.point) {
        let plain = cluster.spell(RomFont::NONE, Respellings::ALL);
        if plain != Spelling::MISSING {
            return plain;
        }
    }
    alphabets::spell(cluster, font)
}

/// Returns the full-width form of a hyphen or apostrophe that precedes a Greek or Cyrillic letter.
/// These letters have no half-width form, so widening the punctuation is the way to close the gap.
fn widen(cluster: Cluster, font: RomFont, before: u8) -> Option<Code> {
    let wide = match before {
        b'-' => '－',
        b'\'' => '’',
        _ => return None,
    };
    let code = font.look_up(TableFile::Chart, wide);
    code.filter(|_| alphabets::is_known(cluster, font))
}
