//! Decides what to send next, from the image and what is known of the chip. It does no I/O.
//!
//! Owed steps go first. Then the planner sweeps the rows in turn, so that none starves, and brings
//! the settings up to date at the end of each sweep.
//!
//! Asking for a transfer commits to nothing: the answer may be thrown away and asked for again.
//! Only [`Planner::sent`] marks work as done, so an error or a dropped future loses none.

mod ledger;
mod origin;
mod runs;

pub(crate) use ledger::{Ledger, OnePage};
pub use ledger::{Mode, PageFlip, Plain, Shadow};
use ledger::{Page, Slot};
use runs::Aim;

use crate::bus::Width;
use crate::image::{GRAPHICS, Image, Mask, Power, ROWS, STORED_ROWS};
use crate::protocol::{
    Address, Chip, Cursor, Doubt, Kind, Steps, Switch, Transfer, display_control,
};

/// How much a pump takes at a time. The bytes are the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Batch {
    Byte,
    Run,
}

/// What the planner must know of the pump and its bus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terms {
    pub(crate) batch: Batch,
    pub(crate) width: Width,
    /// Between two bytes of one register.
    pub(crate) byte_ns: u32,
    /// Between an instruction and a data byte.
    pub(crate) switch_ns: u32,
}

/// The planner's own state, apart from the mode's.
#[derive(Debug)]
pub(crate) struct Sweep {
    /// Graphics rows whose RAM may hold noise, which must not be shown until they are written.
    unwritten: u32,
    /// The row of RAM in which the top of the picture belongs.
    origin: u8,
    /// The row of RAM at the top of the glass. It follows `origin` once the rows there are ready.
    shown: u8,
    row: u8,
    word: u8,
    aim: Aim,
    /// How many words, from `word` on, are on their way.
    run: u8,
    /// The second byte of the address or word that was last planned for a `Batch::Byte`.
    second: Option<u8>,
    /// That byte, once the first has gone through.
    due: Option<(Kind, u8)>,
}

impl Sweep {
    pub(crate) const START: Self = Self {
        unwritten: 0,
        origin: 0,
        shown: 0,
        row: 0,
        word: 0,
        aim: Aim::Lost,
        run: 0,
        second: None,
        due: None,
    };
}

/// Everything that planning works on, borrowed from the driver.
pub(crate) struct Planner<'a, M> {
    pub(crate) image: &'a mut Image,
    pub(crate) chip: &'a mut Chip,
    pub(crate) sweep: &'a mut Sweep,
    pub(crate) mode: &'a mut M,
}

