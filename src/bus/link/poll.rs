//! Spaces the bytes of a polled flush by reading the caller's clock instead of blocking.
//!
//! The gap between two latched bytes has three parts: the end of one write, the wait, and the start
//! of the next write. The stopwatch times only the wait. The other two parts together take at least
//! the *wire time*: the time to send a byte, as the bus states it in `byte_us`. An interrupt can
//! only lengthen a part, so it never shortens a gap.

use super::Link;
use super::stopwatch::WireTime;
use crate::bus::{Bus, Register};
use crate::chip::Transfer;

/// A poll prepares the next byte this long before it is due, so that the preparation does not delay
/// it.
const LEAD_US: u32 = 5;

/// The maximum number of times that a poll reads the clock while it busy-waits for the last
/// `LEAD_US`. The limit prevents a hang if the clock has stopped.
const LEAD_READINGS: u8 = 32;

/// The longest time that `next_poll_us` returns. If the clock takes at least twice this long to
/// wrap, the polls see every wrap. The stopwatch ignores an interval that contains a wrap, so it
/// then misses at most half of the elapsed time.
const LONGEST_PAUSE_US: u32 = 5_000;

impl<BUS: Bus> Link<BUS> {
    /// Returns whether an earlier poll found that it had to wait, and that wait is not over yet.
    /// The check reads the clock once and does not plan a transfer, so a poll that has nothing to
    /// do stays cheap.
    pub(crate) fn is_waiting(&mut self, clock: &mut impl FnMut() -> u32) -> bool {
        let in_flight = self.lines.in_flight();
        if in_flight == 0 {
            let held_us = self.stopwatch.held_us();
            return held_us.is_some_and(|us| self.stopwatch.until_us(clock(), us) > LEAD_US);
        }
        // The hardware may still be sending a cancelled write, so wait until that must have
        // finished.
        if self.stopwatch.until_us(clock(), self.drain_us()) == 0 {
            self.lines.byte_times_passed(in_flight);
        }
        self.lines.in_flight() > 0
    }

    fn drain_us(&self) -> u32 {
        u32::from(self.wire_us()) * u32::from(self.lines.in_flight())
    }

    /// Returns the time from the clock's reading `now` until the next byte is due.
    ///
    /// Unless a poll has already planned that byte, this assumes that it goes to the same register
    /// as the previous byte. A change of register never needs a shorter wait, so a wrong guess only
    /// costs an extra poll.
    pub(crate) fn next_poll_us(&mut self, now: u32) -> u32 {
        let wait_us = match self.lines.in_flight() {
            0 => self
                .wait_us(self.pace.last_register())
                .max(self.stopwatch.held_us().unwrap_or(0)),
            _ => self.drain_us(),
        };
        let left_us = self.stopwatch.until_us(now, wait_us);
        if self.stopwatch.has_seen_a_step() {
            left_us.clamp(1, LONGEST_PAUSE_US)
        } else {
            // A poll that comes at once shows how fine the clock is.
            1
        }
    }

    /// Sends the first byte of `transfer` if the chip is ready for it. Returns `false` if the byte
    /// was not sent, or may have been lost. The bus is left idle in either case.
    pub(crate) fn try_send(
        &mut self,
        transfer: &Transfer,
        clock: &mut impl FnMut() -> u32,
    ) -> Result<bool, BUS::Error> {
        if !self.lines.are_idle() {
            self.finish(Ok(()))?;
        }
        let register = transfer.kind.register();
        let wire_us = self.wire_us();
        let is_nibble = transfer.kind.is_nibble_on(self.width());
        let extra_us = self.timing().extra_us(transfer.extra_wait);
        self.stopwatch.find_tick(clock);
        let wait_us = self.wait_us(register);
        let Some(before) = self.reading_after(wait_us, clock) else {
            self.stopwatch.hold_back(wait_us);
            return Ok(false);
        };

        self.begin(register, extra_us);
        let byte = transfer.first_byte();
        let pulses = &self.pace.timing().pulses;
        let written = if is_nibble {
            self.bus.write_nibble(byte, pulses)
        } else {
            self.bus.write(register, &[byte], pulses)
        };
        if written.is_ok() {
            self.lines.transfer_ended();
        }
        self.finish(written)
            .inspect_err(|_| self.lines.transfer_may_be_lost())?;
        let after = clock();
        self.stopwatch.start(after);

        // Check the stated wire time against the measured time. Skip a lone nibble, which is
        // quicker than a byte, and a measurement during which the clock wrapped.
        if let (false, Some(took_us)) = (is_nibble, after.checked_sub(before)) {
            let was_trusted = self.wire_time == WireTime::Trusted;
            self.wire_time = self.wire_time.after_byte(took_us, wire_us);
            if was_trusted && self.wire_time == WireTime::Overstated {
                // Too much wire time was subtracted from the wait before this byte, so the chip may
                // have missed the byte.
                self.lines.transfer_may_be_lost();
                return Ok(false);
            }
        }
        self.pace.sent();
        Ok(true)
    }

    /// Records that a polled flush has ended.
    pub(crate) fn polls_ended(&mut self) {
        self.stopwatch.flush_ended();
    }

    /// Like `try_send`, but only lets the time of a byte pass. Returns whether it has.
    pub(crate) fn try_skip(&mut self, clock: &mut impl FnMut() -> u32) -> bool {
        let wait_us = self.byte_time_us().into();
        let reading = self.reading_after(wait_us, clock);
        if let Some(reading) = reading {
            self.stopwatch.start(reading);
        }
        self.stopwatch.hold_back(wait_us);
        reading.is_some()
    }

    /// Returns the time that the stopwatch must reach before a byte for `register` may be sent.
    fn wait_us(&self, register: Register) -> u32 {
        let lead_us = match self.wire_time {
            WireTime::Trusted => self.lead_us(),
            WireTime::Unchecked | WireTime::Overstated => 0,
        };
        self.pace.pending_us() + u32::from(self.pace.gap_us(register, lead_us))
    }

    /// Busy-waits until `wait_us` have surely passed, and returns the clock's reading at that
    /// moment. Gives up and returns `None` if more than `LEAD_US` of the wait remain, or after
    /// `LEAD_READINGS` readings.
    fn reading_after(&mut self, wait_us: u32, clock: &mut impl FnMut() -> u32) -> Option<u32> {
        for _ in 0..LEAD_READINGS {
            let reading = clock();
            let left_us = self.stopwatch.until_us(reading, wait_us);
            if wait_us == 0 || left_us == 0 {
                return Some(reading);
            } else if left_us > LEAD_US {
                break;
            }
        }
        None
    }
}
