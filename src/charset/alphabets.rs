//! Greek and Cyrillic, which the ROMs have only in full width. One half-width character among such
//! letters would be followed by a space, so whatever stands in for one is full-width too.

use super::font::Font;
use super::respell::{Respelling, Respellings, in_ranges};
use super::segments::find_letter;
use super::table::Part;
use super::{Cluster, Spelling};

/// Segments that give a marked letter its bare one. Bit 7 says Greek, and the low six count from the
/// alphabet's [`first`](Alphabet::first).
const BARE: &[u8] = include_bytes!("tables/bare-letters.bin");

/// Ranges, as in `respell.rs`, of letters that look like one of another alphabet.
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

    /// Where the plain letters begin: 32 places for capitals, and then 32 for small ones.
    const fn first(self) -> u32 {
        match self {
            Self::Greek => 0x0390,
            Self::Cyrillic => 0x0410,
        }
    }
}

/// Whether `cluster` is of an alphabet of which `font` has any plain letter.
pub(super) const fn is_known(cluster: Cluster, font: Font) -> bool {
    let Some(alphabet) = Alphabet::of(cluster.point) else {
        return false;
    };
    let mut point = alphabet.first();
    while let (true, Some(letter)) = (point < alphabet.first() + 64, char::from_u32(point)) {
        if font.look_up(Part::Chart, letter).is_some() {
            return true;
        }
        point += 1;
    }
    false
}

/// As [`Cluster::spell`], with a stand-in for a letter that `font` lacks.
pub(super) const fn spell(cluster: Cluster, font: Font) -> Spelling {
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

/// A look-alike, the bare letter, or else a full-width question mark.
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
