//! A driver for the Sitronix ST7920 LCD controller.
#![no_std]

#[cfg(feature = "sim")]
extern crate std;

pub mod bus;
pub mod charset;
pub mod controller;
mod driver;
mod error;
mod image;
mod link;
mod paced;
mod panel;
mod pattern;
mod planner;
mod protocol;
mod pump;
#[cfg(feature = "sim")]
pub mod sim;
mod timing;

/// The modes of [`St7920`], needed only to write out its type.
pub mod mode {
    pub use crate::planner::{Mode, PageFlip, Plain, Shadow};
}

#[doc(inline)]
pub use controller::Controller;
pub use driver::St7920;
pub use error::{Error, Line, OutOfRange, PinError};
pub use image::{Power, Printed, TextWriter};
pub use paced::Paced;
pub use panel::{Panel, Rotation};
pub use pattern::TestPattern;
pub use protocol::Cursor;
pub use timing::{Pulses, Timing};
