//! Tracks the chip's state, and the queue of pending instructions that will set it.
//!
//! A function set instruction carries three bits: DL (8-bit bus), RE (extended instruction set)
//! and G (graphics on).

use super::address::Address;
use super::context::{Context, CurrentContext};
use super::instruction::{Cursor, Switch, display_control};
use super::known_word::KnownWord;
use super::opcode;
use super::script::{self, DISPLAY_OFF, Reason, Step, Steps};
use super::transfer::{Kind, Transfer};
use crate::chip::Width;

/// The value of `ChipState::control` or `ChipState::cursor` when it is unknown. No instruction is
/// encoded as 0.
const UNKNOWN: u8 = 0;

/// How much of what the driver knew about the chip is no longer valid. Each level includes the
/// levels before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lost {
    Nothing,
    /// The last transfer may not have arrived, and the address counter is unknown.
    Transfer,
    /// The rest of the chip's state, such as the scroll offset and the cursor, is unknown too.
    State,
    /// The contents of all RAM are unknown too.
    Everything,
}

/// The state that the chip will be in once every pending step has been sent. A step is a line of
/// the script in `script.rs`.
///
/// A step stays pending until it has been sent successfully, so an interrupted start-up resumes
/// where it stopped.
#[derive(Clone, Debug)]
#[repr(C)] // In this order no long run of bytes starts as zero, which would link another `memclr`.
pub(crate) struct ChipState {
    pending: Steps,
    context: CurrentContext,
    known_word: KnownWord,
    offset: u8,
    graphics: Switch,
    /// The display control instruction, or `UNKNOWN`.
    control: u8,
    /// The address instruction that placed the cursor, or `UNKNOWN` once the address counter has
    /// moved.
    cursor: u8,
}

impl ChipState {
    /// Returns the state with a start-up pending. That start-up leaves the display on, the text
    /// cleared and graphics off.
    // Otherwise this is a constant that takes AVR RAM and links 400 bytes of `memcpy`.
    #[inline(always)]
    pub(crate) const fn start_up() -> Self {
        Self {
            pending: const { Reason::StartUp.steps() },
            graphics: Switch::Off,
            offset: 0,
            control: display_control(Switch::On, Cursor::Hidden),
            cursor: UNKNOWN,
            context: CurrentContext::UNKNOWN,
            known_word: KnownWord::BLANK,
        }
    }

    /// Like `start_up`, but leaves the display off and graphics as given, so that a picture can
    /// overwrite the noise (random pixels) in graphics RAM before it is shown.
    #[inline(always)] // See `start_up`.
    pub(crate) const fn dark_start_up(graphics: Switch) -> Self {
        Self {
            pending: const { Reason::StartUp.steps() & !Reason::Control.steps() },
            graphics,
            control: UNKNOWN,
            ..Self::start_up()
        }
    }

    pub(crate) const fn queue(&mut self, reason: Reason) {
        self.pending |= reason.steps();
    }

    /// Returns whether any script line that lists `reason` is still pending, even if another reason
    /// queued it.
    pub(crate) fn is_any_pending(&self, reason: Reason) -> bool {
        self.pending & reason.steps() != 0
    }

    pub(crate) fn has_pending_steps(&self) -> bool {
        // Only a 4-bit bus sends `FOUR_BIT_LINE`, so on other buses it stays pending for ever.
        // Ignoring it is safe on a 4-bit bus too, because a later line is always pending with it.
        self.pending & !script::FOUR_BIT_LINE != 0
    }

    pub(crate) fn is_in_standby(&self) -> bool {
        self.context.is_in_standby()
    }

    pub(crate) fn offset(&self) -> u8 {
        self.offset
    }

    pub(crate) fn graphics(&self) -> Switch {
        self.graphics
    }

    pub(crate) fn scroll_to(&mut self, offset: u8) {
        self.offset = offset;
        self.queue(Reason::Scroll);
    }

    /// Queues a function set that changes G. The chip must already be in the extended set, because
    /// one function set cannot change both RE and G.
    pub(crate) fn switch_graphics(&mut self, graphics: Switch) {
        self.graphics = graphics;
        self.queue(Reason::GraphicsSwitched);
    }

    /// Returns whether G already equals `graphics`. If not, queues the next step toward that state.
    /// No function set may be pending when this is called, because every function set carries G.
    pub(crate) fn approach_graphics(&mut self, graphics: Switch) -> bool {
        let has_it = self.graphics == graphics;
        if !has_it {
            // In the basic set, first queue the step with G unchanged, which only enters the
            // extended set.
            let is_extended = self.context.is_extended();
            self.switch_graphics(if is_extended { graphics } else { self.graphics });
        }
        has_it
    }

    /// Queues the display control instruction `control`, unless that is already the current
    /// setting.
    pub(crate) fn set_control(&mut self, control: u8) {
        if self.control != control {
            self.control = control;
            self.queue(Reason::Control);
        }
    }

