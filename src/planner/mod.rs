//! Decides what to send next, by comparing the image (what the chip should hold) with what is known
//! of the chip. This module does no I/O.
//!
//! Pending start-up, recovery and settings instructions go first. Then the planner *sweeps* the
//! rows in order, so that no row starves. A 16-bit word of RAM is *stale* if the chip's value may
//! differ from the image's. Each group of stale words is sent as a *run*: consecutive words after
//! one address. The power and cursor settings are updated at the end of each sweep.
//!
//! While the display is off, only the settings are sent. This is because touch screens that emulate
//! the ST7920 accept graphics only while G (the graphics-on bit) is set, and setting G with the
//! display off is reported to damage an LCD panel.
//!
//! Planning a transfer does not count it as sent, so the caller may discard the result and ask
//! again. Only [`Planner::sent`] marks work as done, so an error or a dropped future loses no work.

mod origin;
mod recovery;
mod refresh;
mod sweep;
mod tracker;

use origin::{Origin, PAGE_ROWS, Page};
use refresh::Refreshes;
use sweep::{Costs, Sweep};
use tracker::PageRow;
pub use tracker::{Mode, PageFlip, Plain, Shadow};

use crate::chip::{
    Address, ChipState, GLYPHS, GRAPHICS, ROWS, Reason, Switch, TEXT, Timing, Transfer, WORDS,
    Width,
};
use crate::image::{Image, Vertical};

/// How much a flush sends at a time. The byte stream is the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Batch {
    /// One byte at a time. If a transfer has a second byte, that byte is sent next, whatever is
    /// drawn in between.
    Byte,
    Run,
}

/// What the planner needs to know about the flush and its bus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sender<'a> {
    pub(crate) batch: Batch,
    pub(crate) width: Width,
    pub(crate) timing: &'a Timing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ScrollBy {
    Software,
    /// Use the chip's scroll offset whenever possible.
    Offset,
}

/// A record of where the chip differs from the image. The driver owns the image, and lends it to
/// each call.
///
/// **Invariant:** every word in which the two may differ is either reported as stale by `tracker`,
/// or is part of the sweep's last run.
// Small cores can reach only the first bytes of a struct in one instruction, and Rust's default
// layout would put the large arrays there. Putting the small fields first, here and in the related
// structs, saves 260 bytes on an Uno. Avoid padding just before `tracker`: the compiler would then
// build the tracker twice on the stack.
#[repr(C)]
pub(crate) struct Planner<M: Mode> {
    scroll_by: ScrollBy,
    origin: M::Origin,
    refreshes: Refreshes,
    sweep: Sweep,
    tracker: M,
}

impl<M: Mode> Planner<M> {
    pub(crate) const fn new() -> Self {
        Self::scrolling_by(ScrollBy::Software)
    }

    #[inline(always)] // See `restarted`.
    const fn scrolling_by(scroll_by: ScrollBy) -> Self {
        Self {
            origin: M::Origin::NEW,
            sweep: Sweep::AT_TOP,
            refreshes: Refreshes::NONE,
            scroll_by,
            tracker: M::NEW,
        }
    }

    /// Puts the next transfer in `out`. Returns false if the chip already matches the image.
    pub(crate) fn next(
        &mut self,
        image: &mut Image,
        chip: &mut ChipState,
        sender: Sender<'_>,
        out: &mut Transfer,
    ) -> bool {
        if let Some((kind, byte)) = self.sweep.begin_plan() {
            out.set(kind, byte);
            return true;
        }
        let is_dark = image.settings.switch() == Switch::Off;
        if is_dark || chip.is_any_pending(Reason::Noise) {
            self.hide(image);
        }
        self.report_stop(chip);
        // The work is done when a whole sweep, and the settings after it, need no transfer.
        let mut is_whole_sweep = self.sweep.is_at_top();
        let mut is_done = false;
        while !chip.next_step(sender.width, out) {
            if is_done {
                return false;
            } else if is_dark {
                image.settings.apply(0, chip);
                is_done = true;
            } else if !self.next_in_sweep(image, chip, sender, out) {
                is_done = self.end_sweep(image, chip) && is_whole_sweep;
                is_whole_sweep = true;
            } else if self.sweep.row() >= GRAPHICS.end
                || M::Origin::WRITES_WITH_G_OFF
                || chip.approach_graphics(Switch::On)
            {
                break;
            }
        }
        true
    }

