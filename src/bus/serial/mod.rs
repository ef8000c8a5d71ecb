//! The 3-wire serial buses (datasheet p. 26).

mod bit_bang;
mod device;
mod frame;
mod spi;

pub use bit_bang::BitBang;
pub use device::SerialDevice;
pub use spi::Serial;
