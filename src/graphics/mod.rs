//! Drawing: the canvas, and the pictures and pixel fonts that are drawn on it. Nothing here does
//! I/O.

pub(crate) mod bitmap;
pub(crate) mod canvas;
pub(crate) mod font;
mod pattern;

pub use pattern::TestPattern;
