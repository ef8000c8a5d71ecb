//! Stand-ins and wrappers for control pins.

use core::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use super::wait::pause;
use crate::error::{PinError, Signal};

/// Stands in for the CS pin when CS is wired to the supply.
#[derive(Clone, Copy, Debug, Default)]
pub struct TiedHigh;

impl ErrorType for TiedHigh {
    type Error = Infallible;
}

impl OutputPin for TiedHigh {
    fn set_low(&mut self) -> Result<(), Infallible> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Stands in for the R/W pin when R/W is wired to ground. Such a bus cannot read.
#[derive(Clone, Copy, Debug, Default)]
pub struct TiedLow;

/// Inverts a pin, so that an `SpiDevice`, which selects with a low level, drives the chip's
/// active-high CS. See [`SerialDevice`](super::SerialDevice).
#[derive(Debug)]
pub struct ActiveHigh<P>(pub P);

impl<P: ErrorType> ErrorType for ActiveHigh<P> {
    type Error = P::Error;
}

impl<P: OutputPin> OutputPin for ActiveHigh<P> {
    fn set_low(&mut self) -> Result<(), P::Error> {
        self.0.set_high()
    }

    fn set_high(&mut self) -> Result<(), P::Error> {
        self.0.set_low()
    }
}

/// The R/W line of a [`Parallel`](super::Parallel) bus: an output pin whose error is `E`, or
/// [`TiedLow`]. Use it as a bound, in code that should work with either:
///
/// ```
/// use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// use st7920_lcd::bus::{Bus, Parallel4, RwLine};
///
/// fn any<P: OutputPin>(
///     bus: Parallel4<P, P, [P; 4], impl DelayNs, impl RwLine<P::Error>>,
/// ) -> impl Bus {
///     bus
/// }
/// ```
///
/// Only this crate implements `RwLine`, and the items of its supertrait are not part of the API.
pub trait RwLine<E>: SelectWrite<E> {}

impl<E, T: SelectWrite<E>> RwLine<E> for T {}

/// Sets R/W low, or does nothing if the line is tied to ground.
#[doc(hidden)]
pub trait SelectWrite<E> {
    fn select_write(&mut self) -> Result<(), E>;
}

impl<E> SelectWrite<E> for TiedLow {
    fn select_write(&mut self) -> Result<(), E> {
        Ok(())
    }
}

impl<P: OutputPin> SelectWrite<P::Error> for P {
    fn select_write(&mut self) -> Result<(), P::Error> {
        self.set_low()
    }
}

/// A CS pin that stays high from the first write until the bus idles.
#[derive(Debug)]
pub(super) struct ChipSelect<P> {
    pub(super) pin: P,
    /// Whether CS is high and its setup time has passed, so that clocking may start.
    settled: bool,
}

impl<P> ChipSelect<P> {
    pub(super) const fn new(pin: P) -> Self {
        Self {
            pin,
            settled: false,
        }
    }
}

impl<P: OutputPin> ChipSelect<P> {
    /// Raises CS and waits for `setup_us`. Does nothing if CS is already high and that wait has
    /// passed.
    pub(super) fn select(
        &mut self,
        delay: &mut impl DelayNs,
        setup_us: u8,
    ) -> Result<(), PinError<P::Error>> {
        if !self.settled {
            Signal::Cs.name_error(self.pin.set_high())?;
            pause(delay, setup_us.into());
            self.settled = true;
        }
        Ok(())
    }

    #[cfg(feature = "async")]
    pub(super) async fn select_async(
        &mut self,
        delay: &mut impl embedded_hal_async::delay::DelayNs,
        setup_us: u8,
    ) -> Result<(), PinError<P::Error>> {
        if !self.settled {
            Signal::Cs.name_error(self.pin.set_high())?;
            super::wait::pause_async(delay, setup_us.into()).await;
            self.settled = true;
        }
        Ok(())
    }

    pub(super) fn lower(&mut self) -> Result<(), PinError<P::Error>> {
        self.settled = false;
        Signal::Cs.name_error(self.pin.set_low())
    }
}
