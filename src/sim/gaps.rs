//! The pace that a firmware keeps, whether or not the chip bears it.

use super::Time;
use crate::bus::Register;

#[derive(Debug, Default)]
pub(super) struct Gaps {
    /// The last whole byte, unless the chip has since said that it is ready.
    last: Option<(Time, Register)>,
    /// The shortest within one register, and the shortest at a change of register.
    pub(super) shortest: [Option<Time>; 2],
}

impl Gaps {
    /// A byte or its first nibble is latched.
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
