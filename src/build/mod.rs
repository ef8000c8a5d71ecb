//! Converts fonts and pictures in a build script. Add this crate to `[build-dependencies]` too,
//! with the feature `build`. The firmware itself gains no dependency.
//!
//! ```no_run
//! // build.rs
//! use st7920_lcd::build::{Assets, FontSource};
//! use u8g2_fonts::{Font as _, fonts::u8g2_font_logisoso28_tn};
//!
//! let text = FontSource::file("latin2.bdf").or(FontSource::file("hanzi.bdf"));
//! Assets::new()
//!     .picture("LOGO", "art/logo.png")
//!     .font("BIG", FontSource::bytes(u8g2_font_logisoso28_tn::DATA))
//!     .font("TEXT", text.keep(' '..='~').keep("温度"))
//!     .write()
//!     .unwrap();
//! ```
//!
//! The firmware gets the constants by `include!(concat!(env!("OUT_DIR"),
//! "/assets.rs"));`. They are a `Font<AssetBytes>` or a `Bitmap<AssetBytes>`, where `AssetBytes` is `&[u8]`.
//! On an AVR it reads program memory instead, and the crate's root needs
//! `#![feature(asm_experimental_arch)]`.

mod assets;
mod encoding;
mod error;
mod font;
mod picture;
mod threshold;

pub use assets::Assets;
pub use error::AssetError;
pub use font::{Characters, FontSource};
pub use picture::PictureSource;
