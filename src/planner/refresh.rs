//! Keeps frequent requests for a refresh from starving a polled flush.
//!
//! A refresh has two parts. The *resync* brings the chip back in step with the bus, and should come
//! at once: out of step, the chip may take a byte for a REVERSE, which nothing can undo. The *resend*
//! writes all modes and RAM again. If either began anew at every request, nothing else would be sent.

use crate::protocol::Kind;

/// How many single bytes may go out between two resyncs. Finishing one takes about ten of them.
const GRACE_BYTES: u8 = 64;

/// The parts of a refresh that the user has asked for, and that have not begun.
///
/// **Invariant:** a resend that is under way runs to its end, and a resync is followed by
/// [`GRACE_BYTES`] of progress. All requests meanwhile merge into one.
#[derive(Debug)]
pub(super) struct Refreshes {
    /// A start-up, a resend or waking has begun, and the chip does not have its settings yet.
    is_under_way: bool,
    wants_resend: bool,
    wants_resync: bool,
    /// What is left of [`GRACE_BYTES`] since the last resync.
    grace_bytes: u8,
}

impl Refreshes {
    pub(super) const NONE: Self = Self {
        is_under_way: false,
        wants_resend: false,
        wants_resync: false,
        grace_bytes: 0,
    };

    pub(super) fn request(&mut self) {
        (self.wants_resend, self.wants_resync) = (true, true);
    }

    pub(super) fn is_requested(&self) -> bool {
        self.wants_resend
    }

    pub(super) fn is_under_way(&self) -> bool {
        self.is_under_way
    }

    pub(super) fn began(&mut self) {
        self.is_under_way = true;
    }

    pub(super) fn ended(&mut self) {
        self.is_under_way = false;
    }

    /// Counts a byte of a flush that sends them singly.
    pub(super) fn byte_sent(&mut self, kind: Kind) {
        self.grace_bytes = match kind {
            Kind::Sync => GRACE_BYTES,
            _ => self.grace_bytes.saturating_sub(1),
        };
    }

    /// Lets a resync come at once, since nothing is left that it could starve.
    pub(super) fn end_grace(&mut self) {
        self.grace_bytes = 0;
    }

    /// Returns whether a resync is due, and if so forgets the request for it.
    pub(super) fn take_resync(&mut self) -> bool {
        self.grace_bytes == 0 && core::mem::take(&mut self.wants_resync)
    }

    /// Returns whether a resend is due, and if so forgets the request for it. It waits for one that
    /// is under way, unless the caller knows that there is `nothing_to_finish`.
    pub(super) fn take_resend(&mut self, nothing_to_finish: bool) -> bool {
        (nothing_to_finish || !self.is_under_way) && core::mem::take(&mut self.wants_resend)
    }
}

#[cfg(test)]
mod tests {
    use super::{GRACE_BYTES, Kind, Refreshes};

    #[test]
    fn any_number_of_requests_during_a_resend_make_one_more_after_it() {
        let mut refreshes = Refreshes::NONE;
        refreshes.began();
        for _ in 0..2 {
            refreshes.request();
            assert!(!refreshes.take_resend(false));
        }
        refreshes.ended();
        assert!(refreshes.take_resend(false) && !refreshes.take_resend(false));
    }

    #[test]
    fn a_resync_comes_at_once_unless_the_last_was_only_a_few_bytes_ago() {
        let mut refreshes = Refreshes::NONE;
        refreshes.request();
        assert!(refreshes.take_resync() && !refreshes.take_resync());
        refreshes.byte_sent(Kind::Sync);
        refreshes.request();
        for _ in 0..GRACE_BYTES {
            assert!(!refreshes.take_resync());
            refreshes.byte_sent(Kind::Data);
        }
        assert!(refreshes.take_resync());
    }
}
