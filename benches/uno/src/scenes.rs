//! Scenes that no code is tuned to, on which U8g2 was timed too. The checker draws them on a host.

use core::hint::black_box;

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::*;
use st7920_lcd::{Bitmap, ByteSource, Canvas, Font, Ink, Rotation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scene {
    Text,
    TextUpsideDown,
    TextSideways,
    BigDigits,
    Number,
    Picture,
    PictureUpsideDown,
    PictureSideways,
    VerticalLines,
    SlantedLines,
    Circles,
    Disc,
    Chart,
    Frames,
    RoundedFrames,
    RoundedBoxes,
    Triangles,
    Instrument,
}

/// The fonts, and pictures of 128x64 and 64x128 pixels.
pub struct Assets<A, B> {
    pub small: Font<A>,
    pub big: Font<A>,
    pub wide: Bitmap<A>,
    pub tall: Bitmap<B>,
}

impl Scene {
    #[rustfmt::skip]
    pub const ALL: [Self; 18] = {
        use Scene::*;
        [
            Text, TextUpsideDown, TextSideways, BigDigits, Number, Picture,
            PictureUpsideDown, PictureSideways, VerticalLines, SlantedLines, Circles, Disc, Chart,
            Frames, RoundedFrames, RoundedBoxes, Triangles, Instrument,
        ]
    };

    pub fn rotation(self) -> Rotation {
        match self {
            Self::TextUpsideDown | Self::PictureUpsideDown => Rotation::Deg180,
            Self::TextSideways | Self::PictureSideways => Rotation::Deg90,
            _ => Rotation::Deg0,
        }
    }

    pub fn draw(self, canvas: &mut impl Canvas, assets: &Assets<impl ByteSource, impl ByteSource>) {
        let center = Point::new(64, 32);
        match self {
            Self::Text | Self::TextUpsideDown => {
                lines(canvas, &assets.small, 6, 10, "The quick brown fox 1")
            }
            Self::TextSideways => lines(canvas, &assets.small, 12, 10, "The quick1"),
            Self::BigDigits => big_digits(canvas, &assets.big),
            Self::Number => number(canvas, &assets.small),
            Self::Picture | Self::PictureUpsideDown => {
                canvas.draw_image(Point::zero(), &assets.wide, Ink::OnOverOff)
            }
            Self::PictureSideways => canvas.draw_image(Point::zero(), &assets.tall, Ink::OnOverOff),
            Self::VerticalLines => (0..16).for_each(|n| line(canvas, 4 + 8 * n, 2, 4 + 8 * n, 61)),
            Self::SlantedLines => (0..8).for_each(|n| line(canvas, 16 * n, 0, 127 - 16 * n, 63)),
            Self::Circles => (1..4).for_each(|n| canvas.draw_circle(center, 10 * n, Ink::On)),
            Self::Disc => canvas.fill_circle(center, 20, Ink::On),
            Self::Chart => chart(canvas),
            Self::Frames => (0..4).for_each(|n| {
                let Ok(()) = nested(n).draw_styled(&PrimitiveStyle::with_stroke(On, 1), canvas);
            }),
            Self::RoundedFrames => {
                (0..4).for_each(|n| canvas.draw_rounded_rectangle(&nested(n), 8, Ink::On))
            }
            Self::RoundedBoxes => (0..3).for_each(|n| {
                let area = Rectangle::new(Point::new(2 + 42 * n, 40), Size::new(40, 20));
                canvas.fill_rounded_rectangle(&area, 5, Ink::On);
            }),
            Self::Triangles => {
                for corners in [
                    [(10, 60), (40, 4), (70, 50)],
                    [(80, 10), (120, 30), (90, 58)],
                ] {
                    canvas.fill_triangle(corners.map(Point::from), Ink::On);
                }
            }
            Self::Instrument => instrument(canvas, &assets.small, &assets.big),
        }
    }
}

/// Its font of 500 characters fits in no program with the other scenes.
pub fn chinese(canvas: &mut impl Canvas, font: &Font<impl ByteSource>) {
    lines(canvas, font, 4, 15, "佃呵尽拔森煎福芝跟陡");
}

pub fn instrument(
    canvas: &mut impl Canvas,
    small: &Font<impl ByteSource>,
    big: &Font<impl ByteSource>,
) {
    number(canvas, small);
    big_digits(canvas, big);
    line(canvas, 0, 11, 127, 11);
    canvas.draw_circle(Point::new(110, 27), 13, Ink::On);
    line(canvas, 110, 27, 118, 19);
    chart(canvas);
}

fn lines(
    canvas: &mut impl Canvas,
    font: &Font<impl ByteSource>,
    count: i32,
    pitch: i32,
    text: &str,
) {
    for line in 1..count + 1 {
        canvas.draw_text(Point::new(1, pitch * line), font, Ink::On, black_box(text));
    }
}

fn big_digits(canvas: &mut impl Canvas, font: &Font<impl ByteSource>) {
    canvas.draw_text(Point::new(2, 41), font, Ink::On, black_box("12:34"));
}

fn number(canvas: &mut impl Canvas, font: &Font<impl ByteSource>) {
    let mut writer = canvas.text_writer(Point::new(0, 9), font, Ink::On);
    let Ok(()) = ufmt::uwrite!(writer, " {} rpm", black_box(1450_u16));
}

fn line(canvas: &mut impl Canvas, x0: i32, y0: i32, x1: i32, y1: i32) {
    canvas.draw_line(Point::new(x0, y0), Point::new(x1, y1), Ink::On);
}

fn chart(canvas: &mut impl Canvas) {
    let y = |x: u8| {
        let phase = x.wrapping_mul(5) & 63;
        63 - i32::from(phase.min(63 - phase) / 2 + (x.wrapping_mul(37) >> 6))
    };
    for x in 0..127 {
        line(canvas, x.into(), y(x), i32::from(x) + 1, y(x + 1));
    }
}

fn nested(n: i32) -> Rectangle {
    let size = Size::new(128 - 8 * n as u32, 64 - 8 * n as u32);
    Rectangle::new(Point::new(4 * n, 4 * n), size)
}
