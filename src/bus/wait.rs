//! How the buses ask a HAL to wait.
//!
//! The only call that works correctly on every HAL is `delay_us` with 2 or more, so the buses use it
//! for all waits. The exception is the phase of a bit-banged clock, because a byte has 48 phases and
//! would become too slow.

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;

/// Waits for `ns`, rounded up by [`whole_us`]. Returns at once for 0.
#[cfg_attr(target_arch = "avr", inline(never))] // With `Band::render`, this saves an Uno 230 bytes.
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

/// Splits `bytes` into writes, and yields each with the microseconds to wait before it. The writes
/// are single bytes `gap_ns` apart, or chunks of up to `most` bytes if `gap_ns` is 0. The wait is
/// converted to microseconds only once, because on an AVR the conversion takes as long as a gap.
pub(super) fn spaced(
    mut bytes: &[u8],
    gap_ns: u32,
    most: usize,
) -> impl Iterator<Item = (Option<u32>, &[u8])> {
    let gap_us = (gap_ns > 0).then(|| whole_us(gap_ns));
    let (most, mut before) = (if gap_ns > 0 { 1 } else { most }, None);
    core::iter::from_fn(move || {
        let run;
        (run, bytes) = bytes.split_at(most.min(bytes.len()));
        (!run.is_empty()).then_some((core::mem::replace(&mut before, gap_us), run))
    })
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
#[inline(never)] // Spares the flush loop's registers, which saves flash: see `Planner::end_sweep`.
pub(crate) fn whole_us(ns: u32) -> u32 {
    if cfg!(target_arch = "avr") {
        // An AVR multiplies slowly too. 1/1024 + 1/32768 is above 1/1000 by under 1%, and the 2 make up
        // for the bits that the shifts drop.
        return ((ns >> 10) + (ns >> 15) + 2).min(u32::MAX / 1_000);
    }
    // Small cores divide in software, so multiply and shift instead. That is exact up to 256 us, so
    // the usual gaps between bytes need only one pass of the loop.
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
        let writes = |gap_ns| Vec::from_iter(spaced(b"abc", gap_ns, 2));
        assert_eq!(writes(0), [(None, &b"ab"[..]), (None, b"c")]);
        assert_eq!(
            writes(4_001),
            [(None, &b"a"[..]), (Some(5), b"b"), (Some(5), b"c")]
        );
    }
}
