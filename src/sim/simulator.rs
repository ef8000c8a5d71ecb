//! The handle through which a test configures the simulated module, inspects it and injects faults.

use core::fmt;
use core::time::Duration;
use std::string::{String, ToString};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::vec::Vec;

use embedded_hal::digital::PinState;

use super::board::{Board, Psb};
use super::module::MemoryUse;
use super::{
    Event, Failure, Glass, MS, Quirk, Reading, Revision, Rom, Time, US, Violation, to_duration,
    to_time,
};
use crate::chip::{Panel, Register};
use crate::error::Signal;

/// A simulated display module that has just been powered on. All clones of a `Simulator` share the
/// same module, and so do the pins, buses and delays created from them.
#[derive(Clone)]
pub struct Simulator(Arc<Mutex<Board>>);

/// # Setting up
impl Simulator {
    /// A 128x64 module with its PSB pin low, which selects the serial interface.
    pub fn serial() -> Self {
        Self(Arc::new(Mutex::new(Board::new(Psb::Serial))))
    }

    /// A 128x64 module with its PSB pin high, which selects the parallel interface.
    pub fn parallel() -> Self {
        Self(Arc::new(Mutex::new(Board::new(Psb::Parallel))))
    }

    /// Sets the size of the glass (the LCD panel).
    #[must_use]
    pub fn with_panel(self, panel: Panel) -> Self {
        self.board().module.panel = panel;
        self
    }

    /// Selects the font ROM for full-width (16x16) characters.
    #[must_use]
    pub fn with_rom(self, rom: Rom) -> Self {
        self.board().module.rom = rom;
        self
    }

    /// Sets the time that the chip needs between two bytes. `byte` applies between two instructions
    /// or two data bytes, and `switch` between an instruction and data in either order. Both
    /// default to 83 us, as on the slowest chip that the datasheet allows.
    #[must_use]
    pub fn with_pace_us(self, byte: u16, switch: u16) -> Self {
        self.set_pace_us(byte, switch);
        self
    }

    /// Sets how long the chip ignores its inputs after power-on. The default is 40 ms.
    ///
    /// This also power-cycles the module, as [`cut_power`](Self::cut_power) does: RAM fills with
    /// new noise, the modes are reset, and the chip ignores its inputs for `ms` from now.
    #[must_use]
    pub fn with_power_on_ms(self, ms: u16) -> Self {
        self.board().power_on_time = Time::from(ms) * MS;
        self.cut_power();
        self
    }

