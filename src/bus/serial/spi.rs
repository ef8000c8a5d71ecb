//! The serial bus on an SPI peripheral that the display has to itself.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, SpiBus};

use super::frame::{Frames, MAX_FRAMES, StatedClock, frame};
use crate::bus::control_pins::ChipSelect;
#[cfg(feature = "async")]
use crate::bus::wait::pause_async;
use crate::bus::wait::{pause, spaced, whole_us};
use crate::bus::{Bus, Register, Wiring};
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
    /// Creates the bus from the SPI bus, a plain output pin for the active-high CS, a delay, and the
    /// SPI clock in Hz.
    ///
    /// The driver computes its waits from `hz`, so the real clock may be slower but never faster.
    /// **Some HALs round the clock up, or cannot run this slowly**, so pass the rate that you really
    /// get. [`guide::hals`](crate::guide::hals) shows how to find it. A clock of 0 or above 2.5 MHz
    /// makes every transfer fail with [`Error::SpiClock`].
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
fn select_ns(pulses: &Pulses) -> u32 {
    const SHORTEST_HALF_CYCLE_NS: u32 = 500_000_000 / MAX_SPI_HZ;
    match pulses.setup_ns.into() {
        ..=SHORTEST_HALF_CYCLE_NS => 0,
        longer => longer,
    }
}

#[diagnostic::do_not_recommend] // Compile errors then show the trait's `on_unimplemented` notes.
impl<SPI: spi::ErrorType, CS: digital::ErrorType, D> Wiring for Serial<SPI, CS, D> {
    type Error = Error<SPI::Error, CS::Error>;

    fn byte_ns(&self, _: &Pulses) -> u32 {
        self.clock.frame_ns
    }
}

impl<SPI: SpiBus, CS: OutputPin, D: DelayNs> Serial<SPI, CS, D> {
    fn select(&mut self, pulses: &Pulses) -> Result<(), Error<SPI::Error, CS::Error>> {
        self.clock.check()?;
        Ok(self.cs.select(&mut self.delay, select_ns(pulses))?)
    }
}

fn send<SPI: SpiBus>(spi: &mut SPI, frames: &[u8]) -> Result<(), SPI::Error> {
    spi.write(frames)?;
    // `write` may return with bits still in the FIFO.
    spi.flush()
}

#[diagnostic::do_not_recommend] // Compile errors then show the trait's `on_unimplemented` notes.
impl<SPI: SpiBus, CS: OutputPin, D: DelayNs> Bus for Serial<SPI, CS, D> {
    fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        // A single byte, as `poll_flush` sends, takes a fast path that avoids zeroing a `Frames` buffer.
        let &[byte] = bytes else {
            return self.write_spaced(register, bytes, 0, pulses);
        };
        self.select(pulses)?;
        send(&mut self.spi, &frame(register, byte)).map_err(Error::Spi)
    }

    fn write_spaced(
        &mut self,
        register: Register,
        bytes: &[u8],
        gap_ns: u32,
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        self.select(pulses)?;
        let (mut frames, gap_us) = (Frames::EMPTY, (gap_ns > 0).then(|| whole_us(gap_ns)));
        let wait = |bus: &mut Self, us| {
            bus.delay.delay_us(us);
            Ok(())
        };
        let write = |bus: &mut Self, run: &[u8]| send(&mut bus.spi, frames.encode(register, run));
        spaced(self, bytes, (gap_us, MAX_FRAMES), wait, write).map_err(Error::Spi)
    }

    fn delay_ns(&mut self, ns: u32) {
        pause(&mut self.delay, ns);
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        self.clock.check()?;
        let drained = self.spi.flush().map_err(Error::Spi);
        if drained.is_err() {
            // The clock must not run after CS falls (datasheet p. 26), so flush the SPI once more. If
            // that fails too, CS stays high until the next call.
            self.spi.flush().map_err(Error::Spi)?;
        }
        pause(&mut self.delay, select_ns(pulses));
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
            .select_async(&mut self.delay, select_ns(pulses))
            .await?;
        for run in bytes.chunks(MAX_FRAMES) {
            let frames = self.frames.encode(register, run);
            self.spi.write(frames).await.map_err(Error::Spi)?;
        }
        self.spi.flush().await.map_err(Error::Spi)
    }

    async fn delay_ns(&mut self, ns: u32) {
        pause_async(&mut self.delay, ns).await;
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        self.clock.check()?;
        let drained = self.spi.flush().await.map_err(Error::Spi);
        if drained.is_err() {
            self.spi.flush().await.map_err(Error::Spi)?;
        }
        pause_async(&mut self.delay, select_ns(pulses)).await;
        let lowered = self.cs.lower();
        drained?;
        Ok(lowered?)
    }
}
