//! Chains every `with_*` call, to check that only one copy of the driver ends up on the stack.
#![no_std]
#![no_main]

use core::hint::black_box;

use m0::Poke;
use st7920_lcd::bus::Serial;
use st7920_lcd::{Mirror, Panel, Rotation, St7920, Timing, charset};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut lcd = St7920::new(Serial::new(Poke, Poke, Poke, 1_000_000))
        .with_timing(Timing::FAST)
        .with_panel(Panel::Size192x32)
        .with_shadow()
        .with_rotation(Rotation::Deg180)
        .with_mirror(Mirror::Horizontal)
        .with_hardware_scroll()
        .with_page_flip()
        .with_charset(charset::GB2312);
    let _ = black_box(&mut lcd).init();
    // A second caller makes the compiler less ready to inline.
    lcd.set_rotation(black_box(Rotation::Deg90));
    lcd.set_mirror(black_box(Mirror::Off));
    let _ = black_box(&mut lcd).reset(&mut Poke);
    m0::exit()
}
