//! Where in the chip's 64 rows the picture lies.
//!
//! Scrolling and page flipping both write the picture at a new origin, and then move the chip's
//! offset there. Two facts shape both. Text moves with the offset, so it needs the origin at the top
//! of a page. And writing a glyph needs SR=0, which may cancel the offset, so it waits until the
//! offset is 0 anyway.

use core::ops::Range;

use crate::image::Vertical;
use crate::ram::{GLYPHS, GRAPHICS, SPARE_TEXT, TEXT};

/// The rows that the glass shows, and so the distance between the pages.
pub(super) const PAGE_ROWS: u8 = 32;
const RAM_ROWS: u8 = 2 * PAGE_ROWS;

/// A half of the chip's graphics and text RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    First,
    Second,
}

/// Two rows of RAM. They differ only while a new position is being written.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// Where the top of the picture is written.
    pub(super) written: u8,
    /// What belongs at the top of the glass.
    pub(super) shown: u8,
}

impl Position {
    const TOP: Self = Self {
        written: 0,
        shown: 0,
    };
}

/// How a mode places the picture. The defaults are for one that cannot scroll.
pub trait Origin {
    const NEW: Self;
    const PAGES: &'static [Page];
    /// Screens that imitate the chip take no graphics with G off. A mode that they cannot do anyway
    /// may leave it off until the picture is shown, however long drawing puts that off.
    const WRITES_WITH_G_OFF: bool = false;

    fn position(&self) -> Position;

    fn may_write(&self, row: usize) -> bool;

    /// A sweep has ended. Says whether the glass is free of noise; if not, the next sweep has work
    /// to do. `is_stale` tells whether a page lacks words in some rows.
    fn sweep_ended(&mut self, is_stale: impl FnMut(Page, Range<usize>) -> bool) -> bool;

    /// The sweep has left `row`.
    fn row_ended(&mut self, _row: usize) {}

    /// Every row of graphics may hold noise.
    fn graphics_lost(&mut self) {}

    /// The glass is dark, so the offset may move before the picture is written.
    fn hidden(&mut self) {}

    /// Whether the offset may move the picture by `rows` more.
    fn may_scroll(&self, _rows: u32) -> bool {
        false
    }

    /// The picture has moved by one, so that its `row` stands for another row of RAM.
    fn scrolled(&mut self, _toward: Vertical, _row: usize) {}

    /// Puts a scrolled picture back at the top of RAM, and says whether there was one.
    fn unscroll(&mut self) -> bool {
        false
    }
}

/// One picture that can move through RAM. The glass follows it at the end of a sweep, and only when
/// none of its rows is unwritten.
#[derive(Debug)]
pub struct Scrolling {
    /// Graphics rows whose RAM may hold noise.
    unwritten: u32,
    at: Position,
    /// Rows scrolled since the glass last followed.
    ahead: u8,
}

impl Origin for Scrolling {
    const NEW: Self = Self {
        unwritten: 0,
        at: Position::TOP,
        ahead: 0,
    };
    const PAGES: &'static [Page] = &[Page::First];

    fn position(&self) -> Position {
        self.at
    }

    fn may_write(&self, row: usize) -> bool {
        if self.at.written != 0 {
            return !GLYPHS.contains(&row);
        }
        // New text waits for the offset to return, and so for its glyphs. The spare lines wait for
        // scrolling: on screens that imitate the chip they land on the shown ones.
        row < GRAPHICS.end || (self.at.shown == 0 && row < SPARE_TEXT.start)
    }

    fn sweep_ended(&mut self, _: impl FnMut(Page, Range<usize>) -> bool) -> bool {
        if self.unwritten != 0 {
            return false;
        }
        // Back at the top, glyphs and text have yet to get their turn.
        let has_returned = self.at.written == 0 && self.at.shown != 0;
        (self.at.shown, self.ahead) = (self.at.written, 0);
        !has_returned
    }

    fn row_ended(&mut self, row: usize) {
        if GRAPHICS.contains(&row) {
            self.unwritten &= !(1 << row);
        }
    }

    fn graphics_lost(&mut self) {
        self.unwritten = u32::MAX;
    }

    fn hidden(&mut self) {
        (self.at.shown, self.ahead) = (self.at.written, 0);
    }

    fn may_scroll(&self, rows: u32) -> bool {
        // A whole page ahead, every row must be written anyway; and an origin that kept running
        // ahead of the flush would never be shown.
        rows < u32::from(PAGE_ROWS - self.ahead)
    }

    fn scrolled(&mut self, toward: Vertical, row: usize) {
        self.at.written = self.at.written.wrapping_add_signed(toward as i8) % RAM_ROWS;
        self.unwritten |= 1 << row;
        self.ahead += 1;
    }

