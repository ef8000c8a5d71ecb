//! Addresses and runs of words within one row.

use super::{Batch, Mode, Planner, Slot, Terms};
use crate::image::{GLYPHS, Image, TEXT, WORDS};
use crate::protocol::{Address, Chip, Kind, Transfer};

/// Where the chip's address counter is, relative to the sweep's next word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    Lost,
    /// Lost still, but the transfer last planned is its address.
    Planned,
    /// There, by an address. Data must follow: two addresses in a row are reported to run together.
    Fresh,
    /// There, by counting.
    Following,
}

impl<M: Mode> Planner<'_, M> {
    /// Plans the next transfer for the current row. False when the row is done.
    pub(super) fn next_in_row(&mut self, terms: &Terms, out: &mut Transfer) -> bool {
        let row = usize::from(self.sweep.row);
        if self.sweep.aim != Aim::Lost {
            let count = self.run_length(row, terms);
            if count > 0 {
                self.plan_words(row, count, terms.batch, out);
                return true;
            }
        }
        self.sweep.aim = Aim::Lost;
        let mut ahead = self.lacking_ahead(row);
        if ahead == 0 || !self.may_write(row) {
            return false;
        }
        while ahead & 1 == 0 {
            ahead >>= 1;
            self.sweep.word += 1;
        }
        let address = self.address(row);
        if !self.chip.change_mode(address.needs, terms.width, out) {
            out.set(Kind::Instruction, address.first);
            if let Some(second) = address.second {
                (out.buffer[1], out.len) = (second, 2);
            }
            self.hold_back(terms.batch, out);
            self.sweep.aim = Aim::Planned;
            self.chip.cursor = Chip::UNKNOWN;
        }
        true
    }

    /// The row's lacking words, with the sweep's next word in bit 0.
    fn lacking_ahead(&mut self, row: usize) -> u32 {
        u32::from(self.lacking(self.target(), row)) >> (self.sweep.word % 32)
    }

    /// How many words to write from here on: through each gap that is cheaper to rewrite than to
    /// jump.
    fn run_length(&mut self, row: usize, terms: &Terms) -> u8 {
        // A jump switches register twice. A graphics address has a second byte; any other saves
        // the time of one. Both sides are halved, so a word costs `byte_ns`.
        let head_start = if row < GLYPHS.start {
            0
        } else {
            terms.byte_ns / 2
        };
        let mut ahead = self.lacking_ahead(row) | u32::from(self.sweep.aim == Aim::Fresh);
        let (mut seen, mut count, mut bridge_ns) = (0, 0, head_start);
        while ahead != 0 {
            seen += 1;
            if ahead & 1 == 1 {
                (count, bridge_ns) = (seen, head_start);
            } else {
                bridge_ns = bridge_ns.saturating_add(terms.byte_ns);
                if bridge_ns >= terms.switch_ns {
                    break;
                }
            }
            ahead >>= 1;
        }
        count
    }

    fn plan_words(&mut self, row: usize, count: u8, batch: Batch, out: &mut Transfer) {
        let count = if batch == Batch::Byte { 1 } else { count };
        let (words, _) = self.image.row(row);
        out.set(Kind::Data, 0);
        for index in 0..usize::from(count) {
            let word = Image::encode(row, words[(usize::from(self.sweep.word) + index) % WORDS]);
            let at = index % WORDS * 2;
            [out.buffer[at], out.buffer[at + 1]] = word.to_be_bytes();
        }
        out.len = 2 * usize::from(count);
        self.sweep.run = count;
        self.hold_back(batch, out);
    }

    /// Keeps the second byte of a pair for the next call, so that drawing cannot tear the pair.
    fn hold_back(&mut self, batch: Batch, out: &mut Transfer) {
        if batch == Batch::Byte && out.len == 2 {
            self.sweep.second = Some(out.buffer[1]);
            out.len = 1;
        }
    }

    /// Called once the run's first byte has gone through, when its values are final. Should the
    /// rest fail, `abandon` takes this back.
    pub(super) fn mark_run_written(&mut self) {
        let slot = Slot {
            page: self.target(),
            row: self.sweep.row.into(),
        };
        let (words, dirty) = self.image.row(slot.row);
        for word in self.sweep.word..self.sweep.word + self.sweep.run {
            let word = usize::from(word) % WORDS;
            self.mode.written(slot, dirty, word, words[word]);
        }
    }

    fn address(&self, row: usize) -> Address {
        let word = self.sweep.word;
        if row < GLYPHS.start {
            Address::in_graphics((self.sweep.origin + self.image.depth(row)) % 64, word)
        } else if row < TEXT.start {
            Address::in_glyph((row - GLYPHS.start) as u8, word)
        } else {
            Address::in_text(
                (row - TEXT.start) as u8 + self.first_text_line(self.sweep.origin),
                word,
            )
        }
    }
}
