//! Chinese text that is encoded at compile time, which must link no table.
#![no_std]
#![no_main]

use m0::Poke;
use st7920_lcd::bus::Serial;
use st7920_lcd::charset::GB2312;
use st7920_lcd::{St7920, encode};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut lcd = St7920::new(Serial::new(Poke, Poke, Poke, 1_000_000));
    lcd.print_codes(0, 0, encode!(GB2312, "温度 21℃"));
    let _ = lcd.flush();
    m0::exit()
}
