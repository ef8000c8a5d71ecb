//! A menu in the chip's own fonts: Chinese and ASCII text, a custom glyph, and a row highlighted by
//! the graphics under it.

use std::error::Error;
use std::fmt::Write;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{PrimitiveStyle, Rectangle};
use st7920_lcd::charset::{GB2312, Glyph};
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Canvas, St7920, encode};

const THERMOMETER: [u16; 16] = [
    0b0000_0011_0000_0000,
    0b0000_0100_1001_1100,
    0b0000_0100_1000_0000,
    0b0000_0100_1001_1000,
    0b0000_0100_1000_0000,
    0b0000_0111_1001_1100,
    0b0000_0111_1000_0000,
    0b0000_0111_1001_1000,
    0b0000_0111_1000_0000,
    0b0000_1111_1100_0000,
    0b0001_1111_1110_0000,
    0b0001_1111_1110_0000,
    0b0001_1111_1110_0000,
    0b0000_1111_1100_0000,
    0b0000_0111_1000_0000,
    0b0000_0000_0000_0000,
];

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(1_000_000)).with_charset(GB2312);

    lcd.define_glyph(Glyph::A, &THERMOMETER);
    lcd.place_glyph(0, 0, Glyph::A);
    write!(lcd.writer(2, 0), "温度 {:>7.1}℃", 21.5)?;
    lcd.print(0, 1, "  加热 Heater\n► 风扇 Fan");
    // Encoded at compile time. A program that prints only such literals needs no `with_charset`.
    lcd.print_codes(2, 3, encode!(GB2312, "设置 Setup"));

    // The fan's speed, as bars. The chip XORs text with graphics, so inverting a row highlights it.
    for bar in 0..5 {
        let height = 2 * bar + 4;
        let style = if bar < 3 {
            PrimitiveStyle::with_fill(BinaryColor::On)
        } else {
            PrimitiveStyle::with_stroke(BinaryColor::On, 1)
        };
        Rectangle::new(
            Point::new(96 + 6 * bar, 46 - height),
            Size::new(4, height as u32),
        )
        .into_styled(style)
        .draw(&mut lcd)?;
    }
    lcd.invert(&Rectangle::new(Point::new(0, 32), Size::new(128, 16)));
    lcd.flush()?;

    sim.assert_clean();
    sim.glass().save_png("target/text.png")?;
    println!(
        "{}\nSimulated, with stand-ins for the chip's fonts. Wrote target/text.png",
        sim.glass()
    );
    Ok(())
}
