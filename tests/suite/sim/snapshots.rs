//! Comparing the glass with a stored PNG.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use embedded_graphics::prelude::*;

use super::bar;
use crate::support::*;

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
