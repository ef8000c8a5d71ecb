//! Measures the shortest gaps that the firmware leaves between bytes, whether or not the chip keeps up.

use super::Time;
use crate::bus::Register;

#[derive(Debug, Default)]
pub(super) struct Gaps {
    /// The time and register of the last complete byte. Cleared when the chip reports that it is ready.
    last: Option<(Time, Register)>,
    /// The shortest gap between bytes for the same register, and between bytes for different registers.
    pub(super) shortest: [Option<Time>; 2],
}

impl Gaps {
    /// Records that a byte, or its first nibble, was latched.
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
