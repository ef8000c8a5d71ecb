//! The error types, and the signal lines that they name.

use core::convert::Infallible;
use core::fmt::{self, Debug, Display, Formatter};

/// A failure of one of this crate's buses.
///
/// `B` is the error type of whatever carries the bytes (SPI, I2C, data port or display interface),
/// and `P` is the error type of the control pins. Both only need to implement [`Debug`].
///
/// After an error, [`St7920`](crate::St7920) still holds everything that was drawn, so just flush
/// again. [`Banded`](crate::Banded) and [`Controller`](crate::Controller) keep no data, so repeat
/// the call that failed.
///
/// embedded-hal-mock can test what your code does with one. Mocks check bytes but not timing, and
/// start-up alone is over a thousand bytes, so they suit short exchanges:
///
/// ```
/// use embedded_hal_mock::eh1::{MockError, delay::NoopDelay, digital, spi};
/// use st7920_lcd::{Error, Signal, St7920, bus::Serial};
///
/// let low = || digital::Transaction::set(digital::State::Low);
/// let high = digital::Transaction::set(digital::State::High);
/// let broken = MockError::Io(std::io::ErrorKind::NotConnected);
///
/// // The bus comes to rest, fails to select the chip, and comes to rest again.
/// let mut cs = digital::Mock::new(&[low(), high.with_error(broken), low()]);
/// let mut spi = spi::Mock::new(&[spi::Transaction::flush(), spi::Transaction::flush()]);
///
/// let mut lcd = St7920::new(Serial::new(spi.clone(), cs.clone(), NoopDelay, 250_000));
/// assert!(matches!(lcd.init(), Err(Error::Pin(error)) if error.signal == Signal::Cs));
/// spi.done();
/// cs.done();
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<B, P = B> {
    /// The SPI peripheral or device failed.
    Spi(B),
    /// The parallel data port failed, or SCLK or SID of a bit-banged bus did. For plain pins, the
    /// cause is a [`PinError`].
    Port(B),
    /// The `display-interface` implementation failed.
    Interface(B),
    /// A control pin failed.
    Pin(PinError<P>),
    /// The SPI clock given to the bus is 0 or above 2.5 MHz. Nothing was sent.
    SpiClock,
    /// The busy flag stayed set for the whole timeout.
    Timeout,
    /// The I2C bus failed. If no device answered, check the address.
    I2c(B),
}

impl<B: Debug, P: Debug> Display for Error<B, P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spi(cause) => write!(f, "SPI failed: {cause:?}"),
            Self::I2c(cause) => write!(f, "I2C failed: {cause:?}"),
            Self::Port(cause) => write!(f, "the data port failed: {cause:?}"),
            Self::Interface(cause) => write!(f, "the display interface failed: {cause:?}"),
            Self::Pin(error) => Display::fmt(error, f),
            Self::SpiClock => f.write_str("the SPI clock must be above 0 and at most 2.5 MHz"),
            Self::Timeout => f.write_str("the busy flag never cleared: check DB7, R/W and power"),
        }
    }
}

impl<B: Debug, P: Debug> core::error::Error for Error<B, P> {}

impl<B, P> From<PinError<P>> for Error<B, P> {
    fn from(error: PinError<P>) -> Self {
        Self::Pin(error)
    }
}

/// Lets `?` be used on drawing calls, which cannot fail.
impl<B, P> From<Infallible> for Error<B, P> {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

/// A pin that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct PinError<E> {
    /// The line that the pin drives.
    pub signal: Signal,
    /// What the HAL reported.
    pub cause: E,
}

impl<E> PinError<E> {
    /// Creates a pin error, for use in your own bus or port.
    pub const fn new(signal: Signal, cause: E) -> Self {
        Self { signal, cause }
    }
}

impl<E: Debug> Display for PinError<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "the {} pin failed: {:?}", self.signal, self.cause)
    }
}

impl<E: Debug> core::error::Error for PinError<E> {}

/// A signal line of the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Signal {
    /// Serial chip select, active high. Module pin 4.
    Cs,
    /// Serial data. Module pin 5.
    Sid,
    /// Serial clock. Module pin 6.
    Sclk,
    /// Parallel register select. Module pin 4.
    Rs,
    /// Parallel read (high) or write (low). Module pin 5.
    Rw,
    /// Parallel enable strobe. Module pin 6.
    E,
    /// Data bit 0. Module pin 7.
    Db0,
    /// Data bit 1.
    Db1,
    /// Data bit 2.
    Db2,
    /// Data bit 3.
    Db3,
    /// Data bit 4, the lowest line of a 4-bit bus.
    Db4,
    /// Data bit 5.
    Db5,
    /// Data bit 6.
    Db6,
    /// Data bit 7. Module pin 14.
    Db7,
    /// Reset, active low. Module pin 17.
    Rst,
}

impl Signal {
    pub(crate) const DATA: [Self; 8] = {
        use Signal::*;
        [Db0, Db1, Db2, Db3, Db4, Db5, Db6, Db7]
    };

    /// Wraps the error of a HAL call in a [`PinError`] that names this line.
    pub(crate) fn name_error<E>(self, result: Result<(), E>) -> Result<(), PinError<E>> {
        result.map_err(|cause| PinError::new(self, cause))
    }
}

impl Display for Signal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const NAMES: [&str; Signal::Rst as usize + 1] = [
            "CS", "SID", "SCLK", "RS", "R/W", "E", "DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6",
            "DB7", "RST",
        ];
        f.write_str(NAMES[*self as usize])
    }
}

/// The error for an address, offset or ROM code that the chip does not have, or for a backpack pin
/// that does not exist or is already in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct OutOfRange;

impl Display for OutOfRange {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("there is no such address, offset, code or free pin")
    }
}

impl core::error::Error for OutOfRange {}
