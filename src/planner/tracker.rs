//! The driver's modes. Each has its own way to track which 16-bit words of RAM are *stale*. A word
//! is stale if the chip's value may differ from the image, the driver's copy of what the chip
//! should hold.

use core::panic::{RefUnwindSafe, UnwindSafe};

use super::origin::{Flipping, Origin, Page, Scrolling};
use crate::chip::{GLYPHS, Mask, ROWS, Row, RowMut, STORED_ROWS, WORDS};

/// The second type parameter of [`St7920`](crate::St7920). Use it as a bound, in code that should
/// work with or without a shadow or page flipping:
///
/// ```
/// use st7920_lcd::{St7920, mode::Mode};
///
/// fn title<B, M: Mode>(lcd: &mut St7920<B, M>) {
///     lcd.print(0, 0, "Settings");
/// }
/// ```
///
/// Only this crate implements it, and the items of its supertrait are not part of the API.
pub trait Mode: Tracker {}

impl Mode for Plain {}
impl Mode for Shadow {}
impl Mode for PageFlip<Plain> {}
impl Mode for PageFlip<Shadow> {}

/// The default mode: a 16-bit word of the chip's RAM is sent if drawing has changed it since the
/// last flush, even if it has changed back. This mode needs no extra RAM.
#[derive(Debug)]
pub struct Plain(());

/// The mode of [`with_shadow`](crate::St7920::with_shadow): the driver keeps a copy of the chip's
/// RAM, and sends a 16-bit word only if it differs from that copy.
#[derive(Debug)]
pub struct Shadow {
    rows: [Row; STORED_ROWS],
    /// For each row, the words in which the chip is known to match `rows`.
    known: [Mask; STORED_ROWS],
}

/// The mode of [`with_page_flip`](crate::St7920::with_page_flip). The chip's RAM is used as two
/// pages, and the changes to each page are tracked as in the mode `M`.
#[derive(Debug)]
pub struct PageFlip<M = Plain> {
    pages: [M; 2],
    dirty: [[Mask; ROWS]; 2],
}

/// A row of the image, on one page of the chip.
#[derive(Clone, Copy, Debug)]
pub struct PageRow {
    pub(super) page: Page,
    pub(super) row: usize,
}

impl PageRow {
    /// Returns the index of the page that tracks this row. Both pages share one glyph RAM, so glyph
    /// rows always belong to page 0.
    fn ram_index(self) -> usize {
        if GLYPHS.contains(&self.row) {
            0
        } else {
            self.page as usize
        }
    }
}

/// Works out which words are stale on the chip, from the dirty masks of the image's rows.
#[doc(hidden)]
pub trait Tracker {
    const NEW: Self;
    /// The bounds let code that is generic over the mode rely on the driver having these auto
    /// traits.
    type Origin: Origin + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe;

    /// Returns the words of a row in which the chip may differ from the image. `words` is the row
    /// in the image, and `dirty` is its dirty mask.
    fn stale(&self, at: PageRow, words: &[u16], dirty: Mask) -> Mask;

    /// Like `stale`, but also clears the dirty bits of the words that are not stale, so that they
    /// are not compared again.
    fn take_stale(&mut self, at: PageRow, (words, dirty): RowMut<'_>) -> Mask {
        *dirty = self.stale(at, words, *dirty);
        *dirty
    }

