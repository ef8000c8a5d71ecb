//! The blocking and async ways to send, which use the bus's delay to wait until the chip is ready.

use embedded_hal::digital::OutputPin;

use super::Link;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::{Bus, ReadBus, Register};
#[cfg(feature = "async")]
use crate::chip::MAX_RUN;
use crate::chip::{ExtraWait, Kind};
use crate::error::{PinError, Signal};

/// How many times a reset tries to idle the bus before it lowers RST. Idling finishes any partly
/// sent byte. If every try fails, the rest of that byte reaches the chip after the reset, as stray
/// bits. They do no harm, because they are followed by the power-on wait and by a start-up that
/// works from any state.
const TRIES_BEFORE_RESET: u8 = 16;

impl<BUS: Bus> Link<BUS> {
    /// Sends one or more `bytes`, each when the chip is ready for it.
    pub(crate) fn send(
        &mut self,
        kind: Kind,
        bytes: &[u8],
        wait: ExtraWait,
    ) -> Result<(), BUS::Error> {
        self.finish_pending_wait()?;
        let register = kind.register();
        let lead_us = self.lead_us();
        let gap = self.pace.gap_us(register, lead_us);
        self.begin(register, self.timing().extra_us(wait));
        let pulses = &self.pace.timing().pulses;
        match kind {
            _ if gap == 0 => {}
            // The busy flag cannot be read from a chip that is out of sync with the bus.
            Kind::Sync => self.bus.delay_us(gap),
            _ => self.bus.wait_ready(gap, pulses)?,
        }
        match bytes {
            &[byte] if kind.is_nibble_on(self.width()) => self.bus.write_nibble(byte, pulses)?,
            _ => {
                let spacing = self.pace.spacing_us(lead_us);
                self.bus.write_spaced(register, bytes, spacing, pulses)?;
            }
        }
        self.end();
        Ok(())
    }

    /// Idles the bus if its line levels are unknown, then sleeps through any pending wait for
    /// power-on or a slow instruction. That wait stays recorded until the caller starts a transfer
    /// with `begin`.
    fn finish_pending_wait(&mut self) -> Result<(), BUS::Error> {
        if self.lines.are_unknown() {
            self.idle()?;
        }
        self.wait_ms(self.pace.power_ms());
        if self.pace.extra_us() > 0 {
            self.bus.delay_us(self.pace.extra_us());
        }
        Ok(())
    }

    fn wait_ms(&mut self, ms: u16) {
        (0..ms).for_each(|_| self.bus.delay_us(1_000));
    }

    pub(super) fn idle(&mut self) -> Result<(), BUS::Error> {
        if !self.lines.are_idle() {
            self.begin_idling();
            while self.lines.in_flight() > 0 {
                self.bus.delay_us(self.wire_us());
                self.lines.byte_times_passed(1);
            }
            self.bus.idle(&self.pace.timing().pulses)?;
            self.lines.idling_ended();
        }
        Ok(())
    }

    /// Ends a driver call by idling the bus, even if `result` is an error. Returns the first error.
    pub(crate) fn finish(&mut self, result: Result<(), BUS::Error>) -> Result<(), BUS::Error> {
        let result = result.and_then(|()| self.idle());
        if result.is_err() {
            let _ = self.idle();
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
        let _ = (0..TRIES_BEFORE_RESET).any(|_| self.idle().is_ok());
        Signal::Rst.name_error(rst.set_low())?;
        self.wait_ms(self.timing().power_on_ms);
        Signal::Rst.name_error(rst.set_high())
    }
}

impl<BUS: ReadBus> Link<BUS> {
    /// Reads a byte of RAM. The chip is busy for as long after a read as after a write.
    pub(crate) fn read_data(&mut self) -> Result<u8, BUS::Error> {
        self.finish_pending_wait()?;
        // Unlike a write, a read needs the chip to be ready at the first pulse of E, so the time
        // that the read itself takes is not subtracted from the wait.
        let gap = self.pace.gap_us(Register::Data, 0);
        self.begin(Register::Data, 0);
        self.bus.wait_ready(gap, &self.pace.timing().pulses)?;
        let byte = self.bus.read(Register::Data, &self.pace.timing().pulses)?;
        self.end();
        Ok(byte)
    }

