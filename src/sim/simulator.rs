//! The handle through which a test sets up, watches and upsets the simulated module.

use core::fmt;
use core::time::Duration;
use std::string::{String, ToString};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::vec::Vec;

use embedded_hal::digital::PinState;

use super::board::{Board, Psb};
use super::{
    Event, Failure, Glass, MS, Reading, Revision, Rom, Time, US, Violation, to_duration, to_time,
};
use crate::bus::Register;
use crate::error::Signal;
use crate::panel::Panel;

/// A simulated module that has just been powered. Clones, and all parts, share the one module.
#[derive(Clone)]
pub struct Simulator(Arc<Mutex<Board>>);

/// # Setting up
impl Simulator {
    /// A 128x64 module with PSB low.
    pub fn serial() -> Self {
        Self(Arc::new(Mutex::new(Board::new(Psb::Serial))))
    }

    /// A 128x64 module with PSB high.
    pub fn parallel() -> Self {
        Self(Arc::new(Mutex::new(Board::new(Psb::Parallel))))
    }

    /// Sets the size of the glass.
    #[must_use]
    pub fn with_panel(self, panel: Panel) -> Self {
        self.board().module.panel = panel;
        self
    }

    /// Sets the full-width font.
    #[must_use]
    pub fn with_rom(self, rom: Rom) -> Self {
        self.board().module.rom = rom;
        self
    }

    /// Sets the time that the chip needs between two bytes of one register, and where instructions
    /// and data alternate. Both start at the datasheet's 72 us.
    #[must_use]
    pub fn with_pace_us(self, byte: u16, switch: u16) -> Self {
        self.set_pace_us(byte, switch);
        self
    }

    /// Sets how long the chip stays deaf after power-on. It starts at 40 ms.
    #[must_use]
    pub fn with_power_on_ms(self, ms: u16) -> Self {
        self.board().power_on_time = Time::from(ms) * MS;
        self.cut_power();
        self
    }

    /// Powers up again with other noise in RAM.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        self.board().rng.seed(seed);
        self.cut_power();
        self
    }

    /// Puts SCLK and SID behind gates that CS opens, as shared SPI lines need. The chip then
    /// hears nothing while CS is low, so no traffic of that time breaks a rule.
    #[must_use]
    pub fn with_gate(self) -> Self {
        self.board().serial.gated = true;
        self
    }

    /// Chooses the chip, or a screen that imitates it.
    #[must_use]
    pub fn with_revision(self, revision: Revision) -> Self {
        self.board().module.chip.revision = revision;
        if revision == Revision::TouchScreen {
            self.board().module.chip.memory.erase();
        }
        self
    }

    /// For this crate's own tests; not part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn with_reading(self, reading: Reading) -> Self {
        self.board().module.chip.reading = reading;
        self
    }

    pub(super) fn board(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// # Watching
impl Simulator {
    /// What the glass shows now. A blinking cursor is caught with its block on.
    pub fn glass(&self) -> Glass {
        self.board().module.screen().glass()
    }

    /// The text layer's rows in reading order, without trailing spaces, whether the display is on
    /// or not. Custom glyphs read as `Ⓐ` to `Ⓓ`.
    pub fn text(&self) -> Vec<String> {
        self.board().module.screen().text()
    }

    /// For this crate's own tests; not part of the API.
    #[doc(hidden)]
    pub fn is_dark_with_graphics_on(&self) -> bool {
        self.board().module.screen().is_dark_with_graphics_on()
    }

    /// The level of a line.
    pub fn level(&self, line: Signal) -> PinState {
        self.board().module.wire(line).level().into()
    }

    /// The time on the virtual clock. Only delays, SPI traffic, stray bytes and
    /// [`advance`](Self::advance) move it.
    pub fn now(&self) -> Duration {
        to_duration(self.board().module.now)
    }

    /// Lets time pass, as the rest of a firmware would.
    pub fn advance(&self, by: Duration) {
        self.board().advance(to_time(by));
    }

    /// The bytes that the chip has taken since the last call.
    pub fn take_log(&self) -> Vec<Event> {
        core::mem::take(&mut self.board().module.log)
    }

    /// The rules that were broken since the last call.
    pub fn take_violations(&self) -> Vec<Violation> {
        core::mem::take(&mut self.board().module.violations)
    }

    /// Checks that [`take_violations`](Self::take_violations) has nothing to give.
    ///
    /// # Panics
    ///
    /// If it has, with the first few.
    #[track_caller]
    pub fn assert_clean(&self) {
        let violations = self.take_violations();
        let first: Vec<String> = violations.iter().take(5).map(ToString::to_string).collect();
        assert!(
            violations.is_empty(),
            "{} broken rules:\n{}",
            violations.len(),
            first.join("\n")
        );
    }

    /// How many fallible calls the pins, the port and the SPI peripheral have had.
    pub fn hal_calls(&self) -> u64 {
        self.board().hal_calls
    }
}

/// # Faults
impl Simulator {
    /// Makes one HAL call fail, after `skip` more have succeeded. It replaces any such order that
    /// is still open.
    pub fn fail_call(&self, skip: u64, failure: Failure) {
        let mut board = self.board();
        board.failure = Some((board.hal_calls.saturating_add(skip), failure));
    }

    /// Gives the chip a byte that no one sent, as interference does.
    pub fn stray_byte(&self, register: Register, byte: u8) {
        self.board().interfere(|board| {
            let _ = board.module.execute(register, byte);
        });
    }

    /// Gives a serial chip one stray clock, with `level` on SID.
    pub fn stray_bit(&self, level: PinState) {
        self.board().interfere(|board| {
            board
                .serial
                .shift_in(&mut board.module, level == PinState::High)
        });
    }

    /// Gives a parallel chip one stray E pulse, with `lines` on DB7-DB0. In 4-bit mode that is half
    /// a byte.
    pub fn stray_pulse(&self, register: Register, lines: u8) {
        self.board()
            .interfere(|board| board.parallel.strobe(&mut board.module, register, lines));
    }

    /// Cuts the power for an instant: RAM fills with noise, the modes are reset, and the chip is
    /// deaf for its power-on time.
    pub fn cut_power(&self) {
        self.board().power_up();
    }

    /// As [`with_pace_us`](Self::with_pace_us), for a chip that slows down in use.
    pub fn set_pace_us(&self, byte: u16, switch: u16) {
        let mut board = self.board();
        (board.module.byte_time, board.module.switch_time) =
            (Time::from(byte) * US, Time::from(switch) * US);
    }

    /// Shorts a line to the supply.
    pub fn hold_high(&self, line: Signal) {
        self.board().module.wires[line as usize].stuck_high = true;
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator")
            .field("now", &self.now())
            .finish_non_exhaustive()
    }
}