    /// Records that the chip now holds these `words` of the row.
    fn written(&mut self, at: PageRow, row: RowMut<'_>, words: Mask);

    /// Marks these `words` as stale, because the chip may hold anything in them.
    fn invalidate(&mut self, at: PageRow, row: RowMut<'_>, words: Mask);
}

impl Tracker for Plain {
    const NEW: Self = Self(());
    type Origin = Scrolling;

    fn stale(&self, _: PageRow, _: &[u16], dirty: Mask) -> Mask {
        dirty
    }

    fn written(&mut self, _: PageRow, (_, dirty): RowMut<'_>, words: Mask) {
        *dirty &= !words;
    }

    fn invalidate(&mut self, _: PageRow, (_, dirty): RowMut<'_>, words: Mask) {
        *dirty |= words;
    }
}

impl Tracker for Shadow {
    const NEW: Self = Self {
        rows: [[0; WORDS]; STORED_ROWS],
        known: [0; STORED_ROWS],
    };
    type Origin = Scrolling;

    fn stale(&self, at: PageRow, wanted: &[u16], dirty: Mask) -> Mask {
        let (Some(held), 1..) = (self.rows.get(at.row), dirty) else {
            return dirty;
        };
        let same = held.iter().zip(wanted).rfold(0, |same, (held, wanted)| {
            (same << 1) | Mask::from(held == wanted)
        });
        dirty & !(same & self.known[at.row])
    }

    fn written(&mut self, at: PageRow, (wanted, dirty): RowMut<'_>, words: Mask) {
        *dirty &= !words;
        if let Some(held) = self.rows.get_mut(at.row) {
            for (index, (held, wanted)) in held.iter_mut().zip(wanted).enumerate() {
                if words & (1 << index) != 0 {
                    *held = *wanted;
                }
            }
            self.known[at.row] |= words;
        }
    }

    fn invalidate(&mut self, at: PageRow, (_, dirty): RowMut<'_>, words: Mask) {
        *dirty |= words;
        if let Some(known) = self.known.get_mut(at.row) {
            *known &= !words;
        }
    }
}

impl<M> PageFlip<M> {
    /// Moves the row's dirty bits into the masks of both pages. Returns the tracker of the page
    /// that `at` is on, and the row with that page's dirty mask.
    fn page<'a>(
        &'a mut self,
        at: PageRow,
        (words, changed): RowMut<'a>,
    ) -> (&'a mut M, RowMut<'a>) {
        let row = at.row.min(ROWS - 1);
        let changed = core::mem::take(changed);
        self.dirty[0][row] |= changed;
        self.dirty[1][row] |= changed;
        let page = at.ram_index();
        (&mut self.pages[page], (words, &mut self.dirty[page][row]))
    }
}

impl<M: Tracker> Tracker for PageFlip<M> {
    const NEW: Self = Self {
        pages: [M::NEW, M::NEW],
        dirty: [[0; ROWS]; 2],
    };
    type Origin = Flipping;

    fn stale(&self, at: PageRow, words: &[u16], changed: Mask) -> Mask {
        let page = at.ram_index();
        let row = at.row.min(ROWS - 1);
        self.pages[page].stale(at, words, self.dirty[page][row] | changed)
    }

    fn take_stale(&mut self, at: PageRow, row: RowMut<'_>) -> Mask {
        let (page, row) = self.page(at, row);
        page.take_stale(at, row)
    }

    fn written(&mut self, at: PageRow, row: RowMut<'_>, words: Mask) {
        let (page, row) = self.page(at, row);
        page.written(at, row, words);
    }

    fn invalidate(&mut self, at: PageRow, row: RowMut<'_>, words: Mask) {
        let (page, row) = self.page(at, row);
        page.invalidate(at, row, words);
    }
}

#[cfg(test)]
mod tests {
    use super::{GLYPHS, Page, PageFlip, PageRow, Plain, Shadow, Tracker};

    const AT: PageRow = PageRow {
        page: Page::First,
        row: 0,
    };

    /// Returns whether word 0 is stale at two points: after it was written, changed and changed
    /// back, and then after it was invalidated.
    fn stale_when_changed_back_and_lost(mut tracker: impl Tracker) -> [u16; 2] {
        tracker.written(AT, (&[7; 16], &mut 1), 1);
        let mut dirty = 1;
        let changed_back = tracker.take_stale(AT, (&[7; 16], &mut dirty));
        tracker.invalidate(AT, (&[7; 16], &mut dirty), 1);
        [changed_back, tracker.take_stale(AT, (&[7; 16], &mut dirty))]
    }

    #[test]
    fn only_a_shadow_knows_that_a_word_changed_back_and_only_until_it_is_lost() {
        assert_eq!(stale_when_changed_back_and_lost(Plain::NEW), [1, 1]);
        assert_eq!(stale_when_changed_back_and_lost(Shadow::NEW), [0, 1]);
    }

    #[test]
    fn each_page_must_get_a_change_but_they_share_the_glyphs() {
        for (row, stale_on_second_page) in [(0, 1), (GLYPHS.start, 0)] {
            let mut tracker = PageFlip::<Plain>::NEW;
            let mut dirty = 1;
            tracker.written(PageRow { row, ..AT }, (&[0; 16], &mut dirty), 1);
            let second = PageRow {
                row,
                page: Page::Second,
            };
            assert_eq!(
                tracker.take_stale(second, (&[0; 16], &mut dirty)),
                stale_on_second_page
            );
        }
    }
}
