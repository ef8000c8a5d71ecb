//! Remembers which rows of the glass are blank, so that they need not be sent again.

/// A bit for each of up to 64 rows of the glass.
///
/// **Invariant:** a row's bit is set only if the last bytes written to each of its words were
/// zeros, and no error, refresh or darkness has come since.
#[derive(Debug)]
pub(super) struct BlankRows {
    bits: [u8; 8],
    /// The row that `forget_one` forgot last.
    forgotten: u8,
}

impl BlankRows {
    #[inline(always)] // As a constant, it would take RAM on an AVR.
    pub(super) const fn unknown() -> Self {
        Self {
            bits: [0; 8],
            forgotten: 0,
        }
    }

    pub(super) fn forget_all(&mut self) {
        self.bits = [0; 8];
    }

    /// Forgets the next blank row in turn. It is then written again, which removes any noise in it.
    pub(super) fn forget_one(&mut self) {
        for _ in 0..64_u8 {
            self.forgotten = self.forgotten.wrapping_add(1);
            if self.replace(self.forgotten, false) {
                return;
            }
        }
    }

    /// Sets whether row `y` is known to be blank, and returns whether it was.
    #[inline(never)]
    pub(super) fn replace(&mut self, y: u8, is_blank: bool) -> bool {
        let byte = &mut self.bits[usize::from(y / 8 % 8)];
        let bit = 1 << (y % 8);
        let was_blank = *byte & bit != 0;
        if was_blank != is_blank {
            *byte ^= bit;
        }
        was_blank
    }
}