    /// Returns whether `next` would find nothing to send. To find out, it ends a sweep and applies
    /// the settings on copies of the origin and the chip's state, so nothing changes.
    pub(crate) fn is_done(&self, image: &Image, chip: &ChipState) -> bool {
        let is_refresh_due = self.refreshes.is_requested() && !self.is_pausing();
        if !self.sweep.is_between_runs() || is_refresh_due {
            return false;
        }
        let mut origin = self.origin.clone();
        let mut chip = chip.clone();
        let is_stale = |at: PageRow| {
            let (words, dirty) = image.stored(at.row);
            self.tracker.stale(at, words, dirty) != 0
        };
        if image.settings.switch() == Switch::On {
            let has_rows =
                (0..ROWS).any(|row| origin.may_write(row) && is_stale(self.on_page(row)));
            let may_show = origin
                .sweep_ended(|page, mut rows| rows.any(|row| is_stale(PageRow { page, row })));
            if has_rows || !may_show || chip.offset() != origin.position().shown {
                return false;
            }
        }
        image.settings.apply(Self::first_line(&origin), &mut chip) && !chip.has_pending_steps()
    }

    /// Records that the last planned transfer was sent. With `Batch::Byte`, only its first byte was
    /// sent, and any second byte is queued.
    pub(crate) fn sent(
        &mut self,
        image: &mut Image,
        chip: &mut ChipState,
        transfer: &Transfer,
        batch: Batch,
    ) {
        chip.sent(transfer);
        let written = self.sweep.sent(transfer.kind, transfer.bytes().len());
        if written != 0 {
            let at = self.on_page(self.sweep.row());
            self.tracker.written(at, image.row(at.row), written);
            if GLYPHS.contains(&at.row) && M::Origin::PAGES.len() == 1 {
                self.invalidate_cells_of(image, at.row - GLYPHS.start);
            }
        }
        if batch == Batch::Byte {
            self.refreshes.byte_sent(transfer.kind);
            if let &[_, second] = transfer.bytes() {
                self.sweep.queue_second_byte(transfer.kind, second);
            }
        }
    }

    /// Returns a planner with the same options, for a chip that holds nothing yet.
    #[inline(always)] // Otherwise the stack would hold a second copy of the driver.
    pub(crate) fn restarted<NEW: Mode>(&self) -> Planner<NEW> {
        Planner::scrolling_by(self.scroll_by)
    }

    pub(crate) const fn scroll_by_offset(&mut self) {
        self.scroll_by = ScrollBy::Offset;
    }

    /// Scrolls the picture. If the chip's scroll offset can be used, this moves the origin (the RAM
    /// row at which the picture starts). Otherwise it shifts the image word by word.
    pub(crate) fn scroll(&mut self, image: &mut Image, toward: Vertical, rows: u32) {
        let by_origin = self.scroll_by == ScrollBy::Offset
            && !self.refreshes.is_under_way()
            && self.origin.may_scroll(rows)
            && !image.has_text();
        let Some(toward) = image.on_glass(toward).filter(|_| by_origin) else {
            return image.shift(toward, rows);
        };
        for _ in 0..rows {
            let row = image.rotate_ring(toward);
            if row == self.sweep.row() {
                self.abandon(image);
                self.sweep.start_row(row);
            }
            self.invalidate_words(image, self.on_page(row), image.visible(row));
            self.origin.scrolled(toward, row);
        }
    }

    /// Moves a scrolled picture back to the top of RAM, because the scroll offset would displace
    /// text too.
    pub(crate) fn make_room_for_text(&mut self, image: &mut Image) {
        if self.origin.unscroll() {
            self.abandon(image);
            self.invalidate_rows(image, GRAPHICS.end);
        }
    }

    /// Plans the next transfer, in the sweep's row or a later one. Returns false after the last
    /// row.
    fn next_in_sweep(
        &mut self,
        image: &mut Image,
        chip: &ChipState,
        sender: Sender<'_>,
        out: &mut Transfer,
    ) -> bool {
        while self.sweep.row() < ROWS {
            if self.next_in_row(image, chip, sender, out) {
                return true;
            }
            self.origin.row_ended(self.sweep.row());
            self.sweep.start_row(self.sweep.row() + 1);
        }
        false
    }

    /// Plans the next transfer for the sweep's current row. Returns false if the row is done.
    fn next_in_row(
        &mut self,
        image: &mut Image,
        chip: &ChipState,
        sender: Sender<'_>,
        out: &mut Transfer,
    ) -> bool {
        let at = self.on_page(self.sweep.row());
        let stale = self.tracker.take_stale(at, image.row(at.row));
        if self.sweep.is_mid_row() {
            // Work out the cost of jumping over a gap with a new address. A jump switches register
            // twice: to instruction and back to data. A graphics address has two bytes. Any other
            // address has one, so its jump is shorter by the time of one byte.
            let byte = u32::from(sender.timing.byte_us);
            let saved = if GRAPHICS.contains(&at.row) { 0 } else { byte };
            let word = 2 * byte;
            let jump = 2 * u32::from(sender.timing.switch_us) - saved;
            let most = match sender.batch {
                Batch::Byte => 1,
                Batch::Run => WORDS as u8,
            };
            if let Some(words) = self.sweep.next_run(stale, Costs { word, jump }, most) {
                out.set_words(image.words(at.row, words));
                return true;
            }
        }
        if !self.origin.may_write(at.row) {
            return false;
        }
        let Some(word) = self.sweep.skip_to_next(stale) else {
            return false;
        };
        let address = self.address(image, at, word);
        out.set_address(address);
        chip.prepare(address.context, sender.width, out);
        true
    }

