//! Power and cursor, kept as the instructions that set them.

use crate::protocol::{Address, Cursor, Switch, display_control};

/// Whether the glass shows the picture. All three keep it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Power {
    /// Shown.
    #[default]
    On,
    /// Blank.
    Off,
    /// Blank, with the chip's row drivers halted to save current.
    Standby,
}

#[derive(Debug)]
pub(crate) struct Settings {
    pub(crate) power: Power,
    cursor: Cursor,
    /// The address of the cursor on the first page.
    pub(crate) cursor_address: u8,
    /// The display control that follows from `power` and `cursor`.
    pub(crate) control: u8,
}

impl Settings {
    pub(super) const DEFAULT: Self = Self {
        power: Power::On,
        cursor: Cursor::Hidden,
        cursor_address: 0,
        control: display_control(Switch::On, Cursor::Hidden),
    };

    pub(crate) fn set_power(&mut self, power: Power) {
        self.power = power;
        self.control = match power {
            Power::On => display_control(Switch::On, self.cursor),
            // Standby has the display off too, since each flush wakes the chip for a moment.
            Power::Off | Power::Standby => display_control(Switch::Off, Cursor::Hidden),
        };
    }

    pub(super) fn set_cursor(&mut self, cursor: Cursor, address: Option<Address>) {
        (self.cursor, self.cursor_address) =
            address.map_or((Cursor::Hidden, 0), |address| (cursor, address.first));
        self.set_power(self.power);
    }

    pub(crate) fn has_cursor(&self) -> bool {
        self.cursor != Cursor::Hidden
    }

    /// Whether `control` shows a cursor.
    pub(crate) fn shows_cursor(&self) -> bool {
        self.control & Cursor::UnderlineAndBlink as u8 != 0
    }
}
