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

/// Narrows the time that a byte takes on the wire. Too low a value only makes the waits longer.
pub(super) const fn saturated(us: u32) -> u16 {
    if us > u16::MAX as u32 {
        u16::MAX
    } else {
        us as u16
    }
}

/// Converts a pulse's length to a wait in microseconds, rounding up. Leaves 0 as 0.
pub(super) fn pulse_us(ns: u16) -> u8 {
    match ns {
        0 => 0,
        1..=2_000 => LEAST_US as u8,
        // This is at most 2 us too long, and spares an AVR 200 bytes of division.
        _ if cfg!(target_arch = "avr") => (ns >> 10) as u8 + 3,
        // Small cores divide in software. In 16 bits, this gives the same.
        _ => ((u32::from(ns - 1) / 8 * 8_389) >> 20) as u8 + 1,
    }
}

#[cfg(test)]
mod tests {
    use super::pulse_us;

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
}
