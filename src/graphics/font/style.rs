//! Draws a pixel font on any embedded-graphics target.

use core::ops::Range;

use embedded_graphics::pixelcolor::PixelColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::renderer::{CharacterStyle, TextMetrics, TextRenderer};
use embedded_graphics::text::{Baseline, DecorationColor};

use super::speller::lines;
use super::{Font, GlyphBox};
use crate::graphics::bitmap::ByteSource;

/// A [`Font`] with colours, for embedded-graphics' `Text` and the crates that build on it. It comes
/// from [`Font::style`], and its setters are those of `CharacterStyle`.
///
/// As in embedded-graphics, `Baseline::Alphabetic` is the bottom row of a letter such as `A`. That
/// is one row above the point of [`draw_text`](crate::Canvas::draw_text), which is several times
/// faster.
#[derive(Debug)]
pub struct FontStyle<'a, DATA, COLOR> {
    font: &'a Font<DATA>,
    text: Option<COLOR>,
    background: Option<COLOR>,
    underline: DecorationColor<COLOR>,
    strikethrough: DecorationColor<COLOR>,
}

impl<DATA, COLOR: Copy> Copy for FontStyle<'_, DATA, COLOR> {}

impl<DATA, COLOR: Copy> Clone for FontStyle<'_, DATA, COLOR> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<DATA: ByteSource> Font<DATA> {
    /// Returns a style that draws this font in `color`, with no background, on any display. It
    /// needs the feature `embedded-graphics`.
    ///
    /// ```
    /// use embedded_graphics::{mock_display::MockDisplay, pixelcolor::Rgb565, prelude::*, text::*};
    /// # use st7920_lcd::{Font, font};
    /// # use u8g2_fonts::{Font as _, fonts::u8g2_font_6x10_tr};
    /// # const SMALL: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tr::DATA, ' '..='~'));
    ///
    /// let style = SMALL.style(Rgb565::RED);
    /// let text = Text::with_alignment("Door\nopen", Point::new(32, 12), style, Alignment::Center);
    /// text.draw(&mut MockDisplay::new())?;
    /// # Ok::<(), core::convert::Infallible>(())
    /// ```
    pub const fn style<COLOR: PixelColor>(&self, color: COLOR) -> FontStyle<'_, DATA, COLOR> {
        FontStyle {
            font: self,
            text: Some(color),
            background: None,
            underline: DecorationColor::None,
            strikethrough: DecorationColor::None,
        }
    }
}

