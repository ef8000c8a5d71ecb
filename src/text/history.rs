//! What the text layer remembers between two calls, besides its words.

use crate::ram::Mask;

#[derive(Clone, Copy, Debug)]
pub(crate) struct History {
    pub(crate) loan: Loan,
    /// The words of each line that were written since the console's last call.
    pub(super) written: [Mask; 2],
}

impl History {
    pub(crate) const NONE: Self = Self {
        loan: Loan::NONE,
        written: [0; 2],
    };

    /// Records that all text and glyphs were copied from the grid that has the history `source`.
    pub(crate) fn copy_from(&mut self, source: &Self) {
        self.loan.replace(source.loan);
        self.written = [Mask::MAX; 2];
    }
}

const IS_LENT: u8 = 1 << 4;

/// The sign may have left its glyph since the console last asked.
const HAS_MOVED: u8 = 1 << 5;

/// The half-width font has no degree sign, so the driver borrows a custom glyph for it.
/// Bits 0 to 3 mark the glyphs that the user has
/// defined or shown, and [`IS_LENT`] is set once a degree sign has been printed. The sign is always in
/// the last glyph that the user has left untouched.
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

    /// Gives `glyph`, 0 to 3, to the user for good. Returns whether it held the degree sign.
    pub(super) fn touch(&mut self, glyph: usize) -> bool {
        let was_lent = self.lent() == Some(glyph);
        self.0 |= 1 << (glyph % 4) | if was_lent { HAS_MOVED } else { 0 };
        was_lent
    }

    /// Takes over the state of another driver, whose glyphs have been copied.
    fn replace(&mut self, other: Self) {
        let moves = self.lent().is_some() && self.lent() != other.lent();
        self.0 = other.0 & !HAS_MOVED | if moves { HAS_MOVED } else { self.0 & HAS_MOVED };
    }

    /// Returns whether the degree sign has left its glyph since the last call of this.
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
