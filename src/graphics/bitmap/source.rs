//! Reads the bytes of a bitmap or a font, from a slice or through a closure.

/// The bytes of a [`Bitmap`](crate::Bitmap) or a [`Font`](crate::Font): `&[u8]`, an AVR's program
/// memory, or a closure that reads them. Use it as a bound, in code that should work with any:
///
/// ```
/// use embedded_graphics::prelude::*;
/// use st7920_lcd::{ByteSource, Canvas, Font, Ink};
///
/// fn title(canvas: &mut impl Canvas, font: &Font<impl ByteSource>) {
///     canvas.draw_text(Point::new(0, font.ascent() as i32), font, Ink::On, "Settings");
/// }
/// ```
///
/// Only this crate and the files that it generates implement `ByteSource`, and the items of its
/// supertrait are not part of the API.
pub trait ByteSource: ReadBytes {}

impl<T: ReadBytes> ByteSource for T {}

#[doc(hidden)]
pub trait ReadBytes {
    /// Returns the byte at `index`, or `None` beyond the end.
    fn byte(&self, index: usize) -> Option<u8>;

    /// Returns whether there is a byte at `index`, without reading it.
    fn reaches(&self, index: usize) -> bool;
}

impl ReadBytes for &[u8] {
    fn byte(&self, index: usize) -> Option<u8> {
        self.get(index).copied()
    }

    fn reaches(&self, index: usize) -> bool {
        index < self.len()
    }
}

impl<F: Fn(usize) -> u8> ReadBytes for F {
    fn byte(&self, index: usize) -> Option<u8> {
        Some(self(index))
    }

    fn reaches(&self, _: usize) -> bool {
        true
    }
}
