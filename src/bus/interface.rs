//! Any `display-interface` implementation as a bus.

use core::convert::Infallible;

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use embedded_hal::delay::DelayNs;

use super::wait::pause;
#[cfg(feature = "async")]
use super::wait::pause_async;
use super::{Bus, Register, Width, Wiring};
use crate::error::Error;
use crate::timing::Pulses;

/// A bus over any `WriteOnlyDataCommand` (or `AsyncWriteOnlyDataCommand`), such as a shift register
/// or a PIO program. The interface is only ever given [`DataFormat::U8`]. The common I2C backpack
/// has [its own bus](super::Pcf8574).
///
/// After a write that failed or was cancelled, this bus calls `send_commands` with no bytes. The
/// interface should then finish any partly sent byte, as [`Paced`](crate::Paced) does.
///
/// The interface must speak this chip's protocol, and return only once its bytes have reached the
/// chip. `display-interface-spi` does not work, because it sends no sync byte, and neither does
/// `display-interface-parallel-gpio`, which makes an 8080-style strobe. To use one of this crate's
/// buses as a `WriteOnlyDataCommand`, see [`Paced`](crate::Paced).
///
/// ```
/// use display_interface::WriteOnlyDataCommand;
/// use embedded_hal::delay::DelayNs;
/// use st7920_lcd::St7920;
/// use st7920_lcd::bus::{Interface, Width};
///
/// fn start(expander: impl WriteOnlyDataCommand, delay: impl DelayNs) {
///     // Each nibble's pulse of E takes two I2C bytes, so a byte takes four: 36 bits, or 360 us at
///     // 100 kHz. A fifth I2C byte sets RS before E rises, but only once per call, so it is not counted.
///     let bus = Interface::new(expander, delay).with_width(Width::Four).with_byte_ns(360_000);
///     let mut lcd = St7920::new(bus);
///     lcd.init().unwrap();
/// }
/// ```
#[derive(Debug)]
pub struct Interface<DI, D> {
    interface: DI,
    delay: D,
    width: Width,
    byte_ns: u32,
    /// Set when a write failed or was dropped, so the interface may hold part of a byte.
    unfinished: bool,
}

impl<DI, D> Interface<DI, D> {
    /// Creates the bus from an interface that carries whole bytes, and a delay for the waits between
    /// them.
    pub const fn new(interface: DI, delay: D) -> Self {
        Self {
            interface,
            delay,
            width: Width::Eight,
            byte_ns: 0,
            unfinished: false,
        }
    }

    /// Sets the bus width. With [`Width::Four`], the interface must send each byte as two nibbles on
    /// DB4-DB7.
    ///
    /// During start-up the chip may still be in 8-bit mode, where it executes each nibble as a whole
    /// instruction. The interface must therefore keep nibbles 72 us apart. An I2C expander is slow
    /// enough for that at 100 kHz, but not at 400 kHz.
    #[must_use]
    pub const fn with_width(mut self, width: Width) -> Self {
        self.width = width;
        self
    }

    /// Sets the minimum time that the interface takes to send a byte. If that time (half of it on a
    /// 4-bit bus) is at least the gap that the chip needs between bytes, the interface is given many
    /// bytes per call. Otherwise it is given one byte at a time.
    #[must_use]
    pub const fn with_byte_ns(mut self, ns: u32) -> Self {
        self.byte_ns = ns;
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

    fn byte_ns(&self, _: &Pulses) -> u32 {
        self.byte_ns
    }
}

impl<DI: WriteOnlyDataCommand, D: DelayNs> Bus for Interface<DI, D> {
    fn write(&mut self, register: Register, bytes: &[u8], _: &Pulses) -> Result<(), Self::Error> {
        self.unfinished = true;
        match register {
            Register::Instruction => self.interface.send_commands(DataFormat::U8(bytes)),
            Register::Data => self.interface.send_data(DataFormat::U8(bytes)),
        }
        .map_err(Error::Interface)?;
        self.unfinished = false;
        Ok(())
    }

    fn delay_ns(&mut self, ns: u32) {
        pause(&mut self.delay, ns);
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        if self.unfinished {
            Bus::write(self, Register::Instruction, &[], pulses)?;
        }
        Ok(())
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
        self.unfinished = true;
        match register {
            Register::Instruction => self.interface.send_commands(DataFormat::U8(bytes)).await,
            Register::Data => self.interface.send_data(DataFormat::U8(bytes)).await,
        }
        .map_err(Error::Interface)?;
        self.unfinished = false;
        Ok(())
    }

    async fn delay_ns(&mut self, ns: u32) {
        pause_async(&mut self.delay, ns).await;
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        if self.unfinished {
            super::AsyncBus::write(self, Register::Instruction, &[], pulses).await?;
        }
        Ok(())
    }
}
