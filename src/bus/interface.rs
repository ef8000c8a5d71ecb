//! Any `display-interface` implementation as a bus.

use core::convert::Infallible;

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use embedded_hal::delay::DelayNs;

use super::wait::pause;
#[cfg(feature = "async")]
use super::wait::pause_async;
use super::{Bus, Register, Width, Wiring};
#[cfg(feature = "async")]
use crate::chip::MAX_RUN;
use crate::chip::Pulses;
use crate::error::Error;

/// A bus over any `WriteOnlyDataCommand` (or `AsyncWriteOnlyDataCommand`), such as a shift register
/// or a PIO program. The interface is only ever given [`DataFormat::U8`], with at least one byte.
/// The common I2C backpack has [its own bus](super::Pcf8574).
///
/// The interface must speak this chip's protocol, and return only once its bytes have reached the
/// chip. `display-interface-spi` does not work, because it sends no sync byte, and neither does
/// `display-interface-parallel-gpio`, which makes an 8080-style strobe.
///
/// ```
/// use display_interface::WriteOnlyDataCommand;
/// use embedded_hal::delay::DelayNs;
/// use st7920_lcd::St7920;
/// use st7920_lcd::bus::{Interface, Width};
///
/// fn start(expander: impl WriteOnlyDataCommand, delay: impl DelayNs) {
///     // Each nibble's pulse of E takes two I2C bytes, so a byte takes four: 36 bits, or 360 us at
///     // 100 kHz. A fifth sets RS before E rises, but only once per call, so it is not counted.
///     let bus = Interface::new(expander, delay).with_width(Width::Four).with_byte_us(360);
///     let mut lcd = St7920::new(bus);
///     lcd.init().unwrap();
/// }
/// ```
#[derive(Debug)]
pub struct Interface<DI, D> {
    interface: DI,
    delay: D,
    width: Width,
    byte_us: u16,
    /// The bytes of an async write, which DMA may read on after the future is dropped.
    #[cfg(feature = "async")]
    buffer: [u8; MAX_RUN],
}

impl<DI, D> Interface<DI, D> {
    /// Creates the bus from an interface that carries whole bytes, and a delay for the waits
    /// between them.
    pub const fn new(interface: DI, delay: D) -> Self {
        Self {
            interface,
            delay,
            width: Width::Eight,
            byte_us: 0,
            #[cfg(feature = "async")]
            buffer: [0; MAX_RUN],
        }
    }

    /// Sets the bus width. With [`Width::Four`], the interface must send each byte as two nibbles
    /// on DB4-DB7.
    ///
    /// During start-up the chip may still be in 8-bit mode, where it executes each nibble as a
    /// whole instruction. The interface must therefore keep nibbles 83 us apart. An I2C expander is
    /// slow enough for that at 100 kHz, but not at 400 kHz.
    #[must_use]
    pub const fn with_width(mut self, width: Width) -> Self {
        self.width = width;
        self
    }

    /// Sets the minimum time that the interface takes to send a byte. If that time (half of it on a
    /// 4-bit bus) is at least the gap that the chip needs between bytes, the interface is given
    /// many bytes per call. Otherwise it is given one byte at a time.
    #[must_use]
    pub const fn with_byte_us(mut self, us: u16) -> Self {
        self.byte_us = us;
        self
    }

    /// Gives the hardware back.
    pub fn release(self) -> (DI, D) {
        (self.interface, self.delay)
    }
}

impl<DI, D> Wiring for Interface<DI, D> {
    type Error = Error<DisplayError, Infallible>;

    fn width(&self) -> Width {
        self.width
    }

    fn byte_us(&self, _: &Pulses) -> u16 {
        self.byte_us
    }
}

impl<DI: WriteOnlyDataCommand, D: DelayNs> Bus for Interface<DI, D> {
    fn write(&mut self, register: Register, bytes: &[u8], _: &Pulses) -> Result<(), Self::Error> {
        match register {
            Register::Instruction => self.interface.send_commands(DataFormat::U8(bytes)),
            Register::Data => self.interface.send_data(DataFormat::U8(bytes)),
        }
        .map_err(Error::Interface)
    }

    fn delay_us(&mut self, us: u16) {
        pause(&mut self.delay, us);
    }
}

#[cfg(feature = "async")]
impl<DI, D> super::AsyncBus for Interface<DI, D>
where
    DI: display_interface::AsyncWriteOnlyDataCommand,
    D: embedded_hal_async::delay::DelayNs,
{
    async fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        _: &Pulses,
    ) -> Result<(), Self::Error> {
        for run in bytes.chunks(MAX_RUN) {
            let kept = &mut self.buffer[..run.len()];
            kept.copy_from_slice(run);
            match register {
                Register::Instruction => self.interface.send_commands(DataFormat::U8(kept)).await,
                Register::Data => self.interface.send_data(DataFormat::U8(kept)).await,
            }
            .map_err(Error::Interface)?;
        }
        Ok(())
    }

    async fn delay_us(&mut self, us: u16) {
        pause_async(&mut self.delay, us).await;
    }
}