    fn unscroll(&mut self) -> bool {
        core::mem::take(&mut self.at.written) != 0
    }
}

/// Two pictures that take turns. Only the hidden one is written, and it is shown only when whole.
#[derive(Debug)]
pub struct Flipping {
    at: Position,
}

impl Origin for Flipping {
    const NEW: Self = Self { at: Position::TOP };
    const PAGES: &'static [Page] = &[Page::First, Page::Second];
    const WRITES_WITH_G_OFF: bool = true;

    fn position(&self) -> Position {
        self.at
    }

    fn may_write(&self, row: usize) -> bool {
        if GLYPHS.contains(&row) {
            self.at.shown == 0
        } else {
            self.at.written != self.at.shown && !SPARE_TEXT.contains(&row)
        }
    }

    fn sweep_ended(&mut self, mut is_stale: impl FnMut(Page, Range<usize>) -> bool) -> bool {
        let page = Self::PAGES[usize::from(self.at.written != 0)];
        let is_picture_stale = is_stale(page, GRAPHICS) || is_stale(page, TEXT);
        if is_picture_stale && self.at.written != self.at.shown {
            return false;
        }
        self.at.shown = self.at.written;
        let are_glyphs_stale = is_stale(page, GLYPHS);
        if is_picture_stale || (are_glyphs_stale && self.at.shown != 0) {
            self.at.written ^= PAGE_ROWS;
        }
        !is_picture_stale && !are_glyphs_stale
    }
}

#[cfg(test)]
mod tests {
    use super::{
        Flipping, GLYPHS, GRAPHICS, Origin, Page, Position, SPARE_TEXT, Scrolling, TEXT, Vertical,
    };

    #[test]
    fn the_glass_follows_a_scroll_once_the_new_rows_are_written() {
        let mut origin = Scrolling::NEW;
        origin.scrolled(Vertical::Down, 31);
        origin.scrolled(Vertical::Down, 30);
        origin.row_ended(30);
        assert_eq!((origin.at.written, origin.at.shown), (62, 0));
        assert!(!origin.sweep_ended(|_, _| false));
        origin.row_ended(31);
        assert!(origin.sweep_ended(|_, _| false) && origin.at.shown == 62);
    }

    #[test]
    fn scrolling_stays_under_a_page_ahead_of_the_glass() {
        let mut origin = Scrolling::NEW;
        (0..30).for_each(|row| origin.scrolled(Vertical::Up, row));
        assert!(origin.may_scroll(1) && !origin.may_scroll(2));
        (0..30).for_each(|row| origin.row_ended(row));
        origin.sweep_ended(|_, _| false);
        assert!(origin.may_scroll(31) && !origin.may_scroll(32));
    }

    #[test]
    fn glyphs_and_new_text_wait_until_the_top_of_ram_is_shown() {
        let mut origin = Scrolling::NEW;
        origin.scrolled(Vertical::Up, 0);
        origin.row_ended(0);
        origin.sweep_ended(|_, _| false);
        assert!(origin.unscroll() && !origin.unscroll());
        let writable =
            |origin: &Scrolling| [0, GLYPHS.start, TEXT.start].map(|row| origin.may_write(row));
        assert_eq!(writable(&origin), [true, false, false]);
        assert!(!origin.sweep_ended(|_, _| false), "they need another sweep");
        assert_eq!(writable(&origin), [true; 3]);
    }

    #[test]
    fn the_spare_text_lines_are_written_only_for_scrolling() {
        let mut origin = Scrolling::NEW;
        assert!(!origin.may_write(SPARE_TEXT.start));
        origin.scrolled(Vertical::Up, 0);
        assert!(origin.may_write(SPARE_TEXT.start));
    }

    #[test]
    fn a_change_goes_to_the_hidden_page_which_is_shown_when_whole() {
        let mut origin = Flipping::NEW;
        assert!(!origin.may_write(0) && !origin.may_scroll(1));
        for _ in 0..2 {
            assert!(!origin.sweep_ended(|_, rows| rows == GRAPHICS));
            assert!(origin.may_write(0));
            assert_eq!((origin.at.written, origin.at.shown), (32, 0));
        }
        assert!(origin.sweep_ended(|page, _| page == Page::First));
        assert_eq!((origin.at.written, origin.at.shown), (32, 32));
    }

    #[test]
    fn a_new_glyph_brings_the_first_page_back() {
        let mut origin = Flipping {
            at: Position {
                written: 32,
                shown: 32,
            },
        };
        for may_write_after in [false, true] {
            assert!(!origin.sweep_ended(|_, rows| rows == GLYPHS));
            assert_eq!(origin.may_write(GLYPHS.start), may_write_after);
        }
    }
}
