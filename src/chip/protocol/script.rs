//! The script: every start-up, recovery and settings instruction that can be queued, in sending
//! order.
//!
//! A function set instruction carries three bits: DL (8-bit bus), RE (extended instruction set)
//! and G (graphics on).
//!
//! Unwritten graphics RAM can show, or G be on in the dark, for a few milliseconds in two known
//! cases.
//!
//! - On a 4-bit bus the pull-ups turn the nibble 3 into 0x3F, which sets G. That matters when
//!   start-up, a refresh or recovery finds graphics off: in the dark, after other firmware, or in a
//!   text-only `Controller`.
//! - If SR=0 does cancel the offset, reaching glyph or icon RAM through `controller()` shows the
//!   top of RAM for that moment, while scrolled or on the second page.

use super::context::Context;
use super::instruction::{Cursor, Direction, Switch, display_control, entry_mode};
use super::opcode;
use crate::chip::ExtraWait;

/// What a line of the script sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// An instruction, and the context (such as the instruction set) that the chip must be in
    /// first. If the instruction is a function set, `ChipState` adds the DL and G bits.
    Send(u8, Context),
    /// A function set that resynchronises a chip which may be out of step with the bus. A 4-bit bus
    /// sends only the low nibble. If that bus cannot send a single nibble, it sends the high nibble
    /// too, which is a harmless 3. Other buses ignore this byte, and send a function set that
    /// selects the basic set.
    Sync(u8),
    // `ChipState` holds the values that the next three steps send.
    Offset,
    Cursor,
    Control,
    /// Rewrites the [`KnownWord`](super::known_word::KnownWord), a word of text RAM whose value is
    /// known: first its address, then its data.
    KnownWord,
}

const fn basic(byte: u8) -> Step {
    Step::Send(byte, Context::Basic)
}

const fn extended(byte: u8) -> Step {
    Step::Send(byte, Context::Extended)
}

const SYNC: Step = Step::Sync(0x33);
const SYNC_TO_4_BITS: Step = Step::Sync(0x32);
const CLEAR: Step = basic(opcode::CLEAR);
const BASIC_SET: Step = basic(opcode::FUNCTION);
const EXTENDED_SET: Step = extended(opcode::FUNCTION | opcode::EXTENDED);

/// Why a step is pending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The chip's state is completely unknown.
    StartUp,
    /// Stray bytes may have put the chip out of step.
    Refresh,
    /// A transfer of whole bytes failed or was cancelled.
    Fault,
    /// A transfer on the 4-bit bus failed or was cancelled.
    NibbleFault,
    /// A write stopped partway through a row. The chip may have received half of a 16-bit word, or
    /// an address with no data after it.
    StoppedInMidRow,
    /// The chip may have received the Y of a graphics address, and still be waiting for the X.
    HalfAddress,
    /// No data followed a graphics address, so the chip might merge the next address with it.
    UnusedAddress,
    /// Any part of the chip's state that the picture depends on may be wrong.
    StateLost,
    /// Graphics have been off, so graphics RAM may hold noise (random pixels). It is about to be
    /// written.
    Noise,
    /// G must change, and the chip is already in the extended set.
    GraphicsSwitched,
    // Each of the remaining reasons queues a single instruction.
    ClearText,
    Wake,
    Scroll,
    MoveCursor,
    Control,
    Standby,
}

