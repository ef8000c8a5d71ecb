//! How long sending a byte takes, as a polled flush has seen it.

/// How often the least time must have been seen before it is believed. Interrupts make times differ,
/// so one that keeps coming back, with none below it, has no interrupt in it.
const SIGHTINGS: u8 = 16;

/// The time that a poll spends on a byte, before and after its latch. That much of each gap passes
/// anyway, so it need not be waited.
///
/// All are differences of clock readings, and 255 stands for anything longer.
#[derive(Debug)]
pub(super) struct ByteTime {
    least_us: u8,
    /// How often a byte took that or one more, up to `SIGHTINGS`.
    sightings: u8,
    /// The least that the clock has been seen to move, by which any reading may be off.
    step_us: u8,
}

impl ByteTime {
    pub(super) const UNKNOWN: Self = Self {
        least_us: u8::MAX,
        sightings: 0,
        step_us: u8::MAX,
    };

    /// What every byte is sure to take: nothing, until enough have been seen.
    pub(super) fn sure_us(&self) -> u8 {
        match self.sightings {
            SIGHTINGS => self.least_us.saturating_sub(self.step_us),
            _ => 0,
        }
    }

    pub(super) fn byte_took(&mut self, us: u32) {
        let us = us.try_into().unwrap_or(u8::MAX);
        if us < self.least_us.saturating_sub(1) {
            self.sightings = 0;
        }
        self.least_us = self.least_us.min(us);
        if us - self.least_us <= 1 && self.sightings < SIGHTINGS {
            self.sightings += 1;
        }
    }

    pub(super) fn clock_moved(&mut self, us: u32) {
        if us != 0 && us < self.step_us.into() {
            self.step_us = us as u8;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{ByteTime, SIGHTINGS};

    fn seen(step_us: u32, times: impl IntoIterator<Item = u32>) -> u8 {
        let mut time = ByteTime::UNKNOWN;
        time.clock_moved(0);
        time.clock_moved(step_us);
        times.into_iter().for_each(|us| time.byte_took(us));
        time.sure_us()
    }

    const ENOUGH: [u32; SIGHTINGS as usize] = [30; SIGHTINGS as usize];

    #[test]
    fn the_least_time_counts_once_seen_often_enough_and_less_a_step_of_the_clock() {
        assert_eq!(seen(1, ENOUGH.into_iter().skip(1)), 0);
        assert_eq!([1, 10, 30].map(|step| seen(step, ENOUGH)), [29, 20, 0]);
        assert_eq!(seen(1, ENOUGH.into_iter().chain([500, 29])), 28);
    }

    #[test]
    fn times_with_interrupts_in_them_never_count() {
        assert_eq!(seen(1, (0..200).map(|index| 30 + index * 7 % 100)), 0);
        assert_eq!(seen(1, ENOUGH.into_iter().chain([20])), 0);
    }
}
