//! Pacing by a clock.

use super::{Lines, Link};
use crate::bus::Bus;
use crate::protocol::Transfer;

impl<BUS: Bus> Link<BUS> {
    /// Sends the first byte of a transfer if the chip is ready for it, and says whether it did.
    ///
    /// Follow it with `finish`, and then `mark`.
    pub(crate) fn try_send(
        &mut self,
        transfer: &Transfer,
        clock: &mut impl FnMut() -> u32,
    ) -> Result<bool, BUS::Error> {
        if self.lines == Lines::Unknown {
            self.rest()?;
        }
        let wait_ns = self
            .owed_ns
            .saturating_add(self.gap_ns(transfer.kind.register()));
        if wait_ns > 0 {
            let Some(since) = self.since_us else {
                return Ok(false);
            };
            // The first reading may have been taken at the very end of its microsecond.
            let whole_us = clock().wrapping_sub(since).saturating_sub(1);
            if whole_us.min(u32::MAX / 1_000) * 1_000 < wait_ns {
                return Ok(false);
            }
        }
        self.begin(transfer.kind, transfer.settle);
        self.write(transfer.kind, &transfer.buffer[..1])?;
        self.end();
        Ok(true)
    }

    /// Starts the next wait, unless it is running. Reading the clock only now means that an
    /// interrupt can lengthen a gap, but never shorten one.
    pub(crate) fn mark(&mut self, clock: &mut impl FnMut() -> u32) {
        self.since_us.get_or_insert_with(clock);
    }
}
