//! A screen for either driver, with its font in program memory.

use core::convert::Infallible;

use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use st7920_lcd::{Canvas, Ink};

use crate::SMALL;

/// The part that changes.
pub const BAR: Rectangle = Rectangle::new(Point::new(14, 44), Size::new(100, 8));

/// Two captions over a bar that is `percent` full.
pub fn draw(canvas: &mut impl Canvas, percent: u32) -> Result<(), Infallible> {
    canvas.draw_text(Point::new(12, 12), &SMALL, Ink::On, "Water tank");
    canvas.draw_text(Point::new(12, 28), &SMALL, Ink::On, "Filling");
    draw_bar(canvas, percent)
}

/// The bar alone, in its frame.
pub fn draw_bar(canvas: &mut impl Canvas, percent: u32) -> Result<(), Infallible> {
    let mut fill = |x, y, width, height, color| {
        canvas.fill_solid(
            &Rectangle::new(Point::new(x, y), Size::new(width, height)),
            color,
        )
    };
    fill(12, 42, 104, 12, On)?;
    fill(13, 43, 102, 10, Off)?;
    fill(14, 44, percent, 8, On)
}
