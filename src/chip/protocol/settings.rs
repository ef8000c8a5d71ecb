//! The power and cursor settings.

use super::instruction::{Cursor, Switch, display_control};
use super::opcode;
use super::script::Reason;
use super::state::ChipState;

/// Whether the display shows the picture. The picture is kept in all three states, and anything
/// drawn while the display is blank shows when it is turned on again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Power {
    /// The picture is shown.
    #[default]
    On,
    /// Blank, with the display and graphics both off.
    Off,
    /// Blank, with the chip's row drivers halted to save current.
    Standby,
}

impl Power {
    /// Returns whether the display and graphics should be on. Both are off in standby, because any
    /// instruction ends standby and the screen should then stay blank.
    pub(crate) fn switch(self) -> Switch {
        match self {
            Self::On => Switch::On,
            Self::Off | Self::Standby => Switch::Off,
        }
    }
}

/// The power state and cursor that the user has requested. The cursor is shown only while the power
/// is on.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    power: Power,
    cursor: Cursor,
    /// The 16-bit word of text RAM that the cursor covers, counted from the start of the page. A
    /// page is the two lines of text RAM that fill the screen.
    cursor_word: u8,
}

impl Settings {
    pub(crate) const DEFAULT: Self = Self {
        power: Power::On,
        cursor: Cursor::Hidden,
        cursor_word: 0,
    };

    pub(crate) fn set_power(&mut self, power: Power) {
        self.power = power;
    }

    pub(crate) fn set_cursor(&mut self, cursor: Cursor, word: Option<u8>) {
        self.cursor = word.map_or(Cursor::Hidden, |_| cursor);
        self.cursor_word = word.unwrap_or(0);
    }

    pub(crate) fn has_cursor(&self) -> bool {
        self.cursor != Cursor::Hidden
    }

    pub(crate) fn switch(&self) -> Switch {
        self.power.switch()
    }

    /// Queues the next instructions that bring the chip to these settings. `first_line` is the line
    /// of text RAM at which the visible page starts. Call this again once those instructions are
    /// sent. Returns whether the display and graphics have both reached the requested state.
    pub(crate) fn apply(&self, first_line: u8, chip: &mut ChipState) -> bool {
        let cursor = if self.power == Power::On {
            self.cursor
        } else {
            Cursor::Hidden
        };
        if cursor != Cursor::Hidden {
            chip.place_cursor(opcode::TEXT_ADDRESS | (first_line << 4) | self.cursor_word);
        }
        chip.set_control(display_control(self.switch(), cursor));
        // The display is switched before graphics, both when turning off and when turning on. The
        // chip is then never left with the display off and graphics on. In that state graphics may
        // stay visible, and the LCD panel is reported to get a DC voltage.
        if chip.is_any_pending(Reason::Control) || !chip.approach_graphics(self.switch()) {
            return false;
        }
        match (chip.is_in_standby(), self.power == Power::Standby) {
            (false, true) => chip.queue(Reason::Standby),
            // Any instruction ends standby.
            (true, false) => chip.queue(Reason::Control),
            _ => {}
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::{ChipState, Cursor, Power, Settings};
    use crate::chip::{Transfer, Width};

    /// Applies `settings` until nothing is pending, as a flush does, and returns the bytes.
    fn settle(settings: &Settings, chip: &mut ChipState) -> Vec<u8> {
        let mut out = Transfer::EMPTY;
        let mut sent = Vec::new();
        loop {
            if !chip.next_step(Width::Eight, &mut out) {
                settings.apply(0, chip);
                if !chip.next_step(Width::Eight, &mut out) {
                    return sent;
                }
            }
            chip.sent(&out);
            sent.extend(out.bytes());
        }
    }

    fn showing() -> (Settings, ChipState) {
        let mut chip = ChipState::dark_start_up(crate::chip::Switch::On);
        settle(&Settings::DEFAULT, &mut chip);
        (Settings::DEFAULT, chip)
    }

    #[test]
    fn the_display_switches_before_graphics_and_standby_comes_last() {
        let (mut settings, mut chip) = showing();
        for (power, expected) in [
            (Power::Standby, &[0x08, 0x36, 0x34, 0x01][..]),
            (Power::Standby, &[]),
            (Power::Off, &[0x30, 0x08]),
            (Power::On, &[0x0C, 0x34, 0x36]),
        ] {
            settings.set_power(power);
            assert_eq!(settle(&settings, &mut chip), expected, "{power:?}");
        }
    }

    #[test]
    fn a_cursor_is_placed_before_it_is_shown_and_is_hidden_in_the_dark() {
        let (mut settings, mut chip) = showing();
        settings.set_cursor(Cursor::Blink, Some(0x13));
        assert_eq!(settle(&settings, &mut chip), [0x93, 0x0D]);
        settings.set_power(Power::Off);
        assert_eq!(settle(&settings, &mut chip)[0], 0x08);
    }
}
