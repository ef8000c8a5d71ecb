//! Tracks how long the chip stays busy.

use crate::bus::Register;
use crate::chip::Timing;

/// The wait before the next byte. The chip can latch that byte once the pending wait and then the
/// normal gap between bytes have both passed.
#[derive(Debug)]
pub(super) struct Pace {
    /// What remains of the power-on wait, or of the extra wait after a slow instruction.
    pending_us: u32,
    timing: Timing,
    /// Non-zero if it is uncertain which byte the chip latched last, or which timing that byte was sent
    /// with. The next gap is then at least this long, and at least the gap for a change of register.
    /// The time that the next byte spends on the wire is not subtracted from it.
    doubtful_gap_us: u16,
    /// The register of the last byte, or `None` if no byte has been sent since the power-on wait began.
    last: Option<Register>,
}

impl Pace {
    /// Starts with the power-on wait pending.
    #[inline(always)] // Otherwise an AVR keeps the result as a constant: 28 bytes of RAM, and 31 of stack.
    pub(super) const fn new(timing: Timing) -> Self {
        Self {
            pending_us: timing.power_on_us(),
            timing: timing.stretched(),
            doubtful_gap_us: 0,
            last: None,
        }
    }

    pub(super) const fn timing(&self) -> &Timing {
        &self.timing
    }

    pub(super) const fn powered(&mut self) {
        self.last = None;
        if self.pending_us < self.timing.power_on_us() {
            self.pending_us = self.timing.power_on_us();
        }
    }

    /// Changes the timing without shortening the wait before the next byte.
    pub(super) fn change(&mut self, timing: Timing) {
        let timing = timing.stretched();
        if timing == self.timing {
            return;
        }
        if self.last.is_none() && timing.power_on_us() > self.timing.power_on_us() {
            self.pending_us = self.pending_us.max(timing.power_on_us());
        }
        self.doubt();
        self.timing = timing;
    }

    fn doubt(&mut self) {
        self.doubtful_gap_us = self.doubtful_gap_us.max(self.timing.switch_us);
    }

    /// Records that a byte for `register` is about to be sent, and needs an extra wait of `pending_us`
    /// after it. The earlier pending wait must have passed.
    pub(super) fn may_be_sending(&mut self, register: Register, pending_us: u32) {
        (self.last, self.pending_us) = (Some(register), pending_us);
        self.doubt();
    }

    /// Records that the chip has definitely latched the byte.
    pub(super) fn sent(&mut self) {
        self.doubtful_gap_us = 0;
    }

    /// Subtracts `us` of elapsed time from the pending wait.
    #[cfg(feature = "async")]
    pub(super) fn served(&mut self, us: u32) {
        self.pending_us = self.pending_us.saturating_sub(us);
    }

    pub(super) fn last_register(&self) -> Register {
        self.last.unwrap_or(Register::Instruction)
    }

    pub(super) fn pending_us(&self) -> u32 {
        self.pending_us
    }

    /// Returns the gap before a byte for `register`, minus the `lead_ns` that the byte spends on the
    /// wire anyway.
    pub(super) fn wait_ns(&self, register: Register, lead_ns: u32) -> u32 {
        let (gap_us, lead_ns) = match self.doubtful_gap_us {
            0 if Some(register) == self.last => (self.timing.byte_us, lead_ns),
            0 => (self.timing.switch_us, lead_ns),
            doubtful_us => (doubtful_us.max(self.timing.switch_us), 0),
        };
        (u32::from(gap_us) * 1_000).saturating_sub(lead_ns)
    }

    /// Like `wait_ns`, but for the gap between two bytes of one transfer.
    pub(super) fn spacing_ns(&self, lead_ns: u32) -> u32 {
        (u32::from(self.timing.byte_us) * 1_000).saturating_sub(lead_ns)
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
        assert_eq!(pace.wait_ns(Data, 12_000), 8_000);
        assert_eq!(pace.wait_ns(Instruction, 12_000), 33_000);
        assert_eq!(pace.wait_ns(Data, 24_000), 0);
    }

    #[test]
    fn until_a_byte_has_surely_arrived_the_next_gets_the_longest_gap() {
        let mut pace = Pace::new(Timing::FAST);
        pace.may_be_sending(Data, 0);
        assert_eq!(pace.wait_ns(Data, 12_000), 45_000);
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
            assert_eq!((pace.pending_us(), pace.wait_ns(Data, 0)), (7, 166_000));
        }
        pace.may_be_sending(Data, 0);
        pace.sent();
        pace.change(Timing::FAST);
        assert_eq!(pace.wait_ns(Data, 0), 20_000);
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
