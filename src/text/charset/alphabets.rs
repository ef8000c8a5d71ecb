//! Spells Greek and Cyrillic, which the ROMs have only in full width. A half-width character among
//! such letters would be followed by a padding space, so the substitutes for missing letters are
//! full-width too.

use super::font::RomFont;
use super::respell::{Respelling, Respellings, find_letter, in_ranges};
use super::table::TableFile;
use super::{Cluster, Spelling};

/// Maps each letter with a diacritic to its base letter, in the sparse-table format that
/// `respell.rs` describes. Bit 7 of a value is set for Greek, and the low six bits are the offset
/// from [`Alphabet::first`].
const BARE: &[u8] = include_bytes!("tables/bare-letters.bin");

/// Maps letters to look-alikes from another alphabet, in the range format of `respell.rs`.
const LOOK_ALIKES: &[u8] = include_bytes!("tables/look-alikes.bin");

#[derive(Clone, Copy)]
pub(super) enum Alphabet {
    Greek,
    Cyrillic,
}

impl Alphabet {
    pub(super) const fn of(point: u32) -> Option<Self> {
        match point {
            0x0386 | 0x0388..=0x03FF | 0x1F00..=0x1FFF => Some(Self::Greek),
            0x0400..=0x052F => Some(Self::Cyrillic),
            _ => None,
        }
    }

    /// Returns the code point at which the unaccented letters begin: 32 code points for capitals,
    /// followed by 32 for small letters.
    const fn first(self) -> u32 {
        match self {
            Self::Greek => 0x0390,
            Self::Cyrillic => 0x0410,
        }
    }
}

/// Returns whether `cluster` is Greek or Cyrillic, and `font` has at least one unaccented letter of
/// that alphabet.
pub(super) const fn is_known(cluster: Cluster, font: RomFont) -> bool {
    let Some(alphabet) = Alphabet::of(cluster.point) else {
        return false;
    };
    let mut point = alphabet.first();
    while let (true, Some(letter)) = (point < alphabet.first() + 64, char::from_u32(point)) {
        if font.look_up(TableFile::Chart, letter).is_some() {
            return true;
        }
        point += 1;
    }
    false
}

/// Like [`Cluster::spell`], but uses a full-width substitute for a Greek or Cyrillic letter that is
/// missing from `font`.
pub(super) const fn spell(cluster: Cluster, font: RomFont) -> Spelling {
    if !is_known(cluster, font) {
        return cluster.spell(font, Respellings::ALL);
    }
    let mut spelling = Cluster::of(cluster.point).spell(font, Respellings::ALL);
    if spelling.is_replaced {
        let other = stand_in(cluster.point);
        spelling = Cluster::of(other.point).spell(font, Respellings::ALL);
        spelling.is_replaced |= other.is_approximate;
    }
    spelling.is_replaced |= cluster.has_loose_mark;
    spelling
}

/// Returns the substitute for a missing letter: a look-alike, the letter without its diacritics, or
/// else a full-width question mark.
const fn stand_in(point: u32) -> Respelling {
    if let Some(look_alike) = in_ranges(LOOK_ALIKES, point) {
        return look_alike;
    }
    Respelling::near(match find_letter(BARE, point) {
        0 => '？' as u32,
        byte @ ..0x80 => Alphabet::Cyrillic.first() + byte % 0x40,
        byte => Alphabet::Greek.first() + byte % 0x40,
    })
}
