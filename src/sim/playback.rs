//! Feeding the simulator from a logic analyser's samples. For `examples/replay`; not part of the API.

use core::time::Duration;

use super::board::Board;
use super::memory::{Counter, Ram};
use super::{Simulator, Time, to_duration};
use crate::bus::Width;
use crate::error::Signal;

/// The state in which a capture finds the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// It has only just been powered.
    PowerOn,
    /// The display is on, and the address counter is anywhere.
    Running {
        /// DL.
        width: Width,
        /// RE.
        is_extended: bool,
        /// G.
        has_graphics: bool,
        /// SR.
        is_scrolling: bool,
    },
}

/// A capture that is being played.
#[derive(Debug)]
pub struct Playback(Simulator);

impl Playback {
    /// Blanks RAM, and sets the wires to `levels` with no edge. From now on times are given the
    /// benefit of `sample_ps`, and the log has lost bytes too.
    pub fn new(sim: &Simulator, start: Start, sample_ps: Time, levels: &[(Signal, bool)]) -> Self {
        let module = &mut sim.board().module;
        module.chip.memory.blank();
        module.sample_period = Some(sample_ps);
        for &(line, level) in levels {
            module.wires[line as usize].driven = Some(level);
        }
        if let Start::Running {
            width,
            is_extended,
            has_graphics,
            is_scrolling,
        } = start
        {
            let modes = &mut module.chip.modes;
            (modes.dl, modes.re, modes.g) = (width == Width::Eight, is_extended, has_graphics);
            modes.sr = is_scrolling;
            // Until an address comes, data goes where it is never seen.
            (modes.display, modes.counter) = (true, Counter::at(Ram::Icons, 0));
            module.deaf_until = 0;
        }
        Self(sim.clone())
    }

    /// Gives the wires their `levels`, in that order, at `time_ps`.
    pub fn play(&mut self, time_ps: Time, levels: &[(Signal, bool)]) {
        let board = &mut *self.0.board();
        board.advance_to(time_ps);
        for &(line, level) in levels {
            if (line, level) == (Signal::E, false) && Self::says_ready(board) {
                board.module.become_ready();
            }
            board.drive(line, Some(level));
        }
    }

    /// Whether the busy flag is being read, and is clear. The real chip knows better than the pace.
    fn says_ready(board: &Board) -> bool {
        let levels = [Signal::E, Signal::Rw, Signal::Rs, Signal::Db7]
            .map(|line| board.module.wire(line).level());
        levels == [true, true, false, false] && !board.parallel.is_mid_byte()
    }

    /// The shortest time from a byte to the next, or to its first nibble: within one register, and at
    /// a change of register. Those after the chip said that it was ready do not count.
    pub fn shortest_gaps(&self) -> [Option<Duration>; 2] {
        self.0
            .board()
            .module
            .gaps
            .shortest
            .map(|gap| gap.map(to_duration))
    }

    /// Why the glass does not show all that is in RAM, if it does not.
    pub fn why_hidden(&self) -> Option<&'static str> {
        let module = &self.0.board().module;
        let (modes, memory) = (&module.chip.modes, &module.chip.memory);
        let has_picture = (0..64).any(|row| memory.line(Ram::Graphics, row).bytes != [0; 32]);
        if !module.wire(Signal::Rst).level() {
            Some("RST is low")
        } else if !modes.display {
            Some("the display is off")
        } else if modes.standby || modes.sleep {
            Some("the chip is in standby or asleep")
        } else if has_picture && !modes.g {
            Some("graphics were written, but are off")
        } else {
            None
        }
    }
}
