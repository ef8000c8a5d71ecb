//! A simulated ST7920, for testing screens on a host. Needs the `sim` feature, and `std`.
//!
//! [`Simulator`] works at the level of pins, on a virtual clock. It was written from the datasheet,
//! and shares no encoding or address code with the driver. Like the chip, it starts with noise in
//! RAM and loses bytes that arrive while it is busy. Unlike the chip, it reports why a byte was
//! lost.
//!
//! ```
//! use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
//! use st7920_lcd::sim::{Glass, Simulator};
//! use st7920_lcd::{Panel, St7920};
//!
//! let sim = Simulator::serial();
//! let mut lcd = St7920::new(sim.serial_bus(1_000_000));
//! let ring = Circle::new(Point::new(40, 8), 48)
//!     .into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 2));
//! ring.draw(&mut lcd)?;
//! lcd.flush()?;
//!
//! let mut expected = Glass::blank(Panel::Size128x64);
//! ring.draw(&mut expected)?;
//! sim.glass().assert_matches(&expected);
//! sim.assert_clean();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Text is drawn in GNU Unifont, from the `unifont` crate. **Its glyphs are stand-ins, not the
//! shapes in the chip's ROM.**
//!
//! It injects faults too:
//!
//! ```
//! use st7920_lcd::bus::Register;
//! use st7920_lcd::sim::{Failure, Simulator};
//!
//! let sim = Simulator::parallel();
//! let mut lcd = st7920_lcd::St7920::new(sim.parallel4_bus());
//! lcd.print(0, 0, "Still here");
//!
//! sim.fail_call(500, Failure::NoEffect); // one pin call fails
//! assert!(lcd.flush().is_err());
//! lcd.flush().unwrap();
//!
//! sim.stray_byte(Register::Instruction, 0x01); // interference clears the text
//! assert_eq!(sim.text()[0], "");
//! lcd.refresh();
//! lcd.flush().unwrap();
//!
//! sim.cut_power();
//! lcd.init().unwrap();
//! assert_eq!(sim.text()[0], "Still here");
//! ```

mod board;
mod chip;
mod decode;
mod event;
mod font;
mod gaps;
mod glass;
mod memory;
mod module;
mod parallel;
mod parts;
mod photo;
mod playback;
mod render;
mod serial;
mod simulator;
#[cfg(feature = "async")]
mod sleep;
mod snapshot;
mod variants;
mod violation;

pub use board::{Failure, HalError};
pub use event::Event;
pub use font::Rom;
pub use glass::Glass;
pub use parts::{DataPort, Delay, Pin, Spi};
#[doc(hidden)]
pub use playback::{Playback, Start};
pub use simulator::Simulator;
pub use variants::Revision;
#[doc(hidden)]
pub use variants::{Quirk, Reading};
pub use violation::{Violation, ViolationKind};

/// A time in picoseconds. The unit is so fine that the rounding errors of SPI bit times stay
/// negligible at any clock rate, even when they add up.
type Time = u64;

const NS: Time = 1_000;
const US: Time = 1_000 * NS;
const MS: Time = 1_000 * US;

fn to_time(duration: core::time::Duration) -> Time {
    Time::try_from(duration.as_nanos().saturating_mul(NS.into())).unwrap_or(Time::MAX)
}

fn to_duration(time: Time) -> core::time::Duration {
    core::time::Duration::from_nanos(time / NS)
}