impl<M: Mode> Planner<'_, M> {
    /// Puts the next transfer in `out`. False when the chip matches the image.
    pub(crate) fn next(&mut self, terms: &Terms, out: &mut Transfer) -> bool {
        if self.chip.doubt != Doubt::Nothing {
            self.resolve_doubt();
        }
        self.make_room_for_text();
        self.sweep.second = None;
        if let Some((kind, byte)) = self.sweep.due {
            out.set(kind, byte);
            return true;
        }
        self.sweep.run = 0;
        if self.sweep.aim == Aim::Planned {
            self.sweep.aim = Aim::Lost;
        }

        // The work is done when a whole sweep, and the settings after it, need no transfer.
        let mut from_top = self.sweep.row == 0 && self.sweep.word == 0;
        let mut done = false;
        loop {
            // Turning off need not wait for the sweep, and hides it.
            if self.image.power != Power::On && self.sweep.aim == Aim::Lost {
                self.apply_control();
            }
            if self.chip.next_step(terms.width, out) {
                return true;
            }
            if done {
                return false;
            }
            if usize::from(self.sweep.row) < ROWS {
                if self.next_in_row(terms, out) {
                    return true;
                }
                self.leave_row();
            } else {
                self.sweep.row = 0;
                if self.end_sweep() {
                    self.apply_settings();
                    done = from_top;
                }
                from_top = true;
            }
        }
    }

    /// Takes note that the transfer last planned went through.
    pub(crate) fn sent(&mut self, transfer: &Transfer) {
        self.chip.sent(transfer);
        let was_second = self.sweep.due.is_some();
        self.sweep.due = self.sweep.second.map(|byte| (transfer.kind, byte));
        if transfer.kind == Kind::Data {
            if !was_second {
                self.mark_run_written();
            }
            if self.sweep.due.is_none() {
                self.sweep.word += core::mem::take(&mut self.sweep.run);
                self.sweep.aim = Aim::Following;
            }
        } else if self.sweep.aim == Aim::Planned {
            self.sweep.aim = Aim::Fresh;
        }
    }

    /// Gives up the address and the words that are on their way, whatever became of them.
    pub(crate) fn abandon(&mut self) {
        let words = ((1_u32 << (self.sweep.run % 32)) - 1) << (self.sweep.word % 32);
        self.doubt_words(self.target(), self.sweep.row.into(), words as Mask);
        if self.sweep.aim != Aim::Lost {
            self.chip.todo |= Steps::BASIC;
        }
        (self.sweep.aim, self.sweep.run, self.sweep.due) = (Aim::Lost, 0, None);
    }

    /// After a start-up, a refresh or use of the controller.
    fn resolve_doubt(&mut self) {
        self.abandon();
        if self.chip.graphics == Switch::Off {
            // Graphics RAM has been hidden, and may hold noise.
            self.chip.todo |= Steps::BLANK | Steps::EXTEND;
            self.chip.graphics = Switch::On;
        }
        self.chip.offset = self.sweep.shown;
        self.chip.restore();
        if core::mem::replace(&mut self.chip.doubt, Doubt::Nothing) == Doubt::Everything {
            let blanks_spare_text = self.chip.todo.meets(Steps::CLEAR);
            self.doubt_rows(if blanks_spare_text { STORED_ROWS } else { ROWS });
        }
    }

    /// Marks the first `count` rows as holding anything, on every page.
    fn doubt_rows(&mut self, count: usize) {
        for row in 0..count {
            let words = self.image.visible(row);
            self.doubt_words(Page::First, row, words);
            if M::FLIPS {
                self.doubt_words(Page::Second, row, words);
            }
        }
        self.sweep.unwritten = u32::MAX;
        self.sweep.word = 0;
    }

    fn doubt_words(&mut self, page: Page, row: usize, words: Mask) {
        if row < ROWS {
            self.mode
                .doubt(Slot { page, row }, self.image.row(row).1, words);
        }
    }

    /// The words of `row` in which `page` may differ from the image.
    fn lacking(&mut self, page: Page, row: usize) -> Mask {
        let (words, dirty) = self.image.row(row);
        self.mode.lacking(Slot { page, row }, dirty, words)
    }

    fn leave_row(&mut self) {
        if GRAPHICS.contains(&self.sweep.row.into()) {
            self.sweep.unwritten &= !(1 << self.sweep.row);
            self.follow_origin();
        }
        (self.sweep.row, self.sweep.word, self.sweep.aim) = (self.sweep.row + 1, 0, Aim::Lost);
    }

    fn apply_settings(&mut self) {
        if self.image.cursor != Cursor::Hidden {
            let (line, word) = self.image.cursor_at;
            let address =
                Address::in_text(line + self.first_text_line(self.sweep.shown), word).first;
            if self.chip.cursor != address {
                self.chip.cursor = address;
                self.chip.todo |= Steps::CURSOR;
            }
        }
        let wants_standby = self.image.power == Power::Standby;
        if self.chip.in_standby && !wants_standby {
            // Any instruction ends standby.
            self.chip.todo |= Steps::CONTROL;
        }
        self.apply_control();
        if wants_standby && (!self.chip.in_standby || self.chip.todo.meets(Steps::CURSOR)) {
            self.chip.todo |= Steps::STANDBY;
        }
    }

    /// Standby has the display off too, since each flush wakes the chip for a moment.
    fn apply_control(&mut self) {
        let control = match self.image.power {
            Power::On => display_control(Switch::On, self.image.cursor),
            Power::Off | Power::Standby => display_control(Switch::Off, Cursor::Hidden),
        };
        if self.chip.control != control {
            self.chip.control = control;
            self.chip.todo |= Steps::CONTROL;
        }
    }
}
