//! What the tests share: every bus as one type, a plain model of the screen, and random actions.

mod actions;
mod analyser;
mod backpack;
mod expander;
mod mocks;
mod model;
mod observe;
mod other_firmware;
mod reference;
mod rig;
mod shapes;
mod wiring;

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

pub use actions::{Action, ActionGroup, LAYOUTS, bit_of};
pub use analyser::{Analyser, Probe, Sampled};
pub use backpack::{Backpack, Board};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
pub use expander::Expander;
pub use mocks::{PULSES, mock_delay, mock_pin};
pub use model::Model;
pub use observe::{Byte, data, instructions, lit, lit_pixels, traffic, violation_kinds};
pub use other_firmware::OtherFirmware;
pub use reference::{ALIGNS, INKS, ITALIC, ITALIC_CHARACTERS, Lit, inked, italic_text, render};
pub use rig::{Flush, Lcd, Rig, rig_with_timing, touch_screen_rig};
pub use shapes::Shape;
use st7920_lcd::sim::Reading;
use st7920_lcd::{Mirror, Panel, Pulses, Rotation, Timing};
pub use wiring::{AnyBus, Wiring};

pub const PANELS: [Panel; Panel::ALL.len()] = Panel::ALL;

pub const ROTATIONS: [Rotation; 4] = [
    Rotation::Deg0,
    Rotation::Deg90,
    Rotation::Deg180,
    Rotation::Deg270,
];

pub const MIRRORS: [Mirror; 3] = [Mirror::Off, Mirror::Horizontal, Mirror::Vertical];

pub const READINGS: [Reading; 5] = [
    Reading::Strict,
    Reading::Alternative,
    Reading::Field,
    Reading::OneFunctionSet,
    Reading::NoResyncByCs,
];

pub const TOUCH_SCREEN: Timing =
    Timing::DATASHEET.with_pulses(Pulses::DATASHEET.with_setup_ns(10_000));

/// The seeds of a random test. `ST7920_SEEDS` sets how many there are, or a range such as
/// `500..600`.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    let Ok(text) = std::env::var("ST7920_SEEDS") else {
        return 0..usual;
    };
    let (first, end) = text.split_once("..").unwrap_or(("0", &text));
    first.parse().unwrap()..end.parse().unwrap()
}

/// Polls `future` once, and again for as long as `keep_going` says.
pub fn poll_while<T>(
    future: impl Future<Output = T>,
    mut keep_going: impl FnMut() -> bool,
) -> Option<T> {
    let mut future = pin!(future);
    loop {
        match future
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
        {
            Poll::Ready(output) => return Some(output),
            Poll::Pending if keep_going() => {}
            Poll::Pending => return None,
        }
    }
}

pub fn area(x: i32, y: i32, width: u32, height: u32) -> Rectangle {
    Rectangle::new(Point::new(x, y), Size::new(width, height))
}

pub fn micros(us: u64) -> Duration {
    Duration::from_micros(us)
}