    /// Reads the status register without waiting, because the chip answers this read even while
    /// busy.
    pub(crate) fn read_status(&mut self) -> Result<u8, BUS::Error> {
        self.idle()?;
        self.lines.transfer_begins();
        let byte = self
            .bus
            .read(Register::Instruction, &self.pace.timing().pulses)?;
        self.lines.transfer_ended();
        Ok(byte)
    }
}

/// Long waits are split into slices of this length, so that a cancelled wait loses at most one
/// slice of progress.
#[cfg(feature = "async")]
const SLICE_US: u16 = 500;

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
            self.idle_async().await?;
        }
        while self.pace.pending_us() > 0 {
            self.pace.take_a_millisecond();
            let slice_us = self.pace.extra_us().min(SLICE_US);
            self.bus.delay_us(slice_us).await;
            self.pace.waited(slice_us);
            self.stopwatch.stop();
        }
        let register = kind.register();
        let lead_us = self.lead_us();
        let extra_us = self.timing().extra_us(wait);
        let jitter_us = self.jitter_us(wait).min(u16::MAX - extra_us);
        let spacing_us = self.pace.spacing_us(lead_us);
        let mut gap_us = self.pace.gap_us(register, lead_us);
        for burst in bytes.chunks(if spacing_us == 0 { MAX_RUN } else { 1 }) {
            if gap_us > 0 {
                self.bus.delay_us(gap_us).await;
            }
            gap_us = spacing_us;
            self.begin(register, extra_us + jitter_us);
            self.lines.background_send_started(burst.len() as u8);
            let pulses = &self.pace.timing().pulses;
            let written = match burst {
                &[byte] if kind.is_nibble_on(self.bus.width()) => {
                    self.bus.write_nibble(byte, pulses).await
                }
                _ => self.bus.write(register, burst, pulses).await,
            };
            self.lines.byte_times_passed(u8::MAX);
            written?;
            self.pace.waited(jitter_us);
        }
        self.end();
        Ok(())
    }

    /// Idles the bus, and waits for as long as a byte takes.
    pub(crate) async fn skip_async(&mut self) -> Result<(), BUS::Error> {
        self.idle_async().await?;
        self.bus.delay_us(self.byte_time_us()).await;
        Ok(())
    }

    /// Returns the time to add to the wait after the next write, if that write is cancelled.
    ///
    /// If a slow instruction (CLEAR or HOME) is cancelled, the driver waits as if the chip had
    /// received it, and then sends it again. With a fixed wait, a periodic timeout could fire
    /// during the write on every retry. Adding 0, 1, 2 or 3 slices in turn moves the write to
    /// another point of the timeout's period. With the least timeout that `flush_async` documents,
    /// one of any four attempts then succeeds.
    fn jitter_us(&mut self, wait: ExtraWait) -> u16 {
        if matches!(wait, ExtraWait::None | ExtraWait::Brief) {
            return 0;
        }
        self.attempts = (self.attempts + 1) % 4;
        u16::from(self.attempts) * SLICE_US
    }

    async fn idle_async(&mut self) -> Result<(), BUS::Error> {
        if !self.lines.are_idle() {
            self.begin_idling();
            // A HAL's `flush` may return while a cancelled write is still on the wire.
            while self.lines.in_flight() > 0 {
                self.bus.delay_us(self.wire_us()).await;
                self.lines.byte_times_passed(1);
            }
            self.bus.idle(&self.pace.timing().pulses).await?;
            self.lines.idling_ended();
        }
        Ok(())
    }

    pub(crate) async fn finish_async(
        &mut self,
        mut result: Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        if result.is_ok() {
            result = self.idle_async().await;
        }
        if result.is_err() {
            let _ = self.idle_async().await;
            self.lines.call_failed();
        }
        result
    }

    pub(crate) async fn reset_async<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        for _ in 0..TRIES_BEFORE_RESET {
            if self.idle_async().await.is_ok() {
                break;
            }
        }
        Signal::Rst.name_error(rst.set_low())?;
        let mut held = HeldLow(Some(rst));
        for _ in 0..self.timing().power_on_ms {
            self.bus.delay_us(1_000).await;
        }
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
        Signal::Rst.name_error(self.0.take().map_or(Ok(()), RST::set_high))
    }
}

#[cfg(feature = "async")]
impl<RST: OutputPin> Drop for HeldLow<'_, RST> {
    fn drop(&mut self) {
        let _ = self.release();
    }
}
