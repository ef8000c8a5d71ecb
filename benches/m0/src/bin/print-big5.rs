//! The `print` program, with the Big5 table.
#![no_std]
#![no_main]

use st7920_lcd::charset::BIG5;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    m0::print_with(BIG5)
}
