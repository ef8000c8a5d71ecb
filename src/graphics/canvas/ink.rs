//! How drawn bits combine with the pixels that are already there.

use embedded_graphics_core::pixelcolor::BinaryColor;

// Flags in the discriminant of an `Ink`. They replace a lookup table, which would take RAM on an
// AVR.
const INVERTS: u8 = 1;
const TOGGLES: u8 = 2;
const IS_OPAQUE: u8 = 4;

/// How the set and clear bits of a glyph or a picture change the pixels under them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Ink {
    /// A set bit turns its pixel on, and a clear bit changes nothing.
    On = 0,
    /// A set bit turns its pixel off, and a clear bit changes nothing.
    Off = INVERTS as isize,
    /// A set bit toggles its pixel, and a clear bit changes nothing. Drawing the same thing again
    /// erases it.
    Xor = TOGGLES as isize,
    /// A set bit turns its pixel on, and a clear bit turns it off.
    OnOverOff = IS_OPAQUE as isize,
    /// A set bit turns its pixel off, and a clear bit turns it on.
    OffOverOn = (IS_OPAQUE | INVERTS) as isize,
}

impl Ink {
    /// Returns the ink whose set bits do what this one does for `color`, or `None` if that is
    /// nothing.
    pub(crate) fn for_solid(self, color: BinaryColor) -> Option<Self> {
        match (self, color) {
            (_, BinaryColor::On) => Some(self.transparent()),
            (Self::OnOverOff, BinaryColor::Off) => Some(Self::Off),
            (_, BinaryColor::Off) => None,
        }
    }

    pub(super) fn is_opaque(self) -> bool {
        self as u8 & IS_OPAQUE != 0
    }

    /// Returns the ink whose set bits do what the clear bits of this opaque ink do.
    pub(super) fn background(self) -> Self {
        if self == Self::OnOverOff {
            Self::Off
        } else {
            Self::On
        }
    }

    /// Returns the ink that draws set bits as this one does, but ignores clear bits.
    pub(super) fn transparent(self) -> Self {
        match self {
            Self::OnOverOff => Self::On,
            Self::OffOverOn => Self::Off,
            other => other,
        }
    }

    /// Returns a mask of the pixels in `old` that change when `bits` is drawn over it. Only the
    /// pixels in the mask `covered` are drawn.
    #[inline(always)] // This runs for every word that is drawn.
    pub(super) fn flips(self, old: u16, bits: u16, covered: u16) -> u16 {
        let all_if = |flag: u8| if self as u8 & flag != 0 { u16::MAX } else { 0 };
        let differing = (old & !all_if(TOGGLES)) ^ bits ^ all_if(INVERTS);
        differing & (bits | all_if(IS_OPAQUE)) & covered
    }
}
