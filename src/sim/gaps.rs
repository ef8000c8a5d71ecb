//! Measures the shortest gaps between the bytes that the firmware sends, including bytes that the
//! chip loses.

use super::Time;
use crate::chip::Register;

#[derive(Debug, Default)]
pub(super) struct Gaps {
    /// The time and register of the last complete byte. Cleared when the chip reports that it is
    /// ready.
    last: Option<(Time, Register)>,
    /// Index 0 is the shortest gap between bytes for the same register. Index 1 is the shortest gap
    /// between an instruction and data, in either order.
    pub(super) shortest: [Option<Time>; 2],
}

impl Gaps {
    /// Measures the gap from the last complete byte to a byte, or a first nibble, that is latched
    /// at `now`.
    pub(super) fn began(&mut self, now: Time, register: Register) {
        if let Some((then, last)) = self.last {
            let shortest = &mut self.shortest[usize::from(last != register)];
            *shortest = Some(shortest.map_or(now - then, |gap| gap.min(now - then)));
        }
    }

    pub(super) fn ended(&mut self, now: Time, register: Register) {
        self.began(now, register);
        self.last = Some((now, register));
    }

    pub(super) fn chip_is_ready(&mut self) {
        self.last = None;
    }
}
