//! The sweep: the planner's pass through all rows. Within a row, it groups the *stale* words (the
//! 16-bit words that the chip may hold wrongly) into *runs*, which are consecutive words that
//! follow one address instruction.

use core::ops::Range;

use crate::chip::{Kind, Mask};

/// Whether the chip's address counter points at the sweep's position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ChipCounter {
    Elsewhere,
    /// The counter is elsewhere because a run was abandoned, and `take_stop` has not yet reported
    /// that.
    Stopped,
    /// An address has just set the counter. Data must follow, because the chip is reported to merge
    /// two consecutive addresses.
    JustSet,
    /// The counter has advanced to the sweep's position as data was written.
    Counting,
}

/// The time to write one word and the time to jump to a new address, both in microseconds. They
/// decide whether a gap between stale words is rewritten or skipped.
#[derive(Clone, Copy, Debug)]
pub(super) struct Costs {
    pub(super) word: u32,
    pub(super) jump: u32,
}

/// The sweep's position: a row, and a word in that row. The words before it in the row are done,
/// except that the last run can still be abandoned until `begin_plan` is next called.
#[derive(Debug)]
pub(super) struct Sweep {
    row: u8,
    word: u8,
    counter: ChipCounter,
    /// `run_start` is the value that `word` had when planning of the last transfer began. `run` is
    /// the set of words that this transfer writes.
    run_start: u8,
    run: Mask,
    /// The second byte of an address or word whose first byte has already been sent.
    second_byte: Option<(Kind, u8)>,
}

impl Sweep {
    pub(super) const AT_TOP: Self = Self {
        row: 0,
        word: 0,
        counter: ChipCounter::Elsewhere,
        run_start: 0,
        run: 0,
        second_byte: None,
    };

    pub(super) fn row(&self) -> usize {
        self.row.into()
    }

    pub(super) fn is_at_top(&self) -> bool {
        self.row == 0 && self.word == 0
    }

    pub(super) fn is_mid_row(&self) -> bool {
        matches!(self.counter, ChipCounter::JustSet | ChipCounter::Counting)
    }

    /// Returns whether the last run has ended, and needs no more bytes.
    pub(super) fn is_between_runs(&self) -> bool {
        self.counter == ChipCounter::Elsewhere && self.second_byte.is_none()
    }

    /// Returns whether a run was abandoned in mid-row since the last call.
    pub(super) fn take_stop(&mut self) -> bool {
        let has_stopped = self.counter == ChipCounter::Stopped;
        if has_stopped {
            self.counter = ChipCounter::Elsewhere;
        }
        has_stopped
    }

    /// Begins planning a transfer, after which the last run can no longer be abandoned. If a second
    /// byte is pending, this only returns that byte, because it must be sent first.
    pub(super) fn begin_plan(&mut self) -> Option<(Kind, u8)> {
        if self.second_byte.is_none() {
            self.run = 0;
            self.run_start = self.word;
        }
        self.second_byte
    }

    /// In mid-row, returns the next words to write, up to `most` of them. Returns `None` if the row
    /// has no more stale words, or if a new address is needed first.
    pub(super) fn next_run(&mut self, stale: Mask, costs: Costs, most: u8) -> Option<Range<u8>> {
        let ahead = self.ahead(stale) | Mask::from(self.counter == ChipCounter::JustSet);
        let count = run_length(ahead, costs, most);
        if count == 0 {
            self.counter = ChipCounter::Elsewhere;
            return None;
        }
        self.run = (Mask::MAX >> (Mask::BITS - u32::from(count))) << self.word;
        Some(self.word..self.word + count)
    }

    /// Moves on to the next stale word of the row, if there is one.
    pub(super) fn skip_to_next(&mut self, stale: Mask) -> Option<u8> {
        let mut ahead = Some(self.ahead(stale)).filter(|&ahead| ahead != 0)?;
        while ahead & 1 == 0 {
            ahead >>= 1;
            self.word += 1;
        }
        Some(self.word)
    }

    /// Returns `stale` shifted so that bit 0 is the sweep's next word.
    fn ahead(&self, stale: Mask) -> Mask {
        stale.checked_shr(self.word.into()).unwrap_or(0)
    }

