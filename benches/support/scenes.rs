//! Seven workloads, each a function from a frame number to a picture.

use embedded_graphics::mono_font::ascii::{FONT_5X8, FONT_6X10, FONT_10X20};
use embedded_graphics::mono_font::{MonoFont, MonoTextStyle};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{
    Circle, Line, Polyline, PrimitiveStyle, Rectangle, StyledDrawable,
};
use embedded_graphics::text::{Baseline, Text};
use st7920_lcd::sim::Glass;

pub type Painter = fn(&mut Glass, i32);

/// Each scene's name, its painter and, if it scrolls, the number of rows that it moves up per
/// frame.
pub const SCENES: [(&str, Painter, Option<u32>); 7] = [
    ("clock", clock, None),
    ("status", status, None),
    ("menu", menu, None),
    ("sprite", sprite, None),
    ("chart", chart, None),
    ("noise", noise, None),
    ("log", log, Some(8)),
];

const STROKE: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_stroke(On, 1);
const FILL: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_fill(On);

fn label(glass: &mut Glass, text: &str, x: i32, y: i32, font: &MonoFont, color: BinaryColor) {
    let Ok(_) = Text::with_baseline(
        text,
        Point::new(x, y),
        MonoTextStyle::new(font, color),
        Baseline::Top,
    )
    .draw(glass);
}

fn rectangle(
    glass: &mut Glass,
    x: i32,
    y: i32,
    width: i32,
    height: i32,
    style: &PrimitiveStyle<BinaryColor>,
) {
    let Ok(()) = Rectangle::new(Point::new(x, y), Size::new(width as u32, height as u32))
        .draw_styled(style, glass);
}

/// A digit or two changes.
fn clock(glass: &mut Glass, frame: i32) {
    rectangle(glass, 0, 0, 128, 64, &STROKE);
    label(
        glass,
        &format!("12:{:02}:{:02}", 34 + (45 + frame) / 60, (45 + frame) % 60),
        24,
        14,
        &FONT_10X20,
        On,
    );
    label(glass, "Sun 20 Dec", 34, 42, &FONT_6X10, On);
}

/// A 3D printer: a few numbers and a progress bar.
fn status(glass: &mut Glass, frame: i32) {
    label(
        glass,
        &format!("Nozzle {}/210", 205 + frame % 7),
        0,
        0,
        &FONT_6X10,
        On,
    );
    label(
        glass,
        &format!("Bed     {}/60", 59 + frame / 5 % 2),
        0,
        12,
        &FONT_6X10,
        On,
    );
    label(
        glass,
        &format!("X{:<4}Y{:<4}Z0.4", frame * 37 % 200, frame * 53 % 200),
        0,
        30,
        &FONT_6X10,
        On,
    );
    rectangle(glass, 0, 52, 128, 10, &STROKE);
    rectangle(glass, 2, 54, 20 + 2 * frame, 6, &FILL);
}

/// The highlight moves on by one item.
fn menu(glass: &mut Glass, frame: i32) {
    for (index, item) in (0..).zip(["Prepare", "Control", "Print from card", "Settings", "About"]) {
        let chosen = index == frame % 5;
        if chosen {
            rectangle(glass, 0, 2 + 12 * index, 128, 12, &FILL);
        }
        label(
            glass,
            item,
            4,
            3 + 12 * index,
            &FONT_6X10,
            if chosen { Off } else { On },
        );
    }
}

/// A ball bounces in a box.
fn sprite(glass: &mut Glass, frame: i32) {
    let bounce = |distance: i32, room: i32| (distance % (2 * room) - room).abs();
    rectangle(glass, 0, 0, 128, 64, &STROKE);
    let Ok(()) = Circle::new(
        Point::new(1 + bounce(5 * frame, 110), 1 + bounce(3 * frame, 46)),
        16,
    )
    .draw_styled(&FILL, glass);
}

/// A curve slides sideways.
fn chart(glass: &mut Glass, frame: i32) {
    let height = |x: i32| f64::from(x + 2 * frame);
    let y = |x| 36.0 + 17.0 * (height(x) / 11.0).sin() + 7.0 * (height(x) / 3.7).sin();
    let points: Vec<Point> = (0..128).map(|x| Point::new(x, y(x) as i32)).collect();
    label(glass, "Current, mA", 0, 0, &FONT_5X8, On);
    let Ok(()) = Line::new(Point::new(0, 63), Point::new(127, 63)).draw_styled(&STROKE, glass);
    let Ok(()) = Polyline::new(&points).draw_styled(&STROKE, glass);
}

/// Every word changes.
fn noise(glass: &mut Glass, frame: i32) {
    let mut rng = fastrand::Rng::with_seed(frame as u64);
    let Ok(()) = glass.fill_contiguous(
        &glass.bounding_box(),
        std::iter::repeat_with(|| rng.bool().into()),
    );
}

/// A new line of text pushes the others up.
fn log(glass: &mut Glass, frame: i32) {
    for line in frame..frame + 8 {
        let event = [
            "pump started",
            "valve 2 open, 3.1 bar",
            "level low",
            "link up at 100 Mb/s",
            "sensor 7 retry",
        ][line as usize % 5];
        label(
            glass,
            &format!("{:03} {event}", 7 * line),
            0,
            8 * (line - frame),
            &FONT_5X8,
            On,
        );
    }
}
