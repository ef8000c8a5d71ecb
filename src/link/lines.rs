//! What is known of the wires.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Levels {
    Unknown,
    /// Between two transfers of one call.
    Active,
    AtRest,
}

/// The state of the wires. It assumes the worst from before each transfer until after it, so it is
/// true even if that transfer never ends.
#[derive(Debug)]
pub(super) struct Lines {
    levels: Levels,
    interrupted: bool,
    /// For how many times the wire time of a byte the hardware may still be sending by itself.
    in_flight: u8,
}

impl Lines {
    pub(super) const UNKNOWN: Self = Self {
        levels: Levels::Unknown,
        interrupted: false,
        in_flight: 0,
    };

    pub(super) fn are_unknown(&self) -> bool {
        self.levels == Levels::Unknown
    }

    pub(super) fn are_at_rest(&self) -> bool {
        self.levels == Levels::AtRest
    }

    /// Only an async transfer can be cancelled, so other builds need no code for this.
    pub(super) fn in_flight(&self) -> u8 {
        if cfg!(feature = "async") {
            self.in_flight
        } else {
            0
        }
    }

    /// Whether the last call ran to its end, rather than failed or was dropped.
    #[cfg(feature = "async")]
    pub(super) fn were_left_in_order(&self) -> bool {
        self.levels != Levels::Active && !self.interrupted && self.in_flight == 0
    }

    /// Whether a transfer has failed or been cancelled since the last call of this.
    pub(super) fn take_interruption(&mut self) -> bool {
        core::mem::take(&mut self.interrupted)
    }

    pub(super) fn transfer_begins(&mut self) {
        (self.levels, self.interrupted) = (Levels::Unknown, true);
    }

    /// The transfer is handed to hardware that may go on with it when its future is dropped.
    #[cfg(feature = "async")]
    pub(super) fn launched(&mut self, bytes: u8) {
        // The real clock may be slower than the stated one: by half, with a power-of-two divider.
        self.in_flight = bytes.saturating_mul(2);
    }

    /// The wire time of that many bytes has passed.
    pub(super) fn landed(&mut self, bytes: u8) {
        self.in_flight = self.in_flight.saturating_sub(bytes);
    }

    pub(super) fn transfer_ended(&mut self) {
        (self.levels, self.interrupted, self.in_flight) = (Levels::Active, false, 0);
    }

    /// The transfer that has ended is to count as failed all the same.
    pub(super) fn transfer_doubted(&mut self) {
        self.interrupted = true;
    }

    pub(super) fn idling_begins(&mut self) {
        self.levels = Levels::Unknown;
    }

    pub(super) fn came_to_rest(&mut self) {
        self.levels = Levels::AtRest;
    }
}

#[cfg(test)]
mod tests {
    use super::Lines;

    #[test]
    fn a_transfer_that_ends_leaves_nothing_to_mend() {
        let mut lines = Lines::UNKNOWN;
        lines.transfer_begins();
        lines.launched(32);
        lines.transfer_ended();
        assert!(!lines.are_unknown() && !lines.are_at_rest() && !lines.take_interruption());
        assert_eq!(lines.in_flight(), 0);
    }

    #[test]
    fn one_that_never_ends_is_reported_once_and_stays_in_flight() {
        let mut lines = Lines::UNKNOWN;
        lines.came_to_rest();
        lines.transfer_begins();
        lines.launched(32);
        assert!(lines.are_unknown() && lines.take_interruption() && !lines.take_interruption());
        lines.landed(1);
        assert_eq!(lines.in_flight(), 63);
        assert!(!lines.were_left_in_order());
    }
}
