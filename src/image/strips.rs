//! Copies pictures into the image, sixteen pixels at a time.

use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::Image;
use super::graphics::Blend;
use crate::view::Window;

impl Image {
    /// Draws the `count` highest bits of `bits`, from (`x`, `y`) to the right. All of these pixels
    /// must be inside the picture.
    pub(super) fn put_strip(&mut self, x: u32, y: u32, bits: u16, count: u32, blend: impl Blend) {
        let view = self.view;
        if view.swaps() {
            for index in 0..count {
                let (x, y) = view.turn(x + index, y);
                self.plot(x, y, (bits & (0x8000 >> index) != 0).into(), blend);
            }
            return;
        }
        let (x, y, bits) = view.turn_strip(x, y, bits, count);
        let (row, word) = self.locate(x, y);
        let covered = !(u32::MAX >> count) >> (x % 16);
        let bits = ((u32::from(bits) << 16) >> (x % 16)) & covered;
        self.update(row, word, |old| {
            blend(old, (covered >> 16) as u16, (bits >> 16) as u16)
        });
        if covered as u16 != 0 {
            self.update(row, word + 1, |old| blend(old, covered as u16, bits as u16));
        }
    }

    pub(crate) fn put_colors(
        &mut self,
        area: &Rectangle,
        colors: impl Iterator<Item = BinaryColor>,
        blend: impl Blend,
    ) {
        Window::whole(self.view.size()).for_each_strip(area, colors, |x, y, bits, count| {
            self.put_strip(x, y, bits, count, blend)
        });
    }
}
