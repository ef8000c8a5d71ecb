//! The controller: the link, and all that is known of the chip's state. Every driver sends through
//! one.
//!
//! **Invariant:** `chip` holds the state that the chip should have, and the instructions that are
//! still needed to get there: the *pending steps*. This holds unless the link has flagged a
//! transfer as unfinished. `lost` says how much of the chip's state the driver must send again.
//!
//! **After a failed write**, or a dropped future:
//!
//! 1. The transfer does not count as sent, though part of it may have arrived. The link keeps it
//!    flagged as unfinished, and after an error tries to set the bus lines idle. Nothing is
//!    retried: the error is returned to the user.
//! 2. The next call that sends anything finds the flag in `notice_interruption`, and queues the
//!    recovery steps of `chip/protocol/script.rs`. They are sent first, along with any step that
//!    was already pending.
//! 3. `St7920`'s planner learns of the failure through `lost`, and sends its last run of data
//!    again. `Banded` and `Controller` keep no copy of the data, so the user must send it again.
//!
//! For a run from word 2 of row 5, the recovery is:
//!
//! | Bus | Before the data |
//! |---|---|
//! | serial, 8-bit | `32 32 32`, a text address and its word, `36 36`, `85 82` |
//! | 4-bit | the nibbles `3 3 3 2`, `22 22`, a text address and its word, `26 26 03 40`, `85 82` |

mod instructions;
mod send;

use crate::bus::link::Link;
use crate::bus::{LentDelay, Wiring};
use crate::chip::{ChipState, Lost, Timing};

/// The unbuffered driver. It gives access to every instruction and every RAM of the chip, and needs
/// only a few dozen bytes of memory.
///
/// It waits between bytes as the chip requires, switches between the basic and extended instruction
/// sets, initialises the chip before its first use, and resynchronises with the chip after an
/// error.
///
/// Each call that sends returns the error of the bus. A call that failed may have taken effect
/// partly or fully, and the next call may complete an interrupted change of the graphics or scroll
/// setting. Data is never resent. If you retry a toggle or a relative move, such as `Reverse`, it
/// may take effect twice.
///
/// ```
/// use st7920_lcd::Controller;
/// use st7920_lcd::instruction::{Address, Instruction, TextLine};
/// # let sim = st7920_lcd::sim::Simulator::serial();
/// # let bus = sim.serial_bus(1_000_000);
///
/// let mut chip = Controller::new(bus);
/// chip.init()?;
/// chip.write(Address::text(TextLine::First, 0)?, b"No framebuffer")?;
/// chip.execute(Instruction::Reverse(TextLine::First))?;
/// # assert_eq!(sim.text()[0], "No framebuffer");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[repr(C)] // Keeps the small fields first, where small cores address them cheaply: see `Planner`.
pub struct Controller<BUS> {
    pub(super) chip: ChipState,
    /// How much must be sent again. It is reset when a flush has passed it to the planner, or when
    /// `Banded` has sent a whole picture.
    pub(super) lost: Lost,
    /// Whether a flush had stopped partway through a row when the user called `St7920::controller`.
    /// The chip may then have received only one byte of a 16-bit RAM word, so it needs recovery
    /// steps before any other instruction.
    pub(super) is_mid_row: bool,
    /// Whether the user has sent `Sleep` or `Wake`, which implies that this chip supports them.
    /// Only in that case do start-up and refresh send `Wake` automatically.
    pub(super) knows_sleep: bool,
    /// Whether an async flush has begun and not ended, as after it failed or was dropped.
    #[cfg(feature = "async")]
    pub(super) is_async_flush_open: bool,
    pub(super) link: Link<BUS>,
}

impl<BUS> Controller<BUS> {
    /// Creates the driver, without touching any pin.
    #[inline(always)] // Avoids a second copy of the driver on the stack.
    pub const fn new(bus: BUS) -> Self {
        Self {
            link: Link::new(bus),
            chip: ChipState::start_up(),
            lost: Lost::Everything,
            is_mid_row: false,
            knows_sleep: false,
            #[cfg(feature = "async")]
            is_async_flush_open: false,
        }
    }

