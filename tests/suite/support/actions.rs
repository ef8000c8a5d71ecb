//! Things that a program does to a screen, each applied to both the driver and the model.

use std::fmt::Write;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use fastrand::Rng;
use st7920_lcd::charset::Glyph;
use st7920_lcd::mode::Mode;
use st7920_lcd::{Align, Bitmap, BitmapLayout, Canvas, Cursor, Ink, Power, text_fn};

use super::{ALIGNS, INKS, ITALIC, Lcd, Model, Shape, area, inked, italic_text};

pub const LAYOUTS: [BitmapLayout; 4] = [
    BitmapLayout::Packed,
    BitmapLayout::Xbm,
    BitmapLayout::Pages,
    BitmapLayout::Columns,
];

/// The index of the byte that holds a pixel of a bitmap, and the pixel's mask in it.
pub fn bit_of(layout: BitmapLayout, size: Size, x: u64, y: u64) -> (usize, u8) {
    let width = u64::from(size.width);
    let height = u64::from(size.height);
    let bit = match layout {
        BitmapLayout::Xbm => y * width.next_multiple_of(8) + x,
        BitmapLayout::Packed => (y * width.next_multiple_of(8) + x) ^ 7,
        BitmapLayout::Columns => (x * height.next_multiple_of(8) + y) ^ 7,
        _ => (y / 8 * width + x) * 8 + y % 8,
    };
    (bit as usize / 8, 1 << (bit % 8))
}

#[derive(Clone, Debug)]
pub enum Action {
    Pixels(Vec<Pixel<BinaryColor>>),
    Clear(BinaryColor),
    Fill(Rectangle, BinaryColor),
    Colors(Rectangle, Vec<BinaryColor>),
    Invert(Rectangle),
    Packed(Point, u32, Vec<u8>),
    Image(Rectangle, BitmapLayout, Vec<u8>, Ink),
    /// Pieces of text in [`ITALIC`]. Several go through `write!`.
    Text(Point, Ink, Vec<String>),
    TextIn(Rectangle, Ink, Align, Vec<String>),
    Within(Rectangle, Box<Action>),
    Shape(Shape, Ink),
    ScrollUp(u32),
    ScrollDown(u32),
    Print(usize, usize, String),
    /// As `Print`, through `write!`, a character at a time.
    Write(usize, usize, String),
    ClearText,
    Define(Glyph, [u16; 16]),
    Place(usize, usize, Glyph),
    Cursor(usize, usize, Cursor),
    Power(Power),
}

/// A family of random actions.
#[derive(Clone, Copy, Debug)]
pub enum ActionGroup {
    Graphics,
    Scrolling,
    Text,
    Settings,
}

