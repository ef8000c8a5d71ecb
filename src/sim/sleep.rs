//! Lets async waits overlap on the virtual clock, as real ones do, under any executor.
//!
//! A sleeper moves the clock only when every other task has had a turn since it last moved, and never
//! past the time at which another sleeper is due.

use super::{Simulator, Time};
use crate::bus::yield_now;

/// Withdraws its deadline even if the future is dropped.
struct Sleeper<'a>(&'a Simulator, Time);

impl Drop for Sleeper<'_> {
    fn drop(&mut self) {
        let deadlines = &mut self.0.board().sleepers.deadlines;
        if let Some(index) = deadlines.iter().position(|&deadline| deadline == self.1) {
            deadlines.swap_remove(index);
        }
    }
}

impl Simulator {
    /// Suspends at least once, and once before each `step` of the time until `deadline`.
    pub(super) async fn sleep_until(&self, deadline: Time, step: Time) {
        self.board().sleepers.deadlines.push(deadline);
        self.board().sleepers.events += 1;
        let _sleeper = Sleeper(self, deadline);
        loop {
            let seen = self.board().sleepers.events;
            yield_now().await;
            let mut board = self.board();
            let now = board.module.now;
            if now < deadline {
                if board.sleepers.events != seen {
                    continue;
                }
                let ahead = board
                    .sleepers
                    .deadlines
                    .iter()
                    .filter(|&&other| other > now);
                let next = ahead.fold(now.saturating_add(step), |next, &other| next.min(other));
                board.advance_to(next);
            }
            board.sleepers.events += 1;
            if board.module.now >= deadline {
                return;
            }
        }
    }
}
