//! What the simulator offers for users' own tests: snapshots, comparing pictures, and describing each
//! logged byte in English.

use std::path::Path;
use std::process::Command;
use std::{env, fs, panic};

use embedded_graphics::image::{Image, ImageDrawableExt};
use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use st7920_lcd::bus::Register;
use st7920_lcd::sim::{Glass, Simulator};
use st7920_lcd::{Panel, TestPattern};

use crate::support::*;

fn bar(width: u32) -> Glass {
    let mut glass = Glass::blank(Panel::Size128x64);
    let Ok(()) = glass.fill_solid(&area(10, 5, width, 3), On);
    glass
}

/// Checks a snapshot in a process of its own, which has its own environment. Returns any failure.
fn check(path: &Path, width: u32, update: &str) -> Result<(), String> {
    let output = Command::new(env::current_exe().unwrap())
        .args([
            "--exact",
            "sim::snapshots::a_snapshot_is_missing_then_stored_then_compared_then_updated",
        ])
        .envs([
            ("SNAPSHOT", path.to_str().unwrap()),
            ("WIDTH", &width.to_string()),
            ("ST7920_UPDATE_SNAPSHOTS", update),
        ])
        .output()
        .unwrap();
    output
        .status
        .success()
        .then_some(())
        .ok_or(String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_snapshot_is_missing_then_stored_then_compared_then_updated() {
    if let (Ok(path), Ok(width)) = (env::var("SNAPSHOT"), env::var("WIDTH")) {
        return bar(width.parse().unwrap()).assert_snapshot(path);
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("snapshots");
    let _ = fs::remove_dir_all(&folder);
    let path = folder.join("bar.png");
    let missing = check(&path, 20, "").unwrap_err();
    assert!(missing.contains("no such file") && missing.contains("ST7920_UPDATE_SNAPSHOTS=1"));
    assert!(!path.exists());

    check(&path, 20, "1").unwrap();
    check(&path, 20, "").unwrap();
    let changed = check(&path, 22, "0").unwrap_err();
    assert!(changed.contains("wrong pixels: 6, within x 30..=31 and y 5..=7"));
    check(&path, 22, "false").unwrap_err();
    check(&path, 22, "1").unwrap();
    check(&path, 22, "").unwrap();

    bar(22).save_png(&path).unwrap();
    assert!(
        check(&path, 22, "")
            .unwrap_err()
            .contains("the glass is 128x64, but 764x496 is expected")
    );
    fs::write(&path, "no picture").unwrap();
    assert!(check(&path, 22, "").unwrap_err().contains("bar.png"));
}

#[test]
fn a_snapshot_may_be_any_kind_of_png() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("kind.png");
    for (kind, lit, unlit) in [
        (png::ColorType::Grayscale, &[0][..], &[255][..]),
        (png::ColorType::Rgb, &[20, 20, 20], &[255, 255, 255]),
        (png::ColorType::Rgba, &[0, 0, 0, 255], &[0, 0, 0, 0]),
    ] {
        let is_lit = |point| area(10, 5, 20, 3).contains(point);
        let pixels = area(0, 0, 128, 64)
            .points()
            .map(|point| if is_lit(point) { lit } else { unlit });
        let mut encoder = png::Encoder::new(fs::File::create(&path).unwrap(), 128, 64);
        encoder.set_color(kind);
        encoder
            .write_header()
            .unwrap()
            .write_image_data(&Vec::from_iter(pixels).concat())
            .unwrap();
        check(&path, 20, "").unwrap();
    }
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

#[test]
fn events_are_decoded_by_the_modes_that_they_met() {
    use Register::{Data, Instruction};
    let sim = Simulator::serial();
    for (register, byte, words) in [
        (Instruction, 0x01, "clear"),
        (Instruction, 0x0E, "display on, cursor"),
        (Instruction, 0x06, "entry mode: right"),
        (Instruction, 0x18, "shift display left"),
        (Instruction, 0x93, "text address: line 1, word 3"),
        (Data, 0x41, "text 'A' at line 1, word 3"),
        (Instruction, 0x52, "glyph address: glyph 1, row 2"),
        (
            Instruction,
            0x36,
            "function set: 8 bits, extended set, graphics on",
        ),
        (Instruction, 0x83, "graphics address y=3"),
        (Instruction, 0x89, "graphics address x=9"),
        (Data, 0x41, "graphics data at y=3 x=9"),
        (Instruction, 0x03, "select scrolling"),
        (Instruction, 0x52, "scroll offset 18"),
        (Instruction, 0x01, "standby"),
    ] {
        sim.stray_byte(register, byte);
        assert_eq!(
            sim.take_log()[0].to_string(),
            format!("0x{byte:02X} {words}")
        );
    }
}
