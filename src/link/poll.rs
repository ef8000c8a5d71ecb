//! Pacing by a clock.
//!
//! A gap is made of three parts: the end of one poll after its latch, the wait, and the start of the
//! next poll before its latch. The stopwatch times the wait alone, so an interrupt can only lengthen
//! a gap. The other two are known from [`ByteTime`](super::byte_time::ByteTime).

use super::Link;
use crate::bus::{Bus, Width, whole_us};
use crate::protocol::Transfer;

/// How early a byte is planned, so that planning takes none of the bus's time.
const LEAD_US: u32 = 5;

/// How often the clock is read in that time at most, for it may stand still.
const LEAD_READINGS: u8 = 32;

impl<BUS: Bus> Link<BUS> {
    /// Whether the wait that an earlier poll ran into is still going on. This takes a clock reading
    /// and no plan, and so keeps a poll cheap that has nothing to do.
    pub(crate) fn is_waiting(&mut self, clock: &mut impl FnMut() -> u32) -> bool {
        let in_flight = self.lines.in_flight();
        if in_flight == 0 {
            let held_us = self.stopwatch.held_us();
            return held_us.is_some_and(|held_us| self.elapsed_us(clock()) <= held_us);
        }
        // A cancelled write must first have had time to leave the wire.
        if self.elapsed_us(clock()) > whole_us(self.wire_ns().saturating_mul(in_flight.into())) {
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
        let register = transfer.kind.register();
        let is_nibble = transfer.kind.is_nibble_on(self.width());
        let extra_us = self.timing().extra_us(transfer.extra_wait);
        let needed_us = self.pace.owed_us() + self.pace.gap_us(register);
        let wait_us = needed_us.saturating_sub(self.byte_time.sure_us().into());
        let Some((before, waited_us)) = self.reading_after(wait_us, clock) else {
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
        if is_nibble {
            return Ok(true);
        }

        let took_us = self.lead_of(after.wrapping_sub(before));
        self.byte_time.byte_took(took_us);
        // Should every byte so far have been held up, and this one not, it may have come too soon.
        let is_in_time = waited_us.saturating_add(took_us) >= needed_us;
        if !is_in_time {
            self.lines.transfer_doubted();
        }
        Ok(is_in_time)
    }

    /// A reading of the clock and of the stopwatch, if `wait_us` are over or just about to be.
    fn reading_after(
        &mut self,
        wait_us: u32,
        clock: &mut impl FnMut() -> u32,
    ) -> Option<(u32, u32)> {
        for _ in 0..LEAD_READINGS {
            let now_us = clock();
            let waited_us = self.elapsed_us(now_us);
            // Two readings may lie almost a count closer than they seem.
            if wait_us == 0 || waited_us > wait_us {
                return Some((now_us, waited_us));
            } else if waited_us + LEAD_US <= wait_us {
                break;
            }
        }
        None
    }

    /// The part of a byte's time that counts toward the pace. The clock cannot see a first nibble, so
    /// that is taken to be halfway only if the bus states its time.
    fn lead_of(&self, byte_us: u32) -> u32 {
        match self.width() {
            Width::Eight => byte_us,
            Width::Four if self.wire_ns() > 0 => byte_us / 2,
            Width::Four => 0,
        }
    }

    /// The counts since the stopwatch started, which is now if it was stopped.
    fn elapsed_us(&mut self, now_us: u32) -> u32 {
        if !self.stopwatch.is_running() {
            self.stopwatch.start(now_us);
        }
        let (elapsed_us, moved_us) = self.stopwatch.read(now_us);
        self.byte_time.clock_moved(moved_us);
        elapsed_us
    }
}
