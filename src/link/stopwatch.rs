//! The two things that a polled flush measures with the caller's clock: the time since the last byte,
//! and whether sending a byte takes as long as the bus claims.

/// Adds up the forward steps of a microsecond clock, so it never reports more time than has passed.
///
/// A backward step counts as no time, so the clock may wrap at any value.
///
/// **Invariant:** while the stopwatch runs, no byte has been latched since it started.
#[derive(Debug)]
pub(super) struct Stopwatch {
    last_reading: u32,
    elapsed_us: u32,
    /// The next byte is not due until `elapsed_us` exceeds this value. It is 0 if no such time has been
    /// recorded.
    held_us: u16,
    is_running: bool,
}

impl Stopwatch {
    pub(super) const STOPPED: Self = Self {
        last_reading: 0,
        elapsed_us: 0,
        held_us: 0,
        is_running: false,
    };

    pub(super) fn start(&mut self, reading: u32) {
        *self = Self {
            last_reading: reading,
            is_running: true,
            ..Self::STOPPED
        };
    }

    pub(super) const fn stop(&mut self) {
        (self.is_running, self.held_us) = (false, 0);
    }

    /// Advances to the clock's `reading`, and returns the time since the start. A stopped stopwatch
    /// starts at this reading.
    pub(super) fn elapsed_us(&mut self, reading: u32) -> u32 {
        if !self.is_running {
            self.start(reading);
        }
        let step_us = reading.saturating_sub(self.last_reading);
        self.last_reading = reading;
        self.elapsed_us = self.elapsed_us.saturating_add(step_us);
        self.elapsed_us
    }

    /// Remembers that the next byte is not due until more than `us` have elapsed.
    pub(super) fn hold_back(&mut self, us: u32) {
        self.held_us = us.try_into().unwrap_or(u16::MAX);
    }

    /// Returns the time given to `hold_back`, capped at 65,535 us. Returns `None` if that was 0, or if the
    /// stopwatch has stopped or restarted since.
    pub(super) fn held_us(&self) -> Option<u32> {
        (self.held_us > 0).then_some(self.held_us.into())
    }
}

/// Whether the bus's [`byte_ns`](crate::bus::Wiring::byte_ns) may be subtracted from a wait.
///
/// An SPI or I2C bus computes `byte_ns` from the clock rate that the user states. If the real clock
/// is faster, `byte_ns` is too long and the waits become too short. A measured time cannot replace
/// `byte_ns`: any measurement may include an interrupt, so it gives only an upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WireTime {
    /// Every byte so far has taken at least as long as the bus states.
    Trusted,
    /// A byte took less than the stated time, so the stated time is never used again.
    Overstated,
    /// No byte has been timed yet. This is deliberately not the first variant. With a discriminant of
    /// 0, a new driver would contain a longer run of zero bytes, and the compiler would link a second
    /// `memclr` routine to fill it.
    Unchecked,
}

impl WireTime {
    /// Returns the new state after a byte during which the clock advanced by `took_us`.
    pub(super) fn after_byte(self, took_us: u32, stated_ns: u32) -> Self {
        // The real time between two readings may be almost 1 us more than their difference.
        let less_than_ns = (took_us.min(u16::MAX.into()) + 1) * 1_000;
        if self == Self::Overstated || less_than_ns <= stated_ns {
            Self::Overstated
        } else {
            Self::Trusted
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Stopwatch;
    use super::WireTime::{Overstated, Trusted, Unchecked};

    #[test]
    fn it_starts_with_its_first_reading_and_counts_a_wrap_as_no_time() {
        let mut stopwatch = Stopwatch::STOPPED;
        let elapsed = [19_990, 19_999, 3, 13, u32::MAX].map(|now| stopwatch.elapsed_us(now));
        assert_eq!(elapsed, [0, 9, 9, 19, u32::MAX]);
    }

    #[test]
    fn stopping_forgets_the_time_and_the_hold() {
        let mut stopwatch = Stopwatch::STOPPED;
        stopwatch.start(100);
        stopwatch.hold_back(500_000);
        assert_eq!(stopwatch.held_us(), Some(65_535));
        stopwatch.stop();
        assert_eq!((stopwatch.held_us(), stopwatch.elapsed_us(900)), (None, 0));
    }

    #[test]
    fn one_byte_that_is_surely_quicker_than_stated_ends_the_trust_for_good() {
        let after = |took_us| Unchecked.after_byte(took_us, 24_500);
        assert_eq!([23, 24, 500].map(after), [Overstated, Trusted, Trusted]);
        assert_eq!(Trusted.after_byte(23, 24_000), Overstated);
        assert_eq!(Overstated.after_byte(500, 24_000), Overstated);
    }
}