impl<DATA: ByteSource, COLOR: PixelColor> FontStyle<'_, DATA, COLOR> {
    /// Returns the whole height of these `columns` of a line that is drawn at `y`.
    fn line_box(&self, columns: Range<i32>, y: i32, baseline: Baseline) -> Rectangle {
        let last_row = self.font.height().saturating_sub(1);
        let rows_above = match baseline {
            Baseline::Top => 0,
            Baseline::Middle => last_row / 2,
            Baseline::Alphabetic => self.font.ascent().saturating_sub(1),
            Baseline::Bottom => last_row,
        };
        Rectangle::new(
            Point::new(columns.start, y.saturating_sub_unsigned(rows_above)),
            Size::new(columns.end.abs_diff(columns.start), self.font.height()),
        )
    }

    /// Returns each glyph with the columns of its box, and the pen after it.
    fn place(&self, text: &str, mut pen: i32) -> impl Iterator<Item = (GlyphBox, Range<i32>, i32)> {
        let glyphs = lines(text).flat_map(|line| self.font.glyphs(line));
        glyphs.map(move |glyph| {
            let left = pen.saturating_sub(glyph.overhang.into());
            let columns = left..left.saturating_add(glyph.width.into());
            pen = pen.saturating_add(glyph.advance.into());
            (glyph, columns, pen)
        })
    }

    /// Draws all but the glyphs.
    fn draw_box<D: DrawTarget<Color = COLOR>>(
        &self,
        line: Rectangle,
        target: &mut D,
    ) -> Result<(), D::Error> {
        if let Some(color) = self.background {
            target.fill_solid(&line, color)?;
        }
        let ascent = self.font.ascent();
        for (decoration, row) in [
            (self.underline, ascent),
            (self.strikethrough, ascent * 2 / 3),
        ] {
            let color = match decoration {
                DecorationColor::None => None,
                DecorationColor::TextColor => self.text,
                DecorationColor::Custom(color) => Some(color),
            };
            if let Some(color) = color {
                let start = Point::new(
                    line.top_left.x,
                    line.top_left.y.saturating_add_unsigned(row),
                );
                target.fill_solid(&Rectangle::new(start, Size::new(line.size.width, 1)), color)?;
            }
        }
        Ok(())
    }

    fn draw_glyph<D: DrawTarget<Color = COLOR>>(
        &self,
        mut glyph: GlyphBox,
        columns: Range<i32>,
        top: i32,
        target: &mut D,
    ) -> Result<(), D::Error> {
        let Some(color) = self.text else {
            return Ok(());
        };
        for left in columns.step_by(8) {
            for row in glyph.top..glyph.bottom {
                let mut bits = [0];
                glyph.read(&self.font.data, row, &mut bits);
                let y = top.saturating_add(row.into());
                let lit = (0..8).filter(|column| bits[0] << column >= 0x80);
                target.draw_iter(
                    lit.map(|column| Pixel(Point::new(left.saturating_add(column), y), color)),
                )?;
            }
            glyph.next_strip(&self.font.data);
        }
        Ok(())
    }
}

impl<DATA: ByteSource, COLOR: PixelColor> TextRenderer for FontStyle<'_, DATA, COLOR> {
    type Color = COLOR;

    fn draw_string<D: DrawTarget<Color = COLOR>>(
        &self,
        text: &str,
        position: Point,
        baseline: Baseline,
        target: &mut D,
    ) -> Result<Point, D::Error> {
        let metrics = self.measure_string(text, position, baseline);
        self.draw_box(metrics.bounding_box, target)?;
        for (glyph, columns, _) in self.place(text, position.x) {
            self.draw_glyph(glyph, columns, metrics.bounding_box.top_left.y, target)?;
        }
        Ok(metrics.next_position)
    }

    fn draw_whitespace<D: DrawTarget<Color = COLOR>>(
        &self,
        width: u32,
        position: Point,
        baseline: Baseline,
        target: &mut D,
    ) -> Result<Point, D::Error> {
        let end = position.x.saturating_add_unsigned(width);
        self.draw_box(self.line_box(position.x..end, position.y, baseline), target)?;
        Ok(Point::new(end, position.y))
    }

    fn measure_string(&self, text: &str, position: Point, baseline: Baseline) -> TextMetrics {
        let mut covered = position.x..position.x;
        let mut next_position = position;
        for (_, columns, pen) in self.place(text, position.x) {
            covered = covered.start.min(columns.start)..covered.end.max(columns.end).max(pen);
            next_position.x = pen;
        }
        TextMetrics {
            bounding_box: self.line_box(covered, position.y, baseline),
            next_position,
        }
    }

    fn line_height(&self) -> u32 {
        self.font.height()
    }
}

impl<DATA, COLOR: PixelColor> CharacterStyle for FontStyle<'_, DATA, COLOR> {
    type Color = COLOR;

    fn set_text_color(&mut self, color: Option<COLOR>) {
        self.text = color;
    }

    fn set_background_color(&mut self, color: Option<COLOR>) {
        self.background = color;
    }

    fn set_underline_color(&mut self, color: DecorationColor<COLOR>) {
        self.underline = color;
    }

    fn set_strikethrough_color(&mut self, color: DecorationColor<COLOR>) {
        self.strikethrough = color;
    }
}
