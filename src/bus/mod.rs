//! The buses, one for each way to wire the chip. The chip's PSB pin selects serial (low) or parallel (high).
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

mod bit_bang;
mod borrowed;
mod busy_flag;
mod device;
mod fine_delay;
mod frame;
mod interface;
mod parallel;
mod pcf8574;
mod pin_map;
mod pins;
mod port;
mod serial;
mod traits;
mod wait;

pub use bit_bang::BitBang;
pub use borrowed::LentDelay;
pub use busy_flag::BusyFlag;
pub use device::SerialDevice;
pub use fine_delay::FineDelay;
#[cfg(all(feature = "async", feature = "sim"))]
pub(crate) use fine_delay::yield_now;
pub use interface::Interface;
pub use parallel::{Parallel, Parallel4, Parallel8};
pub use pcf8574::Pcf8574;
pub use pin_map::{CommonPins, Layout, PinMap};
pub use pins::{ActiveHigh, RwLine, TiedHigh, TiedLow};
pub use port::{Port, ReadPort};
pub use serial::Serial;
#[cfg(feature = "async")]
pub use traits::AsyncBus;
pub use traits::{Bus, ReadBus, Register, Width, Wiring};
pub(crate) use wait::whole_us;

/// The number of bytes in one row of the chip's RAM, which is also the longest write that the driver
/// makes.
pub(crate) const MAX_RUN: usize = 32;