    /// Seeds the random noise that fills RAM at power-on, and then power-cycles the module, as
    /// [`cut_power`](Self::cut_power) does.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        self.board().rng.seed(seed);
        self.cut_power();
        self
    }

    /// Puts SCLK and SID behind gates that CS opens, as a shared SPI bus requires. The chip then
    /// receives nothing while CS is low, so traffic during that time breaks no rule.
    #[must_use]
    pub fn with_gate(self) -> Self {
        self.board().serial.gated = true;
        self
    }

    /// Turns off the log of bytes, and stores at most 100 violations until they are
    /// [taken](Self::take_violations). The simulator can then run for hours without its memory use
    /// growing.
    #[must_use]
    pub fn without_log(self) -> Self {
        self.board().module.memory_use = MemoryUse::Steady;
        self
    }

    /// Selects the revision of the chip, or a touch screen that imitates the chip.
    #[must_use]
    pub fn with_revision(self, revision: Revision) -> Self {
        self.board().module.chip.revision = revision;
        if revision == Revision::TouchScreen {
            self.board().module.chip.memory.erase();
        }
        self
    }

    /// Chooses how the chip behaves where the datasheet is unclear. For this crate's own tests; not
    /// part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn with_reading(self, reading: Reading) -> Self {
        self.board().module.chip.reading = reading;
        self
    }

    /// Gives the chip a behaviour that the driver does not expect, to test that `examples/check`
    /// detects it. For this crate's own tests; not part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn with_quirk(self, quirk: Quirk) -> Self {
        self.board().module.chip.quirk = Some(quirk);
        self
    }

    pub(super) fn board(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// # Watching
impl Simulator {
    /// Returns what the glass shows now. A blinking cursor is always shown with its block on.
    pub fn glass(&self) -> Glass {
        self.board().module.screen().glass()
    }

    /// Returns the rows of the text layer in reading order, without trailing spaces, even if the
    /// display is off. Custom glyphs appear as `Ⓐ` to `Ⓓ`.
    pub fn text(&self) -> Vec<String> {
        self.board().module.screen().text()
    }

    /// Returns whether the display is off, in standby or asleep while graphics are on. That state
    /// is reported to harm the glass. For this crate's own tests; not part of the API.
    #[doc(hidden)]
    pub fn is_dark_with_graphics_on(&self) -> bool {
        self.board().module.screen().is_dark_with_graphics_on()
    }

    /// The level of a line.
    pub fn level(&self, line: Signal) -> PinState {
        self.board().module.wire(line).level().into()
    }

    /// The time on the virtual clock. Only delays, SPI traffic, the `stray_*` methods and
    /// [`advance`](Self::advance) move the clock.
    pub fn now(&self) -> Duration {
        to_duration(self.board().module.now)
    }

    /// Advances the virtual clock, to model time that the firmware spends on other work.
    pub fn advance(&self, by: Duration) {
        self.board().advance(to_time(by));
    }

    /// Returns the bytes that the chip has accepted since the last call.
    pub fn take_log(&self) -> Vec<Event> {
        core::mem::take(&mut self.board().module.log)
    }

    /// Returns the violations of datasheet rules since the last call.
    pub fn take_violations(&self) -> Vec<Violation> {
        core::mem::take(&mut self.board().module.violations)
    }

    /// Asserts that no rule was broken since the violations were last
    /// [taken](Self::take_violations).
    ///
    /// # Panics
    ///
    /// Panics if a rule was broken. The message lists the first few violations.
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

    /// Returns how many fallible calls were made to the pins, the port and the SPI peripheral.
    pub fn hal_calls(&self) -> u64 {
        self.board().hal_calls
    }
}

/// # Faults
impl Simulator {
    /// Makes one HAL call fail, after `skip` more calls have succeeded. This replaces any failure
    /// that is still pending.
    pub fn fail_call(&self, skip: u64, failure: Failure) {
        self.fail_calls(skip, 1, failure);
    }

    /// Like `fail_call`, for `count` calls in a row. For this crate's own tests; not part of the
    /// API.
    #[doc(hidden)]
    pub fn fail_calls(&self, skip: u64, count: u64, failure: Failure) {
        let mut board = self.board();
        let first = board.hal_calls.saturating_add(skip);
        board.failure = Some((first..first.saturating_add(count), failure));
    }

    /// Injects a byte that the firmware did not send, as electrical interference can.
    pub fn stray_byte(&self, register: Register, byte: u8) {
        self.board().interfere(|board| {
            let _ = board.module.execute(register, byte);
        });
    }

    /// Injects one stray clock pulse into the serial interface, with `level` on SID.
    pub fn stray_bit(&self, level: PinState) {
        self.board().interfere(|board| {
            board
                .serial
                .shift_in(&mut board.module, level == PinState::High)
        });
    }

    /// Injects one stray E pulse into the parallel interface, with `lines` on DB7-DB0. In 4-bit
    /// mode, the pulse carries half a byte.
    pub fn stray_pulse(&self, register: Register, lines: u8) {
        self.board()
            .interfere(|board| board.parallel.strobe(&mut board.module, register, lines));
    }

    /// Cuts the power for an instant: RAM fills with noise, the modes are reset, and the chip
    /// ignores its inputs for the power-on time.
    pub fn cut_power(&self) {
        self.board().power_up();
    }

    /// Like [`with_pace_us`](Self::with_pace_us), but for use during a test, to model a chip that
    /// slows down.
    pub fn set_pace_us(&self, byte: u16, switch: u16) {
        let mut board = self.board();
        board.module.byte_time = Time::from(byte) * US;
        board.module.switch_time = Time::from(switch) * US;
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
