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

pub use ledger::{Mode, PageFlip, Plain, Shadow};
use ledger::{Page, Slot};
use runs::Aim;

use crate::bus::Width;
use crate::image::{GRAPHICS, Image, Mask, Power, ROWS, STORED_ROWS};
use crate::protocol::{Chip, Doubt, Kind, Steps, Switch, Transfer};

/// The most that a pump takes at a time. The bytes are the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Batch {
    Word,
    Run,
}

/// What the planner must know of the pump and its bus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terms {
    pub(crate) batch: Batch,
    pub(crate) width: Width,
    /// Between two bytes of one register.
    pub(crate) byte_us: u16,
    /// Between an instruction and a data byte.
    pub(crate) switch_us: u16,
}

// A Cortex-M0 reaches only the first 32 bytes of a struct in one instruction, and Rust would put
// the large arrays there. Hence `repr(C)`, with the small fields first.
#[repr(C)]
pub(crate) struct Planner<M> {
    /// Graphics rows whose RAM may hold noise, which must not be shown until they are written.
    unwritten: u32,
    /// The words last planned, and the first of them. They are in doubt until the next plan.
    run: Mask,
    run_start: u8,
    /// The sweep's place.
    row: u8,
    word: u8,
    aim: Aim,
    /// The row of RAM in which the top of the picture belongs.
    origin: u8,
    /// The row of RAM at the top of the glass. It follows `origin` once the rows there are ready.
    shown: u8,
    /// Rows scrolled since `unwritten` was last empty.
    behind: u8,
    /// A start-up or refresh has yet to reach the settings.
    mending: bool,
    /// Another refresh was asked for meanwhile.
    refresh_queued: bool,
    /// The second byte of an address or a word whose first has gone through.
    second: Option<(Kind, u8)>,
    pub(crate) image: Image,
    mode: M,
}

impl<M: Mode> Planner<M> {
    #[inline(always)]
    pub(crate) const fn new(image: Image) -> Self {
        Self {
            row: 0,
            word: 0,
            aim: Aim::Lost,
            run: 0,
            run_start: 0,
            second: None,
            origin: 0,
            shown: 0,
            behind: 0,
            mending: false,
            refresh_queued: false,
            unwritten: 0,
            image,
            mode: M::NEW,
        }
    }

    /// Puts the next transfer in `out`. False when the chip matches the image.
    pub(crate) fn next(&mut self, chip: &mut Chip, terms: Terms, out: &mut Transfer) -> bool {
        if chip.doubt != Doubt::Nothing {
            self.resolve_doubt(chip);
        }
        if let Some((kind, byte)) = self.second {
            out.set(kind, byte);
            return true;
        }
        (self.run, self.run_start) = (0, self.word);

        // The work is done when a whole sweep, and the settings after it, need no transfer.
        let mut from_top = self.row == 0 && self.word == 0;
        let mut done = false;
        while !chip.next_step(terms.width, out) {
            if done {
                return false;
            }
            if usize::from(self.row) < ROWS {
                if self.next_in_row(chip, terms, out) {
                    break;
                }
                self.leave_row(chip);
            } else {
                self.row = 0;
                if self.end_sweep(chip) {
                    self.mending = false;
                    self.apply_settings(chip);
                    done = from_top;
                }
                from_top = true;
            }
        }
        true
    }

    /// Takes note that the transfer last planned went through.
    pub(crate) fn sent(&mut self, chip: &mut Chip, transfer: &Transfer) {
        chip.sent(transfer);
        if self.second.take().is_some() {
            return;
        }
        if transfer.kind == Kind::Address {
            self.aim = Aim::Fresh;
        } else if transfer.kind == Kind::Data {
            let slot = self.slot(self.row.into());
            let (words, dirty) = self.image.row(slot.row);
            self.mode.written(slot, dirty, words, self.run);
            self.word += transfer.len / 2;
            self.aim = Aim::Following;
        }
    }

    /// As `sent`, for the first byte only of a `Batch::Word`. Its second byte comes next, whatever
    /// is drawn meanwhile.
    pub(crate) fn sent_first_byte(&mut self, chip: &mut Chip, transfer: &Transfer) {
        self.sent(chip, transfer);
        if transfer.len == 2 {
            self.second = Some((transfer.kind, transfer.buffer[1]));
        }
    }

