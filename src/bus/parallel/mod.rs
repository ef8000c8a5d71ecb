//! The parallel buses on GPIO pins.

mod busy_flag;
mod pins;
mod port;

pub use busy_flag::BusyFlag;
pub use pins::{Parallel, Parallel4, Parallel8};
pub use port::{Port, ReadPort};