    fn address(&self, image: &Image, PageRow { page, row }: PageRow, word: u8) -> Address {
        if row < GLYPHS.start {
            let y = self.origin.position().written + image.depth(row);
            Address::in_graphics(y % 64, word)
        } else if row < TEXT.start {
            Address::in_glyph((row - GLYPHS.start) as u8, word)
        } else {
            Address::in_text((row - TEXT.start) as u8 + 2 * page as u8, word)
        }
    }

    /// Ends a sweep. If a new picture is ready, moves the scroll offset to it. Returns whether the
    /// picture may be shown, and if so also applies the settings.
    fn end_sweep(&mut self, image: &mut Image, chip: &mut ChipState) -> bool {
        self.sweep.start_row(0);
        let tracker = &mut self.tracker;
        let may_show = self.origin.sweep_ended(|page, mut rows| {
            rows.any(|row| tracker.take_stale(PageRow { page, row }, image.row(row)) != 0)
        });
        if chip.offset() != self.origin.position().shown {
            chip.scroll_to(self.origin.position().shown);
        }
        if may_show {
            // A new refresh would cancel a pending display-on instruction, so the current refresh
            // ends only when the settings have been sent.
            if image.settings.apply(Self::first_line(&self.origin), chip) {
                self.refreshes.ended();
            }
        }
        may_show
    }

    /// Returns the page (the half of the chip's RAM) that holds a picture whose top is at RAM row
    /// `origin`. Without page flipping this is always `Page::First`.
    fn page_at(origin: u8) -> Page {
        let page = M::Origin::PAGES.get(usize::from(origin / PAGE_ROWS));
        page.copied().unwrap_or(Page::First)
    }

    /// Returns the line of text RAM at which the shown page starts.
    fn first_line(origin: &M::Origin) -> u8 {
        2 * Self::page_at(origin.position().shown) as u8
    }

    /// Returns `row` on the page that is being written.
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

    use super::{Batch, ChipState, Image, Plain, Planner, Sender, Transfer, Width};
    use crate::chip::Lost;

    type Parts = (Planner<Plain>, Image, ChipState);

    const SENDER: Sender<'_> = Sender {
        batch: Batch::Run,
        width: Width::Eight,
        timing: &crate::Timing::DATASHEET,
    };

    /// Sends at most `count` transfers.
    fn send((planner, image, chip): &mut Parts, count: usize) -> Vec<Vec<u8>> {
        let mut out = Transfer::EMPTY;
        let mut sent = Vec::new();
        while sent.len() < count && planner.next(image, chip, SENDER, &mut out) {
            planner.sent(image, chip, &out, Batch::Run);
            sent.push(out.bytes().to_vec());
        }
        sent
    }

    fn plan_and_discard((planner, image, chip): &mut Parts) -> bool {
        planner.next(image, chip, SENDER, &mut { Transfer::EMPTY })
    }

    /// Returns a planner that has finished start-up, and an image in which pixel (17, 33) was then
    /// set.
    fn with_one_pixel() -> Parts {
        let mut parts = (Planner::new(), Image::blank(), ChipState::start_up());
        parts
            .0
            .mark_lost(&mut parts.1, &mut parts.2, Lost::Everything);
        send(&mut parts, usize::MAX);
        let pixel = Pixel(Point::new(17, 33), BinaryColor::On);
        parts.1.painter().draw_pixels([pixel], crate::Ink::On);
        parts
    }

    #[test]
    fn a_pixel_is_a_change_of_set_an_address_and_a_word_however_often_one_asks() {
        let mut parts = with_one_pixel();
        for expected in [&[0x36][..], &[0x81, 0x89], &[0x40, 0x00]] {
            assert!(plan_and_discard(&mut parts));
            assert_eq!(send(&mut parts, 1), [expected]);
        }
        assert!(send(&mut parts, 1).is_empty());
    }

    #[test]
    fn after_a_fault_in_mid_row_come_the_recovery_and_the_run_again() {
        let mut parts = with_one_pixel();
        send(&mut parts, 2);
        plan_and_discard(&mut parts);
        let (planner, image, chip) = &mut parts;
        chip.interrupted(Width::Eight);
        planner.mark_lost(image, chip, Lost::Transfer);
        assert_eq!(
            send(&mut parts, usize::MAX).concat(),
            [
                0x32, 0x32, 0x32, 0x90, b' ', b' ', 0x36, 0x36, 0x81, 0x89, 0x40, 0x00
            ]
        );
    }
}
