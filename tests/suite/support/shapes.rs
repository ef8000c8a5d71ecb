//! The shapes of `Canvas`, and their pixels as embedded-graphics draws them.

use std::collections::BTreeSet;

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::*;
use fastrand::Rng;
use st7920_lcd::{Canvas, Ink};

use super::Lit;

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Line(Point, Point),
    Circle(Point, u32),
    Disc(Point, u32),
    RoundedFrame(Rectangle, u32),
    RoundedBox(Rectangle, u32),
    Triangle([Point; 3]),
}

impl Shape {
    /// Small shapes are as likely as large ones, and so are those that cross an edge of the screen.
    pub fn random(rng: &mut Rng, screen: Size) -> Self {
        let center = Point::new(
            rng.i32(-4..screen.width as i32 + 4),
            rng.i32(-4..screen.height as i32 + 4),
        );
        let reach = 1 << rng.u8(1..9);
        let mut near = || center + Point::new(rng.i32(-reach..reach), rng.i32(-reach..reach));
        let [a, b, c] = [near(), near(), near()];
        let radius = rng.u32(..reach.min(70) as u32);
        let area = Rectangle::new(
            a.component_min(b),
            Size::new(a.x.abs_diff(b.x), a.y.abs_diff(b.y)),
        );
        match rng.u8(..8) {
            0 => Self::Circle(center, radius),
            1 => Self::Disc(center, radius),
            2 => Self::RoundedFrame(area, radius),
            3 => Self::RoundedBox(area, radius),
            // embedded-graphics overflows on larger triangles.
            4 | 5 if reach <= 64 => Self::Triangle([a, b, c]),
            _ => Self::Line(a, b),
        }
    }

    pub fn draw(self, canvas: &mut impl Canvas, ink: Ink) {
        match self {
            Self::Line(from, to) => canvas.draw_line(from, to, ink),
            Self::Circle(center, radius) => canvas.draw_circle(center, radius, ink),
            Self::Disc(center, radius) => canvas.fill_circle(center, radius, ink),
            Self::RoundedFrame(area, radius) => canvas.draw_rounded_rectangle(&area, radius, ink),
            Self::RoundedBox(area, radius) => canvas.fill_rounded_rectangle(&area, radius, ink),
            Self::Triangle(corners) => canvas.fill_triangle(corners, ink),
        }
    }

    pub fn pixels(self) -> BTreeSet<(i32, i32)> {
        let thin = PrimitiveStyle::with_stroke(On, 1);
        let filled = PrimitiveStyle::with_fill(On);
        let circle = |center, radius: u32| Circle::with_center(center, 2 * radius + 1);
        let rounded = |area: Rectangle, radius: u32| {
            let radius = radius.min(area.size.width / 2).min(area.size.height / 2);
            RoundedRectangle::with_equal_corners(area, Size::new_equal(radius))
        };
        let lit = &mut Lit::default();
        let Ok(()) = match self {
            Self::Line(from, to) => Line::new(from, to).draw_styled(&thin, lit),
            Self::Circle(center, radius) => circle(center, radius).draw_styled(&thin, lit),
            Self::Disc(center, radius) => circle(center, radius).draw_styled(&filled, lit),
            // embedded-graphics leaves gaps in a frame that is too narrow to have an inside.
            Self::RoundedFrame(area, radius) if area.size.width < 3 => {
                return Self::RoundedBox(area, radius).pixels();
            }
            Self::RoundedFrame(area, radius) => rounded(area, radius).draw_styled(&thin, lit),
            Self::RoundedBox(area, radius) => rounded(area, radius).draw_styled(&filled, lit),
            Self::Triangle([a, b, c]) => Triangle::new(a, b, c).draw_styled(&filled, lit),
        };
        lit.0.iter().map(|at| (at.x, at.y)).collect()
    }
}
