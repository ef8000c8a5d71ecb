//! Lets async waits overlap on the virtual clock, as real ones do, under any executor.
//!
//! A waiting task advances the clock only after every other task has had a turn since the clock
//! last moved. It never advances the clock past another task's deadline.

use super::{Simulator, Time};
use crate::bus::yield_now;

/// A guard that removes a wait's deadline from the board's list, even if the future is dropped
/// early.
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
    /// Waits until `deadline`, advancing the clock by at most `step` at a time. Suspends before
    /// each advance, and at least once even if the deadline has passed.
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
