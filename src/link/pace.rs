//! How long the chip stays busy.

use crate::bus::Register;
use crate::timing::Timing;

/// The wait before the next byte. That byte is safe to latch once what is pending and its own gap have
/// both passed.
#[derive(Debug)]
pub(super) struct Pace {
    /// The wait for power, or for a slow instruction.
    pending_us: u32,
    timing: Timing,
    last: Register,
}

impl Pace {
    /// For a chip that has only just been powered.
    #[inline(always)] // As a constant it would take 28 bytes of an AVR's RAM, and 31 of its stack.
    pub(super) const fn new(timing: Timing) -> Self {
        Self {
            pending_us: timing.power_on_us(),
            timing: timing.stretched(),
            last: Register::Instruction,
        }
    }

    pub(super) const fn timing(&self) -> &Timing {
        &self.timing
    }

    pub(super) const fn powered(&mut self) {
        self.pending_us = self.timing.power_on_us();
    }

    /// A byte for `register` is about to go out, after which `pending_us` must pass.
    pub(super) fn sending(&mut self, register: Register, pending_us: u32) {
        (self.last, self.pending_us) = (register, pending_us);
    }

    /// That much of what is pending has passed.
    #[cfg(feature = "async")]
    pub(super) fn served(&mut self, us: u32) {
        self.pending_us = self.pending_us.saturating_sub(us);
    }

    pub(super) fn pending_us(&self) -> u32 {
        self.pending_us
    }

    /// From the last latch to that of a byte for `register`.
    fn gap_us(&self, register: Register) -> u32 {
        if register == self.last {
            self.timing.byte_us.into()
        } else {
            self.timing.switch_us.into()
        }
    }

    /// The part of that gap which the bus's own `lead_ns` does not cover.
    pub(super) fn wait_ns(&self, register: Register, lead_ns: u32) -> u32 {
        (self.gap_us(register) * 1_000).saturating_sub(lead_ns)
    }
}

#[cfg(test)]
mod tests {
    use super::Register::{Data, Instruction};
    use super::{Pace, Timing};
    use crate::timing::ExtraWait;

    #[test]
    fn power_and_slow_instructions_leave_a_wait_pending() {
        let mut pace = Pace::new(Timing::DATASHEET);
        assert_eq!(pace.pending_us(), 50_000);
        for (extra_wait, us) in [
            (ExtraWait::Clear, 10_000),
            (ExtraWait::Home, 5_000),
            (ExtraWait::Brief, 100),
            (ExtraWait::None, 0),
        ] {
            pace.sending(Instruction, pace.timing().extra_us(extra_wait));
            assert_eq!(pace.pending_us(), us);
        }
    }

    #[test]
    fn the_wait_is_the_pace_less_the_time_on_the_wire() {
        let mut pace = Pace::new(Timing::FAST);
        pace.sending(Data, 0);
        assert_eq!(pace.wait_ns(Data, 12_000), 8_000);
        assert_eq!(pace.wait_ns(Instruction, 12_000), 33_000);
        assert_eq!(pace.wait_ns(Data, 24_000), 0);
    }

    #[test]
    fn a_clock_phase_takes_the_whole_microseconds_that_the_pace_has_room_for() {
        let phase_ns = |byte_us| {
            let pace = Pace::new(Timing::DATASHEET.with_pace_us(byte_us, byte_us));
            pace.timing().pulses.clock_phase_ns
        };
        assert_eq!(
            [47, 48, 95, 96, 999].map(phase_ns),
            [300, 1_000, 1_000, 2_000, 2_000]
        );
    }
}
