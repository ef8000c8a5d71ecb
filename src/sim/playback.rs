//! Plays a logic analyser's capture into the simulator. This module serves the replay tool, and is
//! not part of the API.

use core::time::Duration;

use super::board::Board;
use super::chip::Chip;
use super::memory::{Counter, Ram};
use super::{Simulator, Time, to_duration};
use crate::chip::Width;
use crate::error::Signal;

/// The state of the chip at the start of a capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// The chip has just been powered on.
    PowerOn,
    /// The display is on, and the address counter is unknown.
    Running {
        /// The bus width (the DL bit).
        width: Width,
        /// Whether the extended instruction set is selected (the RE bit).
        is_extended: bool,
        /// Whether graphics are on (the G bit).
        has_graphics: bool,
        /// Whether scroll select is set (the SR bit).
        is_scrolling: bool,
    },
}

/// Drives a simulator's wires with the levels from a capture.
#[derive(Debug)]
pub struct Playback(Simulator);

impl Playback {
    /// Starts a playback: blanks the RAM, and sets the wires to `levels` without causing edges.
    /// From now on, timing checks allow a tolerance of `sample_ps`, the capture's sample period,
    /// and the simulator's log then also includes the bytes that the chip dropped.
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
            modes.dl = width == Width::Eight;
            modes.re = is_extended;
            modes.g = has_graphics;
            modes.sr = is_scrolling;
            modes.display = true;
            // Until the capture sets an address, send data to icon RAM, which is never shown.
            modes.counter = Counter::at(Ram::Icons, 0);
            module.in_reset_until = 0;
        }
        Self(sim.clone())
    }

    /// Advances to `time_ps`, and sets the wires to `levels` in the given order.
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

    /// Returns whether the capture shows a read of the busy flag, with the flag clear. The chip
    /// then counts as ready, even if the simulator's own timing model says that it is busy.
    fn says_ready(board: &Board) -> bool {
        let levels = [Signal::E, Signal::Rw, Signal::Rs, Signal::Db7]
            .map(|line| board.module.wire(line).level());
        levels == [true, true, false, false] && !board.parallel.is_mid_byte()
    }

    /// Returns the shortest times from one byte to the next, or to the next byte's first nibble.
    /// Index 0 is for bytes to the same register, and index 1 is for a change of register. A gap
    /// does not count if the busy flag was read as clear during it.
    pub fn shortest_gaps(&self) -> [Option<Duration>; 2] {
        self.0
            .board()
            .module
            .gaps
            .shortest
            .map(|gap| gap.map(to_duration))
    }

    /// Turns graphics on if they are off and graphics RAM is not blank. Returns whether it turned
    /// them on.
    pub fn show_hidden_graphics(&mut self) -> bool {
        let chip = &mut self.0.board().module.chip;
        let were_hidden = hides_graphics(chip);
        chip.modes.g |= were_hidden;
        were_hidden
    }

    /// Returns the reason why the glass does not show everything in RAM, or `None` if nothing is
    /// hidden.
    pub fn why_hidden(&self) -> Option<&'static str> {
        let module = &self.0.board().module;
        let modes = &module.chip.modes;
        if !module.wire(Signal::Rst).level() {
            Some("RST is low")
        } else if !modes.display {
            Some("the display is off")
        } else if modes.standby || modes.sleep {
            Some("the chip is in standby or asleep")
        } else if hides_graphics(&module.chip) {
            Some("graphics were written, but are off")
        } else {
            None
        }
    }
}

fn hides_graphics(chip: &Chip) -> bool {
    !chip.modes.g && (0..64).any(|row| chip.memory.line(Ram::Graphics, row).bytes != [0; 32])
}
