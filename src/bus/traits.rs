//! The traits that a bus implements for the driver.

use core::fmt::Debug;

use crate::chip::{Pulses, Register, Width};

/// The properties of a bus that the blocking and async traits share.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a bus of `st7920_lcd::bus`",
    note = "wrap an SPI bus in `bus::Serial::new(spi, cs, delay, hz)`, and an SPI device in `bus::SerialDevice`",
    note = "plain pins go in `bus::BitBang`, `bus::Parallel4` or `bus::Parallel8`",
    note = "its parts must implement the traits of embedded-hal 1; for a HAL on 0.2, see `guide::migrating`",
    note = "`bus::Serial` takes an `SpiBus`, not an `SpiDevice`, and a plain pin or `bus::TiedHigh`, not an `Option`"
)]
pub trait Wiring {
    /// What a failed operation reports.
    type Error: Debug;

    /// Returns the width that the chip must be set to for this bus.
    fn width(&self) -> Width;

    /// Returns the minimum time, in whole microseconds, from when the chip latches one byte to when
    /// it latches the next, if this bus sends them back to back.
    ///
    /// The driver subtracts this time from its waits, and writes several bytes at once only if the
    /// time covers the whole gap that the chip needs between bytes. On a 4-bit bus only half of the
    /// time counts, since the chip must be ready for a byte's first nibble. Too low a value is slow
    /// but safe.
    fn byte_us(&self, _pulses: &Pulses) -> u16 {
        0
    }
}

/// A blocking way to get bytes to the chip.
///
/// Each method that can fail returns the error of the HAL call that failed, or a timeout.
///
/// ```
/// use core::convert::Infallible;
/// use embedded_hal::delay::DelayNs;
/// use st7920_lcd::Pulses;
/// use st7920_lcd::bus::{Bus, Register, Width, Wiring};
///
/// /// The chip on an external memory bus, whose hardware makes the E pulse.
/// struct Mapped<D> {
///     store: fn(Register, u8),
///     delay: D,
/// }
///
/// impl<D> Wiring for Mapped<D> {
///     type Error = Infallible;
///
///     fn width(&self) -> Width {
///         Width::Eight
///     }
/// }
///
/// impl<D: DelayNs> Bus for Mapped<D> {
///     fn write(&mut self, to: Register, bytes: &[u8], _: &Pulses) -> Result<(), Infallible> {
///         bytes.iter().for_each(|&byte| (self.store)(to, byte));
///         Ok(())
///     }
///
///     fn delay_us(&mut self, us: u16) {
///         self.delay.delay_us(us.into());
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a blocking bus of `st7920_lcd::bus`",
    note = "wrap an SPI bus in `bus::Serial::new(spi, cs, delay, hz)`, and an SPI device in `bus::SerialDevice`",
    note = "plain pins go in `bus::BitBang`, `bus::Parallel4` or `bus::Parallel8`",
    note = "its parts must implement the traits of embedded-hal 1; for a HAL on 0.2, see `guide::migrating`",
    note = "`bus::Serial` takes an `SpiBus`, not an `SpiDevice`, and a plain pin or `bus::TiedHigh`, not an `Option`"
)]
pub trait Bus: Wiring {
    /// Sends `bytes` back to back, and returns once the last has reached the chip.
    fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error>;

    /// Waits for at least `us` microseconds.
    fn delay_us(&mut self, us: u16);

    /// On a 4-bit bus, sends only the low nibble of an instruction. The driver uses this to
    /// synchronise with a chip that may be in 4-bit or 8-bit mode, or halfway through a byte. The
    /// default sends the whole byte, which works too if 83 us pass between its nibbles.
    fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), Self::Error> {
        self.write(Register::Instruction, &[byte], pulses)
    }

    /// Waits until the chip can take a byte. `us` is how long that takes according to the driver's
    /// [`Timing`](crate::Timing).
    ///
    /// A bus that can read the busy flag may poll the flag instead.
    fn wait_ready(&mut self, us: u16, _pulses: &Pulses) -> Result<(), Self::Error> {
        self.delay_us(us);
        Ok(())
    }

    /// Sends `bytes` like [`write`](Self::write), but calls [`wait_ready`](Self::wait_ready) with
    /// `gap_us` between bytes, unless `gap_us` is 0. A bus may override this to do less work per
    /// byte.
    fn write_spaced(
        &mut self,
        register: Register,
        bytes: &[u8],
        gap_us: u16,
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        if gap_us == 0 {
            return self.write(register, bytes, pulses);
        }
        for (index, &byte) in bytes.iter().enumerate() {
            if index > 0 {
                self.wait_ready(gap_us, pulses)?;
            }
            self.write(register, &[byte], pulses)?;
        }
        Ok(())
    }

    /// Returns the lines to their idle levels, from any state.
    ///
    /// The driver calls this before its first write, at the end of each driver method that has
    /// written, and after a write that failed or was cancelled.
    fn idle(&mut self, _pulses: &Pulses) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// A bus that can also read from the chip.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read from the chip",
    note = "that takes a parallel bus with `.with_rw(pin)`, whose data lines are a `bus::ReadPort`"
)]
pub trait ReadBus: Bus {
    /// Reads one byte, without waiting for the chip.
    fn read(&mut self, register: Register, pulses: &Pulses) -> Result<u8, Self::Error>;
}

/// The async counterpart of [`Bus`], with the same contracts.
///
/// Any of its futures may be dropped unfinished. Before the next write, the driver then waits for
/// twice the duration of the dropped write, as computed from [`byte_us`](Wiring::byte_us), and
/// calls `idle`. DMA may outlive a dropped future, so give it bytes that are stored in the bus,
/// never the slice that `write` was given.
#[cfg(feature = "async")]
#[allow(
    async_fn_in_trait,
    reason = "as in embedded-hal-async, futures need not be Send"
)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an async bus of `st7920_lcd::bus`",
    note = "wrap an SPI bus in `bus::Serial::new(spi, cs, delay, hz)`, and an SPI device in `bus::SerialDevice`",
    note = "its SPI and its delay must implement the traits of embedded-hal-async"
)]
pub trait AsyncBus: Wiring {
    /// See [`Bus::write`].
    async fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error>;

    /// See [`Bus::delay_us`].
    async fn delay_us(&mut self, us: u16);

    /// See [`Bus::write_nibble`].
    async fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), Self::Error> {
        self.write(Register::Instruction, &[byte], pulses).await
    }

    /// See [`Bus::idle`].
    async fn idle(&mut self, _pulses: &Pulses) -> Result<(), Self::Error> {
        Ok(())
    }
}
