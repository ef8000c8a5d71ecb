//! Measures the flash that `print_in` and `text_width` take. With a string, they link no
//! formatting or panic code.
#![no_std]
#![no_main]

use core::hint::black_box as any;

use m0::Poke;
use st7920_lcd::bus::Serial;
use st7920_lcd::{Align, Cells, St7920};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut lcd = St7920::new(Serial::new(Poke, Poke, Poke, 1_000_000));
    let _ = lcd.init();
    lcd.print_in(any(Cells::new(0, 0, 8, 2)), any(Align::Right), any("21°C"));
    any(lcd.text_width(any("21°C")));
    let _ = lcd.flush();
    m0::exit()
}
