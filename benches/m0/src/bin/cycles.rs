//! Drawing speed, and the size of each mode.
#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_graphics::image::Image;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use m0::{PICTURE, Poke, report, time};
use st7920_lcd::bus::Serial;
use st7920_lcd::mode::{PageFlip, Shadow};
use st7920_lcd::{
    Banded, Bitmap, BitmapLayout, Canvas, Controller, Font, Ink, Rotation, St7920, Timing, font,
};
use u8g2_fonts::Font as _;
use u8g2_fonts::fonts::u8g2_font_6x10_tr;

type Bus = Serial<Poke, Poke, Poke>;

const SMALL: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tr::DATA, ' '..='~'));

fn time_text(lcd: &mut St7920<Bus>, label: &str, ink: Ink) {
    let _ = lcd.clear(BinaryColor::Off);
    let (point, font, ink, text) =
        black_box((Point::new(1, 30), &SMALL, ink, "The quick brown fox 1"));
    time(label, || black_box(lcd).draw_text(point, font, ink, text));
}

fn time_picture(lcd: &mut St7920<Bus>, label: &str, x: i32, layout: BitmapLayout, ink: Ink) {
    let _ = lcd.clear(BinaryColor::Off);
    let bitmap = Bitmap::new(layout, Size::new(128, 64), PICTURE);
    let (point, bitmap, ink) = black_box((Point::new(x, 0), &bitmap, ink));
    time(label, || black_box(lcd).draw_image(point, bitmap, ink));
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut lcd = St7920::new(Serial::new(Poke, Poke, Poke, Timing::DATASHEET.spi_hz()));
    m0::time_drawing(&mut lcd);

    let _ = lcd.clear(BinaryColor::Off);
    time("bitmap", || {
        let bitmap = Bitmap::new(BitmapLayout::Packed, Size::new(128, 64), PICTURE);
        Image::new(black_box(&bitmap), black_box(Point::zero())).draw(black_box(&mut lcd))
    });

    time_text(&mut lcd, "text", Ink::On);
    time_text(&mut lcd, "opaque text", Ink::OnOverOff);
    time_picture(&mut lcd, "picture", 0, BitmapLayout::Packed, Ink::OnOverOff);
    time_picture(&mut lcd, "shifted", 3, BitmapLayout::Packed, Ink::OnOverOff);
    time_picture(&mut lcd, "transparent", 0, BitmapLayout::Packed, Ink::On);
    time_picture(&mut lcd, "sprite", 3, BitmapLayout::Packed, Ink::Xor);
    time_picture(&mut lcd, "pages", 0, BitmapLayout::Pages, Ink::OnOverOff);
    lcd.set_rotation(Rotation::Deg180);
    time_text(&mut lcd, "upside down", Ink::On);
    lcd.set_rotation(Rotation::Deg0);

    let _ = lcd.clear(BinaryColor::Off);
    let _ = lcd.init();
    let picture = Bitmap::new(BitmapLayout::Packed, Size::new(128, 64), PICTURE);
    lcd.draw_image(Point::zero(), &picture, Ink::On);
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
