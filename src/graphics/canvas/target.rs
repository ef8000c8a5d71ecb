//! Makes an embedded-graphics target of anything that has a painter.

/// Implements `OriginDimensions` and `DrawTarget` for a [`Surface`](super::Surface). `On` is drawn
/// as a set bit in `$ink`, and `Off` as a clear one. Any further methods follow in braces.
macro_rules! draw_target {
    ([$($generics:tt)*] $surface:ty, $ink:expr, { $($methods:tt)* }) => {
        const _: () = {
            use core::convert::Infallible;

            use embedded_graphics_core::pixelcolor::BinaryColor;
            use embedded_graphics_core::prelude::*;
            use embedded_graphics_core::primitives::Rectangle;
            use $crate::graphics::canvas::Surface;

            impl<$($generics)*> OriginDimensions for $surface {
                fn size(&self) -> Size {
                    <Self as Surface>::view(self).size()
                }
            }

            impl<$($generics)*> DrawTarget for $surface {
                type Color = BinaryColor;
                type Error = Infallible;

                fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
                where
                    I: IntoIterator<Item = Pixel<BinaryColor>>,
                {
                    Self::painter(self).draw_pixels(pixels, $ink);
                    Ok(())
                }

                /// One call skips at most 2<sup>26</sup> colours of off-screen pixels, so that a
                /// huge area cannot make it hang. Once that limit is reached, the colours that
                /// follow are drawn on the visible pixels, even if they were meant for off-screen
                /// ones.
                fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
                where
                    I: IntoIterator<Item = BinaryColor>,
                {
                    Self::painter(self).draw_colors(area, colors, $ink);
                    Ok(())
                }

                fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
                    if let Some(ink) = $ink.for_solid(color) {
                        Self::painter(self).fill(area, ink);
                    }
                    Ok(())
                }

                $($methods)*
            }
        };
    };
}

pub(crate) use draw_target;
