//! The blocking and polled API, with arguments hidden from the optimiser. No panic may be linked.
#![no_std]
#![no_main]

use core::fmt::Write;
use core::hint::black_box as any;

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::PinState;
use m0::Poke;
use st7920_lcd::bus::{
    BitBang, Bus, BusyFlag, FineDelay, Interface, Parallel4, Parallel8, Pcf8574, PinMap, Port,
    ReadPort, Serial, SerialDevice,
};
use st7920_lcd::charset::{BIG5, Code, Glyph};
use st7920_lcd::instruction::{Address, Instruction};
use st7920_lcd::mode::Mode;
use st7920_lcd::{
    Banded, Bitmap, BitmapLayout, Canvas, Cells, Controller, Cursor, Font, Ink, Mirror, Power,
    St7920, TestPattern, Timing,
};

struct Lines;

impl WriteOnlyDataCommand for Lines {
    fn send_commands(&mut self, bytes: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send_data(bytes)
    }

    fn send_data(&mut self, bytes: DataFormat<'_>) -> Result<(), DisplayError> {
        any(bytes);
        any(Ok(()))
    }
}

impl Port<4> for Lines {
    type Error = ();

    fn write(&mut self, _: u8) -> Result<(), ()> {
        any(Ok(()))
    }
}

impl ReadPort<4> for Lines {
    fn float(&mut self) -> Result<(), ()> {
        any(Ok(()))
    }

    fn read(&mut self) -> Result<u8, ()> {
        any(Ok(0))
    }
}

fn draw_on(canvas: &mut impl Canvas) {
    let point = Point::new(3, 4);
    let font = Font::new(any(&[1, 2, 3]));
    let bitmap = Bitmap::new(BitmapLayout::Pages, Size::new(5, 6), &[1, 2, 3]);
    any(&mut *canvas).draw_text(any(point), any(&font), any(Ink::Xor), any("a中"));
    let _ = any(&mut *canvas)
        .text_writer(any(point), &font, any(Ink::On))
        .write_str(any("a"));
    any(&mut *canvas).draw_image(any(point), any(&bitmap), any(Ink::Off));
    let area = any(bitmap.bounding_box());
    any(&mut *canvas).invert(&area);
    let align = any(st7920_lcd::Align::Center);
    any(&mut *canvas)
        .within(&area)
        .draw_text_in(&area, any(&font), any(Ink::On), align, any("a"));
    any(&mut *canvas).draw_line(any(point), any(point), any(Ink::On));
    any(&mut *canvas).draw_circle(any(point), any(9), any(Ink::On));
    any(&mut *canvas).fill_circle(any(point), any(9), any(Ink::On));
    any(&mut *canvas).draw_rounded_rectangle(&area, any(9), any(Ink::On));
    any(&mut *canvas).fill_rounded_rectangle(&area, any(9), any(Ink::On));
    any(&mut *canvas).fill_triangle(any([point; 3]), any(Ink::On));
    any((font.width(any("a")), any(&bitmap).pixel(any(point))));
}