impl Action {
    pub fn random(group: ActionGroup, rng: &mut Rng, size: Size) -> Self {
        let width = size.width as i32;
        let height = size.height as i32;
        let point = |rng: &mut Rng| match rng.u8(..4) {
            0 => Point::new(rng.i32(-2..width / 8) * 8, rng.i32(-8..height)),
            _ => Point::new(rng.i32(-20..width + 4), rng.i32(-20..height + 4)),
        };
        let color = |rng: &mut Rng| BinaryColor::from(rng.bool());
        let rectangle = Rectangle::new(
            point(rng),
            Size::new(rng.u32(..size.width + 30), rng.u32(..size.height / 2)),
        );
        let column = rng.usize(..34) >> rng.u8(..2);
        let row = rng.usize(..5) >> rng.u8(..2);
        let glyph = rng
            .choice([Glyph::A, Glyph::B, Glyph::C, Glyph::D])
            .unwrap();
        let rows = rng.u32(..70) >> rng.u8(..5);
        let text = |rng: &mut Rng| {
            let kinds = [
                Model::HALF,
                Model::HALF,
                Model::FULL,
                Model::FULL,
                Model::SPACES,
                Model::DROPPED,
                Model::REPLACED,
                "\r\n",
            ];
            let mut pick = |_| {
                let kind: Vec<char> = rng.choice(kinds).unwrap().chars().collect();
                rng.choice(kind).unwrap()
            };
            let text: String = (0..20).map(&mut pick).collect();
            text.chars().take(rng.usize(..20)).collect()
        };
        let pieces = |rng: &mut Rng| (0..rng.u8(1..4)).map(|_| italic_text(rng)).collect();
        let kinds = if let ActionGroup::Graphics = group {
            23
        } else {
            10
        };
        match (group, rng.u8(..kinds)) {
            (ActionGroup::Graphics, 10..13) => Self::Image(
                rectangle,
                rng.choice(LAYOUTS).unwrap(),
                (0..rng.u32(..700)).map(|_| rng.u8(..)).collect(),
                rng.choice(INKS).unwrap(),
            ),
            (ActionGroup::Graphics, 20..) => match Self::random(group, rng, size) {
                Self::Packed(..) => Self::Within(rectangle, Box::new(Self::Clear(color(rng)))),
                inner => Self::Within(rectangle, Box::new(inner)),
            },
            (ActionGroup::Graphics, 18..) => Self::TextIn(
                rectangle,
                rng.choice(INKS).unwrap(),
                rng.choice(ALIGNS).unwrap(),
                pieces(rng),
            ),
            (ActionGroup::Graphics, 15..) => {
                Self::Shape(Shape::random(rng, size), rng.choice(INKS).unwrap())
            }
            (ActionGroup::Graphics, 13..) => {
                Self::Text(point(rng), rng.choice(INKS).unwrap(), pieces(rng))
            }
            (ActionGroup::Graphics, 0) => Self::Clear(color(rng)),
            (ActionGroup::Graphics, 1 | 2) => Self::Pixels(
                (0..rng.u8(..20))
                    .map(|_| Pixel(point(rng), color(rng)))
                    .collect(),
            ),
            (ActionGroup::Graphics, 3 | 4) => Self::Fill(rectangle, color(rng)),
            (ActionGroup::Graphics, 5 | 6) => Self::Colors(
                rectangle,
                (0..rng.u32(..4000)).map(|_| color(rng)).collect(),
            ),
            (ActionGroup::Graphics, 7) => Self::Invert(rectangle),
            (ActionGroup::Graphics, 8) => Self::Image(
                rectangle,
                rng.choice(LAYOUTS).unwrap(),
                (0..rng.u32(..500)).map(|_| rng.u8(..)).collect(),
                Ink::OnOverOff,
            ),
            (ActionGroup::Graphics, _) => Self::Packed(
                rectangle.top_left,
                rectangle.size.width,
                (0..rng.u32(..500)).map(|_| rng.u8(..)).collect(),
            ),
            (ActionGroup::Scrolling, ..6) => Self::ScrollUp(rows),
            (ActionGroup::Scrolling, _) => Self::ScrollDown(rows),
            (ActionGroup::Text, ..3) => Self::Print(column, row, text(rng)),
            (ActionGroup::Text, 3 | 4) => Self::Write(column, row, text(rng)),
            (ActionGroup::Text, 5 | 6) => Self::Place(column, row, glyph),
            (ActionGroup::Text, 7 | 8) => Self::Define(glyph, std::array::from_fn(|_| rng.u16(..))),
            (ActionGroup::Text, _) => Self::ClearText,
            (ActionGroup::Settings, ..4) => {
                let styles = [
                    Cursor::Hidden,
                    Cursor::Blink,
                    Cursor::Underline,
                    Cursor::UnderlineAndBlink,
                ];
                Self::Cursor(column, row, rng.choice(styles).unwrap())
            }
            (ActionGroup::Settings, 4) => Self::Power(Power::Off),
            (ActionGroup::Settings, 5) => Self::Power(Power::Standby),
            (ActionGroup::Settings, _) => Self::Power(Power::On),
        }
    }

    /// Carries out an action of the `Canvas` trait, and does nothing for any other.
    pub fn draw(&self, target: &mut impl Canvas) {
        let Ok(()) = match self {
            Self::Invert(area) => return target.invert(area),
            Self::Within(window, action) => return action.draw(&mut target.within(window)),
            Self::TextIn(area, ink, align, pieces) => {
                let text = text_fn(|out| pieces.iter().try_for_each(|piece| out.write_str(piece)));
                return target.draw_text_in(area, &ITALIC, *ink, *align, text);
            }
            Self::Shape(shape, ink) => return shape.draw(target, *ink),
            Self::Image(area, layout, bytes, ink) => {
                return target.draw_image(
                    area.top_left,
                    &Bitmap::new(*layout, area.size, bytes),
                    *ink,
                );
            }
            Self::Text(at, ink, pieces) if pieces.len() == 1 => {
                return target.draw_text(*at, &ITALIC, *ink, &pieces[0]);
            }
            Self::Text(at, ink, pieces) => {
                let mut writer = target.text_writer(*at, &ITALIC, *ink);
                return pieces
                    .iter()
                    .for_each(|piece| writer.write_str(piece).unwrap());
            }
            Self::Pixels(pixels) => target.draw_iter(pixels.iter().copied()),
            Self::Clear(color) => target.clear(*color),
            Self::Fill(area, color) => target.fill_solid(area, *color),
            Self::Colors(area, colors) => target.fill_contiguous(area, colors.iter().copied()),
            _ => Ok(()),
        };
    }

