//! A picture for any `DrawTarget`, so that a host can test it too.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_6X10;
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle, StyledDrawable};
use embedded_graphics::text::Text;

pub const LAST_FRAME: i32 = 10;

/// A ball that rolls from left to right.
pub fn draw<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    frame: i32,
) -> Result<(), D::Error> {
    target.clear(Off)?;
    Text::new(
        "flush_async over DMA",
        Point::new(4, 12),
        MonoTextStyle::new(&FONT_6X10, On),
    )
    .draw(target)?;
    Circle::new(Point::new(4 + 10 * frame, 36), 20)
        .draw_styled(&PrimitiveStyle::with_fill(On), target)
}
