//! The I2C backpack.

mod pcf8574;
mod pin_map;

pub use pcf8574::Pcf8574;
pub use pin_map::PinMap;
