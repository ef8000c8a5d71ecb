//! Checks the time that a bus states for a byte against the clock of a polled flush.

/// Whether the bus's [`byte_ns`](crate::bus::Wiring::byte_ns) may be taken off a wait.
///
/// An SPI or I2C bus works that time out from the clock rate that its user states, which may be
/// lower than the real one. A measured time cannot replace it: any measurement may include an
/// interrupt, and so proves only that a byte can take that long or less.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WireTime {
    /// Every byte so far has taken as long as the bus states.
    Trusted,
    /// One byte was quicker, so the stated time is never used again.
    Overstated,
    /// No byte has been timed yet. As the first variant, it would lengthen a run of zeros in a new
    /// driver, for which the compiler then links a second `memclr`.
    Unchecked,
}

impl WireTime {
    /// The verdict after one more byte, during which the clock moved by `took_us`.
    pub(super) fn after_byte(self, took_us: u32, stated_ns: u32) -> Self {
        // Two readings may lie almost a count further apart than they seem.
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
