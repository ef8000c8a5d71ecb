//! The pages of a reflow oven. They take any `Canvas`, so they run on both drivers.

use embedded_graphics::geometry::AnchorX;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_text::TextBox;
use embedded_text::alignment::HorizontalAlignment;
use st7920_lcd::{Align, Bitmap, Canvas, Font, Ink, font};
use u8g2_fonts::{Font as _, fonts};

use crate::words::Words;

// In firmware, a build script makes these from a PNG and from fonts of any size.
const TEXT: Font<&[u8]> = Font::new(&font!(
    fonts::u8g2_font_wqy12_t_gb2312::DATA,
    ' '..='~',
    '°',
    include_str!("words.rs")
));
const BIG: Font<&[u8]> = Font::new(&font!(fonts::u8g2_font_logisoso28_tn::DATA, '0'..='9'));
const LOGO: Bitmap<&[u8]> = match Bitmap::from_pbm(include_bytes!("logo.pbm")) {
    Ok(bitmap) => bitmap,
    Err(error) => panic!("{}", error.message()),
};

const TITLE_BAR: Rectangle = Rectangle::new(Point::zero(), Size::new(128, 13));
const CHART: Rectangle = Rectangle::new(Point::new(72, 17), Size::new(56, 47));

#[derive(Clone, Copy)]
pub enum Page {
    Logo,
    Profiles,
    Heating,
    DoorOpen,
}

#[derive(Clone, Copy)]
pub struct Oven<'a> {
    pub page: Page,
    pub words: &'a Words,
    pub profile: usize,
    pub marquee_step: u32,
    pub seconds: u32,
    /// In °C, one for each 20 seconds. The last is the newest.
    pub temperatures: &'a [u16],
    pub target: u16,
}

/// Draws on a blank canvas.
pub fn draw(canvas: &mut impl Canvas, oven: &Oven<'_>) {
    match oven.page {
        Page::Logo => logo(canvas, oven.words),
        Page::Profiles => profiles(canvas, oven),
        Page::Heating => heating(canvas, oven),
        Page::DoorOpen => {
            heating(canvas, oven);
            pop_up(canvas, oven.words.door_is_open);
        }
    }
}

fn logo(canvas: &mut impl Canvas, words: &Words) {
    canvas.draw_image(Point::new(14, 10), &LOGO, Ink::On);
    canvas.draw_text(Point::new(70, 30), &TEXT, Ink::On, words.product);
}

fn profiles(canvas: &mut impl Canvas, oven: &Oven<'_>) {
    canvas.draw_text_in(
        &TITLE_BAR,
        &TEXT,
        Ink::On,
        Align::Center,
        oven.words.profiles,
    );
    canvas.draw_line(Point::new(0, 13), Point::new(127, 13), Ink::On);
    for (index, name) in oven.words.profile_names.into_iter().enumerate() {
        let row = Rectangle::new(Point::new(0, 15 + 12 * index as i32), Size::new(128, 13));
        let mut pen = row.top_left + Size::new(2, TEXT.ascent());
        if index == oven.profile {
            // A name that is too long moves left, by a pixel at each step.
            pen.x -= (oven.marquee_step % (TEXT.width(name).saturating_sub(124) + 1)) as i32;
            canvas.fill_rounded_rectangle(&row, 2, Ink::On);
        }
        canvas
            .within(&row.resized_width(124, AnchorX::Center))
            .draw_text(pen, &TEXT, Ink::Xor, name);
    }
}

fn heating(canvas: &mut impl Canvas, oven: &Oven<'_>) {
    let minutes = oven.seconds / 60;
    let seconds = oven.seconds % 60;
    canvas.draw_text_in(
        &TITLE_BAR,
        &TEXT,
        Ink::OffOverOn,
        Align::Right,
        format_args!("{minutes}:{seconds:02} "),
    );
    canvas.draw_text(
        Point::new(2, TEXT.ascent() as i32),
        &TEXT,
        Ink::Off,
        oven.words.heating,
    );

    let celsius = oven.temperatures.last().unwrap_or(&0);
    let field = Rectangle::new(Point::new(0, 18), Size::new(55, BIG.height()));
    canvas.draw_text_in(&field, &BIG, Ink::On, Align::Right, celsius);
    canvas.draw_text(Point::new(56, 27), &TEXT, Ink::On, "°C");
    let field = Rectangle::new(Point::new(0, 51), Size::new(68, TEXT.height()));
    canvas.draw_text_in(
        &field,
        &TEXT,
        Ink::On,
        Align::Center,
        format_args!("{} {}°C", oven.words.target, oven.target),
    );
    chart(&mut canvas.within(&CHART), oven);
}

fn chart(canvas: &mut impl Canvas, oven: &Oven<'_>) {
    let origin = Point::new(72, 63);
    let place = |step: i32, celsius: u16| origin + Point::new(4 * step, -i32::from(celsius) / 6);
    canvas.draw_line(origin, Point::new(72, 0), Ink::On);
    canvas.draw_line(origin, Point::new(127, 63), Ink::On);
    for step in 1..14 {
        let dash = place(step, oven.target);
        canvas.draw_line(dash, dash + Point::new(1, 0), Ink::On);
    }
    let mut last = None;
    for (step, &celsius) in (0..).zip(oven.temperatures) {
        let point = place(step, celsius);
        canvas.draw_line(last.unwrap_or(point), point, Ink::On);
        last = Some(point);
    }
    canvas.fill_circle(last.unwrap_or(origin), 2, Ink::On);
}

fn pop_up(canvas: &mut impl Canvas, message: &str) {
    let frame = Rectangle::new(Point::new(2, 16), Size::new(124, 46));
    canvas.fill_rounded_rectangle(&frame.offset(2), 0, Ink::Off);
    canvas.draw_rounded_rectangle(&frame, 4, Ink::On);
    let style = TEXT.style(BinaryColor::On);
    let Ok(_) = TextBox::with_alignment(
        message,
        frame.offset(-9),
        style,
        HorizontalAlignment::Center,
    )
    .draw(canvas);
}
