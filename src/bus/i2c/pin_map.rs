//! Which pin of a backpack's expander drives which line.

use embedded_hal::digital::PinState;

use crate::error::OutOfRange;

/// The wiring of an I2C backpack, for [`Pcf8574::with_pins`](crate::bus::Pcf8574::with_pins).
///
/// ```
/// use embedded_hal::digital::PinState;
/// use st7920_lcd::bus::PinMap;
///
/// // RS on P4, R/W on P5, E on P6, DB4-DB7 on P0-P3, and a backlight that P7 lights when low.
/// const PINS: PinMap = match PinMap::new(4, 5, 6, [0, 1, 2, 3], 7, PinState::Low) {
///     Ok(pins) => pins,
///     Err(_) => panic!("a pin is above 7, or used twice"),
/// };
/// ```
// Each mask has exactly one bit set, and all masks differ. The bit that no mask has is R/W, which
// stays low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PinMap {
    pub(super) rs: u8,
    pub(super) e: u8,
    data: [u8; 4],
    pub(super) backlight: u8,
    pub(super) lit: PinState,
}

impl PinMap {
    /// The wiring of the common backpack.
    pub(super) const COMMON: Self = Self {
        rs: 1 << 0,
        e: 1 << 2,
        data: [1 << 4, 1 << 5, 1 << 6, 1 << 7],
        backlight: 1 << 3,
        lit: PinState::High,
    };

    /// Boards marked "mjkdz" or "GY-I2CLCD": P0-P3 are DB4-DB7, P4 is E, P5 R/W and P6 RS. P7
    /// lights the backlight when low.
    pub const MJKDZ: Self = Self {
        rs: 1 << 6,
        e: 1 << 4,
        data: [1 << 0, 1 << 1, 1 << 2, 1 << 3],
        backlight: 1 << 7,
        lit: PinState::Low,
    };

    /// Creates a map from each line's pin (0 to 7 for P0 to P7), and the level that lights the
    /// backlight. If a board grounds R/W or cannot switch the backlight, give that line an unused
    /// pin.
    ///
    /// # Errors
    ///
    /// Returns [`OutOfRange`] if a pin is above 7, or is used twice.
    pub const fn new(
        rs: u8,
        rw: u8,
        e: u8,
        db4_to_db7: [u8; 4],
        backlight: u8,
        lit: PinState,
    ) -> Result<Self, OutOfRange> {
        let [db4, db5, db6, db7] = db4_to_db7;
        let map = Self {
            rs: mask(rs),
            e: mask(e),
            data: [mask(db4), mask(db5), mask(db6), mask(db7)],
            backlight: mask(backlight),
            lit,
        };
        // The eight masks together set all eight bits only if every line has a valid pin of its
        // own.
        let data = map.data[0] | map.data[1] | map.data[2] | map.data[3];
        match map.rs | mask(rw) | map.e | data | map.backlight {
            u8::MAX => Ok(map),
            _ => Err(OutOfRange),
        }
    }

    /// Returns the port bits that put the high nibble of `byte` on DB4-DB7.
    pub(super) fn data_bits(&self, mut byte: u8) -> u8 {
        let mut port = 0;
        for mask in self.data.iter().rev() {
            if byte & 0x80 != 0 {
                port |= mask;
            }
            byte <<= 1;
        }
        port
    }
}

/// Returns the port bit for `pin`, or 0 if the expander has no such pin.
const fn mask(pin: u8) -> u8 {
    if pin < 8 { 1 << pin } else { 0 }
}
