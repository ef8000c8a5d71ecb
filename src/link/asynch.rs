//! Pacing by async delays. Any await here may be the last.

use embedded_hal::digital::OutputPin;

use super::{Lines, Link, RESET_NS};
use crate::bus::{AsyncBus, Width};
use crate::error::{PinError, Signal};
use crate::protocol::{Kind, Settle};

/// Long waits are served in slices, so that a cancelled one loses no more than this.
const SLICE_NS: u32 = 500_000;

impl<BUS: AsyncBus> Link<BUS> {
    /// Whether the last call ran to its end, rather than failed or was dropped.
    pub(crate) fn is_at_ease(&self) -> bool {
        self.lines != Lines::Active && !self.interrupted
    }

    pub(crate) async fn send_async(
        &mut self,
        kind: Kind,
        bytes: &[u8],
        settle: Settle,
    ) -> Result<(), BUS::Error> {
        if self.lines == Lines::Unknown {
            self.rest_async().await?;
        }
        // The slices below pay off the same wait that the polling clock is timing.
        self.since_us = None;
        while self.owed_ns > 0 {
            let slice = self.owed_ns.min(SLICE_NS);
            self.bus.delay_ns(slice).await;
            self.owed_ns -= slice;
        }
        for burst in bytes.chunks(self.burst()) {
            let gap = self.gap_ns(kind.register());
            if gap > 0 {
                self.bus.delay_ns(gap).await;
            }
            self.begin(kind, settle);
            let settle_ns = self.owed_ns;
            self.owed_ns = settle_ns.saturating_add(self.penalty_ns(settle));
            match (kind, burst) {
                (Kind::Sync, &[byte]) if self.bus.width() == Width::Four => {
                    self.bus.write_nibble(byte, &self.timing.pulses).await?
                }
                _ => {
                    self.bus
                        .write(kind.register(), burst, &self.timing.pulses)
                        .await?
                }
            }
            self.owed_ns = settle_ns;
        }
        self.end();
        Ok(())
    }

    /// What is owed beyond `settle` if the coming write is cancelled.
    ///
    /// The wire time may not have passed. And a long wait, served again from the start of the next
    /// call, could end each time just where a periodic timeout cancels the write again: so it varies.
    fn penalty_ns(&mut self, settle: Settle) -> u32 {
        if matches!(settle, Settle::None | Settle::Brief) {
            return self.wire_ns();
        }
        self.attempts = (self.attempts + 1) % 4;
        self.wire_ns()
            .saturating_add(u32::from(self.attempts) * SLICE_NS)
    }

    async fn rest_async(&mut self) -> Result<(), BUS::Error> {
        if self.lines != Lines::AtRest {
            self.lines = Lines::Unknown;
            self.bus.idle(&self.timing.pulses).await?;
            self.lines = Lines::AtRest;
        }
        Ok(())
    }

    pub(crate) async fn finish_async(
        &mut self,
        result: Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        let result = match result {
            Ok(()) => self.rest_async().await,
            failed => failed,
        };
        if result.is_err() {
            let _ = self.rest_async().await;
        }
        result
    }

    pub(crate) async fn reset_async<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        let _ = self.rest_async().await;
        Signal::Rst.blame(rst.set_low())?;
        let mut held = HeldLow(Some(rst));
        self.bus.delay_ns(RESET_NS).await;
        held.release()
    }
}

/// Lets go of RST even if the future is dropped: the driver never sees the pin again.
struct HeldLow<'a, RST: OutputPin>(Option<&'a mut RST>);

impl<RST: OutputPin> HeldLow<'_, RST> {
    fn release(&mut self) -> Result<(), PinError<RST::Error>> {
        Signal::Rst.blame(self.0.take().map_or(Ok(()), RST::set_high))
    }
}

impl<RST: OutputPin> Drop for HeldLow<'_, RST> {
    fn drop(&mut self) {
        let _ = self.release();
    }
}
