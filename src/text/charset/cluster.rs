//! Groups characters into clusters, and chooses the ROM codes that show each cluster.

use super::compose::compose;
use super::font::{RomFont, is_plain_space};
use super::respell::Respellings;
use super::{Code, Shape};

/// The maximum number of spellings to try for one character. For example, Ǖ is tried as Ǖ, Ü and U.
const SPELLINGS: u8 = 3;

/// One character as a reader sees it: a base character with its combining marks, or `\r\n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cluster {
    /// The code point of the base character, composed with as many of its marks as possible.
    pub(super) point: u32,
    /// Whether the cluster has a mark that could not be composed into `point`.
    pub(super) has_loose_mark: bool,
}

/// The result of appending a character to a text's last cluster.
pub(crate) enum Added {
    /// The character is invisible.
    Nothing,
    /// The character continues the last cluster, as an accent does. This value replaces that
    /// cluster.
    Joined(Cluster),
    /// The last cluster is complete, and the character starts this new one.
    Next(Cluster),
}

/// The codes that show a cluster.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spelling {
    /// The first code, or `None` for a degree sign that is not in the ROM.
    pub(crate) first: Option<Code>,
    /// Up to two ASCII characters that follow `first`. The earlier one is in the low byte.
    tail: u16,
    /// Whether the codes are only an approximation of the cluster, or a `?` in its place.
    pub(crate) is_replaced: bool,
}

impl Cluster {
    /// The empty cluster. No character can be appended to it.
    pub(crate) const NONE: Self = Self::of(0);

    pub(crate) const fn new(character: char) -> Self {
        Self::of(character as u32)
    }

    /// Returns the code point, without any mark that could not be composed with it.
    pub(crate) const fn point(self) -> u32 {
        self.point
    }

    pub(crate) const fn is_line_break(self) -> bool {
        matches!(self.point, 0x0A | 0x0D)
    }

    pub(super) const fn of(point: u32) -> Self {
        Self {
            point,
            has_loose_mark: false,
        }
    }

    /// Returns whether `next` continues this cluster. That is the case for a combining accent, a
    /// kana voicing mark, a later letter of a Hangul syllable, and `\n` after `\r`.
    pub(crate) const fn takes(self, next: char) -> bool {
        match self.point {
            0x0D => next == '\n',
            ..0x20 => false,
            _ => matches!(next as u32, 0x0300..=0x036F | 0x1161..=0x11C2 | 0x3099..=0x309A),
        }
    }

    /// Appends `next` without composing it. The cluster must [accept](Self::takes) `next`.
    pub(super) const fn loosely_with(self, next: char) -> Self {
        match next {
            '\n' => Self::new(next),
            _ => Self {
                has_loose_mark: true,
                ..self
            },
        }
    }

    /// Appends `next`, and composes it with the base character if possible.
    pub(crate) const fn composed_with(self, next: char) -> Self {
        match compose(self.point, next as u32) {
            Some(point) => Self { point, ..self },
            None => self.loosely_with(next),
        }
    }

    /// Returns the closest spelling that `font` can show.
    pub(super) const fn spell(self, font: RomFont, respellings: &Respellings) -> Spelling {
        let mut choices = Choices::of(self);
        while choices.are_left() {
            if let Some(character) = choices.character() {
                let first = font.read(character);
                if first.is_some() || character == '°' {
                    return Spelling {
                        first,
                        tail: choices.tail,
                        is_replaced: choices.is_approximate,
                    };
                }
            }
            choices.advance(respellings);
        }
        Spelling::near(if self.is_micro() { b'u' } else { b'?' })
    }

    /// Like `spell`, for a font in which `find` looks up a character. Returns what it found, and up
    /// to two ASCII characters that follow. The earlier one is in the low byte.
    pub(crate) fn spell_with<T>(self, find: impl Fn(char) -> Option<T>) -> Option<(T, u16)> {
        let mut choices = Choices::of(self);
        let find =
            |character| find(character).or_else(|| find(' ').filter(|_| is_plain_space(character)));
        while choices.are_left() {
            if let Some(found) = choices.character().and_then(find) {
                return Some((found, choices.tail));
            }
            choices.advance(Respellings::AT_RUN_TIME);
        }
        Some((find('u').filter(|_| self.is_micro())?, 0))
    }

