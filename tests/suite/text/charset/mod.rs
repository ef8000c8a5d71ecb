//! How characters become the codes of the chip's ROM.

mod alphabets;
mod any_input;
mod spellings;
mod tables;

use st7920_lcd::charset::{BIG5, Charset, GB2312};
use st7920_lcd::sim::Rom;

const NONE: Charset = Charset::NONE;

const ROMS: [(Charset, Rom); 3] = [
    (NONE, Rom::Gb2312),
    (GB2312, Rom::Gb2312),
    (BIG5, Rom::Big5),
];
