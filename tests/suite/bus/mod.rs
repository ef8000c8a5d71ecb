//! The buses, and the link that keeps the chip's pace on them.

#[cfg(feature = "async")]
mod hals;
mod i2c;
mod interface;
mod link;
