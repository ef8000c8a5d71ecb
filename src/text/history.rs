//! What the text layer remembers between calls, besides the contents of text RAM.

use crate::chip::Mask;

#[derive(Clone, Copy, Debug)]
pub(crate) struct History {
    pub(crate) loan: Loan,
    /// For each line of text RAM, a mask of the 16-bit words that were written since the console last
    /// wrote.
    pub(super) written: [Mask; 2],
}

impl History {
    pub(crate) const NONE: Self = Self {
        loan: Loan::NONE,
        written: [0; 2],
    };

    /// Records that all text and glyphs were copied from another grid, whose history is `source`.
    pub(crate) fn copy_from(&mut self, source: &Self) {
        self.loan.replace(source.loan);
        self.written = [Mask::MAX; 2];
    }
}

const IS_LENT: u8 = 1 << 4;

/// Set if the degree sign may have left its glyph since the last call of `take_moved`.
const HAS_MOVED: u8 = 1 << 5;

/// Tracks which custom glyph is lent to the degree sign. The half-width font has no such sign, so the
/// driver draws one in a custom glyph that the user does not need.
///
/// Bits 0 to 3 mark the glyphs that the user has *touched*, which means defined or shown. [`IS_LENT`] is
/// set once a degree sign has been printed. The sign is always in the highest-numbered untouched glyph.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loan(u8);

impl Loan {
    pub(crate) const NONE: Self = Self(0);

    fn last_untouched(&self) -> Option<usize> {
        (0..4).rev().find(|glyph| self.0 & (1 << glyph) == 0)
    }

    pub(crate) fn lent(&self) -> Option<usize> {
        self.last_untouched().filter(|_| self.0 & IS_LENT != 0)
    }

    pub(super) fn borrow(&mut self) -> Option<usize> {
        self.0 |= IS_LENT;
        self.last_untouched()
    }

    /// Reserves `glyph` (0 to 3) for the user permanently. Returns whether it held the degree sign.
    pub(super) fn touch(&mut self, glyph: usize) -> bool {
        let was_lent = self.lent() == Some(glyph);
        self.0 |= 1 << (glyph % 4) | if was_lent { HAS_MOVED } else { 0 };
        was_lent
    }

    /// Adopts the state of another driver, after its glyphs have been copied into this one.
    fn replace(&mut self, other: Self) {
        let moves = self.lent().is_some() && self.lent() != other.lent();
        self.0 = other.0 & !HAS_MOVED | if moves { HAS_MOVED } else { self.0 & HAS_MOVED };
    }

    /// Returns whether the degree sign has left its glyph since the last call, and clears that flag.
    pub(super) fn take_moved(&mut self) -> bool {
        let has_moved = self.0 & HAS_MOVED != 0;
        self.0 &= !HAS_MOVED;
        has_moved
    }
}

#[cfg(test)]
mod tests {
    use super::Loan;

    #[test]
    fn the_last_untouched_glyph_is_lent_until_the_user_takes_it() {
        let mut loan = Loan::NONE;
        assert!(!loan.touch(3) && loan.lent().is_none());
        assert_eq!(loan.borrow(), Some(2));
        assert!(!loan.touch(1) && loan.touch(2) && !loan.touch(2));
        assert_eq!(loan.borrow(), Some(0));
        assert!(loan.touch(0) && loan.borrow().is_none());
    }
}