    /// Records that the last planned transfer was sent. Returns the words that it wrote.
    pub(super) fn sent(&mut self, kind: Kind, bytes: usize) -> Mask {
        match kind {
            _ if self.second_byte.take().is_some() => {}
            Kind::Address => self.counter = ChipCounter::JustSet,
            Kind::Data => {
                self.counter = ChipCounter::Counting;
                self.word += bytes as u8 / 2;
                return self.run;
            }
            Kind::Sync | Kind::Instruction | Kind::KnownWord => {}
        }
        0
    }

    /// Queues the second byte of a transfer. Call this after `sent` if only the first byte went
    /// out.
    pub(super) fn queue_second_byte(&mut self, kind: Kind, byte: u8) {
        self.second_byte = Some((kind, byte));
    }

    /// Rewinds to the start of the last run, and returns the words of that run.
    pub(super) fn abandon(&mut self) -> Mask {
        if self.is_mid_row() {
            self.counter = ChipCounter::Stopped;
        }
        self.word = self.run_start;
        self.second_byte = None;
        core::mem::take(&mut self.run)
    }

    /// Goes to the start of `row`. The sweep must not be in mid-row.
    pub(super) fn start_row(&mut self, row: usize) {
        self.row = row as u8;
        self.word = 0;
        self.run_start = 0;
    }
}

/// Returns how many words to write in one run, up to `most`. The run starts at bit 0 of `stale`,
/// and continues across each gap between stale words that is cheaper to rewrite than to jump over.
fn run_length(mut stale: Mask, costs: Costs, most: u8) -> u8 {
    let mut seen = 0;
    let mut count = 0;
    let mut left = costs.jump;
    while stale != 0 && count < most {
        seen += 1;
        if stale & 1 == 1 {
            count = seen;
            left = costs.jump;
        } else if left > costs.word {
            left -= costs.word;
        } else {
            break;
        }
        stale >>= 1;
    }
    count.min(most)
}

#[cfg(test)]
mod tests {
    use super::{Costs, Kind, Sweep, run_length};

    const NO_BRIDGES: Costs = Costs { word: 2, jump: 2 };

    fn addressed(stale: u16) -> Sweep {
        let mut sweep = Sweep::AT_TOP;
        assert_eq!(
            sweep.next_run(stale, NO_BRIDGES, 16),
            None,
            "an address comes first"
        );
        sweep.skip_to_next(stale);
        sweep.sent(Kind::Address, 2);
        sweep.begin_plan();
        sweep
    }

    #[test]
    fn a_gap_is_rewritten_only_if_that_is_cheaper_than_a_jump() {
        let run = |jump| run_length(0b1001, Costs { word: 40, jump }, 16);
        assert_eq!([run(80), run(81)], [1, 4]);
    }

    #[test]
    fn a_row_is_an_address_and_a_run_for_each_group_of_words() {
        let mut sweep = addressed(0b1_0110);
        assert_eq!(sweep.next_run(0b1_0110, NO_BRIDGES, 16), Some(1..3));
        assert_eq!(sweep.sent(Kind::Data, 4), 0b0_0110);
        assert_eq!(sweep.next_run(0b1_0000, NO_BRIDGES, 16), None);
        assert_eq!(
            sweep.skip_to_next(0b1_0001),
            Some(4),
            "word 0 waits for the next sweep"
        );
    }

    #[test]
    fn an_address_is_followed_by_data_even_if_none_is_stale_any_more() {
        assert_eq!(addressed(0b100).next_run(0, NO_BRIDGES, 16), Some(2..3));
    }

    #[test]
    fn a_run_can_be_abandoned_until_the_next_plan_begins() {
        let mut sweep = addressed(0b110);
        sweep.next_run(0b110, NO_BRIDGES, 1);
        sweep.sent(Kind::Data, 2);
        sweep.queue_second_byte(Kind::Data, 0xAB);
        assert_eq!(sweep.begin_plan(), Some((Kind::Data, 0xAB)));
        assert_eq!(sweep.abandon(), 0b010);
        assert!(!sweep.is_mid_row() && sweep.begin_plan().is_none());
        assert!(sweep.take_stop() && !sweep.take_stop());
        assert_eq!((sweep.skip_to_next(0b110), sweep.abandon()), (Some(1), 0));
    }
}
