//! A driver for the Sitronix ST7920, the controller of the common "12864" LCD modules.
//!
//! Build a [`bus`] from your HAL's parts and give it to [`St7920`]. Then draw, and flush. A flush
//! sends only what changed. [`guide::start`] goes from the wiring to a changing screen.
//!
//! ```
//! use embedded_graphics::prelude::*;
//! use st7920_lcd::{Canvas, Font, Ink, St7920, bus::Serial, font};
//! use u8g2_fonts::{Font as _, fonts::u8g2_font_6x10_tr};
//! # let sim = st7920_lcd::sim::Simulator::serial();
//! # let (spi, cs, delay) = (sim.spi(250_000), sim.pin(st7920_lcd::Signal::Cs), sim.delay());
//!
//! const SMALL: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tr::DATA));
//!
//! let mut lcd = St7920::new(Serial::new(spi, cs, delay, 250_000));
//! lcd.draw_text(Point::new(0, 12), &SMALL, Ink::On, "Charging");
//! lcd.draw_line(Point::new(0, 16), Point::new(127, 16), Ink::On);
//! lcd.flush()?;
//! # sim.assert_clean();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The names, by job
//!
//! | Job | Names |
//! |---|---|
//! | Choose a driver | [`St7920`] with a framebuffer and its [`mode`]s; [`Banded`] with only a [`Band`]; [`Controller`] for each [`instruction`] |
//! | Connect it | [`bus`], [`Timing`], [`Pulses`] |
//! | Set it up | [`Panel`], [`Rotation`], [`Mirror`], [`Power`] |
//! | Draw | [`Canvas`], [`Ink`], [`Bitmap`], [`BitmapLayout`], [`ByteSource`], [`Xor`], [`TestPattern`] |
//! | Handle errors | [`Error`], [`PinError`], [`Signal`], [`OutOfRange`], [`PbmError`] |
//!
//! There are two kinds of text. The methods of [`Canvas`] draw pixel fonts, in any size and place.
//! The others print in the chip's own fonts, on a grid of cells.
//!
//! | To | In a pixel font | In the chip's own text |
//! |---|---|---|
//! | choose characters | [`Font`], from [`font!`] or the module `build` | [`charset`], [`encode!`] |
//! | show a string | [`draw_text`](Canvas::draw_text) | [`print`](St7920::print), which returns [`Printed`] |
//! | fill a box with a [`BoxText`] or [`text_fn`], by an [`Align`] | [`draw_text_in`](Canvas::draw_text_in) | [`print_in`](St7920::print_in), with [`Cells`] |
//! | `write!` | [`text_writer`](Canvas::text_writer), a [`FontWriter`] | [`writer`](St7920::writer), a [`TextWriter`]; or a [`Console`] |
//! | do more | `FontStyle`, on any display | [`Cursor`], [`Glyph`](charset::Glyph) |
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
