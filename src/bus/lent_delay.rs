//! Lends the delay that a bus owns back to the application.

use super::traits::Bus;

/// The longest single wait that is asked of the bus. The power-on wait is as long, so every HAL that
/// can start the chip can also wait this long.
const SLICE_NS: u32 = 50_000_000;

/// The delay of a driver's bus, from [`St7920::delay`](crate::St7920::delay) or the same method of the
/// other drivers.
///
/// It is a blocking `DelayNs` if the bus is a [`Bus`], and an async one if the bus is an `AsyncBus`.
/// A wait may be of any length, and is rounded up to whole microseconds.
#[derive(Debug)]
pub struct LentDelay<'a, BUS>(pub(crate) &'a mut BUS);

fn slices(mut ns: u32) -> impl Iterator<Item = u32> {
    core::iter::from_fn(move || {
        let slice_ns = ns.min(SLICE_NS);
        ns -= slice_ns;
        (slice_ns > 0).then_some(slice_ns)
    })
}

impl<BUS: Bus> embedded_hal::delay::DelayNs for LentDelay<'_, BUS> {
    fn delay_ns(&mut self, ns: u32) {
        slices(ns).for_each(|slice_ns| self.0.delay_ns(slice_ns));
    }
}

#[cfg(feature = "async")]
impl<BUS: super::traits::AsyncBus> embedded_hal_async::delay::DelayNs for LentDelay<'_, BUS> {
    async fn delay_ns(&mut self, ns: u32) {
        for slice_ns in slices(ns) {
            self.0.delay_ns(slice_ns).await;
        }
    }
}
