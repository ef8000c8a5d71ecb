//! Instructions that are owed to the chip: start-up, recovery and settings.

use core::ops::{BitOr, BitOrAssign};

/// A set of steps. They are sent lowest bit first, and each stays until it has gone through, so an
/// interrupted start-up resumes rather than begins again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Steps(u32);

impl Steps {
    pub(crate) const NONE: Self = Self(0);

    // Three function sets bring the chip to 8 bits from either width and either nibble. The first
    // may complete some stray instruction, so a long wait follows it.
    pub(crate) const FIRST_SYNC: Self = Self(1 << 0);
    pub(crate) const SYNC: Self = Self(0b111 << 1);
    const TWO_SYNCS: Self = Self(0b011 << 1);
    const ONE_SYNC: Self = Self(0b100 << 1);
    /// Back to 4 bits, on a 4-bit bus.
    pub(crate) const NARROW: Self = Self(1 << 4);
    /// Twice, since a function set changes only one of DL, RE and G (datasheet p. 24). The change
    /// of set also drops half an address.
    pub(crate) const BASIC: Self = Self(0b11 << 5);
    /// Display off, which hides start-up. Graphics off would not do: screens that imitate the chip
    /// ignore graphics addresses then.
    pub(crate) const BLANK: Self = Self(1 << 7);
    pub(crate) const CLEAR: Self = Self(1 << 8);
    pub(crate) const ENTRY_MODE: Self = Self(1 << 9);
    /// Undoes a display shift.
    pub(crate) const HOME: Self = Self(1 << 10);
    /// The extended set with G still off, as it is in every function set up to here.
    pub(crate) const EXTEND: Self = Self(1 << 11);
    /// The extended set with G as wanted; twice, for the same reason as `BASIC`.
    pub(crate) const GRAPHICS: Self = Self(0b11 << 12);
    pub(crate) const OFFSET: Self = Self(1 << 14);
    pub(crate) const WAKE: Self = Self(1 << 15);
    pub(crate) const CURSOR: Self = Self(1 << 16);
    pub(crate) const CONTROL: Self = Self(1 << 17);
    pub(crate) const STANDBY: Self = Self(1 << 18);

    /// Gets in step with a chip in any state.
    pub(crate) const ALIGN: Self =
        Self(Self::FIRST_SYNC.0 | Self::TWO_SYNCS.0 | Self::NARROW.0 | Self::BASIC.0);
    /// Sets every mode that the picture depends on.
    pub(crate) const MODES: Self =
        Self(Self::ENTRY_MODE.0 | Self::HOME.0 | Self::GRAPHICS.0 | Self::OFFSET.0);
    pub(crate) const START_UP: Self = Self(
        Self::ALIGN.0
            | Self::BLANK.0
            | Self::CLEAR.0
            | Self::EXTEND.0
            | Self::MODES.0
            | Self::CONTROL.0,
    );
    /// After a broken transfer of whole bytes. The first may be lost to the rest of a serial frame.
    pub(crate) const RECOVER: Self = Self(Self::ONE_SYNC.0 | Self::BASIC.0);
    /// After a broken transfer of nibbles. Realigning sets G, and can complete a stray scroll.
    pub(crate) const RECOVER_NIBBLES: Self =
        Self(Self::SYNC.0 | Self::NARROW.0 | Self::BASIC.0 | Self::GRAPHICS.0 | Self::OFFSET.0);

    pub(crate) const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The one step that is due, or `NONE`.
    pub(crate) const fn first(self) -> Self {
        Self(self.0 & self.0.wrapping_neg())
    }
}

impl BitOr for Steps {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
    }
}

impl BitOrAssign for Steps {
    fn bitor_assign(&mut self, other: Self) {
        *self = self.with(other);
    }
}
