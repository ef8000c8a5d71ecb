//! Lays text out in the chip's own fonts. Nothing here does I/O.
//!
//! A string passes through three stages:
//!
//! 1. **Characters.** One of three front ends joins each character with its accents, and decides
//!    where it goes: `writer.rs` prints starting at a given cell, `paragraph.rs` fills a box, and
//!    `console.rs` wraps and scrolls.
//! 2. **Cells.** `pen.rs` asks the [charset](crate::charset) for the character's ROM codes, and
//!    puts them in cells of 8x16 pixels.
//! 3. **Words of RAM.** `grid.rs` stores two cells in each 16-bit word of `ram.rs`, and marks
//!    changed words as dirty.

mod box_text;
mod breaks;
mod cells;
pub mod charset;
mod console;
mod decoder;
mod glyph_use;
mod grid;
mod measure;
mod paragraph;
mod pen;
mod ram;
mod writer;

pub use box_text::{BoxText, TextSink, text_fn};
pub(crate) use box_text::{TakePiece, write_target};
pub use cells::{Align, Cells};
pub(crate) use console::Caret;
pub use console::Console;
pub(crate) use grid::Grid;
pub(crate) use measure::Ruler;
pub(crate) use paragraph::print_in;
pub use pen::Printed;
pub(crate) use ram::{TextRam, TextWord};
pub use writer::TextWriter;
