//! Pins and delays of embedded-hal-mock, which expect an exact list of calls.

use embedded_hal_mock::eh1::delay::{CheckedDelay, Transaction as Wait};
use embedded_hal_mock::eh1::digital::{Mock as Pin, State, Transaction as Move};
use st7920_lcd::Pulses;

pub const PULSES: &Pulses = &Pulses::DATASHEET;

/// A pin that expects these levels, written as `H` and `L`.
pub fn mock_pin(levels: &str) -> Pin {
    let moves: Vec<_> = levels
        .chars()
        .filter(|c| *c != ' ')
        .map(|c| Move::set(if c == 'H' { State::High } else { State::Low }))
        .collect();
    Pin::new(&moves)
}

pub fn mock_delay(ns: &[u32]) -> CheckedDelay {
    CheckedDelay::new(&ns.iter().map(|&ns| Wait::delay_ns(ns)).collect::<Vec<_>>())
}
