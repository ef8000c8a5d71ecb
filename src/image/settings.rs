//! Power and cursor.

use crate::protocol::{Cause, ChipModes, Cursor, Switch, display_control, opcode};

/// Whether the glass shows the picture. All three keep it, and what is drawn in the dark is sent on
/// waking.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Power {
    /// Shown.
    #[default]
    On,
    /// Blank, with the display and graphics both off.
    Off,
    /// Blank, with the chip's row drivers halted to save current.
    Standby,
}

/// What the user wants of power and cursor. A cursor is shown only while the power is on.
#[derive(Debug)]
pub(crate) struct Settings {
    power: Power,
    cursor: Cursor,
    /// The word of text RAM that the cursor covers, counting from the first of its page.
    cursor_word: u8,
}

impl Settings {
    pub(super) const DEFAULT: Self = Self {
        power: Power::On,
        cursor: Cursor::Hidden,
        cursor_word: 0,
    };

    pub(crate) fn set_power(&mut self, power: Power) {
        self.power = power;
    }

    pub(super) fn set_cursor(&mut self, cursor: Cursor, word: Option<u8>) {
        (self.cursor, self.cursor_word) = word.map_or((Cursor::Hidden, 0), |word| (cursor, word));
    }

    pub(super) fn has_cursor(&self) -> bool {
        self.cursor != Cursor::Hidden
    }

    /// Of the display and of graphics. Standby has both off, since any instruction ends it.
    pub(crate) fn switch(&self) -> Switch {
        match self.power {
            Power::On => Switch::On,
            Power::Off | Power::Standby => Switch::Off,
        }
    }

    /// Owes the chip the next steps toward these, for a page whose text starts at `first_line`. Call
    /// it again once those are sent. Returns whether the display and graphics are already switched.
    pub(crate) fn apply(&self, first_line: u8, modes: &mut ChipModes) -> bool {
        let cursor = if self.power == Power::On {
            self.cursor
        } else {
            Cursor::Hidden
        };
        if cursor != Cursor::Hidden {
            modes.place_cursor(opcode::TEXT_ADDRESS | (first_line << 4) | self.cursor_word);
        }
        modes.set_control(display_control(self.switch(), cursor));
        // The display goes off before graphics, and on before them too. It never rests off with
        // graphics on: they may stay visible then, and it is said to put DC on the glass.
        if modes.owes_any_of(Cause::Control) || !modes.approach_graphics(self.switch()) {
            return false;
        }
        match (modes.is_in_standby(), self.power == Power::Standby) {
            (false, true) => modes.owe(Cause::Standby),
            // Any instruction ends standby.
            (true, false) => modes.owe(Cause::Control),
            _ => {}
        }
        true
    }
}
