//! A driver for the Sitronix ST7920 LCD controller.
#![no_std]

pub mod bus;
mod error;
mod panel;
mod timing;

pub use error::{Error, Line, OutOfRange, PinError};
pub use panel::{Panel, Rotation};
pub use timing::{Pulses, Timing};
