//! Measures the time since the last byte, using the clock that is passed to a polled flush.

/// Adds up the forward steps of a microsecond clock, so it never reports more time than has passed.
///
/// A backward step counts as no time. This handles a clock that wraps, at whatever value it does so.
///
/// **Invariant:** while the stopwatch runs, no byte has been latched since it started.
#[derive(Debug)]
pub(super) struct Stopwatch {
    last_reading: u32,
    elapsed_us: u32,
    /// The next byte is not due until `elapsed_us` exceeds this value. 0 means unknown.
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

    /// Returns the time given to `hold_back`, or `None` if the stopwatch has stopped or restarted since.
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
