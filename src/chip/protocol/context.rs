//! Tracks the two bits that determine how the chip interprets an instruction byte.
//!
//! RE selects the extended instruction set instead of the basic one. SR (scroll select) decides
//! whether the instruction 0x40 + n scrolls, or addresses glyph or icon RAM. RE is set by the
//! function set instruction, which also carries DL (8-bit bus) and G (graphics on).

use super::opcode;
use crate::chip::Register;

/// The state of RE and SR that an instruction requires. Each discriminant holds the RE bit as it
/// appears in a function set. If SR matters, the instruction byte that sets SR is ORed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Context {
    Basic = 0,
    Extended = opcode::EXTENDED as isize,
    GlyphRam = opcode::SELECT_RAM as isize,
    IconRam = (opcode::EXTENDED | opcode::SELECT_RAM) as isize,
    Scroll = (opcode::EXTENDED | opcode::SELECT_SCROLL) as isize,
}

/// The chip's current context. It is updated only for instructions that were sent successfully.
#[derive(Clone, Debug)]
pub(crate) struct CurrentContext {
    /// The last function set.
    function: u8,
    /// The last instruction that set SR; 0 if that is unknown.
    select: u8,
    /// The last instruction of any kind, or 0 if data has been sent since.
    last: u8,
}

impl CurrentContext {
    pub(crate) const UNKNOWN: Self = Self {
        function: 0,
        select: 0,
        last: 0,
    };

    /// Records that `byte` was sent successfully.
    pub(crate) fn sent(&mut self, register: Register, byte: u8) {
        if register == Register::Data {
            self.last = 0;
            return;
        }
        self.last = byte;
        if opcode::is_function(byte) {
            self.function = byte;
        } else if self.is_extended() && byte | 1 == opcode::SELECT_SCROLL {
            self.select = byte;
        }
    }

    /// Invalidates the tracked state, because the chip may have received instructions that were not
    /// recorded here.
    pub(crate) const fn lost(&mut self) {
        self.select = 0;
    }

    pub(super) fn is_extended(&self) -> bool {
        self.function & opcode::EXTENDED != 0
    }

    /// Returns the last byte sent, if it was a text address.
    pub(super) fn text_address(&self) -> Option<u8> {
        (!self.is_extended() && self.last >= opcode::TEXT_ADDRESS).then_some(self.last)
    }

    pub(super) fn is_in_standby(&self) -> bool {
        self.is_extended() && self.last == opcode::STANDBY
    }

    /// Returns the function set that must come before the instruction `next` on a 4-bit bus, if a
    /// chip that has lost power could otherwise take `next` for REVERSE (0x04 to 0x07 in the
    /// extended set). Only a reset undoes that. The caller must still add the G bit.
    ///
    /// Such a chip is in 8-bit mode until any nibble 2 puts it in 4-bit mode and the extended set.
    /// After a high nibble it is out of step, and joins each low nibble to the next high one: so no
    /// 0 may come before a 4 to 7. After a low nibble it is in step, and misreads an entry mode.
    /// The function set ends in neither 0 nor 2, and takes a chip that is in step to the right set.
    pub(super) fn reverse_guard(&self, next: u8) -> Option<u8> {
        let guard = opcode::FUNCTION | opcode::IGNORED | (self.function & opcode::EXTENDED);
        let is_needed = match next {
            0x04..=0x07 => !self.is_extended() && self.last & !opcode::GRAPHICS != guard,
            0x40..=0x7F => self.last & 0x0F == 0,
            _ => false,
        };
        is_needed.then_some(guard)
    }

    /// Returns the next instruction needed to reach `wanted`, or `None` if the chip is already in
    /// that context. If the result is a function set, the caller must still add the DL and G bits.
    pub(super) fn next_toward(&self, wanted: Context) -> Option<u8> {
        let mut set = wanted as u8 & opcode::EXTENDED;
        let select = wanted as u8 & !opcode::EXTENDED;
        if select != 0 && select != self.select {
            if self.is_extended() {
                return Some(select);
            }
            // SR can be changed only from the extended set.
            set = opcode::EXTENDED;
        }
        (set != self.function & opcode::EXTENDED).then_some(opcode::FUNCTION | set)
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::Register::Instruction;
    use super::{Context, CurrentContext};

    fn enter(current: &mut CurrentContext, wanted: Context) -> Vec<u8> {
        std::iter::from_fn(|| {
            current
                .next_toward(wanted)
                .inspect(|&byte| current.sent(Instruction, byte))
        })
        .collect()
    }

    #[test]
    fn only_what_differs_is_sent_and_sr_is_set_from_the_extended_set() {
        let mut current = CurrentContext::UNKNOWN;
        assert_eq!(enter(&mut current, Context::GlyphRam), [0x24, 0x02, 0x20]);
        assert_eq!(enter(&mut current, Context::Basic), []);
        assert_eq!(enter(&mut current, Context::IconRam), [0x24]);
        assert_eq!(enter(&mut current, Context::Scroll), [0x03]);
        current.lost();
        assert_eq!(enter(&mut current, Context::Scroll), [0x03]);
    }

    #[test]
    fn standby_lasts_until_the_next_instruction() {
        let mut current = CurrentContext::UNKNOWN;
        let standby = [0x01, 0x34, 0x01, 0x80].map(|byte| {
            current.sent(Instruction, byte);
            current.is_in_standby()
        });
        assert_eq!(standby, [false, false, true, false]);
    }
}