    /// Queues a move of the cursor to `address`, unless the cursor is already there.
    pub(crate) fn place_cursor(&mut self, address: u8) {
        if self.cursor != address {
            self.cursor = address;
            self.queue(Reason::MoveCursor);
        }
    }

    /// Queues recovery after an interrupted transfer, of which the chip may have received all, part
    /// or nothing.
    pub(crate) fn interrupted(&mut self, width: Width) {
        match width {
            Width::Four => self.queue(Reason::NibbleFault),
            Width::Eight => self.queue(Reason::Fault),
        }
        self.address_may_be_cut();
        self.counter_lost();
    }

    /// Queues the steps that cleanly end a write which was abandoned partway through a row.
    pub(crate) fn stopped_in_mid_row(&mut self) {
        self.queue(Reason::StoppedInMidRow);
        self.address_may_be_cut();
    }

    fn address_may_be_cut(&mut self) {
        if self.context.is_extended() {
            self.queue(Reason::HalfAddress);
        }
    }

    /// Queues the steps that set the chip's whole state again, for a picture at scroll offset
    /// `offset`. Use this when any part of that state may be wrong.
    ///
    /// It is up to the caller to turn the display on, once it knows that RAM is free of noise. Do
    /// not use this method to turn graphics off: that requires the extended set, and the first
    /// queued step switches to the basic set.
    pub(crate) const fn restore(&mut self, offset: u8, graphics: Switch) {
        if matches!(self.graphics, Switch::Off) {
            self.queue(Reason::Noise);
        }
        self.graphics = graphics;
        self.offset = offset;
        self.queue(Reason::StateLost);
        self.known_word.shift = Switch::Off;
        self.pending &= !Reason::Standby.steps();
        if self.control == DISPLAY_OFF {
            self.queue(Reason::Control);
        } else {
            self.pending &= !Reason::Control.steps();
            self.control = UNKNOWN;
        }
        self.counter_lost();
    }

    const fn counter_lost(&mut self) {
        self.pending &= !Reason::MoveCursor.steps();
        self.cursor = UNKNOWN;
        self.context.lost();
    }

    /// Records that `transfer` was sent successfully.
    pub(crate) fn sent(&mut self, transfer: &Transfer) {
        self.pending &= !transfer.step;
        if let (Kind::Data, Some(address), &[high, low, ..]) =
            (transfer.kind, self.context.text_address(), transfer.bytes())
        {
            self.known_word.address = address;
            self.known_word.word = [high, low];
        }
        self.context
            .sent(transfer.kind.register(), transfer.first_byte());
        if !matches!(transfer.kind, Kind::Sync | Kind::Instruction) {
            self.cursor = UNKNOWN;
        }
    }

    /// Like `sent`, but for a run of data of any length that was written at `address`.
    pub(crate) fn run_sent(&mut self, address: Address, bytes: impl Iterator<Item = u8>) {
        if address.context == Context::Basic {
            self.known_word.follow(address.first, bytes);
        }
    }

    pub(crate) fn known_word(&mut self) -> &mut KnownWord {
        &mut self.known_word
    }

    /// Puts the next pending transfer in `out`. Returns false if no step is pending.
    #[inline(never)] // Leaves registers free for the flush loop, which saves flash.
    pub(crate) fn next_step(&self, width: Width, out: &mut Transfer) -> bool {
        let pending = match width {
            Width::Four => self.pending,
            Width::Eight => self.pending & !script::FOUR_BIT_LINE,
        };
        let Some((mut line, step, wait)) = script::first(pending) else {
            return false;
        };
        let (kind, byte, context) = match step {
            Step::Send(byte, context) => (Kind::Instruction, byte, context),
            Step::Sync(byte) if width == Width::Four => (Kind::Sync, byte, Context::Basic),
            Step::Sync(_) => (Kind::Sync, opcode::FUNCTION, Context::Basic),
            Step::Offset => (
                Kind::Instruction,
                opcode::SCROLL | self.offset,
                Context::Scroll,
            ),
            Step::Cursor => (Kind::Instruction, self.cursor, Context::Basic),
            Step::Control => (Kind::Instruction, self.control, Context::Basic),
            // In the script, function sets come before the known word (see `known_word.rs`). So if
            // the last byte was a text address, it was the known word's own address, and the data
            // comes next.
            Step::KnownWord if self.context.text_address().is_some() => {
                out.set_step(Kind::KnownWord, self.known_word.word[0], wait, line);
                if self.known_word.shift == Switch::Off {
                    out.push(self.known_word.word[1]);
                }
                return true;
            }
            Step::KnownWord => {
                line = 0;
                (Kind::Instruction, self.known_word.address, Context::Basic)
            }
        };
        out.set_step(kind, byte, wait, line);
        self.prepare(context, width, out);
        true
    }

