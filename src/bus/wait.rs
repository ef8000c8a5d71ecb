//! How the buses ask a HAL to wait.
//!
//! The only call that works correctly on every HAL is `delay_us` with 2 or more, so the buses use
//! it for all waits. The exception is the half cycle of a bit-banged clock: a byte takes 48 of
//! them, so 2 us each would be too slow.

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;

/// The STM32F1's `delay_us(1)` does not wait.
pub(super) const LEAST_US: u16 = 2;

/// The longest single wait. Every HAL that can start the chip can wait this long.
const LONGEST_US: u16 = 50_000;

/// Waits for at least `us`. Returns at once for 0.
#[cfg_attr(target_arch = "avr", inline(never))] // Saves 200 bytes on an Uno.
pub(super) fn pause(delay: &mut impl DelayNs, us: u16) {
    if us > 0 {
        delay.delay_us(us.max(LEAST_US).into());
    }
}

#[cfg(feature = "async")]
pub(super) async fn pause_async(delay: &mut impl AsyncDelayNs, us: u16) {
    if us > 0 {
        delay.delay_us(us.max(LEAST_US).into()).await;
    }
}

/// Cuts a wait of any length into waits that a bus can take.
pub(super) fn slices(mut us: u32) -> impl Iterator<Item = u16> {
    core::iter::from_fn(move || {
        let slice_us = us.min(LONGEST_US.into());
        us -= slice_us;
        (slice_us > 0).then_some(slice_us as u16)
    })
}

/// Narrows the time that a byte takes on the wire. Too low a value only makes the waits longer.
pub(super) const fn saturated(us: u32) -> u16 {
    if us > u16::MAX as u32 {
        u16::MAX
    } else {
        us as u16
    }
}

/// Converts a pulse's length to a wait in microseconds, rounding up. Leaves 0 as 0.
pub(super) fn pulse_us(mut ns: u16) -> u8 {
    if ns == 0 {
        return 0;
    }
    // Small cores divide in software, and the datasheet's pulses do not enter this loop.
    let mut us = LEAST_US as u8;
    while ns > LEAST_US * 1_000 {
        ns -= 1_000;
        us += 1;
    }
    us
}

#[cfg(test)]
mod tests {
    use super::{pulse_us, slices};

    #[test]
    fn a_pulse_is_rounded_up_to_at_least_two_microseconds() {
        for ns in 1..=u16::MAX {
            assert_eq!(
                u16::from(pulse_us(ns)),
                ns.div_ceil(1_000).max(2),
                "{ns} ns"
            );
        }
    }

    #[test]
    fn slices_add_up() {
        assert!(slices(120_000).eq([50_000, 50_000, 20_000]));
        assert_eq!(slices(0).next(), None);
    }
}
