//! Which custom glyphs are the user's, and which holds the degree sign.

const HAS_DEGREE_SIGN: u8 = 1 << 4;

/// Set if the degree sign may have left its glyph since the last call of `take_moved`.
const HAS_MOVED: u8 = 1 << 5;

/// Tracks which custom glyph holds the degree sign. The half-width font has no such sign, so the
/// driver draws one in a custom glyph that the user does not need.
///
/// Bits 0 to 3 mark the glyphs that the user has defined or shown. [`HAS_DEGREE_SIGN`] is
/// set once a degree sign has been printed. The sign is always in the highest-numbered free glyph.
#[derive(Clone, Copy, Debug)]
pub(super) struct GlyphUse(u8);

impl GlyphUse {
    pub(super) const NONE: Self = Self(0);

    fn last_free(&self) -> Option<usize> {
        (0..4).rev().find(|glyph| self.0 & (1 << glyph) == 0)
    }

    pub(super) fn degree_glyph(&self) -> Option<usize> {
        self.last_free().filter(|_| self.0 & HAS_DEGREE_SIGN != 0)
    }

    pub(super) fn take_for_degree_sign(&mut self) -> Option<usize> {
        self.0 |= HAS_DEGREE_SIGN;
        self.last_free()
    }

    /// Reserves `glyph` (0 to 3) for the user permanently. Returns whether it held the degree sign.
    pub(super) fn give_to_user(&mut self, glyph: usize) -> bool {
        let held_sign = self.degree_glyph() == Some(glyph);
        self.0 |= 1 << (glyph % 4) | if held_sign { HAS_MOVED } else { 0 };
        held_sign
    }

    /// Adopts the state of another driver, after its glyphs have been copied into this one.
    pub(super) fn copy_from(&mut self, other: Self) {
        let moves = self.degree_glyph().is_some() && self.degree_glyph() != other.degree_glyph();
        self.0 = other.0 & !HAS_MOVED | if moves { HAS_MOVED } else { self.0 & HAS_MOVED };
    }

    /// Returns whether the degree sign has left its glyph since the last call, and clears that
    /// flag.
    pub(super) fn take_moved(&mut self) -> bool {
        let has_moved = self.0 & HAS_MOVED != 0;
        self.0 &= !HAS_MOVED;
        has_moved
    }
}

#[cfg(test)]
mod tests {
    use super::GlyphUse;

    #[test]
    fn the_last_free_glyph_holds_the_sign_until_the_user_takes_it() {
        let mut glyphs = GlyphUse::NONE;
        assert!(!glyphs.give_to_user(3) && glyphs.degree_glyph().is_none());
        assert_eq!(glyphs.take_for_degree_sign(), Some(2));
        assert!(!glyphs.give_to_user(1) && glyphs.give_to_user(2) && !glyphs.give_to_user(2));
        assert_eq!(glyphs.take_for_degree_sign(), Some(0));
        assert!(glyphs.give_to_user(0) && glyphs.take_for_degree_sign().is_none());
    }
}
