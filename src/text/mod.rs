//! Lays text out in the chip's own fonts. Nothing here does I/O.
//!
//! A string takes three steps:
//!
//! 1. **Characters.** `writer.rs` and `console.rs` join each character with its accents, and decide
//!    in which row it goes.
//! 2. **Cells.** `pen.rs` asks the [charset](crate::charset) for the character's ROM codes, and puts
//!    them in cells of 8x16 pixels.
//! 3. **Words of RAM.** `grid.rs` stores two cells in each word, and marks the words that change.

mod caret;
mod console;
mod grid;
mod loan;
mod pen;
mod writer;

pub(crate) use caret::Caret;
pub use console::Console;
pub(crate) use grid::{FIRST_LINE, GRID_ROWS, Grid, Place};
pub(crate) use loan::Loan;
pub use pen::Printed;
pub use writer::TextWriter;
