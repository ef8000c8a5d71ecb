//! Checks the time that a bus states for a byte against the clock of a polled flush.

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
    /// No byte has been timed yet. This is deliberately not the first variant: a discriminant of 0
    /// would lengthen a run of zero bytes in a new driver, and the compiler would link a second
    /// `memclr` for it.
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
    use super::WireTime::{Overstated, Trusted, Unchecked};

    #[test]
    fn one_byte_that_is_surely_quicker_than_stated_ends_the_trust_for_good() {
        let after = |took_us| Unchecked.after_byte(took_us, 24_500);
        assert_eq!([23, 24, 500].map(after), [Overstated, Trusted, Trusted]);
        assert_eq!(Trusted.after_byte(23, 24_000), Overstated);
        assert_eq!(Overstated.after_byte(500, 24_000), Overstated);
    }
}
