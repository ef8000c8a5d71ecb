//! A picture for any `DrawTarget`, so that a host can test it too.

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::{Baseline, Text};

/// The part that changes.
pub const BAR: Rectangle = Rectangle::new(Point::new(14, 44), Size::new(100, 8));

/// Two captions over a bar that is `percent` full. Text that lies outside `area` is skipped.
pub fn draw<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    area: Rectangle,
    percent: u32,
) -> Result<(), D::Error> {
    for (caption, y) in [("Water tank", 4), ("Filling", 20)] {
        if area.rows().start < y + 10 && y < area.rows().end {
            let font = MonoTextStyle::new(&FONT_6X10, On);
            Text::with_baseline(caption, Point::new(12, y), font, Baseline::Top).draw(target)?;
        }
    }
    draw_bar(target, percent)
}

/// The bar alone, in its frame.
pub fn draw_bar<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    percent: u32,
) -> Result<(), D::Error> {
    for (x, y, width, height, color) in [
        (12, 42, 104, 12, On),
        (13, 43, 102, 10, Off),
        (14, 44, percent, 8, On),
    ] {
        target.fill_solid(
            &Rectangle::new(Point::new(x, y), Size::new(width, height)),
            color,
        )?;
    }
    Ok(())
}
