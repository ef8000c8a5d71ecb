//! Lists the characters that the arguments of `font!` choose, each once and in ascending order.

use core::ops::{Range, RangeInclusive};

use super::glyph::FileGlyph;
use crate::text::charset::next_code_point;

/// Wraps an argument of `font!`. A `const` cannot call a trait's method, so each type of argument
/// has its own inherent method `chosen` instead.
pub struct Choice<T>(pub T);

/// The characters that one argument chooses.
pub enum Chosen<'a> {
    /// A half-open range of code points: the start is included, and the end is not.
    Range(u32, u32),
    Text(&'a str),
}

impl Choice<RangeInclusive<char>> {
    pub const fn chosen(self) -> Chosen<'static> {
        Chosen::Range(*self.0.start() as u32, *self.0.end() as u32 + 1)
    }
}

impl Choice<Range<char>> {
    pub const fn chosen(self) -> Chosen<'static> {
        Chosen::Range(self.0.start as u32, self.0.end as u32)
    }
}

impl Choice<char> {
    pub const fn chosen(self) -> Chosen<'static> {
        Choice(self.0..=self.0).chosen()
    }
}

impl<'a> Choice<&'a str> {
    pub const fn chosen(self) -> Chosen<'a> {
        Chosen::Text(self.0)
    }
}

/// Returns how many different characters are `chosen`.
pub const fn count(chosen: &[Chosen<'_>]) -> usize {
    list(chosen, &mut [])
}

/// Stores the chosen characters in `glyphs` in ascending order, as many as fit. Returns their total
/// number.
pub(super) const fn list(chosen: &[Chosen<'_>], glyphs: &mut [FileGlyph]) -> usize {
    let mut next = 0;
    let mut count = 0;
    while next != NONE {
        let mut block = Block {
            first: next,
            bits: [0; BLOCK_WORDS],
            next: NONE,
        };
        block.mark_all(chosen);
        let mut word = 0;
        while word < BLOCK_WORDS {
            let bits = block.bits[word];
            if bits == 0 {
                word += 1;
                continue;
            }
            block.bits[word] &= bits - 1;
            if let Some(character) =
                char::from_u32(next + 128 * word as u32 + bits.trailing_zeros())
            {
                if count < glyphs.len() {
                    glyphs[count].character = character;
                }
                count += 1;
            }
        }
        next = block.next;
    }
    count
}

const BLOCK_WORDS: usize = 128;
const NONE: u32 = u32::MAX;

/// A bit set that covers a block of consecutive code points. Marking characters in it sorts
/// thousands of them quickly enough for const evaluation. One set for all of Unicode would be
/// larger than an AVR can address.
struct Block {
    first: u32,
    bits: [u128; BLOCK_WORDS],
    /// The lowest chosen code point beyond this block, or `NONE`.
    next: u32,
}

impl Block {
    const fn mark_all(&mut self, mut chosen: &[Chosen<'_>]) {
        while let [choice, rest @ ..] = chosen {
            match *choice {
                Chosen::Range(first, end) => self.mark(first, end),
                Chosen::Text(text) => {
                    let mut text = text.as_bytes();
                    while let Some((point, after)) = next_code_point(text) {
                        self.mark(point, point + 1);
                        text = after;
                    }
                }
            }
            chosen = rest;
        }
    }

    const fn mark(&mut self, first: u32, end: u32) {
        let mut offset = first.saturating_sub(self.first);
        while self.first + offset < end && self.first + offset < self.next {
            if offset >= 128 * BLOCK_WORDS as u32 {
                self.next = self.first + offset;
            } else {
                self.bits[(offset / 128) as usize] |= 1 << (offset % 128);
            }
            offset += 1;
        }
    }
}
