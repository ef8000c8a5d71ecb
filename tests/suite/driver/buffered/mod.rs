//! `St7920`, the driver with a framebuffer.

#[cfg(feature = "async")]
mod async_flush;
mod copying;
mod flush;
mod polled_flush;
