//! The one way to the chip, on which `St7920`, `Banded` and `Controller` all stand.
//!
//! `planned.rs` sends what a planner decides, for `St7920`. `direct.rs` sends what its caller says,
//! for the other two. Both keep the invariant of [`Hub`].

mod direct;
mod planned;

use crate::bus::Wiring;
use crate::link::Link;
use crate::protocol::{ChipModes, Lost};
use crate::timing::Timing;

/// The bus, and all that is known of the chip behind it.
///
/// **Invariant:** `modes` holds the modes that the chip should have, and the instructions that are still
/// needed to get there: the *owed steps*. That is true unless the link has flagged a transfer as
/// unfinished. `lost` says how much a driver must send again, of what it believes the chip to hold.
///
/// **Who changes the modes:** the hub, and a planner to which it lends them, in a flush or in
/// [`lend`](Self::lend). The drivers say what happened or what they want sent, and never see them.
///
/// **After a failed write**, or a dropped future:
///
/// 1. That transfer does not count as sent, though part of it may have arrived. The link keeps its flag,
///    and on an error tries to put the lines at rest. Nothing is retried: the error goes to the user.
/// 2. The next call that sends finds the flag, in `notice_interruption`. The chip is now owed the steps
///    of recovery in `protocol/script.rs`. They go out first, with any step that was owed before.
/// 3. `St7920`'s planner learns of it through `lost`, and sends its last run again. `Banded` and
///    `Controller` keep no data, so their user must send that again.
#[derive(Debug)]
#[repr(C)] // Small fields first: see `Planner`.
pub(crate) struct Hub<BUS> {
    modes: ChipModes,
    /// From `Nothing` by `Transfer` and `Modes` to `Everything`. It only grows, until a planner takes
    /// it or `Banded` has sent a whole picture.
    lost: Lost,
    /// A planner stood in mid-row when the user took over, so the next change must first end its run.
    is_mid_row: bool,
    /// The user has asked for sleep or wake, so this chip has them. Only then is it sent a wake unasked.
    knows_sleep: bool,
    link: Link<BUS>,
}

impl<BUS> Hub<BUS> {
    #[inline(always)] // See `St7920::new`.
    pub(crate) const fn new(bus: BUS) -> Self {
        Self {
            link: Link::new(bus),
            modes: ChipModes::START_UP,
            lost: Lost::Everything,
            is_mid_row: false,
            knows_sleep: false,
        }
    }

    pub(crate) fn release(self) -> BUS {
        self.link.release()
    }

    #[inline(always)] // See `St7920::new`.
    pub(crate) const fn set_timing(&mut self, timing: Timing) {
        self.link.set_timing(timing);
    }

    /// For a change to the bus's resting levels, which the next call will then set.
    pub(crate) fn unsettled_bus(&mut self) -> &mut BUS {
        self.link.unsettled_bus()
    }

    /// The chip may have only just been powered, so the next transfer starts it up.
    pub(crate) const fn forget(&mut self) {
        (self.modes, self.lost, self.is_mid_row) = (ChipModes::START_UP, Lost::Everything, false);
        self.link.await_power();
    }

    /// What the chip holds is no longer the picture.
    pub(crate) const fn lose_picture(&mut self) {
        self.lost = Lost::Everything;
    }

    pub(crate) fn has_lost_picture(&self) -> bool {
        self.lost == Lost::Everything
    }
}

impl<BUS: Wiring> Hub<BUS> {
    /// Owes the chip its recovery if a transfer has failed or been cancelled, and says whether so.
    fn notice_interruption(&mut self) -> bool {
        let was_interrupted = self.link.take_interruption();
        if was_interrupted {
            self.modes.interrupted(self.link.width());
            self.lost = self.lost.max(Lost::Transfer);
        }
        was_interrupted
    }
}
