//! Finds the part of a bitmap that is worth drawing on an embedded-graphics target.
//!
//! A target *keeps* a pixel if it stores the pixel rather than clipping it. Its bounding box does
//! not tell which pixels it keeps: a `Band` reports the whole screen, `cropped()` keeps pixels
//! outside its box, and `translated()` overflows when asked for its box at `i32::MIN`.
//!
//! So this code *probes* the target: it calls `fill_contiguous` with an empty iterator, which draws
//! nothing. If the target never asks the iterator for a colour, it keeps no pixel of that area.

use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

/// An area with more pixels than this is first clipped to the target's bounding box, because a
/// target may iterate over every pixel that it is given.
const MOST_PIXELS: u32 = 1 << 20;

/// Coordinates are limited to this value, so that adding two of them cannot overflow.
const FARTHEST: u32 = i32::MAX as u32 / 2;

/// Returns the part of `area` that lies within a rectangle of `size` at the origin.
/// `Rectangle::intersection` would overflow on extreme rectangles.
pub(super) fn overlap(size: Size, area: &Rectangle) -> Rectangle {
    let clip = |start: i32, length: u32, limit: u32| {
        let limit = limit.min(FARTHEST);
        let hidden = start.min(0).unsigned_abs();
        let first = start.clamp(0, limit as i32);
        (
            first,
            length.saturating_sub(hidden).min(limit - first as u32),
        )
    };
    let (x, width) = clip(area.top_left.x, area.size.width, size.width);
    let (y, height) = clip(area.top_left.y, area.size.height, size.height);
    Rectangle::new(Point::new(x, y), Size::new(width, height))
}

/// Returns the part of a rectangle of `size`, placed at the origin, that should be drawn on
/// `target`. Returns `None` if the target keeps none of it.
pub(super) fn worth_drawing<D: DrawTarget>(
    target: &mut D,
    size: Size,
) -> Result<Option<Rectangle>, D::Error> {
    let mut area = overlap(size, &Rectangle::new(Point::zero(), size));
    if !keeps_any(target, &area)? {
        return Ok(None);
    }
    if size.width.saturating_mul(size.height) > MOST_PIXELS {
        area = overlap(size, &target.bounding_box());
    }
    Ok((!area.is_zero_sized()).then_some(area))
}

fn keeps_any<D: DrawTarget>(target: &mut D, area: &Rectangle) -> Result<bool, D::Error> {
    let mut was_asked = false;
    let no_colors = core::iter::from_fn(|| {
        was_asked = true;
        None
    });
    target.fill_contiguous(area, no_colors)?;
    Ok(was_asked)
}
