//! Drawing speed, and the size of each mode.
#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_graphics::{image::Image, pixelcolor::BinaryColor, prelude::*};
use m0::{PICTURE, Poke, report, time};
use st7920_lcd::mode::{PageFlip, Shadow};
use st7920_lcd::{Banded, Bitmap, BitmapLayout, Controller, St7920, Timing, bus::Serial};

type Bus = Serial<Poke, Poke, Poke>;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut lcd = St7920::new(Serial::new(Poke, Poke, Poke, Timing::DATASHEET.spi_hz()));
    m0::time_drawing(&mut lcd);

    let _ = lcd.clear(BinaryColor::Off);
    time("bitmap", || {
        let bitmap = Bitmap::new(BitmapLayout::Packed, Size::new(128, 64), PICTURE);
        Image::new(black_box(&bitmap), black_box(Point::zero())).draw(black_box(&mut lcd))
    });

    let _ = lcd.clear(BinaryColor::Off);
    time("unaligned", || {
        black_box(&mut lcd).draw_packed(
            black_box(Point::new(3, 0)),
            black_box(128),
            black_box(PICTURE),
        )
    });
    let _ = lcd.clear(BinaryColor::Off);
    let _ = lcd.init();
    time("packed", || {
        black_box(&mut lcd).draw_packed(
            black_box(Point::zero()),
            black_box(128),
            black_box(PICTURE),
        )
    });
    time("flush", || black_box(&mut lcd).flush());
    time("unchanged", || black_box(&mut lcd).flush());

    report("driver", size_of::<St7920<Bus>>());
    report("shadow", size_of::<St7920<Bus, Shadow>>());
    report("flip", size_of::<St7920<Bus, PageFlip>>());
    report("both", size_of::<St7920<Bus, PageFlip<Shadow>>>());
    report("controller", size_of::<Controller<Bus>>());
    report("banded", size_of::<Banded<Bus>>());
    m0::exit()
}
