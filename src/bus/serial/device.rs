//! The serial bus on SPI lines that other devices use too.

use core::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::spi::{self, SpiDevice};

use super::frame::{Frames, MAX_FRAMES, StatedClock};
use crate::bus::wait::pause;
#[cfg(feature = "async")]
use crate::bus::wait::pause_async;
use crate::bus::{Bus, Register, Width, Wiring};
use crate::chip::Pulses;
use crate::error::Error;

/// The 3-wire serial bus, on an `SpiDevice` in mode 0 (or 3).
///
/// **Shared lines need a gate.** A deselected ST7920 still reacts to traffic (datasheet p. 26), so
/// pass SCLK and SID through AND gates whose other input is CS: two gates of a 74HCT08, which also
/// lift 3.3 V logic to 5 V. [`guide::wiring`](crate::guide::wiring) has the drawing.
///
/// CS is active high, so wrap its pin in [`ActiveHigh`](crate::bus::ActiveHigh):
///
/// ```
/// use core::cell::RefCell;
/// use embedded_hal_bus::spi::RefCellDevice;
/// use st7920_lcd::St7920;
/// use st7920_lcd::bus::{ActiveHigh, SerialDevice};
/// # use st7920_lcd::{Signal, sim::Simulator};
/// # let sim = Simulator::serial().with_gate();
/// # let (spi, cs, delay) = (sim.spi(250_000), sim.pin(Signal::Cs), sim.delay());
///
/// let shared = RefCell::new(spi);
/// let device = RefCellDevice::new_no_delay(&shared, ActiveHigh(cs))?;
/// let mut lcd = St7920::new(SerialDevice::new(device, delay, 250_000));
/// lcd.init()?;
/// # sim.assert_clean();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct SerialDevice<SPI, D> {
    device: SPI,
    // Waits use this delay instead of `Operation::DelayNs`, which panics on some devices, is
    // rounded down on Linux, and would keep the other devices off the bus.
    delay: D,
    clock: StatedClock,
    /// The frames of an async write, which DMA may read on after the future is dropped.
    #[cfg(feature = "async")]
    frames: Frames,
    /// Set when a transaction failed or was dropped, and so may have left CS asserted.
    unfinished: bool,
}

impl<SPI, D> SerialDevice<SPI, D> {
    /// Creates the bus from the device, a delay, and the SPI clock in Hz. See
    /// [`Serial::new`](crate::bus::Serial::new) for the rules on `hz`.
    pub const fn new(device: SPI, delay: D, hz: u32) -> Self {
        Self {
            device,
            delay,
            clock: StatedClock::new(hz),
            #[cfg(feature = "async")]
            frames: Frames::EMPTY,
            unfinished: false,
        }
    }

    /// Gives the hardware back.
    pub fn release(self) -> (SPI, D) {
        (self.device, self.delay)
    }
}

#[diagnostic::do_not_recommend] // Compile errors then show the trait's `on_unimplemented` notes.
impl<SPI: spi::ErrorType, D> Wiring for SerialDevice<SPI, D> {
    type Error = Error<SPI::Error, Infallible>;

    fn width(&self) -> Width {
        Width::Eight
    }

    fn byte_us(&self, _: &Pulses) -> u16 {
        self.clock.frame_us
    }
}

#[diagnostic::do_not_recommend] // Compile errors then show the trait's `on_unimplemented` notes.
impl<SPI: SpiDevice, D: DelayNs> Bus for SerialDevice<SPI, D> {
    fn write(&mut self, register: Register, bytes: &[u8], _: &Pulses) -> Result<(), Self::Error> {
        self.clock.check()?;
        self.unfinished = true;
        let mut frames = Frames::EMPTY;
        for run in bytes.chunks(MAX_FRAMES) {
            let frames = frames.encode(register, run);
            self.device.write(frames).map_err(Error::Spi)?;
        }
        self.unfinished = false;
        Ok(())
    }

    fn delay_us(&mut self, us: u16) {
        pause(&mut self.delay, us);
    }

    fn idle(&mut self, _: &Pulses) -> Result<(), Self::Error> {
        self.clock.check()?;
        if self.unfinished {
            // An empty transaction drains the SPI's FIFO and deasserts CS.
            self.device.transaction(&mut []).map_err(Error::Spi)?;
            self.unfinished = false;
        }
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<SPI, D> crate::bus::AsyncBus for SerialDevice<SPI, D>
where
    SPI: embedded_hal_async::spi::SpiDevice,
    D: embedded_hal_async::delay::DelayNs,
{
    async fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        _: &Pulses,
    ) -> Result<(), Self::Error> {
        self.clock.check()?;
        self.unfinished = true;
        for run in bytes.chunks(MAX_FRAMES) {
            let frames = self.frames.encode(register, run);
            self.device.write(frames).await.map_err(Error::Spi)?;
        }
        self.unfinished = false;
        Ok(())
    }

    async fn delay_us(&mut self, us: u16) {
        pause_async(&mut self.delay, us).await;
    }

    async fn idle(&mut self, _: &Pulses) -> Result<(), Self::Error> {
        self.clock.check()?;
        if self.unfinished {
            self.device.transaction(&mut []).await.map_err(Error::Spi)?;
            self.unfinished = false;
        }
        Ok(())
    }
}
