//! The buses, and the link that keeps the chip's pace on them.

mod busy_flag;
#[cfg(feature = "async")]
mod hals;
mod i2c;
mod interface;
mod link;
mod parallel;
mod serial;