    /// Sets the timing. The default is [`Timing::DATASHEET`].
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.link.restart_with(timing);
        self
    }

    /// Changes the timing of a running driver, as [`St7920::set_timing`](crate::St7920::set_timing)
    /// does.
    pub fn set_timing(&mut self, timing: Timing) {
        self.link.set_timing(timing);
    }

    /// Lends the bus's delay, as [`St7920::delay`](crate::St7920::delay) does.
    pub fn delay(&mut self) -> LentDelay<'_, BUS> {
        self.link.delay()
    }

    /// Gives the bus back. The chip keeps its picture.
    pub fn release(self) -> BUS {
        self.link.release()
    }

    /// Discards all knowledge of the chip, as if it had just been powered on. The next transfer
    /// waits for power and starts the chip up.
    pub(super) const fn forget(&mut self) {
        self.chip = ChipState::start_up();
        self.lost = Lost::Everything;
        self.is_mid_row = false;
        self.link.await_power();
    }

    pub(super) fn is_picture_stale(&self) -> bool {
        self.lost == Lost::Everything
    }
}

impl<BUS: Wiring> Controller<BUS> {
    /// Returns whether the last transfer failed or was cancelled, and if so queues the recovery
    /// steps.
    pub(super) fn notice_interruption(&mut self) -> bool {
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

    use super::{Controller, Lost};
    use crate::bus::{Bus, Register, Width, Wiring};
    use crate::chip::{Address, Instruction, Pulses};

    /// Records the bytes, and fails the next write if told to.
    #[derive(Default)]
    struct Recorder {
        bytes: Vec<u8>,
        will_fail: bool,
    }

    impl Wiring for Recorder {
        type Error = ();

        fn width(&self) -> Width {
            Width::Eight
        }
    }

    impl Bus for Recorder {
        fn write(&mut self, _: Register, bytes: &[u8], _: &Pulses) -> Result<(), ()> {
            if core::mem::take(&mut self.will_fail) {
                return Err(());
            }
            self.bytes.extend(bytes);
            Ok(())
        }

        fn delay_us(&mut self, _: u16) {}
    }

    /// Returns a controller that has started up and sent its picture, with the recorded bytes
    /// cleared.
    fn started() -> Controller<Recorder> {
        let mut chip = Controller::new(Recorder::default());
        assert!(chip.is_picture_stale());
        chip.call_drawing(crate::Power::On, |_| Ok(())).unwrap();
        chip.link.bus_mut().bytes.clear();
        chip
    }

    #[test]
    fn a_failed_write_is_not_retried_and_the_next_call_recovers_first() {
        let mut chip = started();
        chip.link.bus_mut().will_fail = true;
        let home = |chip: &mut Controller<Recorder>| chip.execute(Instruction::Home);
        assert_eq!((home(&mut chip), home(&mut chip)), (Err(()), Ok(())));
        let recovery = [0x32, 0x32, 0x32, 0x36, 0x36];
        assert_eq!(
            chip.release().bytes,
            [&recovery[..], &[0x32, 0x02]].concat()
        );
    }

    #[test]
    fn what_is_lost_only_grows_until_a_whole_picture_is_sent() {
        let mut chip = started();
        assert_eq!(chip.lost, Lost::Nothing);
        chip.execute(Instruction::Home).unwrap();
        assert_eq!(chip.lost, Lost::State);
        chip.write(Address::in_text(0, 0), b"ab").unwrap();
        chip.execute(Instruction::Home).unwrap();
        assert_eq!(chip.lost, Lost::Everything);
        chip.call_drawing(crate::Power::On, |_| Ok(())).unwrap();
        assert_eq!(chip.lost, Lost::Nothing);
    }

    #[test]
    fn start_up_wakes_only_a_chip_that_the_user_has_sent_to_sleep() {
        let wakes = [Instruction::Home, Instruction::Sleep].map(|instruction| {
            let mut chip = started();
            chip.execute(instruction).unwrap();
            chip.init().unwrap();
            let bytes = chip.release().bytes;
            bytes.windows(2).any(|pair| pair == [0x34, 0x0C])
        });
        assert_eq!(wakes, [false, true]);
    }
}
