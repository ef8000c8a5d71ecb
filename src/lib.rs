//! A driver for the Sitronix ST7920, the controller of the common "12864" LCD modules.
//!
//! Build a [`bus`] from your HAL's parts and give it to [`St7920`]. Then draw on the driver with
//! embedded-graphics, print in the chip's own fonts, and flush. A flush sends only what changed.
//!
//! ```
//! use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
//! use st7920_lcd::{St7920, bus::Serial};
//! # let sim = st7920_lcd::sim::Simulator::serial();
//! # let (spi, cs, delay) = (sim.spi(250_000), sim.pin(st7920_lcd::Signal::Cs), sim.delay());
//!
//! let mut lcd = St7920::new(Serial::new(spi, cs, delay, 250_000));
//! lcd.init()?;
//!
//! lcd.fill_solid(&Rectangle::new(Point::new(0, 48), Size::new(90, 8)), BinaryColor::On)?;
//! lcd.print(0, 0, "Charging");
//! lcd.flush()?;
//! # assert_eq!(sim.text()[0], "Charging");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Banded`] draws with no framebuffer, and [`Controller`] offers every instruction of the
//! chip. The [`guide`] covers wiring, timing, HALs, text, pictures, testing and troubleshooting.
//!
//! **This crate has been tested in a simulator and an emulator, but not yet on a physical panel.**
//! If you have one, please run [the module check](guide::check).
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `async` | `flush_async`, and the async side of the buses |
//! | `build` | the `build` module, which converts fonts and pictures in a build script; needs `std` |
//! | `defmt` | `defmt::Format` for errors and values |
//! | `embedded-graphics` | `Font::style`, for text on any display |
//! | `ufmt` | `uwrite!` on every writer |
//! | `sim` | the `sim` module: a simulated chip for tests on a host; needs `std` |
//! | `replay` | the [`st7920-replay`](guide::replay) tool, for `cargo install`; it adds no API |
#![no_std]

#[cfg(any(feature = "build", feature = "sim", test))]
extern crate std;

#[cfg(feature = "build")]
pub mod build;
pub mod bus;
mod chip;
mod driver;
mod error;
mod graphics;
#[cfg(any(doc, doctest))]
pub mod guide;
mod image;
mod planner;
#[cfg(feature = "replay")]
#[doc(hidden)]
pub mod replay;
#[cfg(feature = "sim")]
pub mod sim;
mod text;

/// The instructions and addresses that a [`Controller`] takes.
pub mod instruction {
    pub use crate::chip::{Address, Direction, Instruction, Offset, Status, Switch, TextLine};
}

/// The modes of [`St7920`]. Use them to name the driver's type, or to write code that is generic
/// over it.
pub mod mode {
    pub use crate::planner::{Mode, PageFlip, Plain, Shadow};
}

pub use chip::{Cursor, Mirror, Panel, Power, Pulses, Rotation, Timing};
pub use driver::{Band, Banded, Controller, St7920, Xor};
pub use error::{Error, OutOfRange, PinError, Signal};
pub use graphics::TestPattern;
#[doc(hidden)]
pub use graphics::bitmap::ReadBytes as __ReadBytes;
pub use graphics::bitmap::{Bitmap, BitmapLayout, ByteSource, PbmError};
pub use graphics::canvas::{Canvas, FontWriter, Ink};
pub use graphics::font::Font;
#[cfg(feature = "embedded-graphics")]
pub use graphics::font::FontStyle;
#[doc(hidden)]
pub use graphics::font::convert as __font;
pub use text::{Align, BoxText, Cells, Console, Printed, TextSink, TextWriter, charset, text_fn};
