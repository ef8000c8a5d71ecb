//! The hub: the layer through which `St7920`, `Banded` and `Controller` all access the chip.
//!
//! `planned.rs` serves `St7920`: it sends the transfers chosen by the planner, which tracks where the
//! chip differs from the driver's image. `direct.rs` serves `Banded` and `Controller`: it sends what
//! its caller passes in. Both maintain the invariant of [`Hub`].

mod direct;
mod planned;

use crate::bus::link::Link;
use crate::bus::{LentDelay, Wiring};
use crate::chip::{ChipState, Lost, Timing};

/// The bus (wrapped in a `Link`, which spaces the bytes), and everything that the driver knows about
/// the chip.
///
/// **Invariant:** `chip` holds the state that the chip should have, and the instructions that are
/// still needed to get there: the *pending steps*. This holds unless the link has flagged a transfer
/// as unfinished. `lost` says how much of the chip's state the driver must send again.
///
/// **Who changes `chip`:** the hub itself, and a planner that borrows it during a flush or in
/// [`lend`](Self::lend). The drivers never access `chip`: they only report events to the hub and
/// request transfers.
///
/// **After a failed write**, or a dropped future:
///
/// 1. The transfer does not count as sent, though part of it may have arrived. The link keeps it flagged
///    as unfinished, and after an error tries to set the bus lines idle. Nothing is retried: the error
///    is returned to the user.
/// 2. The next call that sends anything finds the flag in `notice_interruption`, and queues the recovery
///    steps of `protocol/script.rs`. They are sent first, along with any step that was already pending.
/// 3. `St7920`'s planner learns of the failure through `lost`, and sends its last run of data again.
///    `Banded` and `Controller` keep no copy of the data, so the user must send it again.
#[derive(Debug)]
#[repr(C)] // Keeps the small fields first, where small cores address them cheaply: see `Planner`.
pub(crate) struct Hub<BUS> {
    chip: ChipState,
    /// How much must be sent again. It is reset when a flush has passed it to the planner, or when
    /// `Banded` has sent a whole picture.
    lost: Lost,
    /// Whether a flush had stopped partway through a row when the user called `St7920::controller`. The
    /// chip may then have received only one byte of a 16-bit RAM word, so it needs recovery steps
    /// before any other instruction.
    is_mid_row: bool,
    /// Whether the user has sent `Sleep` or `Wake`, which implies that this chip supports them. Only
    /// in that case do start-up and refresh send `Wake` automatically.
    knows_sleep: bool,
    /// Whether the last async flush failed or was dropped. It is also set while an async flush runs.
    #[cfg(feature = "async")]
    was_cut_short: bool,
    link: Link<BUS>,
}

impl<BUS> Hub<BUS> {
    #[inline(always)] // Avoids a second copy of the driver on the stack.
    pub(crate) const fn new(bus: BUS) -> Self {
        Self {
            link: Link::new(bus),
            chip: ChipState::start_up(),
            lost: Lost::Everything,
            is_mid_row: false,
            knows_sleep: false,
            #[cfg(feature = "async")]
            was_cut_short: false,
        }
    }

    pub(crate) fn release(self) -> BUS {
        self.link.release()
    }

    #[inline(always)] // Avoids a second copy of the driver on the stack.
    pub(crate) const fn restart_with(&mut self, timing: Timing) {
        self.link.restart_with(timing);
    }

    pub(crate) fn set_timing(&mut self, timing: Timing) {
        self.link.set_timing(timing);
    }

    pub(crate) fn delay(&mut self) -> LentDelay<'_, BUS> {
        self.link.delay()
    }

    /// Returns the bus so that the caller can change its idle levels. The next call applies the new
    /// levels.
    pub(crate) fn unsettled_bus(&mut self) -> &mut BUS {
        self.link.unsettled_bus()
    }

    /// Discards all knowledge of the chip, as if it had just been powered on. The next transfer waits
    /// for power and starts the chip up.
    pub(crate) const fn forget(&mut self) {
        (self.chip, self.lost, self.is_mid_row) = (ChipState::start_up(), Lost::Everything, false);
        self.link.await_power();
    }

    /// Marks the whole picture as stale, so that it is sent again.
    pub(crate) const fn invalidate_picture(&mut self) {
        self.lost = Lost::Everything;
    }

    pub(crate) fn is_picture_stale(&self) -> bool {
        self.lost == Lost::Everything
    }
}

impl<BUS: Wiring> Hub<BUS> {
    /// Returns whether the last transfer failed or was cancelled, and if so queues the recovery steps.
    fn notice_interruption(&mut self) -> bool {
        let was_interrupted = self.link.take_interruption();
        if was_interrupted {
            self.chip.interrupted(self.link.width());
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
    use crate::chip::{Address, Instruction, Pulses};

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

    /// Returns a hub that has started up and sent its picture, with the recorded bytes cleared.
    fn started() -> Hub<Recorder> {
        let mut hub = Hub::new(Recorder::default());
        assert!(hub.is_picture_stale());
        hub.call_drawing(crate::Power::On, |_| Ok(())).unwrap();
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
        assert_eq!(hub.lost, Lost::State);
        hub.write(Address::in_text(0, 0), b"ab").unwrap();
        hub.execute(Instruction::Home).unwrap();
        assert_eq!(hub.lost, Lost::Everything);
        hub.call_drawing(crate::Power::On, |_| Ok(())).unwrap();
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
