//! A HAL that only pokes memory, and breakpoints through which a program reports to the emulator.
#![no_std]

use core::arch::asm;
use core::convert::Infallible;
use core::hint::black_box;

use embedded_graphics::image::{Image, ImageRaw};
use embedded_graphics::mono_font::ascii::FONT_6X10;
use embedded_graphics::mono_font::{MonoTextStyle, MonoTextStyleBuilder};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::Text;
use embedded_hal::{delay, digital, i2c, spi};
use st7920_lcd::St7920;
use st7920_lcd::bus::Serial;
use st7920_lcd::charset::Charset;

/// A pin, a delay, an SPI bus, an SPI device and an I2C bus.
pub struct Poke;

fn poke(value: u32) {
    // SAFETY: the first word of the emulated RAM, far below the stack, has no other user.
    unsafe { (0x2000_0000 as *mut u32).write_volatile(value) }
}

impl digital::ErrorType for Poke {
    type Error = Infallible;
}

impl digital::OutputPin for Poke {
    fn set_low(&mut self) -> Result<(), Infallible> {
        poke(0);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        poke(1);
        Ok(())
    }
}

impl delay::DelayNs for Poke {
    fn delay_ns(&mut self, ns: u32) {
        poke(ns);
    }
}

impl spi::ErrorType for Poke {
    type Error = Infallible;
}

impl spi::SpiBus for Poke {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        bytes.iter().for_each(|&byte| poke(byte.into()));
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        poke(2);
        Ok(())
    }

    fn read(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.transfer_in_place(bytes)
    }

    fn transfer(&mut self, _: &mut [u8], bytes: &[u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }
}

impl spi::SpiDevice for Poke {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Infallible> {
        for operation in operations {
            if let spi::Operation::Write(bytes) = operation {
                spi::SpiBus::write(self, bytes)?;
            }
        }
        Ok(())
    }
}

impl i2c::ErrorType for Poke {
    type Error = Infallible;
}

impl i2c::I2c for Poke {
    fn transaction(
        &mut self,
        _: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Infallible> {
        for operation in operations {
            if let i2c::Operation::Write(bytes) = operation {
                spi::SpiBus::write(self, bytes)?;
            }
        }
        Ok(())
    }
}

/// Ends the run.
pub fn exit() -> ! {
    // SAFETY: this and the breakpoints below touch no register and no memory.
    unsafe { asm!("bkpt 0", options(noreturn)) }
}

/// Reports the cycles that `work` takes.
#[inline(never)]
pub fn time<T>(label: &str, work: impl FnOnce() -> T) {
    unsafe { asm!("bkpt 1") };
    black_box(work());
    unsafe { asm!("bkpt 2", in("r0") label.as_ptr(), in("r1") label.len()) };
}

/// Reports a number.
pub fn report(label: &str, value: usize) {
    unsafe { asm!("bkpt 3", in("r0") label.as_ptr(), in("r1") label.len(), in("r2") value) };
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe { asm!("bkpt 4", options(noreturn)) }
}

/// A 128x64 picture with no pattern to it.
pub const PICTURE: &[u8; 1024] = &{
    let mut bytes = [0; 1024];
    let mut index = 0;
    while index < bytes.len() {
        bytes[index] = ((index as u32 + 1).wrapping_mul(0x9E37_79B9) >> 13) as u8;
        index += 1;
    }
    bytes
};

/// Times the drawing that both drivers can do, each case on a blank screen.
pub fn time_drawing<D: DrawTarget<Color = BinaryColor>>(target: &mut D) {
    let mut case = |label, work: fn(&mut D) -> Result<(), D::Error>| {
        let _ = target.clear(Off);
        time(label, || work(black_box(target)).is_ok());
    };
    fn line(style: MonoTextStyle<'_, BinaryColor>) -> Text<'_, MonoTextStyle<'_, BinaryColor>> {
        Text::new(
            black_box("The quick brown fox 1"),
            black_box(Point::new(1, 30)),
            style,
        )
    }

    case("clear, every pixel changing", |target| {
        target.clear(black_box(On))
    });
    case("fill_solid, 100x40, unaligned", |target| {
        target.fill_solid(
            black_box(&Rectangle::new(Point::new(13, 11), Size::new(100, 40))),
            black_box(On),
        )
    });
    case("128x64 ImageRaw", |target| {
        Image::new(
            &ImageRaw::<BinaryColor>::new(black_box(PICTURE), 128),
            black_box(Point::zero()),
        )
        .draw(target)
    });
    case("21 characters of FONT_6X10", |target| {
        line(MonoTextStyle::new(&FONT_6X10, On))
            .draw(target)
            .map(drop)
    });
    case("the same, with a background", |target| {
        let style = MonoTextStyleBuilder::new()
            .font(&FONT_6X10)
            .text_color(On)
            .background_color(Off);
        line(style.build()).draw(target).map(drop)
    });
}

/// The program `print`, with a charset.
#[inline(always)] // As if it stood in `main`, so that no call is measured.
pub fn print_with(charset: Charset) -> ! {
    let mut lcd = St7920::new(Serial::new(Poke, Poke, Poke, 1_000_000)).with_charset(charset);
    let _ = lcd.init();
    lcd.print(0, 0, black_box("21°C"));
    let _ = lcd.flush();
    exit()
}
