//! A delay that stays accurate for waits that are too short for the HAL's timer.

use core::fmt;

use embedded_hal::delay::DelayNs;

/// A wait of up to this length is called a pulse here. A pulse is always busy-waited, because a
/// call into the HAL or an await would take longer than the pulse itself.
const PULSE_US: u32 = 10;

/// `FineDelay::rate` is in loop counts per 2<sup>14</sup> ns, so that a wait needs a shift instead
/// of a division.
const RATE_SHIFT: u32 = 14;

/// The longest single busy-wait. Its product with any `FineDelay::rate` fits in 32 bits.
const LONGEST_SPIN_NS: u32 = 60_000;

/// A delay for any bus, blocking or async, that busy-waits for short times and passes long waits to
/// the HAL.
///
/// A HAL with a coarse timer makes a short wait last a whole tick, or as long as an await takes. It
/// may also return early. With a fast timing, [`BitBang`](super::BitBang) needs waits of under a
/// microsecond as well, which few HALs get right. [`guide::hals`](crate::guide::hals) says which
/// HALs need a `FineDelay`.
///
/// The third argument of `new` is the busy loop's rate, in counts a second. A rate that is too
/// high, as the one below is for most cores, only lengthens the short waits. A rate that is too low
/// loses bytes.
///
/// | Busy loop | Counts a second, at most |
/// |---|---|
/// | `cortex_m::asm::delay`, 0.7.10 | the CPU's clock / 4 on an M0; / 3 on an M0+, M3 or M4; the full clock on an M7 or M33 |
/// | the same, 0.7.7, which older lock files hold | twice that |
/// | `riscv::asm::delay`, at one instruction a cycle | the CPU's clock |
/// | a loop on `Instant::now()` that takes nanoseconds | 1,000,000,000 |
///
/// ```
/// use st7920_lcd::St7920;
/// use st7920_lcd::bus::{FineDelay, Parallel4};
/// # use embedded_hal::delay::DelayNs;
/// # use st7920_lcd::{Signal::*, sim::Simulator};
/// # let sim = Simulator::parallel();
/// # let [rs, e, d4, d5, d6, d7] = [Rs, E, Db4, Db5, Db6, Db7].map(|line| sim.pin(line));
/// # let (timer, spin) = (sim.delay(), |counts: u32| sim.delay().delay_ns(counts * 8));
///
/// // A 64 MHz core with a 32.768 kHz timer. `spin` is `cortex_m::asm::delay`, or the like.
/// let delay = FineDelay::new(timer, spin, 2 * 64_000_000).with_tick_us(31);
/// let mut lcd = St7920::new(Parallel4::new(rs, e, (d4, d5, d6, d7), delay));
/// lcd.init()?;
/// # sim.assert_clean();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct FineDelay<D, F> {
    delay: D,
    spin: F,
    rate: u32,
    counts_per_us: u16,
    tick_us: u16,
}

impl<D, F: FnMut(u32)> FineDelay<D, F> {
    /// Creates the delay from the HAL's delay and a busy loop. `spin(n)` must loop for `n` counts,
    /// at no more than `spin_hz` counts a second.
    ///
    /// Twice the CPU's clock is a safe `spin_hz` for any version of `cortex_m::asm::delay`, on any
    /// core. Passing the loop's true rate instead makes drawing faster.
    /// [`guide::hals`](crate::guide::hals) lists that rate for common cores.
    pub const fn new(delay: D, spin: F, spin_hz: u32) -> Self {
        Self {
            delay,
            spin,
            rate: spin_hz.div_ceil(1_000_000_000 >> RATE_SHIFT),
            counts_per_us: spin_hz.div_ceil(1_000_000) as u16,
            tick_us: 1,
        }
    }

    /// Sets the tick length of the HAL's timer, rounded up: 31 for 32.768 kHz. The default is 1.
    ///
    /// The HAL is asked for one tick more than is needed, since it may return a tick early. Waits
    /// of up to four ticks use the busy loop. So do all waits of up to 10 us, or 20 us if async.
    /// Before an async busy-wait of over 10 us, the delay yields to other tasks.
    #[must_use]
    pub const fn with_tick_us(mut self, us: u16) -> Self {
        self.tick_us = us;
        self
    }

