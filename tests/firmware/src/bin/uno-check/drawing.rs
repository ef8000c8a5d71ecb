//! Times the drawing of each scene of `benches/uno`, without the bus.

use embedded_graphics::prelude::*;
use firmware_check::Expected;
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Bitmap, BitmapLayout, Font, Rotation, St7920, font};
use u8g2_fonts::Font as _;
use u8g2_fonts::fonts::*;

use crate::run::{Pace, run};
use crate::scenes::{Assets, Scene, chinese};

/// The label, U8g2's milliseconds, and our budget. No budget may be over twice U8g2's time, or 8 ms
/// if that is more.
#[rustfmt::skip]
const SCENES: [(Scene, &str, f64, f64); Scene::ALL.len()] = [
    (Scene::Text,              "126 characters",         151.0, 33.8),
    (Scene::TextUpsideDown,    "The same, `Deg180`",     154.4, 38.0),
    (Scene::TextSideways,      "120 characters, `Deg90`", 152.9, 92.0),
    (Scene::BigDigits,         "Five big digits",         34.8,  8.0),
    (Scene::Number,            "A formatted number",      12.9,  3.3),
    (Scene::Picture,           "A picture",               36.1,  9.4),
    (Scene::PictureUpsideDown, "A picture, `Deg180`",     37.6, 13.2),
    (Scene::PictureSideways,   "A picture, `Deg90`",     163.4, 15.3),
    (Scene::VerticalLines,     "16 vertical lines",        2.9,  8.0),
    (Scene::SlantedLines,      "8 slanted lines",         23.0, 33.7),
    (Scene::Circles,           "3 circles",               10.9, 21.8),
    (Scene::Disc,              "A disc",                   8.6,  5.4),
    (Scene::Chart,             "A chart of 128 points",   27.1, 28.0),
    (Scene::Frames,            "4 frames",                 2.9,  8.0),
    (Scene::RoundedFrames,     "4 rounded frames",         8.8, 13.9),
    (Scene::RoundedBoxes,      "3 rounded boxes",          7.8,  5.4),
    (Scene::Triangles,         "2 filled triangles",      18.2, 18.2),
    (Scene::Instrument,        "An instrument",           80.2, 44.5),
];

/// Draws on the host, and in a framebuffer. The crate's tests hold that to other renderers.
fn drawn(rotation: Rotation, draw: impl FnOnce(&mut St7920<()>)) -> Expected {
    let mut frame = St7920::new(()).with_rotation(rotation);
    draw(&mut frame);
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(1_000_000));
    lcd.copy_from(&frame);
    lcd.flush().unwrap();
    Expected::Drawn(sim.glass())
}

/// Packs a black and white picture, without the converter that is under test.
fn rows_of(path: &str) -> Vec<u8> {
    let picture = image::open(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let pack = |levels: &[u8]| {
        levels
            .iter()
            .fold(0, |byte, &level| byte << 1 | u8::from(level == 0))
    };
    picture.into_luma8().chunks(8).map(pack).collect()
}

pub fn expected(scene: Scene) -> Expected {
    let wide = rows_of("examples/uno/logo.png");
    let tall = rows_of("benches/uno/tall.png");
    let assets = Assets {
        small: Font::new(&font!(u8g2_font_6x10_tr::DATA, ' '..='~')),
        big: Font::new(&font!(u8g2_font_logisoso28_tn::DATA)),
        wide: Bitmap::new(BitmapLayout::Packed, Size::new(128, 64), &wide),
        tall: Bitmap::new(BitmapLayout::Packed, Size::new(64, 128), &tall),
    };
    drawn(scene.rotation(), |frame| scene.draw(frame, &assets))
}

pub fn check() {
    let report = |label: &str, ms: f64, u8g2: f64, budget: f64| {
        println!("| {label} | {ms:.1} | {u8g2:.1} |");
        assert!(ms <= budget.min((2.0 * u8g2).max(8.0)), "too slow");
    };
    println!("\n| Drawing alone, ms | st7920-lcd | U8g2 |\n|---|--:|--:|");
    for (scene, label, u8g2, budget) in SCENES {
        let ms = run("scenes", Pace::U8g2, scene as u8)
            .showing(&expected(scene))
            .ms();
        report(label, ms, u8g2, budget);
    }
    let font = Font::new(&font!(
        u8g2_font_wqy12_t_gb2312::DATA,
        include_str!("../../../../../benches/uno/chinese.txt")
    ));
    let expected = drawn(Rotation::Deg0, |frame| chinese(frame, &font));
    let ms = run("scene-chinese", Pace::U8g2, 0).showing(&expected).ms();
    report("40 Chinese characters, of 500", ms, 227.4, 27.5);
}
