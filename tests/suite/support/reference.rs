//! What the inks and a font should draw, worked out without the driver.

use std::convert::Infallible;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use fastrand::Rng;
use st7920_lcd::{Align, Font, Ink, font};
use u8g2_fonts::fonts::u8g2_font_lubI10_tf;
use u8g2_fonts::types::{FontColor, VerticalPosition};
use u8g2_fonts::{Font as _, FontRenderer};

use super::{Model, area};

pub const INKS: [Ink; 5] = [Ink::On, Ink::Off, Ink::Xor, Ink::OnOverOff, Ink::OffOverOn];

pub const ALIGNS: [Align; 3] = [Align::Left, Align::Center, Align::Right];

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

/// Returns random characters of [`ITALIC`], and line breaks.
pub fn italic_text(rng: &mut Rng) -> String {
    let mut parts = Vec::from_iter(ITALIC_CHARACTERS.split_inclusive(|_| true));
    parts.push(rng.choice(["\n", "\r\n"]).unwrap());
    (0..rng.u8(..12))
        .map(|_| *rng.choice(&parts).unwrap())
        .collect()
}

impl Model {
    /// Keeps what `draw` does inside `window`, and undoes the rest.
    pub fn within(&mut self, window: Rectangle, draw: impl FnOnce(&mut Self)) {
        let before = self.pixels.clone();
        draw(self);
        let after = std::mem::replace(&mut self.pixels, before);
        let Point { x: left, y: top } = window.top_left;
        self.paint(window, |x, y, _| {
            after[(top + y as i32) as usize][(left + x as i32) as usize]
        });
    }

    /// Does what `draw_text_in` does with [`ITALIC`].
    pub fn draw_italic_in(&mut self, field: Rectangle, ink: Ink, align: Align, text: &str) {
        let renderer = FontRenderer::new::<u8g2_font_lubI10_tf>();
        let advance = |character| render(&renderer, character, Point::zero()).unwrap().advance;
        self.paint(field, |_, _, old| inked(ink, false, old));
        let ink = match ink {
            Ink::OnOverOff => Ink::On,
            Ink::OffOverOn => Ink::Off,
            transparent => transparent,
        };
        for (number, line) in (0..).zip(text.lines()) {
            let spare = (field.size.width as i32 - line.chars().map(advance).sum::<i32>()).max(0);
            let indent = match align {
                Align::Left => 0,
                Align::Center => spare / 2,
                Align::Right => spare,
            };
            let down = ITALIC.ascent() + number * ITALIC.height();
            let pen = field.top_left + Point::new(indent, down as i32);
            self.within(field, |model| model.draw_italic_line(pen, ink, line));
        }
    }

    /// Does what `draw_text` does with [`ITALIC`].
    pub fn draw_italic(&mut self, pen: Point, ink: Ink, text: &str) {
        for (number, line) in (0..).zip(text.lines()) {
            self.draw_italic_line(pen + Size::new(0, number * ITALIC.height()), ink, line);
        }
    }

    fn draw_italic_line(&mut self, mut pen: Point, ink: Ink, text: &str) {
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
