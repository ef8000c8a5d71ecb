//! The text layer, which the chip draws from its own fonts.

mod boxes;
mod charset;
mod console;
mod degree_sign;
mod line_breaks;
mod print;