#[inline(never)]
fn exercise(lcd: &mut St7920<impl Bus, impl Mode>) {
    let point = Point::new(3, 4);
    let area = Rectangle::new(Point::new(1, 2), Size::new(30, 40));
    let _ = any(&mut *lcd).reset(&mut Poke);
    let _ = any(&mut *lcd).init();
    let _ = any(&mut *lcd).clear(any(On));
    let _ = any(&mut *lcd).fill_solid(any(&area), any(On));
    let _ = any(&mut *lcd).fill_contiguous(any(&area), any(&[On; 9][..]).iter().copied());
    let _ = TestPattern::new().draw(any(&mut *lcd));
    let _ = TestPattern::new().draw(&mut any(&mut *lcd).xor());
    let colors = any(&[On; 9][..]).iter().copied();
    let _ = any(&mut *lcd).xor().fill_contiguous(any(&area), colors);
    let _ = any(&mut *lcd).console().write_str(any("a\r\n中"));
    any(&mut *lcd).console_in(any(1..3)).write_utf8(any(b"a"));
    any(any(&*lcd).cell_area(any(Cells::new(1, 2, 3, 4))));
    any(&mut *lcd).copy_from(any(&St7920::new(())));
    draw_on(lcd);
    if let Ok(bitmap) = Bitmap::from_pbm(any(b"P4 1 1 x")) {
        let _ = any(&bitmap).draw_sub_image(any(&mut *lcd), any(&area));
    }
    any(&mut *lcd).set_mirror(any(Mirror::Vertical));
    any(any(&mut *lcd).print_bytes(any(1), any(2), any(b"a\xD6\xD0")));
    any(any(&*lcd).pixel(any(point)));
    any(&mut *lcd).scroll_up(any(1));
    any(&mut *lcd).scroll_down(any(2));
    any(any(&mut *lcd).print(any(1), any(2), any("a\r\n中")));
    any(any(&mut *lcd).place_glyph(any(1), any(2), any(Glyph::B)));
    any(&mut *lcd).define_glyph(any(Glyph::B), any(&[1; 16]));
    any(&mut *lcd).set_cursor(any(1), any(2), any(Cursor::Blink));
    any(&mut *lcd).print_in(
        any(Cells::new(1, 2, 3, 4)),
        any(st7920_lcd::Align::Right),
        any("a"),
    );
    any(&mut *lcd).clear_text();
    any(&mut *lcd).set_power(any(Power::Standby));
    any(&mut *lcd).set_timing(any(Timing::FAST));
    any(&mut *lcd).delay().delay_ms(any(9_000));
    any(&mut *lcd).refresh();
    let _ = any(&mut *lcd).controller().execute(any(Instruction::Home));
    let _ = any(&mut *lcd).poll_flush(|| any(0));
    let _ = any(&mut *lcd).flush();
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let readable = || {
        BusyFlag::new(
            Parallel4::new(Poke, Poke, Lines, Poke).with_rw(Poke),
            any(100),
        )
    };
    exercise(&mut St7920::new(Serial::new(Poke, Poke, Poke, any(100_000))).with_charset(any(BIG5)));
    let spin = |counts| {
        any(counts);
    };
    let fine = FineDelay::new(Poke, spin, any(1_000_000)).with_tick_us(any(31));
    exercise(
        &mut St7920::new(BitBang::new(Poke, Poke, Poke, fine))
            .with_shadow()
            .with_hardware_scroll(),
    );
    exercise(
        &mut St7920::new(Parallel8::new(Poke, Poke, [const { Poke }; 8], Poke)).with_page_flip(),
    );
    exercise(
        &mut St7920::new(Interface::new(Lines, Poke))
            .with_shadow()
            .with_page_flip(),
    );
    let _ = any(&mut St7920::new(Pcf8574::new(
        Poke,
        0x27,
        Poke,
        any(100_000),
    )))
    .flush();
    if let Ok(pins) = PinMap::new(any(4), 5, 6, any([0, 1, 2, 3]), 7, any(PinState::Low)) {
        let backpack = Pcf8574::new(Poke, 0x27, Poke, any(100_000)).with_pins(pins);
        let _ = any(&mut Banded::new(backpack)).set_backlight(any(PinState::High));
    }
    let _ = any(&mut St7920::new(SerialDevice::new(
        Poke,
        Poke,
        any(100_000),
    )))
    .flush();

    let mut banded = Banded::new(Serial::new(Poke, Poke, Poke, any(100_000)));
    let area = Rectangle::new(Point::new(1, 2), Size::new(30, 40));
    let _ = any(&mut banded).draw_area(any(&area), |band| {
        band.fill_solid(any(&band.area()), any(On))?;
        band.fill_contiguous(any(&area), any(&[On; 9][..]).iter().copied())?;
        let bitmap = Bitmap::from_fn(BitmapLayout::Xbm, area.size, |index| any(index) as u8);
        ImageDrawable::draw(any(&bitmap), band)?;
        draw_on(band);
        TestPattern::new().draw(band)
    });
    any(&mut banded).set_mirror(any(Mirror::Vertical));
    let _ = any(&mut banded).print_row(any(1), any("a\n中"));
    let _ = any(&mut banded).set_power(any(Power::Standby));

    let mut controller = Controller::new(readable());
    if let Ok(address) = Address::graphics(any(1), any(2)) {
        let _ = any(&mut controller).write(any(address), any(&[1, 2]));
        let _ = any(&mut controller).read(any(address), any(&mut [0; 2]));
        let _ = any(&mut controller).write_codes(any(address), any(&[Code::glyph(Glyph::A)]));
        let _ = any(any(&mut controller).status());
    }
    m0::exit()
}
