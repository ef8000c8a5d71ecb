//! The traits that a bus implements for the driver.

use core::fmt::Debug;

use super::wait::spaced;
use crate::chip::{MAX_RUN, Pulses, Register, Width};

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
    fn width(&self) -> Width {
        Width::Eight
    }

    /// Returns the minimum time from when the chip latches one byte to when it latches the next, if
    /// this bus sends them back to back.
    ///
    /// The driver subtracts this time from its waits, and writes several bytes at once only if the time
    /// covers the whole gap that the chip needs between bytes. On a 4-bit bus only half of the time
    /// counts, since the chip must be ready for a byte's first nibble. Too low a value is slow but safe.
    fn byte_ns(&self, _pulses: &Pulses) -> u32 {
        0
    }
}

/// A blocking way to get bytes to the chip.
///
/// ```
/// use core::convert::Infallible;
/// use embedded_hal::delay::DelayNs;
/// use st7920_lcd::Pulses;
/// use st7920_lcd::bus::{Bus, Register, Wiring};
///
/// /// The chip on an external memory bus, whose hardware makes the E pulse.
/// struct Mapped<D> {
///     store: fn(Register, u8),
///     delay: D,
/// }
///
/// impl<D> Wiring for Mapped<D> {
///     type Error = Infallible;
/// }
///
/// impl<D: DelayNs> Bus for Mapped<D> {
///     fn write(&mut self, to: Register, bytes: &[u8], _: &Pulses) -> Result<(), Infallible> {
///         bytes.iter().for_each(|&byte| (self.store)(to, byte));
///         Ok(())
///     }
///
///     fn delay_ns(&mut self, ns: u32) {
///         self.delay.delay_ns(ns);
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
    ///
    /// # Errors
    ///
    /// Returns the error of a HAL call that failed.
    fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error>;

    /// Waits for at least `ns` nanoseconds.
    fn delay_ns(&mut self, ns: u32);

    /// On a 4-bit bus, sends only the low nibble of an instruction. The driver uses this to
    /// synchronise with a chip that may be in 4-bit or 8-bit mode, or halfway through a byte. The
    /// default sends the whole byte, which works too if 83 us pass between its nibbles.
    ///
    /// # Errors
    ///
    /// Returns the error of a HAL call that failed.
    fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), Self::Error> {
        self.write(Register::Instruction, &[byte], pulses)
    }

    /// Waits until the chip can take a byte. `ns` is how long that takes according to the driver's
    /// [`Timing`](crate::Timing).
    ///
    /// A bus that can read the busy flag may poll the flag instead.
    ///
    /// # Errors
    ///
    /// Returns the error of a HAL call that failed, or a timeout.
    fn wait_ready(&mut self, ns: u32, _pulses: &Pulses) -> Result<(), Self::Error> {
        self.delay_ns(ns);
        Ok(())
    }

    /// Sends `bytes` like [`write`](Self::write), but calls [`wait_ready`](Self::wait_ready) with
    /// `gap_ns` between bytes, unless `gap_ns` is 0. A bus may override this to do less work per byte.
    ///
    /// # Errors
    ///
    /// Returns the error of a HAL call that failed, or a timeout.
    fn write_spaced(
        &mut self,
        register: Register,
        bytes: &[u8],
        gap_ns: u32,
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        let wait = |bus: &mut Self, ns| bus.wait_ready(ns, pulses);
        let write = |bus: &mut Self, run: &[u8]| bus.write(register, run, pulses);
        let gap_ns = (gap_ns > 0).then_some(gap_ns);
        spaced(self, bytes, (gap_ns, MAX_RUN), wait, write)
    }

    /// Returns the lines to their idle levels, from any state.
    ///
    /// The driver calls this before its first write, at the end of each driver method that has written,
    /// and after a write that failed or was cancelled.
    ///
    /// # Errors
    ///
    /// Returns the error of a HAL call that failed.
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
    ///
    /// # Errors
    ///
    /// Returns the error of a HAL call that failed.
    fn read(&mut self, register: Register, pulses: &Pulses) -> Result<u8, Self::Error>;
}

/// The async counterpart of [`Bus`], with the same contracts.
///
/// Any of its futures may be dropped unfinished. Before the next write, the driver then waits for twice
/// the duration of the dropped write, as computed from [`byte_ns`](Wiring::byte_ns), and calls `idle`.
/// DMA may outlive a dropped future, so give it bytes that are stored in the bus, never the slice
/// that `write` was given.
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

    /// See [`Bus::delay_ns`].
    async fn delay_ns(&mut self, ns: u32);

    /// See [`Bus::write_nibble`].
    async fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), Self::Error> {
        self.write(Register::Instruction, &[byte], pulses).await
    }

    /// See [`Bus::idle`].
    async fn idle(&mut self, _pulses: &Pulses) -> Result<(), Self::Error> {
        Ok(())
    }
}