    /// Prepares `out` for sending, and adds the DL and G bits if it is a function set. If `out`
    /// requires a `context` that the chip is not in, replaces `out` with the next instruction
    /// toward that context and returns false. It does the same if `out` needs a guard against being
    /// misread.
    pub(crate) fn prepare(&self, context: Context, width: Width, out: &mut Transfer) -> bool {
        let mut is_ready = true;
        if !opcode::is_function(out.first_byte()) {
            let guard = match width {
                Width::Four => self.context.reverse_guard(out.first_byte()),
                Width::Eight => None,
            };
            if let Some(detour) = self.context.next_toward(context).or(guard) {
                out.set(Kind::Instruction, detour);
                is_ready = false;
            }
        }
        if opcode::is_function(out.first_byte()) {
            // G is sent in the basic set too. The datasheet says that it is ignored there, but a
            // real chip may not ignore it.
            let is_on = self.graphics == Switch::On && !self.is_any_pending(Reason::Noise);
            out.add_bits(if is_on { opcode::GRAPHICS } else { 0 });
            if width == Width::Eight {
                out.add_bits(opcode::EIGHT_BITS);
            }
        }
        is_ready
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::{ChipState, Switch, Transfer, Width};

    /// Sends at most `count` pending bytes.
    fn send(chip: &mut ChipState, width: Width, count: usize) -> Vec<u8> {
        let mut out = Transfer::EMPTY;
        let mut sent = Vec::new();
        while sent.len() < count && chip.next_step(width, &mut out) {
            chip.sent(&out);
            sent.extend(out.bytes());
        }
        sent
    }

    fn pending(chip: &mut ChipState) -> Vec<u8> {
        send(chip, Width::Eight, usize::MAX)
    }

    /// Returns the state as it is after a flush, with graphics and the display on.
    fn showing(width: Width) -> ChipState {
        let mut chip = ChipState::start_up();
        chip.restore(0, Switch::On);
        chip.set_control(0x0C);
        send(&mut chip, width, usize::MAX);
        chip
    }

    #[test]
    fn start_up_leaves_text_mode_on_and_then_has_nothing_pending() {
        let mut chip = ChipState::start_up();
        let rest = [
            0x08, 0x01, 0x06, 0x80, b' ', b' ', 0x02, 0x34, 0x34, 0x34, 0x03, 0x40, 0x30, 0x0C,
        ];
        assert_eq!(pending(&mut chip), [&[0x30; 5][..], &rest].concat());
        assert_eq!(pending(&mut chip), []);
    }

    #[test]
    fn an_interrupted_start_up_gets_in_step_and_resumes() {
        let mut chip = ChipState::start_up();
        assert_eq!(send(&mut chip, Width::Eight, 7).last(), Some(&0x01));
        chip.interrupted(Width::Eight);
        assert_eq!(pending(&mut chip)[..4], [0x30, 0x30, 0x30, 0x06]);
    }

    #[test]
    fn a_fault_costs_five_function_sets() {
        let mut chip = showing(Width::Eight);
        chip.interrupted(Width::Eight);
        assert_eq!(pending(&mut chip), [0x32, 0x32, 0x32, 0x36, 0x36]);
    }

    #[test]
    fn in_the_extended_set_it_also_rewrites_a_word_of_text() {
        let mut chip = showing(Width::Eight);
        chip.scroll_to(1);
        pending(&mut chip);
        chip.interrupted(Width::Eight);
        assert_eq!(
            pending(&mut chip),
            [0x32, 0x32, 0x32, 0x80, b' ', b' ', 0x36, 0x36]
        );
    }

    #[test]
    fn on_four_bits_it_also_realigns_and_mends_what_that_may_corrupt() {
        let mut chip = showing(Width::Four);
        chip.interrupted(Width::Four);
        let expected = [0x33, 0x33, 0x33, 0x32, 0x22, 0x22, 0x26, 0x26, 0x03, 0x40];
        assert_eq!(send(&mut chip, Width::Four, usize::MAX), expected);
    }

    #[test]
    fn restoring_sets_every_mode_but_leaves_turning_on_for_later() {
        let mut chip = showing(Width::Eight);
        chip.restore(5, Switch::On);
        assert_eq!(pending(&mut chip), [0x06, 0x02, 0x36, 0x36, 0x03, 0x45]);
        chip.set_control(0x0C);
        assert_eq!(pending(&mut chip), [0x32, 0x0C]);
    }

    #[test]
    fn graphics_are_switched_from_the_extended_set_one_change_at_a_time() {
        let mut chip = showing(Width::Eight);
        for expected in [0x36, 0x34] {
            assert!(!chip.approach_graphics(Switch::Off));
            assert_eq!(pending(&mut chip), [expected]);
        }
        assert!(chip.approach_graphics(Switch::Off));
    }

    #[test]
    fn a_mode_that_the_chip_has_is_not_sent_again() {
        let mut chip = showing(Width::Eight);
        for expected in [&[0x85][..], &[]] {
            chip.set_control(0x0C);
            chip.place_cursor(0x85);
            assert_eq!(pending(&mut chip), expected);
        }
    }
}
