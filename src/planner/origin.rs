//! Scrolling and page flipping: where in the chip's 64 rows the picture lies.
//!
//! Both write the picture at a new origin, and then move the chip's offset there. Two facts shape
//! the rest. Text moves with the offset, so it needs the origin at the top of a page. And writing a
//! glyph needs SR=0, which may cancel the offset, so it waits until the offset is 0 anyway.

use super::{Mode, Page, Planner, Slot};
use crate::image::{GLYPHS, GRAPHICS, SPARE_TEXT, TEXT, Vertical};
use crate::protocol::{Chip, Steps};

/// The rows that the glass shows, and so the distance between the pages.
const PAGE: u8 = 32;
const RAM_ROWS: u8 = 2 * PAGE;

impl<M: Mode> Planner<M> {
    /// Moves the picture, by its origin where the chip can follow, and word by word otherwise.
    pub(crate) fn scroll(&mut self, chip: &mut Chip, toward: Vertical, rows: u32) {
        if self.unwritten == 0 {
            self.behind = 0;
        }
        // A whole page behind, every row must be written anyway; and an origin that kept running
        // ahead of the flush would never be shown.
        let is_near = rows < u32::from(PAGE - self.behind);
        let by_origin = !M::FLIPS && is_near && !self.image.has_text();
        let Some(toward) = self.image.on_glass(toward).filter(|_| by_origin) else {
            return self.image.shift(toward, rows);
        };
        for _ in 0..rows {
            let row = self.image.turn_ring(toward);
            if row == self.row.into() {
                self.abandon(chip);
                self.restart_row();
            }
            self.doubt_words(self.slot(row), self.image.visible(row));
            self.unwritten |= 1 << row;
            self.behind += 1;
            let step = if toward == Vertical::Up {
                1
            } else {
                RAM_ROWS - 1
            };
            self.origin = (self.origin + step) % RAM_ROWS;
        }
    }

    /// Moves a scrolled picture back to the top of RAM for text to be shown.
    pub(crate) fn make_room_for_text(&mut self, chip: &mut Chip) {
        if !M::FLIPS && self.origin != 0 {
            self.abandon(chip);
            self.origin = 0;
            self.doubt_rows(GRAPHICS.end);
        }
    }

    /// Shows a scrolled picture as soon as all its rows are written.
    pub(super) fn follow_origin(&mut self, chip: &mut Chip) {
        if !M::FLIPS && self.unwritten == 0 {
            self.show_origin(chip);
        }
    }

    fn show_origin(&mut self, chip: &mut Chip) {
        if self.shown != self.origin {
            self.shown = self.origin;
            chip.offset = self.origin;
            chip.todo |= Steps::OFFSET;
        }
    }

    pub(super) fn may_write(&self, row: usize) -> bool {
        let (origin, shown) = (self.origin, self.shown);
        if M::FLIPS && !GLYPHS.contains(&row) {
            return origin != shown && !SPARE_TEXT.contains(&row);
        }
        // New text waits for the offset to return, and so for its glyphs.
        shown == 0 || row < GLYPHS.start || (row >= TEXT.start && origin != 0)
    }

    /// Ends a sweep, and says whether the glass may be shown: whether all noise is gone from it.
    /// If not, the next sweep has work to do.
    pub(super) fn end_sweep(&mut self, chip: &mut Chip) -> bool {
        if !M::FLIPS {
            return self.unwritten == 0;
        }
        if self.origin != self.shown {
            if self.page_lacks_words() {
                return false;
            }
            self.show_origin(chip);
        }
        let glyphs = GLYPHS
            .into_iter()
            .any(|row| self.lacking(self.slot(row)) != 0);
        if self.page_lacks_words() || (glyphs && self.shown != 0) {
            self.origin ^= PAGE;
            return false;
        }
        !glyphs
    }

    fn page_lacks_words(&mut self) -> bool {
        GRAPHICS
            .chain(TEXT)
            .any(|row| self.lacking(self.slot(row)) != 0)
    }

    /// A row of the page that is being written.
    pub(super) fn slot(&self, row: usize) -> Slot {
        let page = if M::FLIPS && self.origin == PAGE {
            Page::Second
        } else {
            Page::First
        };
        Slot { page, row }
    }

    /// The line of text RAM at the top of the page at `origin`.
    pub(super) fn first_text_line(&self, origin: u8) -> u8 {
        if M::FLIPS { origin / 16 } else { 0 }
    }
}
