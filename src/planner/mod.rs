//! Decides what to send next, from the image and what is known of the chip. It does no I/O.
//!
//! Pending steps go first. Then the planner sweeps the rows in turn, so that none starves, and brings
//! the settings up to date at the end of each sweep. In the dark it sends only the settings: screens
//! that imitate the chip take graphics only with G on, which in the dark is said to harm the glass.
//!
//! Asking for a transfer never counts it as sent: the answer may be thrown away and asked for again.
//! Only [`Planner::sent`] marks work as done, so an error or a dropped future loses none.

mod origin;
mod refresh;
mod sweep;
mod tracker;

use origin::{Origin, PAGE_ROWS, Page};
use refresh::Refreshes;
use sweep::{Costs, Sweep};
use tracker::PageRow;
pub use tracker::{Mode, PageFlip, Plain, Shadow};

use crate::bus::Width;
use crate::image::{Image, Vertical};
use crate::protocol::{Address, Cause, ChipModes, Lost, Switch, Transfer};
use crate::ram::{GLYPHS, GRAPHICS, Mask, ROWS, STORED_ROWS, TEXT, WORDS};
use crate::timing::Timing;

/// What a flush sends at a time. The bytes are the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Batch {
    /// The first byte of each transfer. A second comes next, whatever is drawn meanwhile.
    Byte,
    Run,
}

/// What the planner must know of the flush and its bus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sender<'a> {
    pub(crate) batch: Batch,
    pub(crate) width: Width,
    pub(crate) timing: &'a Timing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ScrollBy {
    /// The chip's offset, where that can follow.
    Offset,
    Software,
}

/// The image, and how far the chip is from holding it: every word in which they may differ is one
/// that `tracker` reports as stale, or one of the sweep's last run.
// Small cores reach only the first bytes of a struct in one instruction, and Rust would put the large
// arrays there. Small fields first, here and in the structs around, saves an Uno 260 bytes.
#[repr(C)]
pub(crate) struct Planner<M: Mode> {
    origin: M::Origin,
    sweep: Sweep,
    refreshes: Refreshes,
    scroll_by: ScrollBy,
    pub(crate) image: Image,
    tracker: M,
}

impl<M: Mode> Planner<M> {
    pub(crate) const fn new(image: Image) -> Self {
        Self {
            origin: M::Origin::NEW,
            sweep: Sweep::AT_TOP,
            refreshes: Refreshes::NONE,
            scroll_by: ScrollBy::Offset,
            image,
            tracker: M::NEW,
        }
    }

    /// Makes up for a fault, a start-up, a refresh or use of the controller.
    pub(crate) fn catch_up(&mut self, modes: &mut ChipModes, lost: Lost) {
        if lost >= Lost::Transfer {
            self.abandon();
        }
        if lost >= Lost::Modes {
            let needs_g =
                self.image.settings.switch() == Switch::On && !M::Origin::WRITES_WITH_G_OFF;
            let graphics = if needs_g {
                Switch::On
            } else {
                modes.graphics()
            };
            modes.restore(self.origin.position().shown, graphics);
        }
        if lost == Lost::Everything {
            self.refreshes.began();
            let is_cleared = modes.is_clear_pending();
            // CLEAR blanks the spare text lines.
            self.invalidate_rows(if is_cleared { STORED_ROWS } else { ROWS });
        }
    }

