//! Reads a file into a `Capture`, piece by piece, so that memory use grows with the number of
//! signal edges and not with the file's size.

mod archive;
mod csv;
mod csv_head;
mod csv_rows;
mod dsview;
mod format;
mod period;
mod sigrok;
mod text;
mod ties;
mod vcd;
mod words;

pub use format::parse;
