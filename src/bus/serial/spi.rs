//! The serial bus on an SPI peripheral that the display has to itself.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, SpiBus};

use super::frame::{Frames, MAX_FRAMES, StatedClock, frame};
use crate::bus::control_pins::ChipSelect;
#[cfg(feature = "async")]
use crate::bus::wait::pause_async;
use crate::bus::wait::{LEAST_US, pause, pulse_us};
use crate::bus::{Bus, Register, Width, Wiring};
use crate::chip::{MAX_SPI_HZ, Pulses};
use crate::error::Error;

/// The 3-wire serial bus, on an `SpiBus` in mode 0 (or 3), most significant bit first.
///
/// ```
/// use st7920_lcd::bus::{Serial, TiedHigh};
/// # use st7920_lcd::{Signal, sim::Simulator};
/// # let sim = Simulator::serial();
/// # let (spi, cs, delay) = (sim.spi(250_000), sim.pin(Signal::Cs), sim.delay());
///
/// let bus = Serial::new(spi, cs, delay, 250_000);
///
/// // With CS wired to the supply:
/// let (spi, _cs, delay) = bus.release();
/// let bus = Serial::new(spi, TiedHigh, delay, 250_000);
/// ```
#[derive(Debug)]
pub struct Serial<SPI, CS, D> {
    spi: SPI,
    cs: ChipSelect<CS>,
    delay: D,
    clock: StatedClock,
    /// The frames of an async write, which DMA may read on after the future is dropped.
    #[cfg(feature = "async")]
    frames: Frames,
}

impl<SPI, CS, D> Serial<SPI, CS, D> {
    /// Creates the bus from the SPI bus, a plain output pin for the active-high CS, a delay, and
    /// the SPI clock in Hz.
    ///
    /// The driver computes its waits from `hz`, so the real clock may be slower but never faster.
    /// **Some HALs round the clock up, or cannot run this slowly**, so pass the rate that you
    /// really get. [`guide::hals`](crate::guide::hals) shows how to find it. A clock of 0 or above
    /// 2.5 MHz makes every transfer fail with [`Error::SpiClock`].
    pub const fn new(spi: SPI, cs: CS, delay: D, hz: u32) -> Self {
        Self {
            spi,
            cs: ChipSelect::new(cs),
            delay,
            clock: StatedClock::new(hz),
            #[cfg(feature = "async")]
            frames: Frames::EMPTY,
        }
    }

    /// Gives the hardware back.
    pub fn release(self) -> (SPI, CS, D) {
        (self.spi, self.cs.pin, self.delay)
    }
}

/// Returns the wait between a change of CS and a transfer. It is normally 0: a transfer has half a
/// clock cycle before its first rising edge and after its last, which covers the datasheet's 60 ns.
fn select_us(pulses: &Pulses) -> u8 {
    const SHORTEST_HALF_CYCLE_NS: u16 = (500_000_000 / MAX_SPI_HZ) as u16;
    match pulses.setup_ns {
        ..=SHORTEST_HALF_CYCLE_NS => 0,
        longer => pulse_us(longer),
    }
}

#[diagnostic::do_not_recommend] // Compile errors then show the trait's `on_unimplemented` notes.
impl<SPI: spi::ErrorType, CS: digital::ErrorType, D> Wiring for Serial<SPI, CS, D> {
    type Error = Error<SPI::Error, CS::Error>;

    fn width(&self) -> Width {
        Width::Eight
    }

    fn byte_us(&self, _: &Pulses) -> u16 {
        self.clock.frame_us
    }
}

impl<SPI: SpiBus, CS: OutputPin, D: DelayNs> Serial<SPI, CS, D> {
    fn select(&mut self, pulses: &Pulses) -> Result<(), Error<SPI::Error, CS::Error>> {
        self.clock.check()?;
        Ok(self.cs.select(&mut self.delay, select_us(pulses))?)
    }
}

#[diagnostic::do_not_recommend] // Compile errors then show the trait's `on_unimplemented` notes.
impl<SPI: SpiBus, CS: OutputPin, D: DelayNs> Bus for Serial<SPI, CS, D> {
    fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        // A single byte, as `poll_flush` sends, takes a fast path that avoids zeroing a `Frames`
        // buffer.
        let &[byte] = bytes else {
            return self.write_spaced(register, bytes, 0, pulses);
        };
        self.select(pulses)?;
        self.spi.write(&frame(register, byte)).map_err(Error::Spi)?;
        self.spi.flush().map_err(Error::Spi)
    }

    fn write_spaced(
        &mut self,
        register: Register,
        bytes: &[u8],
        gap_us: u16,
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        self.select(pulses)?;
        let mut buffer = Frames::EMPTY;
        let most = if gap_us == 0 { MAX_FRAMES } else { 1 };
        let mut rest = bytes;
        while let Some((run, after)) = rest.split_at_checked(rest.len().clamp(1, most)) {
            // These frames are prepared while the last bits of the one before are on the wire.
            let frames = buffer.encode(register, run);
            if gap_us > 0 && rest.len() < bytes.len() {
                self.spi.flush().map_err(Error::Spi)?;
                self.delay.delay_us(gap_us.max(LEAST_US).into());
            }
            self.spi.write(frames).map_err(Error::Spi)?;
            rest = after;
        }
        // `write` may return with bits still in the FIFO.
        self.spi.flush().map_err(Error::Spi)
    }

    fn delay_us(&mut self, us: u16) {
        pause(&mut self.delay, us);
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        self.clock.check()?;
        let drained = self.spi.flush().map_err(Error::Spi);
        if drained.is_err() {
            // The clock must not run after CS falls (datasheet p. 26), so flush the SPI once more.
            // If that fails too, CS stays high until the next call.
            self.spi.flush().map_err(Error::Spi)?;
        }
        pause(&mut self.delay, select_us(pulses).into());
        let lowered = self.cs.lower();
        drained?;
        Ok(lowered?)
    }
}

#[cfg(feature = "async")]
impl<SPI, CS, D> crate::bus::AsyncBus for Serial<SPI, CS, D>
where
    SPI: embedded_hal_async::spi::SpiBus,
    CS: OutputPin,
    D: embedded_hal_async::delay::DelayNs,
{
    async fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        self.clock.check()?;
        self.cs
            .select_async(&mut self.delay, select_us(pulses))
            .await?;
        for run in bytes.chunks(MAX_FRAMES) {
            let frames = self.frames.encode(register, run);
            self.spi.write(frames).await.map_err(Error::Spi)?;
        }
        self.spi.flush().await.map_err(Error::Spi)
    }

    async fn delay_us(&mut self, us: u16) {
        pause_async(&mut self.delay, us).await;
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        self.clock.check()?;
        let drained = self.spi.flush().await.map_err(Error::Spi);
        if drained.is_err() {
            self.spi.flush().await.map_err(Error::Spi)?;
        }
        pause_async(&mut self.delay, select_us(pulses).into()).await;
        let lowered = self.cs.lower();
        drained?;
        Ok(lowered?)
    }
}