    /// Puts the next transfer in `out`. False when the chip matches the image.
    pub(crate) fn next(
        &mut self,
        modes: &mut ChipModes,
        sender: Sender<'_>,
        out: &mut Transfer,
    ) -> bool {
        if let Some((kind, byte)) = self.sweep.begin_plan() {
            out.set(kind, byte);
            return true;
        }
        let is_dark = self.image.settings.switch() == Switch::Off;
        if is_dark || modes.is_any_pending(Cause::Noise) {
            self.hide();
        }
        self.report_stop(modes);
        // The work is done when a whole sweep, and the settings after it, need no transfer.
        let (mut is_whole_sweep, mut is_done) = (self.sweep.is_at_top(), false);
        while !modes.next_step(sender.width, out) {
            let row = self.sweep.row();
            if is_done {
                return false;
            } else if is_dark {
                self.image.settings.apply(0, modes);
                is_done = true;
            } else if row == ROWS {
                is_done = self.end_sweep(modes) && is_whole_sweep;
                is_whole_sweep = true;
            } else if !self.next_in_row(modes, sender, out) {
                self.origin.row_ended(row);
                self.sweep.start_row(row + 1);
            } else if row >= GRAPHICS.end
                || M::Origin::WRITES_WITH_G_OFF
                || modes.approach_graphics(Switch::On)
            {
                break;
            }
        }
        true
    }

    /// The transfer last planned went through, as far as `batch` takes it.
    pub(crate) fn sent(&mut self, modes: &mut ChipModes, transfer: &Transfer, batch: Batch) {
        modes.sent(transfer);
        let written = self.sweep.sent(transfer.kind, transfer.bytes().len());
        if written != 0 {
            let at = self.on_page(self.sweep.row());
            self.tracker.written(at, self.image.row(at.row), written);
            if GLYPHS.contains(&at.row) && M::Origin::PAGES.len() == 1 {
                self.invalidate_cells_of(at.row - GLYPHS.start);
            }
        }
        if batch == Batch::Byte {
            self.refreshes.byte_sent(transfer.kind);
            if let &[_, second] = transfer.bytes() {
                self.sweep.queue_second_byte(transfer.kind, second);
            }
        }
    }

    /// Someone else is about to use the chip. Says whether a run is under way.
    pub(crate) fn hand_over(&mut self, modes: &mut ChipModes) -> bool {
        self.report_stop(modes);
        self.sweep.is_mid_row()
    }

    /// Stray bytes may have changed anything, so everything is to be sent again.
    pub(crate) fn request_refresh(&mut self, modes: &mut ChipModes) {
        self.refreshes.request();
        if self.refreshes.take_resync() {
            self.abandon();
            modes.queue(Cause::Refresh);
        }
    }

    /// Begins what is due of a requested refresh, and returns what must be sent again for it. With
    /// `nothing_to_finish`, it need not wait for a start-up or refresh that is under way.
    pub(crate) fn begin_due_refresh(
        &mut self,
        modes: &mut ChipModes,
        batch: Batch,
        nothing_to_finish: bool,
    ) -> Lost {
        if !self.refreshes.is_requested() {
            return Lost::Nothing;
        }
        let mut lost = Lost::Nothing;
        if self.refreshes.take_resend(nothing_to_finish) {
            lost = Lost::Everything;
        }
        // A resend needs its resync first. A flush of whole runs ends before the next request.
        if lost == Lost::Everything || batch == Batch::Run {
            self.refreshes.end_grace();
        }
        if self.refreshes.take_resync() {
            modes.queue(Cause::Refresh);
            lost = lost.max(Lost::Transfer);
        }
        lost
    }

    pub(crate) fn into_mode<NEW: Mode>(self) -> Planner<NEW> {
        Planner {
            scroll_by: self.scroll_by,
            ..Planner::new(self.image)
        }
    }

    pub(crate) const fn scroll_in_software(&mut self) {
        self.scroll_by = ScrollBy::Software;
    }

    /// Moves the picture, by its origin where the chip can follow, and word by word otherwise.
    pub(crate) fn scroll(&mut self, toward: Vertical, rows: u32) {
        let by_origin = self.scroll_by == ScrollBy::Offset
            && !self.refreshes.is_under_way()
            && self.origin.may_scroll(rows)
            && !self.image.has_text();
        let Some(toward) = self.image.on_glass(toward).filter(|_| by_origin) else {
            return self.image.shift(toward, rows);
        };
        for _ in 0..rows {
            let row = self.image.turn_ring(toward);
            if row == self.sweep.row() {
                self.abandon();
                self.sweep.start_row(row);
            }
            self.invalidate_words(self.on_page(row), self.image.visible(row));
            self.origin.scrolled(toward, row);
        }
    }

