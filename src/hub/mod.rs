//! The one way to the chip, on which `St7920`, `Banded` and `Controller` all stand.
//!
//! `planned.rs` sends what a planner decides, for `St7920`. `direct.rs` sends what its caller says,
//! for the other two, and `instructions.rs` adds what only `Controller` needs. All keep the invariant of [`Hub`].

mod direct;
mod instructions;
mod planned;

use crate::bus::Wiring;
use crate::link::Link;
use crate::protocol::{ChipModes, Lost};
use crate::timing::Timing;

/// The bus, and all that is known of the chip behind it.
///
/// **Invariant:** `modes` holds the modes that the chip should have, and the instructions that are still
/// needed to get there: the *pending steps*. That is true unless the link has flagged a transfer as
/// unfinished. `lost` says how much a driver must send again, of what it believes the chip to hold.
///
/// **Who changes the modes:** the hub, and a planner to which it lends them, in a flush or in
/// [`lend`](Self::lend). The drivers say what happened or what they want sent, and never see them.
///
/// **After a failed write**, or a dropped future:
///
/// 1. That transfer does not count as sent, though part of it may have arrived. The link keeps its flag,
///    and on an error tries to put the lines at rest. Nothing is retried: the error goes to the user.
/// 2. The next call that sends finds the flag, in `notice_interruption`. The chip is now pending the steps
///    of recovery in `protocol/script.rs`. They go out first, with any step that was pending before.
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
    pub(crate) const fn invalidate_picture(&mut self) {
        self.lost = Lost::Everything;
    }

    pub(crate) fn is_picture_stale(&self) -> bool {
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

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::{Hub, Lost};
    use crate::bus::{Bus, Register, Wiring};
    use crate::protocol::{Address, Instruction};
    use crate::timing::Pulses;

    /// Records the bytes, and fails the next write if told to.
    #[derive(Default)]
    struct Recorder {
        bytes: Vec<u8>,
        will_fail: bool,
    }

    impl Wiring for Recorder {
        type Error = ();
    }

    impl Bus for Recorder {
        fn write(&mut self, _: Register, bytes: &[u8], _: &Pulses) -> Result<(), ()> {
            if core::mem::take(&mut self.will_fail) {
                return Err(());
            }
            self.bytes.extend(bytes);
            Ok(())
        }

        fn delay_ns(&mut self, _: u32) {}
    }

    /// A hub whose chip shows its picture, with no bytes recorded.
    fn started() -> Hub<Recorder> {
        let mut hub = Hub::new(Recorder::default());
        assert!(hub.is_picture_stale());
        hub.call_drawing(|_| Ok(())).unwrap();
        hub.unsettled_bus().bytes.clear();
        hub
    }

    #[test]
    fn a_failed_write_is_not_retried_and_the_next_call_recovers_first() {
        let mut hub = started();
        hub.unsettled_bus().will_fail = true;
        let home = |hub: &mut Hub<Recorder>| hub.execute(Instruction::Home);
        assert_eq!((home(&mut hub), home(&mut hub)), (Err(()), Ok(())));
        let recovery = [0x32, 0x32, 0x32, 0x36, 0x36];
        assert_eq!(hub.release().bytes, [&recovery[..], &[0x32, 0x02]].concat());
    }

    #[test]
    fn what_is_lost_only_grows_until_a_whole_picture_is_sent() {
        let mut hub = started();
        assert_eq!(hub.lost, Lost::Nothing);
        hub.execute(Instruction::Home).unwrap();
        assert_eq!(hub.lost, Lost::Modes);
        hub.write(Address::in_text(0, 0), b"ab").unwrap();
        hub.execute(Instruction::Home).unwrap();
        assert_eq!(hub.lost, Lost::Everything);
        hub.call_drawing(|_| Ok(())).unwrap();
        assert_eq!(hub.lost, Lost::Nothing);
    }

    #[test]
    fn start_up_wakes_only_a_chip_that_the_user_has_sent_to_sleep() {
        let wakes = [Instruction::Home, Instruction::Sleep].map(|instruction| {
            let mut hub = started();
            hub.execute(instruction).unwrap();
            hub.start_up().unwrap();
            let bytes = hub.release().bytes;
            bytes.windows(2).any(|pair| pair == [0x34, 0x0C])
        });
        assert_eq!(wakes, [false, true]);
    }
}
