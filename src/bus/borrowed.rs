//! Implements the bus and port traits for `&mut T`, as embedded-hal does for its traits. Also
//! defines [`LentDelay`], through which the application can borrow the delay of a driver's bus.

use super::{Bus, Port, ReadBus, ReadPort, Register, Width, Wiring};
use crate::chip::Pulses;

impl<T: Wiring + ?Sized> Wiring for &mut T {
    type Error = T::Error;

    fn width(&self) -> Width {
        T::width(self)
    }

    fn byte_us(&self, pulses: &Pulses) -> u16 {
        T::byte_us(self, pulses)
    }
}

impl<T: Bus + ?Sized> Bus for &mut T {
    fn write(&mut self, register: Register, bytes: &[u8], pulses: &Pulses) -> Result<(), T::Error> {
        T::write(self, register, bytes, pulses)
    }

    fn delay_us(&mut self, us: u16) {
        T::delay_us(self, us);
    }

    fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), T::Error> {
        T::write_nibble(self, byte, pulses)
    }

    fn wait_ready(&mut self, us: u16, pulses: &Pulses) -> Result<(), T::Error> {
        T::wait_ready(self, us, pulses)
    }

    fn write_spaced(
        &mut self,
        register: Register,
        bytes: &[u8],
        gap_us: u16,
        pulses: &Pulses,
    ) -> Result<(), T::Error> {
        T::write_spaced(self, register, bytes, gap_us, pulses)
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), T::Error> {
        T::idle(self, pulses)
    }
}

impl<T: ReadBus + ?Sized> ReadBus for &mut T {
    fn read(&mut self, register: Register, pulses: &Pulses) -> Result<u8, T::Error> {
        T::read(self, register, pulses)
    }
}

#[cfg(feature = "async")]
impl<T: super::AsyncBus + ?Sized> super::AsyncBus for &mut T {
    async fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), T::Error> {
        T::write(self, register, bytes, pulses).await
    }

    async fn delay_us(&mut self, us: u16) {
        T::delay_us(self, us).await;
    }

    async fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), T::Error> {
        T::write_nibble(self, byte, pulses).await
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), T::Error> {
        T::idle(self, pulses).await
    }
}

impl<const N: usize, T: Port<N> + ?Sized> Port<N> for &mut T {
    type Error = T::Error;

    fn write(&mut self, bits: u8) -> Result<(), T::Error> {
        T::write(self, bits)
    }
}

impl<const N: usize, T: ReadPort<N> + ?Sized> ReadPort<N> for &mut T {
    fn float(&mut self) -> Result<(), T::Error> {
        T::float(self)
    }

    fn read(&mut self) -> Result<u8, T::Error> {
        T::read(self)
    }
}

/// The longest single wait. Every HAL that can start the chip can wait this long.
const LONGEST_US: u16 = 50_000;

/// Cuts a wait of any length into waits that a bus can take.
fn slices(mut us: u32) -> impl Iterator<Item = u16> {
    core::iter::from_fn(move || {
        let slice_us = us.min(LONGEST_US.into());
        us -= slice_us;
        (slice_us > 0).then_some(slice_us as u16)
    })
}

/// The delay of a driver's bus, from [`St7920::delay`](crate::St7920::delay) or the same method of
/// the other drivers.
///
/// It is a blocking `DelayNs` if the bus is a [`Bus`], and an async one if the bus is an
/// `AsyncBus`. A wait may be of any length, and is rounded up to whole microseconds.
#[derive(Debug)]
pub struct LentDelay<'a, BUS>(pub(crate) &'a mut BUS);

impl<BUS: Bus> embedded_hal::delay::DelayNs for LentDelay<'_, BUS> {
    fn delay_ns(&mut self, ns: u32) {
        self.delay_us(ns.div_ceil(1_000));
    }

    fn delay_us(&mut self, us: u32) {
        slices(us).for_each(|slice_us| self.0.delay_us(slice_us));
    }
}

#[cfg(feature = "async")]
impl<BUS: super::AsyncBus> embedded_hal_async::delay::DelayNs for LentDelay<'_, BUS> {
    async fn delay_ns(&mut self, ns: u32) {
        for slice_us in slices(ns.div_ceil(1_000)) {
            self.0.delay_us(slice_us).await;
        }
    }
}
