//! Finds out which part of an area a target keeps, without drawing anything.
//!
//! A stencil draws single pixels, so it would have to read the whole bitmap for each band: a `Band`
//! reports the size of the whole screen. But a target that keeps none of an area takes no colour
//! from `fill_contiguous`, and one that is given no colours draws nothing.

use core::ops::Range;

use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::Size;
use embedded_graphics_core::primitives::Rectangle;

use crate::view::Window;

/// Returns the smallest rectangle around the pixels that `target` keeps, of an area of `size` at its
/// origin.
pub(super) fn kept_part<D: DrawTarget>(target: &mut D, size: Size) -> Result<Rectangle, D::Error> {
    let Some(window) = Window::whole(size).clip(&target.bounding_box()) else {
        return Ok(Rectangle::zero());
    };
    let mut keeps = |columns: Range<u32>, rows: Range<u32>| {
        let mut was_asked = false;
        let no_colors = core::iter::from_fn(|| {
            was_asked = true;
            None
        });
        target.fill_contiguous(&Window { columns, rows }.area(), no_colors)?;
        Ok(was_asked)
    };
    let Window { columns, rows } = &window;
    let (left, top, right, bottom) = (columns.start, rows.start, columns.end, rows.end);
    if keeps(left..left + 1, top..top + 1)? && keeps(right - 1..right, bottom - 1..bottom)? {
        return Ok(window.area());
    }
    let rows = narrow(rows, &mut |rows| keeps(columns.clone(), rows))?;
    if rows.is_empty() {
        return Ok(Rectangle::zero());
    }
    let columns = narrow(columns, &mut |columns| keeps(columns, rows.clone()))?;
    Ok(Window { columns, rows }.area())
}

/// Cuts off both ends of `range` as far as `keeps` finds nothing in them.
fn narrow<E>(
    range: &Range<u32>,
    keeps: &mut impl FnMut(Range<u32>) -> Result<bool, E>,
) -> Result<Range<u32>, E> {
    let start = first_where(range.clone(), |at| keeps(range.start..at + 1))?;
    let end = first_where(start..range.end, |at| Ok(!keeps(at..range.end)?))?;
    Ok(start..end)
}

/// Bisects for the first value at which `holds`, which must hold for all later ones too. Returns the
/// range's end if there is none.
fn first_where<E>(
    mut range: Range<u32>,
    mut holds: impl FnMut(u32) -> Result<bool, E>,
) -> Result<u32, E> {
    while !range.is_empty() {
        let middle = range.start + (range.end - range.start) / 2;
        if holds(middle)? {
            range.end = middle;
        } else {
            range.start = middle + 1;
        }
    }
    Ok(range.start)
}