/// Each line holds a step, the wait after it, and the reasons that make it pending. The waits are
/// at least as long as those in the datasheet's start-up charts (p. 34-35). `Steps` has room for 32
/// lines.
#[rustfmt::skip]
const SCRIPT: &[(Step, ExtraWait, &[Reason])] = { use Reason::*; &[
    // Any three of the four `SYNC` lines put the chip in 8-bit mode, whichever bus width it is in
    // and whichever nibble it expects. The first line gets a long wait, because it may complete a
    // half-received instruction that is slow.
    (SYNC,                      ExtraWait::Home,  &[StartUp, Refresh]),
    (SYNC,                      ExtraWait::Brief, &[StartUp, Refresh, NibbleFault]),
    (SYNC,                      ExtraWait::Brief, &[StartUp, Refresh, NibbleFault]),
    // After a fault on a serial bus, the chip may consume this byte as the rest of a truncated
    // frame.
    (SYNC,                      ExtraWait::Brief, &[Fault, NibbleFault]),
    (SYNC_TO_4_BITS,            ExtraWait::Brief, &[StartUp, Refresh, NibbleFault]),
    // This is sent twice, because one function set changes only one of DL, RE and G (p. 24).
    (BASIC_SET,                 ExtraWait::Brief, &[StartUp, Refresh, Fault, NibbleFault, StoppedInMidRow, UnusedAddress]),
    (BASIC_SET,                 ExtraWait::Brief, &[StartUp, Refresh, Fault, NibbleFault, StoppedInMidRow]),
    // Noise is hidden by turning the display off. Turning graphics off instead would not work,
    // because touch screens that emulate the ST7920 ignore graphics addresses while graphics are
    // off.
    (basic(DISPLAY_OFF),        ExtraWait::Brief, &[StartUp, Noise]),
    (CLEAR,                     ExtraWait::Clear, &[StartUp, ClearText]),
    (basic(COUNT_UP),           ExtraWait::None,  &[StartUp, StateLost]),
    (Step::KnownWord,              ExtraWait::None,  &[StartUp, Refresh, HalfAddress]),
    // HOME undoes a display shift.
    (basic(opcode::HOME),       ExtraWait::Home,  &[StartUp, StateLost]),
    // G stays off for as long as a `Noise` line is pending: see `ChipState::prepare`.
    (EXTENDED_SET,              ExtraWait::None,  &[StartUp, Noise]),
    // This is also sent twice, once for RE and once for G. G must be set again because a fault may
    // have interrupted a change of G, and because the `SYNC` lines turn G on when the bus has 4
    // bits.
    (EXTENDED_SET,              ExtraWait::None,  &[StartUp, StateLost, Fault, NibbleFault, GraphicsSwitched]),
    (EXTENDED_SET,              ExtraWait::None,  &[StartUp, StateLost, Fault, NibbleFault]),
    (extended(opcode::WAKE),    ExtraWait::None,  &[Wake]),
    // On a 4-bit bus, a `SYNC` line can also complete a stray scroll instruction, so the scroll
    // offset is set again.
    (Step::Offset,              ExtraWait::None,  &[StartUp, StateLost, NibbleFault, Scroll]),
    (Step::Cursor,              ExtraWait::None,  &[MoveCursor]),
    (Step::Control,             ExtraWait::None,  &[StartUp, Control]),
    (extended(opcode::STANDBY), ExtraWait::None,  &[Standby]),
]};

pub(super) const DISPLAY_OFF: u8 = display_control(Switch::Off, Cursor::Hidden);
const COUNT_UP: u8 = entry_mode(Direction::Right, Switch::Off);

/// A set of the script's lines: bit `n` is line `n`.
pub(super) type Steps = u32;

impl Reason {
    /// Returns the script lines that list this reason.
    pub(super) const fn steps(self) -> Steps {
        const STEPS: &[Steps; 32] = &{
            let mut steps = [0; 32];
            let mut line = 0;
            while line < SCRIPT.len() {
                let mut reasons = SCRIPT[line].2;
                while let [reason, rest @ ..] = reasons {
                    steps[*reason as usize] |= 1 << line;
                    reasons = rest;
                }
                line += 1;
            }
            steps
        };
        STEPS[self as usize]
    }
}

/// The script line of `SYNC_TO_4_BITS`, which is sent only on a 4-bit bus.
pub(super) const FOUR_BIT_LINE: Steps = 1 << 4;

/// Finds the earliest script line in `steps`. Returns a set that holds only that line, then the
/// line's step and its wait.
pub(super) fn first(steps: Steps) -> Option<(Steps, Step, ExtraWait)> {
    // A copy of `SCRIPT` without the reasons, so that they take no flash.
    const LINES: &[(Step, ExtraWait); SCRIPT.len()] = &{
        let mut lines = [(SYNC, ExtraWait::None); SCRIPT.len()];
        let mut line = 0;
        while line < SCRIPT.len() {
            lines[line] = (SCRIPT[line].0, SCRIPT[line].1);
            line += 1;
        }
        lines
    };
    let mut line = 1;
    for &(step, wait) in LINES.iter().take_while(|_| steps != 0) {
        if steps & line != 0 {
            return Some((line, step, wait));
        }
        line <<= 1;
    }
    None
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::{BASIC_SET, Reason, SCRIPT, Step, Steps, first};

    fn in_order(mut steps: Steps) -> Vec<Step> {
        let mut sent = Vec::new();
        while let Some((line, step, _)) = first(steps) {
            sent.push(step);
            steps &= !line;
        }
        sent
    }

    #[test]
    fn steps_come_in_the_scripts_order_and_once_whatever_their_causes() {
        let pending = Reason::Control.steps()
            | Reason::StoppedInMidRow.steps()
            | Reason::UnusedAddress.steps();
        assert_eq!(in_order(pending), [BASIC_SET, BASIC_SET, Step::Control]);
    }

    #[test]
    fn the_named_line_is_where_its_constant_says() {
        assert_eq!(in_order(super::FOUR_BIT_LINE), [super::SYNC_TO_4_BITS]);
    }

    #[test]
    fn every_line_has_a_cause() {
        assert!(SCRIPT.iter().all(|(.., reasons)| !reasons.is_empty()));
    }
}
