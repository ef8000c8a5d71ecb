//! Avoids gaps inside words. At an odd column, a full-width letter needs a padding space, which would
//! separate it from the preceding character. The functions here get that character as `before`.

use super::alphabets::{self, Alphabet};
use super::font::Font;
use super::table::Part;
use super::{Cluster, Code, Respellings, Spelling};

/// Returns whether `character` can be part of a Latin, Greek or Cyrillic word. Only a font that has
/// such a character in full width needs this module.
pub(super) const fn is_letter(character: char) -> bool {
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

/// Chooses the spelling of `cluster`. Inside a word, a Latin letter gets its half-width form if it has
/// one.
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

/// Returns the full-width form of a hyphen or apostrophe that precedes a Greek or Cyrillic letter.
/// These letters have no half-width form, so widening the punctuation is the way to close the gap.
pub(super) fn widen(cluster: Cluster, font: Font, before: u8) -> Option<Code> {
    let wide = match before {
        b'-' => '－',
        b'\'' => '’',
        _ => return None,
    };
    let code = font.look_up(Part::Chart, wide);
    code.filter(|_| alphabets::is_known(cluster, font))
}
