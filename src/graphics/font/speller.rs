//! Chooses the glyphs that show a line of text. A character that the font lacks is dropped,
//! composed or respelt by the rules of the chip's own text.

use super::{Font, GlyphBox, STAND_IN};
use crate::graphics::bitmap::ByteSource;
use crate::text::charset::{Cluster, is_invisible, next_code_point};

/// On an AVR the tables would take RAM, and even to drop invisible characters takes 500 bytes of
/// flash.
const IS_RESPELLING: bool = !cfg!(target_arch = "avr");

/// Whether more text may follow a piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    Last,
    Inner,
}

/// What is left over from the text so far.
pub(crate) struct Speller {
    /// The last character, which waits for any accent that may follow.
    open: Option<Cluster>,
    /// Up to two ASCII characters of a spelling. The earlier one is in the low byte.
    tail: u16,
}

impl Speller {
    pub(crate) const fn new() -> Self {
        Self {
            open: None,
            tail: 0,
        }
    }

    /// Forgets the rest of a line that was not read to its end.
    pub(crate) fn reset(&mut self) {
        if IS_RESPELLING {
            *self = Self::new();
        }
    }

    /// Returns whether the last character still waits for an accent.
    pub(crate) fn is_waiting(&self) -> bool {
        IS_RESPELLING && self.open.is_some()
    }

    /// Takes characters from the UTF-8 of `text`, and returns the number of the next glyph. Returns
    /// `None` at the end of `text`, or at a `\n`, which stays in it.
    #[inline(always)] // It runs for every character.
    pub(crate) fn next(
        &mut self,
        font: &Font<impl ByteSource>,
        text: &mut &[u8],
        piece: Piece,
    ) -> Option<usize> {
        if !IS_RESPELLING {
            let (point, rest) = next_in_line(text)?;
            *text = rest;
            return Some(font.find(point));
        }
        // ASCII has no accent if more of it follows, or nothing.
        if let (None, 0, &[byte @ b' '..=b'~', b' '..=b'~', ..], _)
        | (None, 0, &[byte @ b' '..=b'~'], Piece::Last) = (self.open, self.tail, *text, piece)
        {
            let number = font.find(byte.into());
            if number != STAND_IN {
                *text = &text[1..];
                return Some(number);
            }
        }
        self.spell_next(font, text, piece)
    }

    #[inline(never)]
    fn spell_next(
        &mut self,
        font: &Font<impl ByteSource>,
        text: &mut &[u8],
        piece: Piece,
    ) -> Option<usize> {
        if self.tail != 0 {
            let ascii = self.tail % 256;
            self.tail /= 256;
            return Some(font.find(ascii.into()));
        }
        while let Some((point, rest)) = next_in_line(text) {
            let character = char::from_u32(point).unwrap_or_default();
            let is_lacking = || font.find(point) == STAND_IN;
            self.open = match self.open {
                _ if is_invisible(character) && is_lacking() => self.open,
                None => Some(Cluster::new(character)),
                Some(open) if open.takes(character) && is_lacking() => {
                    Some(open.composed_with(character))
                }
                Some(_) => break,
            };
            *text = rest;
        }
        if piece == Piece::Inner && text.iter().all(|&byte| byte == b'\r') {
            return None;
        }
        let number;
        (number, self.tail) = self
            .open
            .take()?
            .spell_with(|character| {
                Some(font.find(character.into())).filter(|&number| number != STAND_IN)
            })
            .unwrap_or((STAND_IN, 0));
        Some(number)
    }
}

impl<DATA: ByteSource> Font<DATA> {
    /// Returns the width in pixels of the widest line of `text`: the sum of its characters'
    /// advances.
    pub fn width(&self, text: &str) -> u32 {
        let width = |line| {
            self.glyphs(line)
                .fold(0_u32, |sum, glyph| sum.saturating_add(glyph.advance.into()))
        };
        lines(text).map(width).fold(0, u32::max)
    }

    pub(super) fn glyphs(&self, mut line: &[u8]) -> impl Iterator<Item = GlyphBox> {
        let mut speller = Speller::new();
        core::iter::from_fn(move || Some(self.glyph(speller.next(self, &mut line, Piece::Last)?)))
    }
}

/// Returns `text` from the start of each of its lines.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &[u8]> {
    core::iter::successors(Some(text.as_bytes()), |line| after_line_break(line))
}

/// Returns the first code point that is not `\r`, and the text after it, unless the line has ended.
fn next_in_line(mut text: &[u8]) -> Option<(u32, &[u8])> {
    loop {
        match text {
            [b'\n', ..] => return None,
            [b'\r', rest @ ..] => text = rest,
            _ => return next_code_point(text),
        }
    }
}

/// Returns what follows the first `\n` of `text`.
pub(crate) fn after_line_break(mut text: &[u8]) -> Option<&[u8]> {
    loop {
        let (&byte, rest) = text.split_first()?;
        if byte == b'\n' {
            return Some(rest);
        }
        text = rest;
    }
}
