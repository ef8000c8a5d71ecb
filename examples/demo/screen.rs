//! A thermostat's screen. It knows nothing of the display, so it runs on any `DrawTarget`.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::iso_8859_1::{FONT_4X6, FONT_6X10, FONT_10X20};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Line, Polyline, PrimitiveStyle, Rectangle, RoundedRectangle};
use embedded_graphics::text::{Baseline, Text};

pub fn draw<D: DrawTarget<Color = BinaryColor>>(
    target: &mut D,
    time: &str,
    celsius: &str,
) -> Result<(), D::Error> {
    let stroke = PrimitiveStyle::with_stroke(On, 1);
    let fill = PrimitiveStyle::with_fill(On);
    let area = |x, y, width, height| Rectangle::new(Point::new(x, y), Size::new(width, height));
    let label = |text, x, y, font, color| {
        Text::with_baseline(
            text,
            Point::new(x, y),
            MonoTextStyle::new(font, color),
            Baseline::Top,
        )
    };
    target.clear(Off)?;

    RoundedRectangle::with_equal_corners(area(0, 0, 128, 12), Size::new(3, 3))
        .into_styled(fill)
        .draw(target)?;
    label("st7920-lcd", 4, 1, &FONT_6X10, Off).draw(target)?;
    label(time, 95, 1, &FONT_6X10, Off).draw(target)?;

    label("GREENHOUSE", 2, 16, &FONT_4X6, On).draw(target)?;
    label(celsius, 1, 23, &FONT_10X20, On).draw(target)?;
    label("°C", 43, 26, &FONT_6X10, On).draw(target)?;

    label("HEATER 62%", 2, 47, &FONT_4X6, On).draw(target)?;
    area(2, 55, 52, 8).into_styled(stroke).draw(target)?;
    area(4, 57, 30, 4).into_styled(fill).draw(target)?;

    // A day of readings, over a dotted grid.
    Line::new(Point::new(61, 16), Point::new(61, 62))
        .into_styled(stroke)
        .draw(target)?;
    Line::new(Point::new(61, 62), Point::new(127, 62))
        .into_styled(stroke)
        .draw(target)?;
    let grid = area(64, 18, 64, 44)
        .points()
        .filter(|at| at.x % 4 == 2 && at.y % 10 == 2);
    target.draw_iter(grid.map(|at| Pixel(at, On)))?;
    let readings = [
        12, 9, 7, 6, 8, 14, 23, 32, 38, 41, 39, 33, 27, 25, 27, 30, 31,
    ];
    let curve: Vec<_> = (0..)
        .zip(readings)
        .map(|(hour, height)| Point::new(63 + 4 * hour, 60 - height))
        .collect();
    Polyline::new(&curve)
        .into_styled(PrimitiveStyle::with_stroke(On, 2))
        .draw(target)
}
