//! The `print` program, with the GB2312 table.
#![no_std]
#![no_main]

use st7920_lcd::charset::GB2312;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    m0::print_with(GB2312)
}
