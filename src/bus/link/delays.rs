//! The blocking and async ways to send, which use the bus's delay to wait until the chip is ready.

use embedded_hal::digital::OutputPin;

use super::Link;
#[cfg(feature = "async")]
use crate::bus::{AsyncBus, MAX_RUN};
use crate::bus::{Bus, ReadBus, Register};
use crate::chip::{ExtraWait, Kind};
use crate::error::{PinError, Signal};

/// How many times a reset tries to idle the bus before it lowers RST. Idling finishes any partly sent byte.
/// If every try fails, the rest of that byte reaches the chip after the reset, as stray bits. They do no
/// harm, because they are followed by the power-on wait and by a start-up that works from any state.
const TRIES_BEFORE_RESET: u8 = 16;

impl<BUS: Bus> Link<BUS> {
    /// Sends one or more `bytes`, each when the chip is ready for it.
    pub(crate) fn send(
        &mut self,
        kind: Kind,
        bytes: &[u8],
        wait: ExtraWait,
    ) -> Result<(), BUS::Error> {
        self.catch_up()?;
        let (register, lead_ns) = (kind.register(), self.lead_ns());
        let gap = self.pace.wait_ns(register, lead_ns);
        self.begin(register, self.timing().extra_us(wait));
        let pulses = &self.pace.timing().pulses;
        match kind {
            _ if gap == 0 => {}
            // The busy flag cannot be read from a chip that is out of sync with the bus.
            Kind::Sync => self.bus.delay_ns(gap),
            _ => self.bus.wait_ready(gap, pulses)?,
        }
        match bytes {
            &[byte] if kind.is_nibble_on(self.width()) => self.bus.write_nibble(byte, pulses)?,
            _ => {
                let spacing = self.pace.spacing_ns(lead_ns);
                self.bus.write_spaced(register, bytes, spacing, pulses)?;
            }
        }
        self.end();
        Ok(())
    }

    /// Idles the bus if its line levels are unknown, then sleeps through any pending wait for power-on
    /// or a slow instruction. That wait stays recorded until the caller starts a transfer with `begin`.
    fn catch_up(&mut self) -> Result<(), BUS::Error> {
        if self.lines.are_unknown() {
            self.rest()?;
        }
        if self.pace.pending_us() > 0 {
            self.bus.delay_ns(self.pace.pending_us() * 1_000);
        }
        Ok(())
    }

    pub(super) fn rest(&mut self) -> Result<(), BUS::Error> {
        if !self.lines.are_at_rest() {
            self.begin_idling();
            while self.lines.in_flight() > 0 {
                self.bus.delay_ns(self.wire_ns());
                self.lines.landed(1);
            }
            self.bus.idle(&self.pace.timing().pulses)?;
            self.lines.came_to_rest();
        }
        Ok(())
    }

    /// Ends a driver call by idling the bus, even if `result` is an error. Returns the first error.
    pub(crate) fn finish(&mut self, result: Result<(), BUS::Error>) -> Result<(), BUS::Error> {
        let result = result.and_then(|()| self.rest());
        if result.is_err() {
            let _ = self.rest();
            self.lines.call_failed();
        }
        result
    }

    /// Holds RST low for the length of the power-on wait (datasheet p. 34-35).
    pub(crate) fn reset<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        // Ignore the bus's errors here: if it keeps failing, the next transfer reports that.
        let _ = (0..TRIES_BEFORE_RESET).any(|_| self.rest().is_ok());
        Signal::Rst.blame(rst.set_low())?;
        self.bus.delay_ns(self.timing().power_on_us() * 1_000);
        Signal::Rst.blame(rst.set_high())
    }
}

impl<BUS: ReadBus> Link<BUS> {
    /// Reads a byte of RAM. The chip is busy for as long after a read as after a write.
    pub(crate) fn read_data(&mut self) -> Result<u8, BUS::Error> {
        self.catch_up()?;
        // Unlike a write, a read needs the chip to be ready at the first pulse of E, so the time that
        // the read itself takes is not subtracted from the wait.
        let gap = self.pace.wait_ns(Register::Data, 0);
        self.begin(Register::Data, 0);
        self.bus.wait_ready(gap, &self.pace.timing().pulses)?;
        let byte = self.bus.read(Register::Data, &self.pace.timing().pulses)?;
        self.end();
        Ok(byte)
    }

    /// Reads the status register without waiting, because the chip answers this read even while busy.
    pub(crate) fn read_status(&mut self) -> Result<u8, BUS::Error> {
        self.rest()?;
        self.lines.transfer_begins();
        let byte = self
            .bus
            .read(Register::Instruction, &self.pace.timing().pulses)?;
        self.lines.transfer_ended();
        Ok(byte)
    }
}

