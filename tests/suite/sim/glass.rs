//! `Glass`: printing it, saving it, drawing it and comparing it.

use std::panic;

use embedded_graphics::image::{Image, ImageDrawableExt};
use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use st7920_lcd::sim::Glass;
use st7920_lcd::{Panel, TestPattern};

use super::bar;
use crate::support::*;

#[test]
fn the_glass_as_terminal_art_and_as_a_png() {
    let mut rig = Rig::new(Wiring::SERIAL);
    for (x, y) in [(0, 0), (1, 1), (2, 0), (2, 1)] {
        rig.toggle(x, y);
    }
    rig.show();
    let art = rig.sim.glass().to_string();
    assert!(art.lines().nth(1).unwrap().starts_with("│▀▄█ "));
    assert_eq!(art.lines().count(), 34);

    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("new folder/glass.png");
    rig.sim.glass().save_png(&path).unwrap();
    let mut decoder = png::Decoder::new(std::io::Cursor::new(std::fs::read(path).unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut rgba).unwrap();
    let bright = rgba
        .chunks(4)
        .filter(|pixel| pixel.iter().all(|&channel| channel > 200))
        .count();
    assert_eq!(bright, 4 * 16, "four dots of 4x4");
}

#[test]
fn a_failed_comparison_is_one_picture_with_the_wrong_pixels_marked() {
    let mut glass = bar(4);
    let Ok(()) = glass.draw_iter(
        [(10, 6, Off), (12, 4, On), (12, 5, Off), (15, 7, On)]
            .map(|(x, y, color)| Pixel(Point::new(x, y), color)),
    );
    glass.assert_matches(&glass.clone());
    let failure = panic::catch_unwind(|| glass.assert_matches(&bar(4))).unwrap_err();
    let lines: Vec<&str> = failure.downcast_ref::<String>().unwrap().lines().collect();
    assert_eq!(lines.len(), 1 + 34);
    assert!(lines[0].starts_with("wrong pixels: 4, within x 10..=15 and y 4..=7"));
    assert_eq!(
        [4, 5].map(|line| lines[line].trim_matches(['│', ' '])),
        ["▄▄±▄", "-███ +"]
    );
}

#[test]
fn the_glass_is_an_image() {
    let mut pattern = Glass::blank(Panel::Size128x64);
    let mut copy = bar(100);
    let Ok(()) = TestPattern::new().draw(&mut pattern);
    let Ok(()) = Image::new(&pattern, Point::zero()).draw(&mut copy);
    copy.assert_matches(&pattern);

    let source = bar(50);
    let mut part = Glass::blank(Panel::Size128x64);
    let Ok(()) =
        Image::new(&source.sub_image(&area(55, 0, 20, 20)), Point::new(10, 0)).draw(&mut part);
    let Ok(()) = source.draw_sub_image(&mut part, &area(i32::MAX, 0, u32::MAX, 9));
    part.assert_matches(&bar(5));
}
