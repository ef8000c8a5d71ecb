//! The animation. It knows nothing of the board, so that a host can test it too.

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle, StyledDrawable};
use st7920_lcd::{Align, Cells, St7920};

const WIDTH: u32 = 128;
const HEIGHT: u32 = 64;
const CAPTION_HEIGHT: u32 = 16;
const DIAMETER: u32 = 16;

/// A whole screen: a driver with no bus.
pub type Frame = St7920<()>;

/// A ball that bounces under a caption.
pub fn draw(step: u32) -> Frame {
    let mut frame = Frame::new(());
    frame.print_in(Cells::new(0, 0, 8, 1), Align::Left, "Frame");
    frame.print_in(Cells::new(8, 0, 8, 1), Align::Right, step);

    let x = bounce(step, WIDTH - DIAMETER);
    let y = CAPTION_HEIGHT + bounce(step, HEIGHT - CAPTION_HEIGHT - DIAMETER);
    let ball = Circle::new(Point::new(x as i32, y as i32), DIAMETER);
    let Ok(()) = ball.draw_styled(&PrimitiveStyle::with_fill(On), &mut frame);
    frame
}

/// Goes from `span` down to 0 and back, by one for each step.
fn bounce(step: u32, span: u32) -> u32 {
    (step % (2 * span)).abs_diff(span)
}
