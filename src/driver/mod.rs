//! The three drivers, as users see them. `St7920` and `Banded` each hold a `Controller`.

mod banded;
mod buffered;
mod controller;

pub use banded::{Band, Banded};
pub use buffered::{St7920, Xor};
pub use controller::Controller;
