//! A picture for bringing up a board.

use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::{PointsIter, Rectangle};
use embedded_graphics_core::{Drawable, Pixel};

/// A picture in which a wrong panel size, a wrong rotation or a lost byte is obvious.
///
/// It fills its target with a border, an upright `F` at the top left, a straight line from the top
/// right to the bottom left, and a dotted vertical line at every 16th column.
/// [`guide::troubleshooting`](crate::guide::troubleshooting) says how to read it.
///
/// ```
/// use embedded_graphics::Drawable;
/// # let mut lcd = st7920_lcd::St7920::new(());
///
/// st7920_lcd::TestPattern::new().draw(&mut lcd)?;
/// # Ok::<(), core::convert::Infallible>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct TestPattern;

impl TestPattern {
    /// Creates the pattern, which adapts to the size of the target that it is drawn on.
    pub const fn new() -> Self {
        Self
    }
}

impl Drawable for TestPattern {
    type Color = BinaryColor;
    type Output = ();

    fn draw<D: DrawTarget<Color = BinaryColor>>(&self, target: &mut D) -> Result<(), D::Error> {
        let Rectangle { top_left, size } = target.bounding_box();
        // No ST7920 panel is larger, and the limit keeps the multiplications below from
        // overflowing.
        let size = size.component_min(Size::new(256, 256));
        let right = size.width as i32 - 1;
        let bottom = size.height as i32 - 1;

        let is_lit = |Point { x, y }| {
            let border = x == 0 || y == 0 || x == right || y == bottom;
            let bar = |columns: i32, top: i32, rows: i32| {
                (3..3 + columns).contains(&x) && (top..top + rows).contains(&y)
            };
            let letter = bar(3, 3, 17) || bar(11, 3, 3) || bar(8, 10, 3);
            let diagonal = (x * bottom + y * right - right * bottom).abs() * 2 <= right.max(bottom);
            let ruler = x % 16 == 0 && y % 2 == 0;
            border || letter || diagonal || ruler
        };
        let points = Rectangle::new(Point::zero(), size).points();
        target.draw_iter(points.map(|point| {
            let at = Point::new(
                top_left.x.saturating_add(point.x),
                top_left.y.saturating_add(point.y),
            );
            Pixel(at, is_lit(point).into())
        }))
    }
}
