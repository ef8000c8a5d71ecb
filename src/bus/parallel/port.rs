//! The data lines of a parallel bus.

use core::fmt::Debug;

use embedded_hal::digital::OutputPin;

use crate::error::{PinError, Signal};

/// `N` data lines, 4 or 8, written together.
///
/// Arrays and tuples of output pins are ports, with the lowest-numbered data line first. If the
/// lines are adjacent bits of one GPIO register, your own implementation can set them with a single
/// store:
///
/// ```
/// use core::convert::Infallible;
/// use st7920_lcd::bus::Port;
/// # fn write_gpio(_mask: u32, _value: u32) {}
///
/// /// DB0-DB7 on GPIO 8 to 15.
/// struct Gpio8To15;
///
/// impl Port<8> for Gpio8To15 {
///     type Error = Infallible;
///
///     fn write(&mut self, bits: u8) -> Result<(), Infallible> {
///         write_gpio(0xFF << 8, u32::from(bits) << 8);
///         Ok(())
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a port of {N} data lines",
    note = "an array or tuple of {N} output pins with one error type is, lowest line first",
    note = "the pins must implement `OutputPin` of embedded-hal 1"
)]
pub trait Port<const N: usize> {
    /// What a failed access reports: the error of the line that failed.
    type Error: Debug;

    /// Drives the lines with the low `N` bits of `bits`. Bit 0 is DB0, or DB4 with four lines.
    fn write(&mut self, bits: u8) -> Result<(), Self::Error>;
}

/// A port whose lines can be switched to inputs. The next [`Port::write`] switches them back to
/// outputs.
///
/// embedded-hal has no trait for a pin that changes direction, so implement this over your HAL's
/// flexible pins. A 5 V module drives these lines with 5 V.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot turn into inputs",
    note = "plain pins can only write: implement `bus::ReadPort` over your HAL's flexible pins"
)]
pub trait ReadPort<const N: usize>: Port<N> {
    /// Stops driving the lines.
    fn float(&mut self) -> Result<(), Self::Error>;

    /// Samples the lines, in the bit order of [`Port::write`].
    fn read(&mut self) -> Result<u8, Self::Error>;
}

/// Drives `pin` with bit `index` of `bits`. An error names the data line: index 0 is DB0 on a port
/// of 8 lines, and DB4 on a port of 4.
fn drive<const N: usize, P: OutputPin>(
    pin: &mut P,
    index: usize,
    bits: u8,
) -> Result<(), PinError<P::Error>> {
    const { assert!(N == 4 || N == 8, "a port has 4 or 8 lines") };
    let level = (bits >> index) & 1 == 1;
    Signal::DATA[(8 - N + index) % 8].name_error(pin.set_state(level.into()))
}

impl<P: OutputPin, const N: usize> Port<N> for [P; N] {
    type Error = PinError<P::Error>;

    fn write(&mut self, bits: u8) -> Result<(), Self::Error> {
        self.iter_mut()
            .enumerate()
            .try_for_each(|(index, pin)| drive::<N, P>(pin, index, bits))
    }
}

macro_rules! tuple_port {
    ($lines:literal: $($pin:ident $index:tt),+) => {
        impl<P0: OutputPin, $($pin: OutputPin<Error = P0::Error>),+> Port<$lines> for (P0, $($pin),+) {
            type Error = PinError<P0::Error>;

            fn write(&mut self, bits: u8) -> Result<(), Self::Error> {
                drive::<$lines, _>(&mut self.0, 0, bits)?;
                $(drive::<$lines, _>(&mut self.$index, $index, bits)?;)+
                Ok(())
            }
        }
    };
}

tuple_port!(4: P1 1, P2 2, P3 3);
tuple_port!(8: P1 1, P2 2, P3 3, P4 4, P5 5, P6 6, P7 7);