    /// Gives up the address and the words that are on their way, whatever became of them.
    pub(crate) fn abandon(&mut self, chip: &mut Chip) {
        self.doubt_words(self.slot(self.row.into()), self.run);
        if self.is_mid_row() {
            chip.todo |= Steps::BASIC;
        }
        (self.word, self.aim, self.run, self.second) = (self.run_start, Aim::Lost, 0, None);
    }

    /// A refresh that began anew at each call might never end, and so never turn the glass on. So
    /// one that is under way runs to its end first.
    pub(crate) fn refresh(&mut self, chip: &mut Chip) {
        self.abandon(chip);
        chip.todo |= Steps::ALIGN;
        self.refresh_queued = self.mending && chip.doubt != Doubt::Everything;
        if !self.refresh_queued {
            chip.doubt = Doubt::Everything;
        }
    }

    /// Begins the queued refresh, and says whether there was one.
    pub(crate) fn begin_queued_refresh(&mut self, chip: &mut Chip) -> bool {
        let queued = core::mem::take(&mut self.refresh_queued);
        if queued {
            chip.doubt = Doubt::Everything;
        }
        queued
    }

    pub(crate) fn is_mid_row(&self) -> bool {
        self.aim != Aim::Lost
    }

    pub(crate) fn set_power(&mut self, chip: &mut Chip, power: Power) {
        self.image.settings.set_power(power);
        // Turning off need not wait for the sweep, and hides it.
        if power != Power::On && chip.control != self.image.settings.control {
            self.abandon(chip);
            chip.want_control(self.image.settings.control);
        }
    }

    /// After a start-up, a refresh or use of the controller.
    fn resolve_doubt(&mut self, chip: &mut Chip) {
        self.abandon(chip);
        if chip.graphics == Switch::Off {
            // Graphics RAM has been hidden, and may hold noise.
            chip.todo |= Steps::BLANK | Steps::EXTEND;
            chip.graphics = Switch::On;
        }
        chip.offset = self.shown;
        chip.restore();
        if core::mem::replace(&mut chip.doubt, Doubt::Nothing) == Doubt::Everything {
            self.mending = true;
            let blanks_spare_text = chip.todo.meets(Steps::CLEAR);
            self.doubt_rows(if blanks_spare_text { STORED_ROWS } else { ROWS });
        }
    }

    /// Marks the first `count` rows as holding anything, on every page.
    fn doubt_rows(&mut self, count: usize) {
        for row in 0..count {
            let words = self.image.visible(row);
            for &page in &[Page::First, Page::Second][..1 + usize::from(M::FLIPS)] {
                self.doubt_words(Slot { page, row }, words);
            }
        }
        self.unwritten = u32::MAX;
        self.restart_row();
    }

    fn doubt_words(&mut self, slot: Slot, words: Mask) {
        self.mode.doubt(slot, self.image.row(slot.row).1, words);
    }

    /// The words in which `slot` may differ from the image.
    fn lacking(&mut self, slot: Slot) -> Mask {
        let (words, dirty) = self.image.row(slot.row);
        self.mode.lacking(slot, dirty, words)
    }

    fn restart_row(&mut self) {
        (self.word, self.run_start) = (0, 0);
    }

    #[inline(never)]
    fn leave_row(&mut self, chip: &mut Chip) {
        if GRAPHICS.contains(&self.row.into()) {
            self.unwritten &= !(1 << self.row);
            self.follow_origin(chip);
        }
        self.row += 1;
        self.restart_row();
    }

    fn apply_settings(&self, chip: &mut Chip) {
        let settings = &self.image.settings;
        let cursor = settings.cursor_address + (self.first_text_line(self.shown) << 4);
        if settings.shows_cursor() && chip.cursor != cursor {
            chip.cursor = cursor;
            chip.todo |= Steps::CURSOR;
        }
        chip.want_control(settings.control);
        if chip.in_standby != (settings.power == Power::Standby) {
            // Any instruction ends standby.
            chip.todo |= if chip.in_standby {
                Steps::CONTROL
            } else {
                Steps::STANDBY
            };
        }
    }
}
