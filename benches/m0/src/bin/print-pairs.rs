//! The `print` program, with a charset of two pairs.
#![no_std]
#![no_main]

use st7920_lcd::charset::Charset;

const FEW: Charset = Charset::from_pairs(&[('温', 0xCEC2), ('度', 0xB6C8)]);

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    m0::print_with(FEW)
}
