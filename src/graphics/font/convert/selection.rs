//! Collects the chosen glyphs of one or more files, each once and in ascending order.

use super::choice::Chosen;
use super::glyph::FileGlyph;
use super::problem::Problem;
use crate::text::charset::next_code_point;

/// **Invariant:** the first `named` slots are the characters of the strings, sorted, of which
/// `lacking` are not found yet. The slots from there up to `count` are glyphs that lie in a range.
pub(crate) struct Selection<'a> {
    chosen: &'a [Chosen<'a>],
    slots: &'a mut [FileGlyph],
    named: usize,
    lacking: usize,
    count: usize,
}

/// Returns how many slots a selection needs, if the files have at most `most_glyphs`.
pub const fn slot_count(mut chosen: &[Chosen<'_>], most_glyphs: usize) -> usize {
    let mut named = 0;
    let mut in_ranges = 0;
    while let [choice, rest @ ..] = chosen {
        match *choice {
            Chosen::Range(first, end) => in_ranges += end.saturating_sub(first) as u64,
            Chosen::Text(text) => named += text.len(),
            Chosen::Character(_) => named += 1,
        }
        chosen = rest;
    }
    named
        + if in_ranges < most_glyphs as u64 {
            in_ranges as usize
        } else {
            most_glyphs
        }
}

impl<'a> Selection<'a> {
    /// There must be at least [`slot_count`] `slots`.
    pub(crate) const fn new(chosen: &'a [Chosen<'a>], slots: &'a mut [FileGlyph]) -> Self {
        let mut selection = Self {
            chosen,
            slots,
            named: 0,
            lacking: 0,
            count: 0,
        };
        let mut rest = chosen;
        while let [choice, after @ ..] = rest {
            match *choice {
                Chosen::Range(..) => {}
                Chosen::Character(character) => selection.name(character as u32),
                Chosen::Text(text) => {
                    let mut text = text.as_bytes();
                    while let Some((point, after)) = next_code_point(text) {
                        selection.name(point);
                        text = after;
                    }
                }
            }
            rest = after;
        }
        selection.tidy_from(0);
        selection.named = selection.count;
        selection.lacking = selection.count;
        // Give up the slots of repeated characters, so that the rest are full once all is found.
        let length = selection.count + selection.slots.len() - slot_count(chosen, 0);
        selection.slots = selection.slots.split_at_mut(length).0;
        selection
    }

    /// A string may be a whole text file, so its line breaks and byte-order mark are left out.
    const fn name(&mut self, point: u32) {
        if !matches!(point, 0x0A | 0x0D | 0xFEFF) {
            self.slots[self.count].point = point;
            self.count += 1;
        }
    }

    /// Takes `glyph` if it is chosen. Of several for one code point, the first stays.
    pub(crate) const fn offer(&mut self, glyph: FileGlyph) {
        let point = glyph.point;
        let place = first_from(self.slots.split_at(self.named).0, point);
        if place < self.named && self.slots[place].point == point && !self.slots[place].is_found() {
            self.slots[place] = glyph;
            self.lacking -= 1;
        }
        if self.count < self.slots.len() && self.is_in_a_range(point) {
            self.slots[self.count] = glyph;
            self.count += 1;
            if self.count == self.slots.len() {
                self.tidy_from(self.named);
            }
        }
    }

    const fn is_in_a_range(&self, point: u32) -> bool {
        let mut rest = self.chosen;
        while let [choice, after @ ..] = rest {
            if matches!(*choice, Chosen::Range(first, end) if first <= point && point < end) {
                return char::from_u32(point).is_some();
            }
            rest = after;
        }
        false
    }

    /// Returns whether only printable ASCII is chosen.
    pub(super) const fn is_all_ascii(&self) -> bool {
        let mut rest = self.chosen;
        while let [choice, after @ ..] = rest {
            if let Chosen::Range(..0x20, _) | Chosen::Range(_, 0x80..) = choice {
                return false;
            }
            rest = after;
        }
        let named = self.slots.split_at(self.named).0;
        first_from(named, 0x20) == 0 && first_from(named, 0x7F) == named.len()
    }

    /// Returns whether no further glyph can be chosen.
    pub(super) const fn is_complete(&self) -> bool {
        self.lacking == 0 && self.count == self.slots.len()
    }

    pub(crate) const fn finish(mut self) -> Result<&'a mut [FileGlyph], Problem<'a>> {
        if self.lacking > 0 {
            return Err(Problem::Lacks(self.slots.split_at(self.named).0));
        }
        self.tidy_from(0);
        let glyphs = self.slots.split_at_mut(self.count).0;
        let mut rest = self.chosen;
        while let [choice, after @ ..] = rest {
            if let Chosen::Range(first, end) = *choice {
                if first_from(glyphs, first) >= first_from(glyphs, end) {
                    return Err(Problem::EmptyRange(first, end.saturating_sub(1)));
                }
            }
            rest = after;
        }
        if glyphs.is_empty() {
            return Err(Problem::NothingChosen);
        }
        Ok(glyphs)
    }

    /// Sorts the slots from `start` on, and keeps the first glyph for each code point.
    const fn tidy_from(&mut self, start: usize) {
        let glyphs = self.slots.split_at_mut(self.count).0.split_at_mut(start).1;
        sort(glyphs);
        let mut kept = 0;
        let mut next = 0;
        while next < glyphs.len() {
            if kept == 0 || glyphs[kept - 1].point != glyphs[next].point {
                glyphs[kept] = glyphs[next];
                kept += 1;
            }
            next += 1;
        }
        self.count = start + kept;
    }
}

/// Returns the index of the first of the sorted `glyphs` whose code point is at least `point`.
const fn first_from(glyphs: &[FileGlyph], point: u32) -> usize {
    let mut low = 0;
    let mut high = glyphs.len();
    while low < high {
        let middle = (low + high) / 2;
        if glyphs[middle].point < point {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}

/// Shell's sort, because that of `core` is not `const`.
const fn sort(glyphs: &mut [FileGlyph]) {
    let mut gap = glyphs.len();
    while gap > 1 {
        gap = gap / 3 + 1;
        let mut next = gap;
        while next < glyphs.len() {
            let glyph = glyphs[next];
            let mut place = next;
            while place >= gap && glyph.precedes(&glyphs[place - gap]) {
                glyphs[place] = glyphs[place - gap];
                place -= gap;
            }
            glyphs[place] = glyph;
            next += 1;
        }
    }
}
