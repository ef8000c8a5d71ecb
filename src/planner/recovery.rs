//! Marks words as stale when the chip may have lost them: after an error, a refresh, a time in the
//! dark, or direct use of the controller.

use super::origin::Origin;
use super::tracker::PageRow;
use super::{Batch, Mode, Planner};
use crate::chip::{ChipState, GRAPHICS, Lost, Mask, ROWS, Reason, STORED_ROWS, Switch, TEXT};
use crate::image::Image;

impl<M: Mode> Planner<M> {
    /// Invalidates whatever `lost` covers, so that it is sent again. This is needed after a fault,
    /// a start-up, a refresh, or direct use of the controller.
    pub(crate) fn mark_lost(&mut self, image: &mut Image, chip: &mut ChipState, lost: Lost) {
        if lost >= Lost::Transfer {
            self.abandon(image);
        }
        if lost >= Lost::State {
            let needs_g = image.settings.switch() == Switch::On && !M::Origin::WRITES_WITH_G_OFF;
            let graphics = if needs_g { Switch::On } else { chip.graphics() };
            chip.restore(self.origin.position().shown, graphics);
        }
        if lost == Lost::Everything {
            self.refreshes.began();
            let is_cleared = chip.is_any_pending(Reason::ClearText);
            // The rows after `STORED_ROWS` are off-screen text lines that must be blank. A pending
            // CLEAR blanks them, so they need no writing in that case.
            self.invalidate_rows(image, if is_cleared { STORED_ROWS } else { ROWS });
        }
    }

    /// Prepares for other code to use the chip. Returns whether a run is in progress.
    pub(crate) fn stop_for_controller(&mut self, chip: &mut ChipState) -> bool {
        self.report_stop(chip);
        self.sweep.is_mid_row()
    }

    /// Requests that everything be sent again, because stray bytes may have changed the chip's
    /// state or RAM.
    pub(crate) fn request_refresh(&mut self, image: &mut Image, chip: &mut ChipState) {
        self.refreshes.request();
        if self.refreshes.take_resync() {
            self.abandon(image);
            chip.queue(Reason::Refresh);
        }
    }

    /// Starts the parts of a requested refresh that are due, and returns what must be sent again as
    /// a result. If `nothing_to_finish` is true, the refresh does not wait for a start-up or an
    /// earlier refresh that is in progress.
    pub(crate) fn begin_due_refresh(
        &mut self,
        chip: &mut ChipState,
        batch: Batch,
        nothing_to_finish: bool,
    ) -> Lost {
        if !self.refreshes.is_requested() {
            return Lost::Nothing;
        }
        if batch == Batch::Run {
            self.refreshes.end_pause();
        }
        let mut lost = Lost::Nothing;
        if self.refreshes.take_resend(nothing_to_finish) {
            lost = Lost::Everything;
        }
        // A refresh is a resync with the bus, and a resend of everything (see `refresh.rs`). Allow
        // the resync at once in two cases. One is when a resend starts, because the resync must
        // come before it. The other is a flush that sends whole runs: it finishes before the next
        // request, so a resync cannot starve it.
        if lost == Lost::Everything || batch == Batch::Run {
            self.refreshes.end_grace();
        }
        if self.refreshes.take_resync() {
            chip.queue(Reason::Refresh);
            lost = lost.max(Lost::Transfer);
        }
        lost
    }

    /// Returns whether a requested refresh is held back, to give new frames their turn.
    pub(crate) fn is_pausing(&self) -> bool {
        self.refreshes.is_pausing()
    }

    /// Records that a flush with nothing to send has paused for as long as a byte takes.
    pub(crate) fn paused(&mut self) {
        self.refreshes.byte_time_passed();
    }

    /// Restarts the sweep while the display is off. The display can be turned on again only at the
    /// end of a sweep, and G may be on until then, which is reported to harm the panel. So that one
    /// sweep is enough, the sweep restarts at the first row, and the picture moves to the top of
    /// RAM.
    pub(super) fn hide(&mut self, image: &mut Image) {
        // `begin_plan` has already made the last run final, so `abandon` returns no words to mark
        // as stale.
        self.sweep.abandon();
        if self.origin.unscroll() {
            self.invalidate_rows(image, GRAPHICS.end);
        }
        self.origin.hidden();
        self.sweep.start_row(0);
        self.refreshes.began();
    }

    /// Abandons the current run and marks its words as stale, whether or not they reached the chip.
    pub(super) fn abandon(&mut self, image: &mut Image) {
        let words = self.sweep.abandon();
        self.invalidate_words(image, self.on_page(self.sweep.row()), words);
    }

    /// If a run was abandoned, queues the steps that end it on the chip.
    pub(super) fn report_stop(&mut self, chip: &mut ChipState) {
        if self.sweep.take_stop() {
            chip.stopped_in_mid_row();
        }
    }

    /// Marks the first `count` rows as stale on every page, because the chip may hold anything
    /// there.
    pub(super) fn invalidate_rows(&mut self, image: &mut Image, count: usize) {
        for row in 0..count {
            for &page in M::Origin::PAGES {
                self.invalidate_words(image, PageRow { page, row }, image.visible(row));
            }
        }
        self.origin.graphics_lost();
        self.sweep.start_row(self.sweep.row());
    }

    /// Marks the text cells that show `glyph` as stale, because touch screens that emulate the
    /// ST7920 redraw a changed glyph only when its cell is rewritten. Those screens cannot flip
    /// pages, so the caller skips this when page flipping is on.
    pub(super) fn invalidate_cells_of(&mut self, image: &mut Image, glyph: usize) {
        for row in TEXT {
            self.invalidate_words(
                image,
                self.on_page(row),
                image.text.cells_of(glyph, row - TEXT.start),
            );
        }
    }

    pub(super) fn invalidate_words(&mut self, image: &mut Image, at: PageRow, words: Mask) {
        self.tracker.invalidate(at, image.row(at.row), words);
    }
}
