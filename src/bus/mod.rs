//! The buses, one for each way to wire the chip. The chip's PSB pin selects serial (low) or
//! parallel (high).
//!
//! | Wiring | PSB | Bus |
//! |---|---|---|
//! | SPI peripheral of its own | low | [`Serial`] |
//! | SPI shared with other devices, through a gate | low | [`SerialDevice`] |
//! | Any two or three output pins | low | [`BitBang`] |
//! | RS, E and DB4-DB7 | high | [`Parallel4`] |
//! | RS, E and DB0-DB7 | high | [`Parallel8`] |
//! | A PCF8574 I2C backpack | high | [`Pcf8574`] |
//! | A `display-interface` implementation | either | [`Interface`] |
//!
//! Each type implements [`Bus`] when built from blocking HAL parts and, with the `async` feature,
//! `AsyncBus` when built from async parts. A bus only moves bytes; the driver spaces them as the
//! chip requires. If the HAL's timer is coarse, wrap its delay in a [`FineDelay`].

mod borrowed;
mod control_pins;
mod fine_delay;
mod i2c;
mod interface;
pub(crate) mod link;
mod parallel;
mod serial;
mod traits;
mod wait;

pub use borrowed::LentDelay;
pub use control_pins::{ActiveHigh, RwLine, TiedHigh, TiedLow};
pub use fine_delay::FineDelay;
#[cfg(all(feature = "async", feature = "sim"))]
pub(crate) use fine_delay::yield_now;
pub use i2c::{Pcf8574, PinMap};
pub use interface::Interface;
pub use parallel::{BusyFlag, Parallel, Parallel4, Parallel8, Port, ReadPort};
pub use serial::{BitBang, Serial, SerialDevice};
#[cfg(feature = "async")]
pub use traits::AsyncBus;
pub use traits::{Bus, ReadBus, Wiring};

pub use crate::chip::{Register, Width};
