//! Tracks the picture's origin: the row of the chip's 64-row graphics RAM at which the picture
//! starts.
//!
//! Scrolling and page flipping both write the picture at a new origin, and then move the chip's
//! scroll offset there. Both have two constraints. Text moves with the offset, so it can be shown
//! only when the origin is at the top of a page (a half of the RAM). And writing a glyph requires
//! clearing SR (the scroll select bit), which may cancel the offset, so glyphs are written only
//! while the offset is 0.

use core::ops::Range;

use crate::chip::{GLYPHS, GRAPHICS, SPARE_TEXT, TEXT};
use crate::image::Vertical;

/// The number of RAM rows that the display shows, which is also the distance between the two pages.
pub(super) const PAGE_ROWS: u8 = 32;
const RAM_ROWS: u8 = 2 * PAGE_ROWS;

/// A half of the chip's graphics and text RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    First,
    Second,
}

/// The picture's origin as written and as shown. The two differ only while the picture is being
/// written at a new origin.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// The RAM row at which the top of the picture is written.
    pub(super) written: u8,
    /// The RAM row that should be at the top of the display, which is the scroll offset.
    pub(super) shown: u8,
}

impl Position {
    const TOP: Self = Self {
        written: 0,
        shown: 0,
    };
}

/// How a driver mode places the picture in RAM. The default methods suit a mode that cannot scroll.
pub trait Origin: Clone {
    const NEW: Self;
    const PAGES: &'static [Page];
    /// Whether graphics may be written while G (the graphics-on bit) is off. Touch screens that
    /// emulate the ST7920 ignore such writes. Page flipping cannot work on those screens anyway, so
    /// it leaves G off until the picture is shown, even if continued drawing delays that for a long
    /// time.
    const WRITES_WITH_G_OFF: bool = false;

    fn position(&self) -> Position;

    fn may_write(&self, row: usize) -> bool;

    /// Called at the end of a sweep, which is the planner's pass through all rows. Returns whether
    /// the picture can be shown without noise (unwritten RAM); if not, the next sweep has work to
    /// do. `is_stale` tells whether a page may differ from the wanted picture in a range of rows.
    fn sweep_ended(&mut self, is_stale: impl FnMut(Page, Range<usize>) -> bool) -> bool;

    /// Called when the sweep has finished `row`.
    fn row_ended(&mut self, _row: usize) {}

    /// Called when every row of graphics RAM may hold noise.
    fn graphics_lost(&mut self) {}

    /// Called while the display is off. Nothing is visible then, so the offset may move to the
    /// origin before the picture has been written there.
    fn hidden(&mut self) {}

    /// Returns whether the offset can be used to scroll the picture by another `rows` rows.
    fn may_scroll(&self, _rows: u32) -> bool {
        false
    }

    /// Called when the picture has scrolled by one row, so that image row `row` now maps to a
    /// different row of RAM.
    fn scrolled(&mut self, _toward: Vertical, _row: usize) {}

    /// Moves the origin back to the top of RAM. Returns whether the picture was scrolled.
    fn unscroll(&mut self) -> bool {
        false
    }
}

/// The origin of a single picture that can scroll through RAM. The scroll offset follows the origin
/// at the end of a sweep, and only once every row of the picture has been written.
#[derive(Clone, Debug)]
pub struct Scrolling {
    /// A bit for each graphics row whose RAM may still hold noise.
    unwritten: u32,
    at: Position,
    /// The number of rows scrolled since the offset last caught up with the origin.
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
        // New text waits until the offset is back at 0, so that its glyphs are written first. The
        // two spare (off-screen) text lines are written only while the picture is scrolled, because
        // on touch screens that emulate the ST7920 they overwrite the visible lines.
        row < GRAPHICS.end || (self.at.shown == 0 && row < SPARE_TEXT.start)
    }

    fn sweep_ended(&mut self, _: impl FnMut(Page, Range<usize>) -> bool) -> bool {
        if self.unwritten != 0 {
            return false;
        }
        // If the offset is only now returning to 0, glyphs and text still need a sweep of their
        // own.
        let has_returned = self.at.written == 0 && self.at.shown != 0;
        self.at.shown = self.at.written;
        self.ahead = 0;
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
        self.at.shown = self.at.written;
        self.ahead = 0;
    }

    fn may_scroll(&self, rows: u32) -> bool {
        // Once the origin is a whole page ahead of the offset, every row must be rewritten anyway.
        // Also, if the origin kept moving faster than a flush writes rows, the offset would never
        // catch up.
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

/// The origin for page flipping, which alternates between two pages. Only the hidden page is
/// written, and it is shown only once it is complete.
#[derive(Clone, Debug)]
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
