//! How the buses ask a HAL to wait.
//!
//! The only call that works correctly on every HAL is `delay_us` with 2 or more, so the buses use it
//! for all waits. The exception is the half cycle of a bit-banged clock: a byte takes 48 of them, so
//! 2 us each would be too slow.

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;

/// Waits for `ns`, rounded up by [`whole_us`]. Returns at once for 0.
// This attribute and the `inline(never)` on `Band::render` together save 230 bytes on an Uno.
#[cfg_attr(target_arch = "avr", inline(never))]
pub(super) fn pause(delay: &mut impl DelayNs, ns: u32) {
    if ns > 0 {
        delay.delay_us(whole_us(ns));
    }
}

#[cfg(feature = "async")]
pub(super) async fn pause_async(delay: &mut impl AsyncDelayNs, ns: u32) {
    if ns > 0 {
        delay.delay_us(whole_us(ns)).await;
    }
}

/// Sends `bytes` by calling `write`. With a `gap`, it sends one byte at a time and calls `wait` between
/// bytes. With none, it sends up to `most` bytes at a time. The caller passes `gap` in the unit that
/// `wait` takes, because on an AVR converting it for each byte would take as long as the gap itself.
#[inline(always)] // Inlining avoids the cost of calling the closures for each byte.
pub(super) fn spaced<B: ?Sized, E>(
    bus: &mut B,
    mut bytes: &[u8],
    (gap, most): (Option<u32>, usize),
    mut wait: impl FnMut(&mut B, u32) -> Result<(), E>,
    mut write: impl FnMut(&mut B, &[u8]) -> Result<(), E>,
) -> Result<(), E> {
    while !bytes.is_empty() {
        let run;
        (run, bytes) = bytes.split_at(bytes.len().min(if gap.is_some() { 1 } else { most }));
        write(bus, run)?;
        if let (Some(gap), [_, ..]) = (gap, bytes) {
            wait(bus, gap)?;
        }
    }
    Ok(())
}

/// Rounds like [`whole_us`], but needs no arithmetic for the datasheet's short pulses, and leaves 0 as 0.
pub(super) fn pulse_us(ns: u16) -> u8 {
    match ns {
        0 => 0,
        1..=2_000 => 2,
        _ => whole_us(ns.into()) as u8,
    }
}

/// Converts `ns` to microseconds, rounding up. Returns at least 2, because the STM32F1's
/// `delay_us(1)` does not wait.
#[inline(never)] // Saves flash by reducing register pressure in the flush loop: see `Planner::end_sweep`.
pub(crate) fn whole_us(ns: u32) -> u32 {
    if cfg!(target_arch = "avr") {
        // An AVR is slow at both division and multiplication, so use shifts. 1/1024 + 1/32768 exceeds
        // 1/1000 by under 1%, and adding 2 makes up for the bits that the shifts drop.
        return ((ns >> 10) + (ns >> 15) + 2).min(u32::MAX / 1_000);
    }
    // Small cores divide in software, so multiply and shift instead. That is exact only up to 256 us,
    // so the loop converts 256 us at a time. The usual gaps between bytes need only one pass.
    const STEP_NS: u32 = 256_000;
    let (mut left_ns, mut us) = (ns.saturating_sub(1), 1);
    loop {
        us += (left_ns.min(STEP_NS) / 8 * 33_555) >> 22;
        match left_ns.checked_sub(STEP_NS) {
            Some(rest) => left_ns = rest,
            None => break,
        }
    }
    // The upper limit lets the compiler remove the loop in embedded-hal's default `delay_us`.
    us.clamp(2, u32::MAX / 1_000)
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::{spaced, whole_us};

    #[test]
    fn rounding_agrees_with_division() {
        for ns in (1_001..1_000_000).chain(4_294_965_000..=4_294_967_000) {
            assert_eq!(whole_us(ns), ns.div_ceil(1_000), "{ns} ns");
        }
        assert_eq!([1, 1_000].map(whole_us), [2, 2]);
    }

    #[test]
    fn bytes_go_singly_with_a_gap_between_or_in_runs_with_none() {
        let writes = |gap| {
            let mut log = Vec::new();
            let write = |log: &mut Vec<u8>, run: &[u8]| {
                log.extend([run, b"."].concat());
                Ok::<_, ()>(())
            };
            let wait = |log: &mut Vec<u8>, gap: u32| write(log, &[gap as u8]);
            spaced(&mut log, b"abc", (gap, 2), wait, write).map(|()| log)
        };
        assert_eq!(writes(None).unwrap(), b"ab.c.");
        assert_eq!(writes(Some(b'_'.into())).unwrap(), b"a._.b._.c.");
    }
}
