//! Tracks the state of the bus lines, and whether a transfer was interrupted.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum LineLevels {
    Unknown,
    /// The levels are known, and the bus has yet to be idled.
    Active,
    Idle,
}

/// The state of the bus lines. Each transfer is marked as interrupted before it starts, and the
/// mark is cleared when it ends. The state is therefore correct even if the transfer fails or is
/// cancelled.
#[derive(Debug)]
pub(super) struct BusLines {
    levels: LineLevels,
    interrupted: bool,
    /// How long the hardware may keep sending a cancelled write in the background, in byte times.
    /// One byte time is the time that the bus takes to send a byte.
    in_flight: u8,
}

impl BusLines {
    pub(super) const UNKNOWN: Self = Self {
        levels: LineLevels::Unknown,
        interrupted: false,
        in_flight: 0,
    };

    pub(super) fn are_unknown(&self) -> bool {
        self.levels == LineLevels::Unknown
    }

    pub(super) fn are_idle(&self) -> bool {
        self.levels == LineLevels::Idle
    }

    pub(super) fn were_interrupted(&self) -> bool {
        self.interrupted
    }

    /// Returns for how many more byte times the hardware may be sending. Only an async transfer can
    /// be cancelled, so without the `async` feature this is a constant 0, and the code that waits
    /// is optimised out.
    pub(super) fn in_flight(&self) -> u8 {
        if cfg!(feature = "async") {
            self.in_flight
        } else {
            0
        }
    }

    /// Returns whether a transfer has failed or been cancelled, and clears that flag.
    pub(super) fn take_interruption(&mut self) -> bool {
        core::mem::take(&mut self.interrupted)
    }

    pub(super) fn transfer_begins(&mut self) {
        self.levels = LineLevels::Unknown;
        self.interrupted = true;
    }

    /// Records that `bytes` bytes were handed to hardware, such as DMA, that may keep sending them
    /// after the future is dropped.
    #[cfg(feature = "async")]
    pub(super) fn background_send_started(&mut self, bytes: u8) {
        // Allow twice the time: with a power-of-two divider, the real clock may run at only half
        // the rate that the user gave the bus.
        self.in_flight = bytes.saturating_mul(2);
    }

    /// Records that `bytes` byte times have passed.
    pub(super) fn byte_times_passed(&mut self, bytes: u8) {
        self.in_flight = self.in_flight.saturating_sub(bytes);
    }

    pub(super) fn transfer_ended(&mut self) {
        self.levels = LineLevels::Active;
        self.interrupted = false;
        self.in_flight = 0;
    }

    /// Marks the last transfer as failed even though it ended, because the chip may have missed it.
    pub(super) fn transfer_may_be_lost(&mut self) {
        self.interrupted = true;
    }

    pub(super) fn idling_begins(&mut self) {
        self.levels = LineLevels::Unknown;
    }

    /// Records that a call has failed. The next one idles the bus again, even if that has succeeded
    /// since, so the driver does not count as flushed until then.
    pub(super) fn call_failed(&mut self) {
        if self.are_idle() {
            self.levels = LineLevels::Active;
        }
    }

    pub(super) fn idling_ended(&mut self) {
        self.levels = LineLevels::Idle;
    }
}

#[cfg(all(test, feature = "async"))]
mod tests {
    use super::BusLines;

    #[test]
    fn a_transfer_that_ends_leaves_nothing_to_mend() {
        let mut lines = BusLines::UNKNOWN;
        lines.transfer_begins();
        lines.background_send_started(32);
        lines.transfer_ended();
        assert!(!lines.are_unknown() && !lines.are_idle() && !lines.take_interruption());
        assert_eq!(lines.in_flight(), 0);
    }

    #[test]
    fn one_that_never_ends_is_reported_once_and_stays_in_flight() {
        let mut lines = BusLines::UNKNOWN;
        lines.idling_ended();
        lines.transfer_begins();
        lines.background_send_started(32);
        assert!(lines.are_unknown() && lines.take_interruption() && !lines.take_interruption());
        lines.byte_times_passed(1);
        assert_eq!(lines.in_flight(), 63);
    }
}
