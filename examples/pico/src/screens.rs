//! Pictures for any `DrawTarget`, so that a host can test them too.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_6X10;
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{PrimitiveStyle, Rectangle, StyledDrawable};
use embedded_graphics::text::{Alignment, Text};

/// A caption over a bar that is `percent` full.
pub fn progress<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    percent: u32,
) -> Result<(), D::Error> {
    let caption = if percent < 100 {
        "Homing the axis"
    } else {
        "Ready"
    };
    target.clear(Off)?;
    Text::with_alignment(
        caption,
        Point::new(64, 22),
        MonoTextStyle::new(&FONT_6X10, On),
        Alignment::Center,
    )
    .draw(target)?;
    Rectangle::new(Point::new(12, 34), Size::new(104, 12))
        .draw_styled(&PrimitiveStyle::with_stroke(On, 1), target)?;
    target.fill_solid(
        &Rectangle::new(Point::new(14, 36), Size::new(percent, 8)),
        On,
    )
}