    /// Moves a scrolled picture back to the top of RAM for text to be shown.
    pub(crate) fn make_room_for_text(&mut self) {
        if self.origin.unscroll() {
            self.abandon();
            self.invalidate_rows(GRAPHICS.end);
        }
    }

    /// Plans the next transfer for the sweep's row. False when the row is done.
    fn next_in_row(&mut self, modes: &ChipModes, sender: Sender<'_>, out: &mut Transfer) -> bool {
        let at = self.on_page(self.sweep.row());
        let stale = self.tracker.stale(at, self.image.row(at.row));
        // A jump switches register twice. A graphics address has a second byte; any other saves the
        // time of one.
        let byte = u32::from(sender.timing.byte_us);
        let saved = if GRAPHICS.contains(&at.row) { 0 } else { byte };
        let (word, jump) = (2 * byte, 2 * u32::from(sender.timing.switch_us) - saved);
        let most = match sender.batch {
            Batch::Byte => 1,
            Batch::Run => WORDS as u8,
        };
        if let Some(words) = self.sweep.next_run(stale, Costs { word, jump }, most) {
            out.set_words(words.map(|word| self.image.word(at.row, word)));
            return true;
        }
        if !self.origin.may_write(at.row) {
            return false;
        }
        let Some(word) = self.sweep.skip_to_next(stale) else {
            return false;
        };
        let address = self.address(at, word);
        out.set_address(address);
        modes.prepare(address.context, sender.width, out);
        true
    }

    fn address(&self, PageRow { page, row }: PageRow, word: u8) -> Address {
        if row < GLYPHS.start {
            let y = self.origin.position().written + self.image.depth(row);
            Address::in_graphics(y % 64, word)
        } else if row < TEXT.start {
            Address::in_glyph((row - GLYPHS.start) as u8, word)
        } else {
            Address::in_text((row - TEXT.start) as u8 + 2 * page as u8, word)
        }
    }

    /// Moves the offset to a picture that is ready. Brings the settings up to date if the glass may
    /// be shown, and says whether it may.
    // This, `invalidate_rows`, `next_step` and `whole_us` stay out of the flush loop, to spare its registers.
    #[inline(never)] // Together they save some 400 bytes.
    fn end_sweep(&mut self, modes: &mut ChipModes) -> bool {
        self.sweep.start_row(0);
        let (tracker, image) = (&mut self.tracker, &mut self.image);
        let may_show = self.origin.sweep_ended(|page, mut rows| {
            rows.any(|row| tracker.stale(PageRow { page, row }, image.row(row)) != 0)
        });
        if modes.offset() != self.origin.position().shown {
            modes.scroll_to(self.origin.position().shown);
        }
        if may_show {
            let first_line = 2 * Self::page_at(self.origin.position().shown) as u8;
            // The next refresh would cancel a display-on that is still pending, so it must wait.
            if self.image.settings.apply(first_line, modes) {
                self.refreshes.ended();
            }
        }
        may_show
    }

    /// The glass is dark until a sweep has ended, and G may be on meanwhile. So that the next sweep
    /// will do, it starts at the top, with the picture at the top of RAM.
    fn hide(&mut self) {
        // A new plan has begun, so the last run is final and no word is lost.
        self.sweep.abandon();
        if self.origin.unscroll() {
            self.invalidate_rows(GRAPHICS.end);
        }
        self.origin.hidden();
        self.sweep.start_row(0);
        self.refreshes.began();
    }

    /// Gives up the address and the words that are on their way, whatever became of them.
    fn abandon(&mut self) {
        let words = self.sweep.abandon();
        self.invalidate_words(self.on_page(self.sweep.row()), words);
    }

    /// Owes the chip the end of a run that was abandoned.
    fn report_stop(&mut self, modes: &mut ChipModes) {
        if self.sweep.take_stop() {
            modes.stopped_in_mid_row();
        }
    }

