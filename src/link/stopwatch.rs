//! Measures the time since the last byte, by the clock that a polled flush is given.

/// Adds up the forward steps of a microsecond clock, and so never reads more than has passed.
///
/// A step back counts as no time. That is how a wrap looks, wherever the clock wraps.
///
/// **Invariant:** while it runs, no byte has been latched since it started.
#[derive(Debug)]
pub(super) struct Stopwatch {
    last_reading: u32,
    elapsed_us: u32,
    /// The next byte is not due before this much has elapsed. 0 if that is not known.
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

    /// Takes a reading of the clock, and returns the time since the start. A stopped stopwatch
    /// starts with this reading.
    pub(super) fn elapsed_us(&mut self, reading: u32) -> u32 {
        if !self.is_running {
            self.start(reading);
        }
        let step_us = reading.saturating_sub(self.last_reading);
        self.last_reading = reading;
        self.elapsed_us = self.elapsed_us.saturating_add(step_us);
        self.elapsed_us
    }

    /// Remembers that the next byte need not be planned until more than `us` have elapsed.
    pub(super) fn hold_back(&mut self, us: u32) {
        self.held_us = us.try_into().unwrap_or(u16::MAX);
    }

    /// The time that was given to `hold_back`, unless the stopwatch has restarted since.
    pub(super) fn held_us(&self) -> Option<u32> {
        (self.held_us > 0).then_some(self.held_us.into())
    }
}

#[cfg(test)]
mod tests {
    use super::Stopwatch;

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
}
