//! Scrolling and page flipping: where in the chip's 64 rows the picture lies.
//!
//! Both write the picture at a new origin, and then move the chip's offset there. Two facts shape
//! the rest. Text moves with the offset, so it needs the origin at the top of a page. And writing a
//! glyph needs SR=0, which may cancel the offset, so it waits until the offset is 0 anyway.

use super::{Mode, Page, Planner};
use crate::image::{GLYPHS, GRAPHICS, SPARE_TEXT, TEXT, Vertical};
use crate::protocol::Steps;

/// The rows that the glass shows, and so the distance between the pages.
const PAGE: u8 = 32;
const RAM_ROWS: u8 = 2 * PAGE;

impl<M: Mode> Planner<'_, M> {
    /// Moves the picture, by its origin where the chip can follow, and word by word otherwise.
    pub(crate) fn scroll(&mut self, toward: Vertical, rows: u32) {
        let by_origin = !M::FLIPS && rows < PAGE.into() && !self.image.has_text();
        let Some(toward) = self.image.on_glass(toward).filter(|_| by_origin) else {
            return self.image.shift(toward, rows);
        };
        for _ in 0..rows {
            let row = self.image.turn_ring(toward);
            if row == self.sweep.row.into() {
                self.abandon();
                self.sweep.word = 0;
            }
            self.doubt_words(Page::First, row, self.image.visible(row));
            self.sweep.unwritten |= 1 << row;
            let step = if toward == Vertical::Up {
                1
            } else {
                RAM_ROWS - 1
            };
            self.sweep.origin = (self.sweep.origin + step) % RAM_ROWS;
        }
    }

    /// Moves a scrolled picture back to the top of RAM once there is text to show.
    pub(super) fn make_room_for_text(&mut self) {
        if !M::FLIPS && self.sweep.origin != 0 && self.image.has_text() {
            self.abandon();
            self.sweep.origin = 0;
            self.doubt_rows(GRAPHICS.end);
        }
    }

    /// Shows a scrolled picture as soon as all its rows are written.
    pub(super) fn follow_origin(&mut self) {
        if !M::FLIPS && self.sweep.unwritten == 0 {
            self.show_origin();
        }
    }

    fn show_origin(&mut self) {
        if self.sweep.shown != self.sweep.origin {
            self.sweep.shown = self.sweep.origin;
            self.chip.offset = self.sweep.origin;
            self.chip.todo |= Steps::OFFSET;
        }
    }

    pub(super) fn may_write(&self, row: usize) -> bool {
        let (origin, shown) = (self.sweep.origin, self.sweep.shown);
        if GLYPHS.contains(&row) {
            shown == 0
        } else if M::FLIPS {
            origin != shown && !SPARE_TEXT.contains(&row)
        } else {
            // New text waits for the offset to return, and so for its glyphs.
            GRAPHICS.contains(&row) || origin != 0 || shown == 0
        }
    }

    /// Ends a sweep, and says whether the glass may be shown: whether all noise is gone from it.
    /// If not, the next sweep has work to do.
    pub(super) fn end_sweep(&mut self) -> bool {
        if !M::FLIPS {
            return self.sweep.unwritten == 0;
        }
        if self.sweep.origin != self.sweep.shown {
            if self.page_lacks_words() {
                return false;
            }
            self.show_origin();
        }
        let glyphs = GLYPHS
            .into_iter()
            .any(|row| self.lacking(Page::First, row) != 0);
        if self.page_lacks_words() || (glyphs && self.sweep.shown != 0) {
            self.sweep.origin ^= PAGE;
            return false;
        }
        !glyphs
    }

    fn page_lacks_words(&mut self) -> bool {
        GRAPHICS
            .chain(TEXT)
            .any(|row| self.lacking(self.target(), row) != 0)
    }

    /// The page that is being written.
    pub(super) fn target(&self) -> Page {
        if M::FLIPS && self.sweep.origin == PAGE {
            Page::Second
        } else {
            Page::First
        }
    }

    /// The line of text RAM at the top of the page at `origin`.
    pub(super) fn first_text_line(&self, origin: u8) -> u8 {
        if M::FLIPS { origin / 16 } else { 0 }
    }
}
