//! Tracks how long the chip stays busy.

use crate::bus::Register;
use crate::chip::Timing;

/// The wait before the next byte. The chip can latch that byte once the pending wait and then the
/// normal gap between bytes have both passed.
#[derive(Debug)]
pub(super) struct Pace {
    /// What remains of the power-on wait.
    power_ms: u16,
    /// What remains of the extra wait after a slow instruction.
    extra_us: u16,
    timing: Timing,
    /// Non-zero if it is uncertain which byte the chip latched last, or which timing that byte was
    /// sent with. The next gap is then at least this long, and at least the gap for a change of
    /// register. The time that the next byte spends on the wire is not subtracted from it.
    uncertain_gap_us: u16,
    /// The register of the last byte, or `None` if no byte has been sent since the power-on wait
    /// began.
    last: Option<Register>,
}

impl Pace {
    /// Starts with the power-on wait pending.
    // Otherwise an AVR keeps the result as a constant: 28 bytes of RAM, and 31 of stack.
    #[inline(always)]
    pub(super) const fn new(timing: Timing) -> Self {
        Self {
            power_ms: timing.power_on_ms,
            extra_us: 0,
            timing: timing.with_whole_clock_phases(),
            uncertain_gap_us: 0,
            last: None,
        }
    }

    pub(super) const fn timing(&self) -> &Timing {
        &self.timing
    }

    pub(super) const fn powered(&mut self) {
        self.last = None;
        if self.power_ms < self.timing.power_on_ms {
            self.power_ms = self.timing.power_on_ms;
        }
    }

    /// Changes the timing without shortening the wait before the next byte.
    pub(super) fn change(&mut self, timing: Timing) {
        let timing = timing.with_whole_clock_phases();
        if timing == self.timing {
            return;
        }
        if self.last.is_none() && timing.power_on_ms > self.timing.power_on_ms {
            self.power_ms = self.power_ms.max(timing.power_on_ms);
        }
        self.allow_for_any_byte();
        self.timing = timing;
    }

    fn allow_for_any_byte(&mut self) {
        self.uncertain_gap_us = self.uncertain_gap_us.max(self.timing.switch_us);
    }

    /// Records that a byte for `register` is about to be sent, and needs an extra wait of
    /// `extra_us` after it. The earlier pending wait must have passed.
    pub(super) fn may_be_sending(&mut self, register: Register, extra_us: u16) {
        self.last = Some(register);
        self.power_ms = 0;
        self.extra_us = extra_us;
        self.allow_for_any_byte();
    }

    /// Records that the chip has definitely latched the byte.
    pub(super) fn sent(&mut self) {
        self.uncertain_gap_us = 0;
    }

    /// Subtracts `us` of elapsed time from the extra wait.
    #[cfg(feature = "async")]
    pub(super) fn waited(&mut self, us: u16) {
        self.extra_us = self.extra_us.saturating_sub(us);
    }

    /// Turns a millisecond of the power-on wait into extra wait, once that has run out.
    #[cfg(feature = "async")]
    pub(super) fn take_a_millisecond(&mut self) {
        if self.extra_us == 0 && self.power_ms > 0 {
            self.power_ms -= 1;
            self.extra_us = 1_000;
        }
    }

    pub(super) fn last_register(&self) -> Register {
        self.last.unwrap_or(Register::Instruction)
    }

    pub(super) fn power_ms(&self) -> u16 {
        self.power_ms
    }

    pub(super) fn extra_us(&self) -> u16 {
        self.extra_us
    }

    pub(super) fn pending_us(&self) -> u32 {
        1_000 * u32::from(self.power_ms) + u32::from(self.extra_us)
    }

    /// Returns the gap before a byte for `register`, minus the `lead_us` that the byte spends on
    /// the wire anyway.
    pub(super) fn gap_us(&self, register: Register, lead_us: u16) -> u16 {
        match self.uncertain_gap_us {
            0 if Some(register) == self.last => self.spacing_us(lead_us),
            0 => self.timing.switch_us.saturating_sub(lead_us),
            uncertain_us => uncertain_us.max(self.timing.switch_us),
        }
    }

    /// Like `gap_us`, but for the gap between two bytes of one transfer.
    pub(super) fn spacing_us(&self, lead_us: u16) -> u16 {
        self.timing.byte_us.saturating_sub(lead_us)
    }
}

#[cfg(test)]
mod tests {
    use super::Register::{Data, Instruction};
    use super::{Pace, Timing};
    use crate::chip::ExtraWait;

    #[test]
    fn power_and_slow_instructions_leave_a_wait_pending() {
        let mut pace = Pace::new(Timing::DATASHEET);
        assert_eq!(pace.pending_us(), 50_000);
        for (extra_wait, us) in [
            (ExtraWait::Clear, 11_500),
            (ExtraWait::Home, 5_750),
            (ExtraWait::Brief, 100),
            (ExtraWait::None, 0),
        ] {
            pace.may_be_sending(Instruction, pace.timing().extra_us(extra_wait));
            assert_eq!(pace.pending_us(), us);
        }
    }

    #[test]
    fn the_wait_is_the_pace_less_the_time_on_the_wire() {
        let mut pace = Pace::new(Timing::FAST);
        pace.may_be_sending(Data, 0);
        pace.sent();
        assert_eq!(pace.gap_us(Data, 12), 8);
        assert_eq!(pace.gap_us(Instruction, 12), 33);
        assert_eq!(pace.gap_us(Data, 24), 0);
    }

    #[test]
    fn until_a_byte_has_surely_arrived_the_next_gets_the_longest_gap() {
        let mut pace = Pace::new(Timing::FAST);
        pace.may_be_sending(Data, 0);
        assert_eq!(pace.gap_us(Data, 12), 45);
    }

    #[test]
    fn a_change_of_timing_shortens_only_later_waits() {
        let mut pace = Pace::new(Timing::DATASHEET);
        for timing in [Timing::SLOW, Timing::FAST] {
            pace.change(timing);
            assert_eq!(pace.pending_us(), 100_000);
        }
        pace.change(Timing::SLOW);
        pace.may_be_sending(Data, 7);
        pace.sent();
        for timing in [Timing::FAST, Timing::DATASHEET, Timing::FAST] {
            pace.change(timing);
            assert_eq!((pace.pending_us(), pace.gap_us(Data, 0)), (7, 166));
        }
        pace.may_be_sending(Data, 0);
        pace.sent();
        pace.change(Timing::FAST);
        assert_eq!(pace.gap_us(Data, 0), 20);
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
