//! Measures the flash that `print` takes. `black_box` hides the string from the optimiser, so that
//! all of the text encoder is linked.
#![no_std]
#![no_main]

use core::hint::black_box;

use m0::Poke;
use st7920_lcd::St7920;
use st7920_lcd::bus::Serial;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut lcd = St7920::new(Serial::new(Poke, Poke, Poke, 1_000_000));
    let _ = lcd.init();
    lcd.print(0, 0, black_box("21°C"));
    let _ = lcd.flush();
    m0::exit()
}
