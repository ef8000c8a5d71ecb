//! `cycles`, with the `st7920` crate.
#![no_std]
#![no_main]

use core::hint::black_box;

use m0::Poke;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut lcd = st7920::ST7920::new(Poke, Poke, Some(Poke), false);
    m0::time_drawing(&mut lcd);
    m0::time("flush", || black_box(&mut lcd).flush(&mut Poke));
    m0::report("driver", size_of_val(&lcd));
    m0::exit()
}