    /// Gives the delay and the busy loop back.
    pub fn release(self) -> (D, F) {
        (self.delay, self.spin)
    }

    /// Busy-waits for `ns`, which must be at most [`LONGEST_SPIN_NS`].
    #[inline(always)] // A call would take as long as a pulse.
    fn spin_ns(&mut self, ns: u32) {
        (self.spin)(((ns * self.rate) >> RATE_SHIFT) + 1);
    }

    /// Busy-waits for `us`, which must be at most [`PULSE_US`] so that the count fits in 16 bits at
    /// any rate.
    fn spin_pulse(&mut self, us: u32) {
        (self.spin)((us as u16 * self.counts_per_us).into());
    }

    fn spin_us(&mut self, mut us: u32) {
        while us > 0 {
            let piece = us.min(LONGEST_SPIN_NS / 1_000);
            self.spin_ns(piece * 1_000);
            us -= piece;
        }
    }

    /// Returns the time to request from the HAL for a wait of `us`, or `None` if the HAL's timer is
    /// too coarse for so short a wait.
    fn for_timer(&self, us: u32) -> Option<u32> {
        let tick_us = u32::from(self.tick_us);
        (us > 4 * tick_us).then(|| us.saturating_add(tick_us))
    }
}

impl<D: DelayNs, F: FnMut(u32)> DelayNs for FineDelay<D, F> {
    #[inline(always)]
    fn delay_ns(&mut self, ns: u32) {
        if ns <= PULSE_US * 1_000 {
            self.spin_ns(ns);
        } else {
            self.pause(ns.div_ceil(1_000));
        }
    }

    #[inline(always)]
    fn delay_us(&mut self, us: u32) {
        if us <= PULSE_US {
            self.spin_pulse(us);
        } else {
            self.pause(us);
        }
    }
}

impl<D: DelayNs, F: FnMut(u32)> FineDelay<D, F> {
    /// Performs a wait that is longer than [`PULSE_US`], on the HAL's timer if that is fine enough.
    fn pause(&mut self, us: u32) {
        match self.for_timer(us) {
            Some(us) => self.delay.delay_us(us),
            None => self.spin_us(us),
        }
    }
}

#[cfg(feature = "async")]
impl<D, F> embedded_hal_async::delay::DelayNs for FineDelay<D, F>
where
    D: embedded_hal_async::delay::DelayNs,
    F: FnMut(u32),
{
    async fn delay_ns(&mut self, ns: u32) {
        if ns <= PULSE_US * 1_000 {
            self.spin_ns(ns);
        } else {
            self.pause_async(ns.div_ceil(1_000)).await;
        }
    }

    async fn delay_us(&mut self, us: u32) {
        if us <= PULSE_US {
            self.spin_pulse(us);
        } else {
            self.pause_async(us).await;
        }
    }
}

#[cfg(feature = "async")]
impl<D: embedded_hal_async::delay::DelayNs, F: FnMut(u32)> FineDelay<D, F> {
    async fn pause_async(&mut self, us: u32) {
        // Setting an alarm and waking from it take about 10 us, so the timer only pays off for
        // longer waits.
        if let Some(us) = self.for_timer(us).filter(|_| us > 2 * PULSE_US) {
            return self.delay.delay_us(us).await;
        }
        // With a coarse timer, every wait during a flush is a busy-wait. Yield so that other tasks
        // can run.
        yield_now().await;
        self.spin_us(us);
    }
}

#[cfg(feature = "async")]
pub(crate) async fn yield_now() {
    let mut has_yielded = false;
    core::future::poll_fn(|context| {
        if core::mem::replace(&mut has_yielded, true) {
            return core::task::Poll::Ready(());
        }
        context.waker().wake_by_ref();
        core::task::Poll::Pending
    })
    .await;
}

impl<D, F> fmt::Debug for FineDelay<D, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FineDelay")
            .field("tick_us", &self.tick_us)
            .finish_non_exhaustive()
    }
}
