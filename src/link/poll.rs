//! Pacing by a clock.
//!
//! The gap between two latches has three parts: the end of one write, the wait, and the start of
//! the next write. The stopwatch times the wait alone. The other two together take at least the
//! wire time that the bus states. An interrupt can only lengthen a part, so it never shortens a gap.

use super::Link;
use super::wire_time::WireTime;
use crate::bus::{Bus, Register, whole_us};
use crate::protocol::Transfer;

/// A byte is planned this long before it is due, so that planning does not delay it.
const LEAD_US: u32 = 5;

/// The most clock readings that a poll makes in that time. The clock may stand still.
const LEAD_READINGS: u8 = 32;

impl<BUS: Bus> Link<BUS> {
    /// Whether the wait that an earlier poll ran into is still going on. This needs one clock
    /// reading and no plan, so a poll that has nothing to do stays cheap.
    pub(crate) fn is_waiting(&mut self, clock: &mut impl FnMut() -> u32) -> bool {
        let in_flight = self.lines.in_flight();
        if in_flight == 0 {
            let held_us = self.stopwatch.held_us();
            return held_us.is_some_and(|held_us| self.stopwatch.elapsed_us(clock()) <= held_us);
        }
        // A cancelled write must first have had time to leave the wire.
        let drain_us = whole_us(self.wire_ns().saturating_mul(in_flight.into()));
        if self.stopwatch.elapsed_us(clock()) > drain_us {
            self.lines.landed(in_flight);
        }
        self.lines.in_flight() > 0
    }

    /// Sends the first byte of a transfer if the chip is ready for it, and says whether it went
    /// through. Either way the lines end at rest.
    pub(crate) fn try_send(
        &mut self,
        transfer: &Transfer,
        clock: &mut impl FnMut() -> u32,
    ) -> Result<bool, BUS::Error> {
        if !self.lines.are_at_rest() {
            self.finish(Ok(()))?;
        }
        let (register, wire_ns) = (transfer.kind.register(), self.wire_ns());
        let is_nibble = transfer.kind.is_nibble_on(self.width());
        let extra_us = self.timing().extra_us(transfer.extra_wait);
        let wait_us = self.wait_us(register);
        let Some(before) = self.reading_after(wait_us, clock) else {
            self.stopwatch.hold_back(wait_us.saturating_sub(LEAD_US));
            return Ok(false);
        };

        self.begin(register, extra_us);
        let (byte, pulses) = (transfer.first_byte(), &self.pace.timing().pulses);
        let written = if is_nibble {
            self.bus.write_nibble(byte, pulses)
        } else {
            self.bus.write(register, &[byte], pulses)
        };
        if written.is_ok() {
            self.lines.transfer_ended();
        }
        self.finish(written)
            .inspect_err(|_| self.lines.transfer_doubted())?;
        let after = clock();
        self.stopwatch.start(after);

        // A lone nibble is not a byte's time, and a clock that has wrapped tells nothing.
        if let (false, Some(took_us)) = (is_nibble, after.checked_sub(before)) {
            let was_trusted = self.wire_time == WireTime::Trusted;
            self.wire_time = self.wire_time.after_byte(took_us, wire_ns);
            if was_trusted && self.wire_time == WireTime::Overstated {
                // This byte's own wait was cut by too much, so it may be lost.
                self.lines.transfer_doubted();
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What the stopwatch must have counted before a byte for `register` starts on the wire.
    fn wait_us(&self, register: Register) -> u32 {
        let lead_ns = match self.wire_time {
            WireTime::Trusted => self.lead_ns(),
            WireTime::Unchecked | WireTime::Overstated => 0,
        };
        match self.pace.wait_ns(register, lead_ns) {
            0 => self.pace.pending_us(),
            gap_ns => self.pace.pending_us() + whole_us(gap_ns),
        }
    }

    /// Returns the first clock reading after `wait_us` are over, unless that is still far off.
    fn reading_after(&mut self, wait_us: u32, clock: &mut impl FnMut() -> u32) -> Option<u32> {
        for _ in 0..LEAD_READINGS {
            let reading = clock();
            let waited_us = self.stopwatch.elapsed_us(reading);
            // Two readings may lie almost a count closer than they seem.
            if wait_us == 0 || waited_us > wait_us {
                return Some(reading);
            } else if waited_us + LEAD_US <= wait_us {
                break;
            }
        }
        None
    }
}
