//! Keeping words whole. At an odd column a full-width letter gets a space before it, which must not
//! part it from the character `before` that space.

use super::alphabets::{self, Alphabet};
use super::font::Font;
use super::table::Part;
use super::{Cluster, Code, Respellings, Spelling};

/// Whether a font that has `character` in full width needs any of this.
pub(super) const fn is_letter(character: char) -> bool {
    is_latin(character as u32) || Alphabet::of(character as u32).is_some()
}

/// A Latin letter beyond ASCII, or an apostrophe.
const fn is_latin(point: u32) -> bool {
    !matches!(point, 0xD7 | 0xF7)
        && matches!(
            point,
            0xC0..=0x02BC | 0x1E00..=0x1EFF | 0x2019 | 0x212B | 0xFF21..=0xFF3A | 0xFF41..=0xFF5A
        )
}

/// Inside a word, a Latin letter takes its half-width form if it has one.
pub(super) fn spell(cluster: Cluster, font: Font, before: u8) -> Spelling {
    let is_in_word = before.is_ascii_alphanumeric() || matches!(before, b'\'' | b'-');
    if is_in_word && is_latin(cluster.point) {
        let plain = cluster.spell(Font::NONE, Respellings::ALL);
        if plain != Spelling::MISSING {
            return plain;
        }
    }
    alphabets::spell(cluster, font)
}

/// Greek and Cyrillic letters have no such form. So a hyphen or apostrophe before one turns full-width.
pub(super) fn widen(cluster: Cluster, font: Font, before: u8) -> Option<Code> {
    let wide = match before {
        b'-' => '－',
        b'\'' => '’',
        _ => return None,
    };
    let code = font.look_up(Part::Chart, wide);
    code.filter(|_| alphabets::is_known(cluster, font))
}