    /// As `draw`, on the model.
    pub fn paint(&self, model: &mut Model) {
        match self {
            Self::Pixels(pixels) => {
                for &Pixel(at, color) in pixels {
                    model.paint(area(at.x, at.y, 1, 1), |_, _, _| color.is_on());
                }
            }
            Self::Invert(area) => model.paint(*area, |_, _, old| !old),
            Self::Image(area, layout, bytes, ink) => model.paint(*area, |x, y, old| {
                let (index, mask) = bit_of(*layout, area.size, x, y);
                bytes
                    .get(index)
                    .map_or(old, |byte| inked(*ink, byte & mask != 0, old))
            }),
            Self::Within(window, action) => model.within(*window, |model| action.paint(model)),
            Self::TextIn(area, ink, align, pieces) => {
                model.draw_italic_in(*area, *ink, *align, &pieces.concat())
            }
            Self::Shape(shape, ink) => model.draw_pixels(shape.pixels(), *ink),
            Self::Text(at, ink, pieces) => model.draw_italic(*at, *ink, &pieces.concat()),
            Self::Clear(color) => model.paint(area(0, 0, 256, 256), |_, _, _| color.is_on()),
            Self::Fill(area, color) => model.paint(*area, |_, _, _| color.is_on()),
            Self::Colors(area, colors) => {
                let index = |x, y| (y * u64::from(area.size.width) + x) as usize;
                model.paint(*area, |x, y, old| {
                    colors.get(index(x, y)).map_or(old, |color| color.is_on())
                });
            }
            _ => {}
        }
    }

    pub fn apply<M: Mode>(self, lcd: &mut Lcd<M>, model: &mut Model) {
        match self {
            Self::Pixels(_)
            | Self::Clear(_)
            | Self::Fill(..)
            | Self::Colors(..)
            | Self::Image(..)
            | Self::Invert(_)
            | Self::Shape(..)
            | Self::TextIn(..)
            | Self::Within(..)
            | Self::Text(..) => {
                self.draw(lcd);
                self.paint(model);
            }
            Self::Packed(at, width, bytes) => {
                let size = Size::new(width, u32::MAX);
                lcd.draw_image(
                    at,
                    &Bitmap::new(BitmapLayout::Packed, size, &bytes),
                    Ink::OnOverOff,
                );
                let index = |x, y| (y * u64::from(width.div_ceil(8)) + x / 8) as usize;
                let bit = |x: u64, y, old| {
                    bytes
                        .get(index(x, y))
                        .map_or(old, |&byte| byte & (0x80 >> (x % 8)) != 0)
                };
                model.paint(area(at.x, at.y, width, u32::MAX), bit);
            }
            Self::ScrollUp(rows) => {
                lcd.scroll_up(rows);
                model.scroll(-i64::from(rows));
            }
            Self::ScrollDown(rows) => {
                lcd.scroll_down(rows);
                model.scroll(rows.into());
            }
            Self::Print(column, row, text) => {
                let printed = lcd.print(column, row, &text);
                assert_eq!(
                    (printed.replaced, printed.clipped),
                    model.print(column, row, &text),
                    "{text:?}"
                );
            }
            Self::Write(column, row, text) => {
                let mut writer = lcd.writer(column, row);
                text.chars().for_each(|c| writer.write_char(c).unwrap());
                let printed = writer.printed();
                assert_eq!(
                    (printed.replaced, printed.clipped),
                    model.print(column, row, &text),
                    "{text:?}"
                );
            }
            Self::ClearText => {
                lcd.clear_text();
                model.clear_text();
            }
            Self::Define(glyph, pattern) => {
                lcd.define_glyph(glyph, &pattern);
                model.glyphs[glyph as usize] = pattern;
            }
            Self::Place(column, row, glyph) => {
                lcd.place_glyph(column, row, glyph);
                model.place(column, row, glyph as usize);
            }
            Self::Cursor(column, row, cursor) => {
                lcd.set_cursor(column, row, cursor);
                model.cursor = (column, row, cursor);
            }
            Self::Power(power) => {
                lcd.set_power(power);
                model.power = power;
            }
        }
    }
}