    /// The micro sign and the Greek mu substitute for each other. If a font has neither, `µm`
    /// becomes `um`.
    const fn is_micro(self) -> bool {
        matches!(self.point, 0xB5 | 0x03BC)
    }
}

/// The ways to spell a cluster, from the closest on.
struct Choices {
    cluster: Cluster,
    tries: u8,
    /// What follows the last choice, as in `Spelling`.
    tail: u16,
    is_approximate: bool,
}

impl Choices {
    const fn of(cluster: Cluster) -> Self {
        Self {
            cluster,
            tries: 0,
            tail: 0,
            is_approximate: cluster.has_loose_mark,
        }
    }

    /// A mark that could not be composed is dropped only from an ASCII letter. Dropping it from
    /// anything else could change the meaning, as ≠ would become =.
    const fn character(&self) -> Option<char> {
        match char::from_u32(self.cluster.point) {
            Some(other) if self.cluster.has_loose_mark && !other.is_ascii_alphabetic() => None,
            choice => choice,
        }
    }

    const fn are_left(&self) -> bool {
        self.tries < SPELLINGS
    }

    const fn advance(&mut self, respellings: &Respellings) {
        let Some(next) = respellings.of(self.cluster.point) else {
            self.tries = SPELLINGS;
            return;
        };
        self.cluster.point = next.point;
        self.tries += 1;
        self.tail |= next.tail;
        self.is_approximate |= next.is_approximate;
    }
}

impl Spelling {
    pub(crate) const MISSING: Self = Self::near(b'?');

    pub(super) const fn near(ascii: u8) -> Self {
        Self {
            first: Some(Code::from_half(ascii)),
            tail: 0,
            is_replaced: true,
        }
    }

    pub(crate) const fn exact(code: Code) -> Self {
        Self {
            first: Some(code),
            tail: 0,
            is_replaced: false,
        }
    }

    /// Returns how many cells the spelling occupies when it starts at `column`. This includes the
    /// padding space that a full-width code needs at an odd column.
    pub(crate) fn width_at(self, column: u8) -> usize {
        let first = match self.first.map(Code::shape) {
            Some(Shape::NewLine) => 0,
            Some(Shape::Half(_)) => 1,
            Some(Shape::Full(_)) | None => 2 + usize::from(column % 2),
        };
        let tail = self.tail.to_le_bytes();
        first + tail.iter().filter(|&&byte| byte != 0).count()
    }

    /// Removes and returns the next of the codes that follow `first`.
    pub(crate) const fn next_of_tail(&mut self) -> Option<Code> {
        let byte = self.tail as u8;
        self.tail >>= 8;
        if byte == 0 {
            None
        } else {
            Some(Code::from_half(byte))
        }
    }
}

/// Returns whether `character` is one of Unicode's default ignorable code points: the byte-order
/// mark, joiners, direction marks, variation selectors and the like. Combining accents are not
/// included, because they carry meaning.
pub(crate) const fn is_invisible(character: char) -> bool {
    // Comparing byte by byte takes half as much flash as comparing whole code points.
    match (character as u32).to_be_bytes() {
        [_, 0, page, low] => matches!(
            (page, low),
            (0x00, 0xAD)
                | (0x03, 0x4F)
                | (0x06, 0x1C)
                | (0x11, 0x5F..=0x60)
                | (0x17, 0xB4..=0xB5)
                | (0x18, 0x0B..=0x0F)
                | (0x20, 0x0B..=0x0F | 0x2A..=0x2E | 0x60..=0x6F)
                | (0x31, 0x64)
                | (0xFE, 0x00..=0x0F | 0xFF)
                | (0xFF, 0xA0 | 0xF0..=0xF8)
        ),
        other => matches!(
            other,
            [_, 0x01, 0xBC, 0xA0..=0xA3] | [_, 0x01, 0xD1, 0x73..=0x7A] | [_, 0x0E, ..0x10, _]
        ),
    }
}