/// Long waits are split into slices of this length, so that a cancelled wait loses at most one slice
/// of progress.
#[cfg(feature = "async")]
const SLICE_US: u32 = 500;

/// The future may be dropped at any await, so the link's state must be valid at each of them.
#[cfg(feature = "async")]
impl<BUS: AsyncBus> Link<BUS> {
    pub(crate) async fn send_async(
        &mut self,
        kind: Kind,
        bytes: &[u8],
        wait: ExtraWait,
    ) -> Result<(), BUS::Error> {
        if self.lines.are_unknown() {
            self.rest_async().await?;
        }
        while self.pace.pending_us() > 0 {
            let slice_us = self.pace.pending_us().min(SLICE_US);
            self.bus.delay_ns(slice_us * 1_000).await;
            self.pace.served(slice_us);
            self.stopwatch.stop();
        }
        let (register, lead_ns) = (kind.register(), self.lead_ns());
        let (extra_us, jitter_us) = (self.timing().extra_us(wait), self.jitter_us(wait));
        let spacing_ns = self.pace.spacing_ns(lead_ns);
        let mut gap_ns = self.pace.wait_ns(register, lead_ns);
        for burst in bytes.chunks(if spacing_ns == 0 { MAX_RUN } else { 1 }) {
            if gap_ns > 0 {
                self.bus.delay_ns(gap_ns).await;
            }
            gap_ns = spacing_ns;
            self.begin(register, extra_us + jitter_us);
            self.lines.launched(burst.len() as u8);
            let pulses = &self.pace.timing().pulses;
            let written = match burst {
                &[byte] if kind.is_nibble_on(self.bus.width()) => {
                    self.bus.write_nibble(byte, pulses).await
                }
                _ => self.bus.write(register, burst, pulses).await,
            };
            self.lines.landed(u8::MAX);
            written?;
            self.pace.served(jitter_us);
        }
        self.end();
        Ok(())
    }

    /// Waits for as long as a byte takes.
    pub(crate) async fn skip_async(&mut self) {
        self.bus.delay_ns(self.byte_time_ns()).await;
    }

    /// Returns the time to add to the wait after the next write, if that write is cancelled.
    ///
    /// If a slow instruction (CLEAR or HOME) is cancelled, the driver waits as if the chip had received
    /// it, and then sends it again. With a fixed wait, a periodic timeout could fire during the write on
    /// every retry. Adding 0, 1, 2 or 3 slices in turn moves the write to another point of the timeout's
    /// period. With the least timeout that `flush_async` documents, one of any four attempts then succeeds.
    fn jitter_us(&mut self, wait: ExtraWait) -> u32 {
        if matches!(wait, ExtraWait::None | ExtraWait::Brief) {
            return 0;
        }
        self.attempts = (self.attempts + 1) % 4;
        u32::from(self.attempts) * SLICE_US
    }

    async fn rest_async(&mut self) -> Result<(), BUS::Error> {
        if !self.lines.are_at_rest() {
            self.begin_idling();
            // A HAL's `flush` may return while a cancelled write is still on the wire.
            while self.lines.in_flight() > 0 {
                self.bus.delay_ns(self.wire_ns()).await;
                self.lines.landed(1);
            }
            self.bus.idle(&self.pace.timing().pulses).await?;
            self.lines.came_to_rest();
        }
        Ok(())
    }

    pub(crate) async fn finish_async(
        &mut self,
        mut result: Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        if result.is_ok() {
            result = self.rest_async().await;
        }
        if result.is_err() {
            let _ = self.rest_async().await;
            self.lines.call_failed();
        }
        result
    }

    pub(crate) async fn reset_async<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        for _ in 0..TRIES_BEFORE_RESET {
            if self.rest_async().await.is_ok() {
                break;
            }
        }
        Signal::Rst.blame(rst.set_low())?;
        let mut held = HeldLow(Some(rst));
        self.bus.delay_ns(self.timing().power_on_us() * 1_000).await;
        held.release()
    }
}

/// Releases RST even if the future is dropped, because the driver only borrows the pin and cannot
/// release it later.
#[cfg(feature = "async")]
struct HeldLow<'a, RST: OutputPin>(Option<&'a mut RST>);

#[cfg(feature = "async")]
impl<RST: OutputPin> HeldLow<'_, RST> {
    fn release(&mut self) -> Result<(), PinError<RST::Error>> {
        Signal::Rst.blame(self.0.take().map_or(Ok(()), RST::set_high))
    }
}

#[cfg(feature = "async")]
impl<RST: OutputPin> Drop for HeldLow<'_, RST> {
    fn drop(&mut self) {
        let _ = self.release();
    }
}
