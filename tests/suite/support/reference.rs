//! What the inks and a font should draw, worked out without the driver.

use std::convert::Infallible;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use st7920_lcd::{Font, Ink, font};
use u8g2_fonts::fonts::u8g2_font_lubI10_tf;
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{Font as _, FontRenderer};

use super::{Model, area};

pub const INKS: [Ink; 5] = [Ink::On, Ink::Off, Ink::Xor, Ink::OnOverOff, Ink::OffOverOn];

/// Returns the pixel that results when `bit` is drawn over `old`.
pub fn inked(ink: Ink, bit: bool, old: bool) -> bool {
    match ink {
        Ink::On => old || bit,
        Ink::Off => old && !bit,
        Ink::Xor => old != bit,
        Ink::OnOverOff => bit,
        Ink::OffOverOn => !bit,
    }
}

/// A target without bounds, which lists the pixels that are drawn as `On`.
#[derive(Default)]
pub struct Lit(pub Vec<Point>);

impl Dimensions for Lit {
    fn bounding_box(&self) -> Rectangle {
        area(-10_000, -10_000, 20_000, 20_000)
    }
}

impl DrawTarget for Lit {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        let lit = pixels.into_iter().filter(|pixel| pixel.1.is_on());
        self.0.extend(lit.map(|pixel| pixel.0));
        Ok(())
    }
}

/// One character as the `u8g2-fonts` crate renders it.
pub struct Rendered {
    pub lit: Vec<Point>,
    pub advance: i32,
    pub bounds: Option<Rectangle>,
}

/// `pen` is the point of u8g2's `drawStr`.
pub fn render(renderer: &FontRenderer, character: char, pen: Point) -> Option<Rendered> {
    let mut lit = Lit::default();
    let color = FontColor::Transparent(BinaryColor::On);
    let size = renderer
        .render(character, pen, VerticalPosition::Baseline, color, &mut lit)
        .ok()?;
    Some(Rendered {
        lit: lit.0,
        advance: size.advance.x,
        bounds: size.bounding_box,
    })
}

/// The characters of [`ITALIC`]. Some reach beyond their advance on either side.
pub const ITALIC_CHARACTERS: &str = "Afjgy/W1. é°";
pub const ITALIC: Font<&[u8]> = Font::new(&font!(u8g2_font_lubI10_tf::DATA, ITALIC_CHARACTERS));

impl Model {
    /// Does what `draw_text` does with [`ITALIC`].
    pub fn draw_italic(&mut self, mut pen: Point, ink: Ink, text: &str) {
        let renderer = FontRenderer::new::<u8g2_font_lubI10_tf>();
        let top = pen.y - ITALIC.ascent() as i32;
        let mut covered = pen.x..pen.x;
        let mut lit = Vec::new();
        for character in text.chars() {
            let glyph = render(&renderer, character, pen).unwrap();
            let inked_columns = glyph.bounds.map_or(pen.x..pen.x, |bounds| bounds.columns());
            pen.x += glyph.advance;
            covered.start = covered.start.min(inked_columns.start);
            covered.end = covered.end.max(pen.x).max(inked_columns.end);
            lit.extend(glyph.lit.iter().map(|at| (at.x, at.y)));
        }
        let background = area(covered.start, top, covered.len() as u32, ITALIC.height());
        self.paint(background, |_, _, old| inked(ink, false, old));
        self.draw_pixels(lit, ink);
    }

    /// Draws each of `points` as a set bit.
    pub fn draw_pixels(&mut self, points: impl IntoIterator<Item = (i32, i32)>, ink: Ink) {
        for (x, y) in points {
            let row = self.pixels.get_mut(y as usize);
            if let Some(pixel) = row.and_then(|row| row.get_mut(x as usize)) {
                *pixel = inked(ink, true, *pixel);
            }
        }
    }
}
