//! Refreshes that overlap.

/// A refresh that began anew at each request might never end, and so never turn the glass on. So
/// one that is under way runs to its end, and at most one more waits behind it.
#[derive(Debug)]
pub(super) struct Refreshes {
    /// A start-up, a refresh or waking has yet to reach the settings.
    is_under_way: bool,
    is_queued: bool,
}

impl Refreshes {
    pub(super) const NONE: Self = Self {
        is_under_way: false,
        is_queued: false,
    };

    /// The user asked for one. Says whether it begins now, as it does if one is about to anyway.
    pub(super) fn requested(&mut self, one_is_about_to_begin: bool) -> bool {
        self.is_queued = self.is_under_way && !one_is_about_to_begin;
        !self.is_queued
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

    pub(super) fn take_queued(&mut self) -> bool {
        core::mem::take(&mut self.is_queued)
    }
}

#[cfg(test)]
mod tests {
    use super::Refreshes;

    #[test]
    fn any_number_of_requests_during_a_refresh_make_one_more() {
        let mut refreshes = Refreshes::NONE;
        assert!(refreshes.requested(false));
        refreshes.began();
        assert!(!refreshes.requested(false) && !refreshes.requested(false));
        refreshes.ended();
        assert!(refreshes.take_queued() && !refreshes.take_queued());
    }

    #[test]
    fn a_start_up_that_is_about_to_begin_serves_the_request() {
        let mut refreshes = Refreshes::NONE;
        refreshes.began();
        assert!(refreshes.requested(true) && !refreshes.take_queued());
    }
}
