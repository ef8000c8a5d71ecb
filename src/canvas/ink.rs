//! How drawn bits combine with the pixels that are already there.

use embedded_graphics_core::pixelcolor::BinaryColor;

// The bits of an ink's discriminant. They spare a table, which would take RAM on an AVR.
const INVERTS: u8 = 1;
const IS_OPAQUE: u8 = 2;
const TOGGLES: u8 = 4;

/// What a set bit of a glyph or a picture does, over what a clear bit does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Ink {
    /// A set bit turns its pixel on, and a clear bit leaves it.
    On = 0,
    /// A set bit turns its pixel off, and a clear bit leaves it.
    Off = INVERTS as isize,
    /// A set bit toggles its pixel, and a clear bit leaves it. Drawing the same again erases it.
    Xor = TOGGLES as isize,
    /// A set bit turns its pixel on, and a clear bit turns it off.
    OnOverOff = IS_OPAQUE as isize,
    /// A set bit turns its pixel off, and a clear bit turns it on.
    OffOverOn = (IS_OPAQUE | INVERTS) as isize,
}

impl Ink {
    /// Returns the ink whose set bits draw `color`.
    pub(crate) fn of(color: BinaryColor) -> Self {
        if color.is_on() { Self::On } else { Self::Off }
    }

    /// Returns the ink that treats set bits as this one does, and leaves the background.
    pub(super) fn transparent(self) -> Self {
        match self {
            Self::OnOverOff => Self::On,
            Self::OffOverOn => Self::Off,
            other => other,
        }
    }

    /// Returns the pixels of the word `old` that change when `bits` are drawn on the `covered` ones.
    #[inline(always)] // This runs for every word that is drawn.
    pub(super) fn flips(self, old: u16, bits: u16, covered: u16) -> u16 {
        let all_if = |flag: u8| if self as u8 & flag != 0 { u16::MAX } else { 0 };
        let differing = (old & !all_if(TOGGLES)) ^ bits ^ all_if(INVERTS);
        differing & (bits | all_if(IS_OPAQUE)) & covered
    }
}
