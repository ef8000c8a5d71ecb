//! The two things that a polled flush measures with the caller's clock: the time since the last
//! byte, and whether sending a byte takes as long as the bus claims.

const NO_STEP: u16 = u16::MAX;

/// Adds up the forward steps of a clock that counts microseconds, to tell when a time has surely
/// passed.
///
/// A backward step counts as no time, so the clock may wrap at any value. A reading may lag the
/// real time by one tick of the clock. The tick is not known, but it is no longer than any step
/// between two readings, so each wait is lengthened by the smallest step that has been seen.
///
/// **Invariant:** while the stopwatch runs, no byte has been latched since it started.
#[derive(Debug)]
pub(super) struct Stopwatch {
    last_reading: u32,
    elapsed_us: u32,
    /// The time that must pass before the next byte is due, or 0 if none has been recorded.
    held_us: u16,
    /// The smallest forward step so far, or [`NO_STEP`] before the first.
    least_step_us: u16,
    is_running: bool,
    /// Whether `last_reading` is from this flush, and so from less than one wrap of the clock ago.
    is_reading_recent: bool,
}

impl Stopwatch {
    #[inline(always)] // As a constant, it would take RAM on an AVR, and link 400 bytes of `memcpy`.
    pub(super) const fn stopped() -> Self {
        Self {
            last_reading: 0,
            elapsed_us: 0,
            held_us: 0,
            least_step_us: NO_STEP,
            is_running: false,
            is_reading_recent: false,
        }
    }

    pub(super) fn start(&mut self, reading: u32) {
        self.stop();
        self.advance_to(reading);
    }

    pub(super) const fn stop(&mut self) {
        self.is_running = false;
        self.held_us = 0;
    }

    /// Records that the polls may cease. The next step may then span a wrap, and seem less than a
    /// tick.
    pub(super) fn flush_ended(&mut self) {
        self.is_reading_recent &= !self.has_seen_a_step();
    }

    pub(super) fn has_seen_a_step(&self) -> bool {
        self.least_step_us != NO_STEP
    }

    /// At the start of a flush, reads the clock until it steps, so that a fine clock is known as
    /// one even if the polls are far apart. A coarse clock may not step that soon.
    pub(super) fn find_tick(&mut self, clock: &mut impl FnMut() -> u32) {
        if !self.is_reading_recent && self.least_step_us != 1 {
            let first = clock();
            self.advance_to(first);
            let next = (0..u8::MAX).map(|_| clock()).find(|&next| next != first);
            self.advance_to(next.unwrap_or(first));
        }
    }

    /// Advances to the clock's `reading`. Returns how much further the clock must count until
    /// `wait_us` have surely passed since the start. A stopped stopwatch starts at this reading.
    pub(super) fn until_us(&mut self, reading: u32, wait_us: u32) -> u32 {
        self.advance_to(reading);
        let lag_us = match self.least_step_us {
            NO_STEP | 1 => 1,
            // A tick such as 30.5 us is rounded, both in the step and in the readings.
            step_us => u32::from(step_us) + 2,
        };
        wait_us
            .saturating_add(lag_us)
            .saturating_sub(self.elapsed_us)
    }

    fn advance_to(&mut self, reading: u32) {
        let step_us = reading.saturating_sub(self.last_reading);
        if self.is_reading_recent && step_us > 0 {
            let counted_us = step_us.min((NO_STEP - 1).into()) as u16;
            self.least_step_us = self.least_step_us.min(counted_us);
        }
        self.elapsed_us = if self.is_running {
            self.elapsed_us.saturating_add(step_us)
        } else {
            0
        };
        self.last_reading = reading;
        self.is_running = true;
        self.is_reading_recent = true;
    }

    /// Remembers that the next byte is not due until `us` have passed.
    pub(super) fn hold_back(&mut self, us: u32) {
        self.held_us = us.try_into().unwrap_or(u16::MAX);
    }

    /// Returns the time given to `hold_back`, capped at 65,535 us. Returns `None` if that was 0, or
    /// if the stopwatch has stopped or restarted since.
    pub(super) fn held_us(&self) -> Option<u32> {
        (self.held_us > 0).then_some(self.held_us.into())
    }
}

/// Whether the bus's [`byte_us`](crate::bus::Wiring::byte_us) may be subtracted from a wait.
///
/// An SPI or I2C bus computes `byte_us` from the clock rate that the user states. If the real clock
/// is faster, `byte_us` is too long and the waits become too short. A measured time cannot replace
/// `byte_us`: any measurement may include an interrupt, so it gives only an upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WireTime {
    /// Every byte so far has taken at least as long as the bus states.
    Trusted,
    /// A byte took less than the stated time, so the stated time is never used again.
    Overstated,
    /// No byte has been timed yet. This is deliberately not the first variant. With a discriminant
    /// of 0, a new driver would contain a longer run of zero bytes, and the compiler would link a
    /// second `memclr` routine to fill it.
    Unchecked,
}

impl WireTime {
    /// Returns the new state after a byte during which the clock advanced by `took_us`.
    pub(super) fn after_byte(self, took_us: u32, stated_us: u16) -> Self {
        // The real time between two readings may be almost 1 us more than their difference.
        if self == Self::Overstated || took_us < stated_us.into() {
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
        let mut stopwatch = Stopwatch::stopped();
        let left = [19_998, 19_999, 3, 13, u32::MAX].map(|now| stopwatch.until_us(now, 99));
        assert_eq!(left, [100, 99, 99, 89, 0]);
    }

    #[test]
    fn the_first_tick_of_a_coarse_clock_may_have_taken_no_time() {
        let mut stopwatch = Stopwatch::stopped();
        let left = [7_000, 8_000, 9_000].map(|now| stopwatch.until_us(now, 83));
        assert_eq!(left, [84, 85, 0]);
    }

    #[test]
    fn the_step_from_one_flush_to_the_next_says_nothing_of_the_tick() {
        let mut stopwatch = Stopwatch::stopped();
        stopwatch.start(7_000);
        stopwatch.start(8_000);
        stopwatch.flush_ended();
        assert_eq!(stopwatch.until_us(8_001, 83), 1_084);
    }

    #[test]
    fn stopping_forgets_the_time_and_the_hold() {
        let mut stopwatch = Stopwatch::stopped();
        stopwatch.start(100);
        stopwatch.hold_back(500_000);
        assert_eq!(stopwatch.held_us(), Some(65_535));
        stopwatch.stop();
        assert_eq!(
            (stopwatch.held_us(), stopwatch.until_us(101, 9)),
            (None, 10)
        );
    }

    #[test]
    fn one_byte_that_is_surely_quicker_than_stated_ends_the_trust_for_good() {
        let after = |took_us| Unchecked.after_byte(took_us, 24);
        assert_eq!([23, 24, 500].map(after), [Overstated, Trusted, Trusted]);
        assert_eq!(Trusted.after_byte(23, 24), Overstated);
        assert_eq!(Overstated.after_byte(500, 24), Overstated);
    }
}
