//! A program that can panic, as a negative control: the search for panic code must flag it.
#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    m0::report("byte", m0::PICTURE[core::hint::black_box(0)].into());
    m0::exit()
}
