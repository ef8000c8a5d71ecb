//! The instructions that can be pending to the chip, in the order in which they are sent.

use super::context::Context;
use super::instruction::{Cursor, Direction, Switch, display_control, entry_mode};
use super::opcode;
use crate::timing::ExtraWait;

/// What a line of the script sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// An instruction, and the context that is entered before it. A function set gets its DL and G
    /// from `ChipModes`.
    Send(u8, Context),
    /// A function set for a chip that may be out of step with the bus. A 4-bit bus sends only its low
    /// nibble, or if it cannot, the harmless 3 before it too. On other buses it selects the basic set.
    Sync(u8),
    // For these `ChipModes` holds the value.
    Offset,
    Cursor,
    Control,
    /// The [`Anchor`](super::anchor::Anchor), after its address.
    Anchor,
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
pub(crate) enum Cause {
    /// Nothing is known of the chip.
    StartUp,
    /// Stray bytes may have put the chip out of step.
    Refresh,
    /// A transfer of whole bytes failed or was cancelled.
    Fault,
    /// A transfer on the 4-bit bus did.
    NibbleFault,
    /// The chip may hold half a word, or an address with no data after it.
    StoppedInMidRow,
    /// It may hold the Y of a graphics address.
    HalfAddress,
    /// No data followed a graphics address, so the next one might run together with it.
    UnusedAddress,
    /// Any mode that the picture depends on may be wrong.
    ModesLost,
    /// Graphics RAM has been hidden and may hold noise, but is about to be written.
    Noise,
    /// G is to change, and the chip is in the extended set.
    GraphicsSwitched,
    // These each stand for one instruction.
    Wake,
    Scroll,
    MoveCursor,
    Control,
    Standby,
}

/// Each step, the wait after it, and the causes that make it pending. The waits cover those of the
/// datasheet's start-up charts (p. 34-35). There is room for 32 lines.
#[rustfmt::skip]
const SCRIPT: &[(Step, ExtraWait, &[Cause])] = { use Cause::*; &[
    // Any three of these four bring the chip to 8 bits, from either width and either nibble. At
    // start-up the first may complete some slow stray instruction.
    (SYNC,                      ExtraWait::Home,  &[StartUp, Refresh]),
    (SYNC,                      ExtraWait::Brief, &[StartUp, Refresh, NibbleFault]),
    (SYNC,                      ExtraWait::Brief, &[StartUp, Refresh, NibbleFault]),
    // After a fault on a serial bus, this one is there to be lost to the rest of a cut frame.
    (SYNC,                      ExtraWait::Brief, &[Fault, NibbleFault]),
    (SYNC_TO_4_BITS,            ExtraWait::Brief, &[StartUp, Refresh, NibbleFault]),
    // Twice, since a function set changes only one of DL, RE and G (p. 24).
    (BASIC_SET,                 ExtraWait::Brief, &[StartUp, Refresh, Fault, NibbleFault, StoppedInMidRow, UnusedAddress]),
    (BASIC_SET,                 ExtraWait::Brief, &[StartUp, Refresh, Fault, NibbleFault, StoppedInMidRow]),
    // Graphics off would not hide noise: screens that imitate the chip ignore graphics addresses then.
    (basic(DISPLAY_OFF),        ExtraWait::Brief, &[StartUp, Noise]),
    (CLEAR,                     ExtraWait::Clear, &[StartUp]),
    (basic(COUNT_UP),           ExtraWait::None,  &[StartUp, ModesLost]),
    (Step::Anchor,              ExtraWait::None,  &[StartUp, Refresh, HalfAddress]),
    // HOME undoes a display shift.
    (basic(opcode::HOME),       ExtraWait::Home,  &[StartUp, ModesLost]),
    // G stays off for as long as a `Noise` line is pending: see `ChipModes::prepare`.
    (EXTENDED_SET,              ExtraWait::None,  &[StartUp, Noise]),
    // Twice again, for RE and for G. A fault may have struck a change of G, and realigning a 4-bit
    // bus sets it.
    (EXTENDED_SET,              ExtraWait::None,  &[StartUp, ModesLost, Fault, NibbleFault, GraphicsSwitched]),
    (EXTENDED_SET,              ExtraWait::None,  &[StartUp, ModesLost, Fault, NibbleFault]),
    (extended(opcode::WAKE),    ExtraWait::None,  &[Wake]),
    // Realigning can also complete a stray scroll.
    (Step::Offset,              ExtraWait::None,  &[StartUp, ModesLost, NibbleFault, Scroll]),
    (Step::Cursor,              ExtraWait::None,  &[MoveCursor]),
    (Step::Control,             ExtraWait::None,  &[StartUp, Control]),
    (extended(opcode::STANDBY), ExtraWait::None,  &[Standby]),
]};

pub(super) const DISPLAY_OFF: u8 = display_control(Switch::Off, Cursor::Hidden);
const COUNT_UP: u8 = entry_mode(Direction::Right, Switch::Off);

/// A set of the script's lines: bit `n` is line `n`.
pub(super) type Steps = u32;

impl Cause {
    /// The lines that list this cause.
    pub(super) const fn steps(self) -> Steps {
        const STEPS: &[Steps; 32] = &{
            let (mut steps, mut line) = ([0; 32], 0);
            while line < SCRIPT.len() {
                let mut causes = SCRIPT[line].2;
                while let [cause, rest @ ..] = causes {
                    steps[*cause as usize] |= 1 << line;
                    causes = rest;
                }
                line += 1;
            }
            steps
        };
        STEPS[self as usize]
    }
}

/// The line that blanks all text RAM, and the one that only a 4-bit bus sends.
pub(super) const CLEAR_LINE: Steps = 1 << 8;
pub(super) const FOUR_BIT_LINE: Steps = 1 << 4;

/// The first line of `steps`, as a set of one and with its contents.
pub(super) fn first(steps: Steps) -> Option<(Steps, Step, ExtraWait)> {
    // Without the causes, which the firmware need not carry.
    const LINES: &[(Step, ExtraWait); SCRIPT.len()] = &{
        let (mut lines, mut line) = ([(SYNC, ExtraWait::None); SCRIPT.len()], 0);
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

    use super::{BASIC_SET, Cause, SCRIPT, Step, Steps, first};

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
        let pending =
            Cause::Control.steps() | Cause::StoppedInMidRow.steps() | Cause::UnusedAddress.steps();
        assert_eq!(in_order(pending), [BASIC_SET, BASIC_SET, Step::Control]);
    }

    #[test]
    fn the_two_named_lines_are_where_their_constants_say() {
        assert_eq!(in_order(super::CLEAR_LINE), [super::CLEAR]);
        assert_eq!(in_order(super::FOUR_BIT_LINE), [super::SYNC_TO_4_BITS]);
    }

    #[test]
    fn every_line_has_a_cause() {
        assert!(SCRIPT.iter().all(|(.., causes)| !causes.is_empty()));
    }
}