    /// The first `count` rows may hold anything, on every page.
    #[inline(never)] // See `end_sweep`.
    fn invalidate_rows(&mut self, count: usize) {
        for row in 0..count {
            for &page in M::Origin::PAGES {
                self.invalidate_words(PageRow { page, row }, self.image.visible(row));
            }
        }
        self.origin.graphics_lost();
        self.sweep.start_row(self.sweep.row());
    }

    /// Screens that imitate the chip show a changed glyph only where its cell is written again.
    /// They cannot flip pages, so the pages are spared this.
    fn invalidate_cells_of(&mut self, glyph: usize) {
        for row in TEXT {
            self.invalidate_words(self.on_page(row), self.image.cells_of(glyph, row));
        }
    }

    fn invalidate_words(&mut self, at: PageRow, words: Mask) {
        self.tracker.invalidate(at, self.image.row(at.row), words);
    }

    /// The page of a picture at `origin`. A scrolled one has only the first.
    fn page_at(origin: u8) -> Page {
        let page = M::Origin::PAGES.get(usize::from(origin / PAGE_ROWS));
        page.copied().unwrap_or(Page::First)
    }

    /// A row of the page that is being written.
    fn on_page(&self, row: usize) -> PageRow {
        let page = Self::page_at(self.origin.position().written);
        PageRow { page, row }
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use embedded_graphics_core::Pixel;
    use embedded_graphics_core::geometry::Point;
    use embedded_graphics_core::pixelcolor::BinaryColor;

    use super::{Batch, ChipModes, Image, Lost, Plain, Planner, Sender, Transfer, Width};

    const SENDER: Sender<'_> = Sender {
        batch: Batch::Run,
        width: Width::Eight,
        timing: &crate::Timing::DATASHEET,
    };

    /// Sends at most `count` transfers.
    fn send(planner: &mut Planner<Plain>, modes: &mut ChipModes, count: usize) -> Vec<Vec<u8>> {
        let (mut out, mut sent) = (Transfer::EMPTY, Vec::new());
        while sent.len() < count && planner.next(modes, SENDER, &mut out) {
            planner.sent(modes, &out, Batch::Run);
            sent.push(out.bytes().to_vec());
        }
        sent
    }

    /// Started up, and then with pixel (17, 33) lit.
    fn with_one_pixel() -> (Planner<Plain>, ChipModes) {
        let (mut planner, mut modes) = (Planner::new(Image::blank()), ChipModes::START_UP);
        planner.catch_up(&mut modes, Lost::Everything);
        send(&mut planner, &mut modes, usize::MAX);
        let pixel = Pixel(Point::new(17, 33), BinaryColor::On);
        planner
            .image
            .draw([pixel].into_iter(), crate::image::overwrite);
        (planner, modes)
    }

    #[test]
    fn a_pixel_is_a_change_of_set_an_address_and_a_word_however_often_one_asks() {
        let (mut planner, mut modes) = with_one_pixel();
        for expected in [&[0x36][..], &[0x81, 0x89], &[0x40, 0x00]] {
            assert!(planner.next(&mut modes, SENDER, &mut { Transfer::EMPTY }));
            assert_eq!(send(&mut planner, &mut modes, 1), [expected]);
        }
        assert!(send(&mut planner, &mut modes, 1).is_empty());
    }

    #[test]
    fn after_a_fault_in_mid_row_come_the_recovery_and_the_run_again() {
        let (mut planner, mut modes) = with_one_pixel();
        send(&mut planner, &mut modes, 2);
        planner.next(&mut modes, SENDER, &mut { Transfer::EMPTY });
        modes.interrupted(Width::Eight);
        planner.catch_up(&mut modes, Lost::Transfer);
        assert_eq!(
            send(&mut planner, &mut modes, usize::MAX).concat(),
            [
                0x32, 0x32, 0x32, 0x90, b' ', b' ', 0x36, 0x36, 0x81, 0x89, 0x40, 0x00
            ]
        );
    }
}
