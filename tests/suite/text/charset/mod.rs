//! How characters become the codes of the chip's ROM.

mod alphabets;
mod spellings;
mod tables;
