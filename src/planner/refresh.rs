//! Keeps frequent requests for a refresh from starving a polled flush.
//!
//! A refresh has two parts. The *resync* brings the chip back in step with the bus. It should be
//! sent at once, because a chip that is out of step may misread a byte as a REVERSE instruction,
//! which the driver cannot undo. The *resend* writes the chip's whole state and RAM again. If every
//! request restarted either part, frequent requests would keep the flush from ever finishing.

use crate::chip::Kind;

/// After a requested resync, a byte-by-byte flush may send this many bytes before a new request can
/// start another. About ten of these bytes are needed to finish the resync itself.
const GRACE_BYTES: u8 = 64;

/// The length of the pause between two resends, in byte times. It is about as long as a resend.
const PAUSE_BYTES: u16 = 1_300;

/// The parts of a refresh that the user has asked for, and that have not begun.
///
/// **Invariant:** a resend in progress runs to its end, and a byte-by-byte flush gets
/// [`GRACE_BYTES`] bytes to make progress after each requested resync. All requests made in the
/// meantime are merged into one. If that one is waiting when a resend ends, the flush first pauses
/// for [`PAUSE_BYTES`], in which it sends only what is drawn. A program that waits for `is_flushed`
/// gets its turn then.
#[derive(Debug)]
pub(super) struct Refreshes {
    /// Whether a start-up, resend or wake-up has begun, and has not yet sent the power and cursor
    /// settings.
    is_under_way: bool,
    wants_resend: bool,
    wants_resync: bool,
    /// How many of the [`GRACE_BYTES`] after the last resync remain.
    grace_bytes: u8,
    /// How many of the [`PAUSE_BYTES`] before the next resend remain.
    pause_bytes: u16,
}

impl Refreshes {
    pub(super) const NONE: Self = Self {
        is_under_way: false,
        wants_resend: false,
        wants_resync: false,
        grace_bytes: 0,
        pause_bytes: 0,
    };

    pub(super) fn request(&mut self) {
        self.wants_resend = true;
        self.wants_resync = true;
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
        if core::mem::take(&mut self.is_under_way) && self.wants_resend && self.pause_bytes == 0 {
            self.pause_bytes = PAUSE_BYTES;
        }
    }

    pub(super) fn is_pausing(&self) -> bool {
        self.pause_bytes > 0
    }

    /// Counts one byte time of the pause, whether or not a byte was sent in it.
    pub(super) fn byte_time_passed(&mut self) {
        self.pause_bytes = self.pause_bytes.saturating_sub(1);
    }

    pub(super) fn end_pause(&mut self) {
        self.pause_bytes = 0;
    }

    /// Counts one byte sent by a byte-by-byte flush. A sync byte, such as those of a recovery,
    /// restarts a grace that is running. It never starts one: only repeated requests can starve a
    /// flush.
    pub(super) fn byte_sent(&mut self, kind: Kind) {
        self.byte_time_passed();
        self.grace_bytes = match kind {
            Kind::Sync if self.grace_bytes > 0 => GRACE_BYTES,
            _ => self.grace_bytes.saturating_sub(1),
        };
    }

    /// Allows the next resync at once. Call this only when that resync cannot starve other work.
    pub(super) fn end_grace(&mut self) {
        self.grace_bytes = 0;
    }

    /// Returns whether a resync is due, and if so clears the request and starts the grace.
    pub(super) fn take_resync(&mut self) -> bool {
        let is_due = self.grace_bytes == 0 && core::mem::take(&mut self.wants_resync);
        if is_due {
            self.grace_bytes = GRACE_BYTES;
        }
        is_due
    }

    /// Returns whether a resend is due, and if so clears the request. A new resend waits for the
    /// one in progress, unless the caller knows that there is `nothing_to_finish`, and then for the
    /// pause.
    pub(super) fn take_resend(&mut self, nothing_to_finish: bool) -> bool {
        let may_begin = (nothing_to_finish || !self.is_under_way) && !self.is_pausing();
        may_begin && core::mem::take(&mut self.wants_resend)
    }
}

#[cfg(test)]
mod tests {
    use super::{GRACE_BYTES, Kind, PAUSE_BYTES, Refreshes};

    #[test]
    fn any_number_of_requests_during_a_resend_make_one_more_after_a_pause() {
        let mut refreshes = Refreshes::NONE;
        refreshes.began();
        for _ in 0..2 {
            refreshes.request();
            assert!(!refreshes.take_resend(false));
        }
        refreshes.ended();
        for _ in 0..PAUSE_BYTES {
            refreshes.request();
            assert!(!refreshes.take_resend(true));
            refreshes.byte_time_passed();
        }
        assert!(refreshes.take_resend(false) && !refreshes.take_resend(false));
    }

    #[test]
    fn a_resync_comes_at_once_unless_the_last_requested_was_only_a_few_bytes_ago() {
        let mut refreshes = Refreshes::NONE;
        refreshes.byte_sent(Kind::Sync);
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
