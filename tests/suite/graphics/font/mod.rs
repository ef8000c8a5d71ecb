//! `font!` and `Font`, against the renderer of the `u8g2-fonts` crate and against BDF files written
//! here.

mod bdf;
mod spelling;
mod style;
mod u8g2;

use std::collections::BTreeSet;

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::build::{AssetError, FontSource};
use st7920_lcd::{ByteSource, Canvas, Font, Ink, St7920};

use crate::support::*;

/// Runs the converter of `font!` natively.
fn convert(file: &[u8], characters: &str) -> Result<Vec<u8>, AssetError> {
    FontSource::bytes(file).keep(characters).convert()
}

#[track_caller]
fn assert_refused(file: &[u8], characters: &str, words: &str) {
    let message = convert(file, characters).unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

/// Returns the pixels that `text` lights on a screen of 128x64.
fn drawn(font: &Font<impl ByteSource>, at: Point, text: &str) -> BTreeSet<(i32, i32)> {
    let mut lcd = St7920::new(());
    lcd.draw_text(at, font, Ink::On, text);
    lit(&lcd)
}

#[test]
fn any_bytes_draw_without_a_panic_or_a_hang() {
    let mut rng = Rng::with_seed(7);
    let mut drew = 0;
    let whole = convert(bdf::FILE.as_bytes(), "Aj ").unwrap();
    for round in 0..3_000 {
        let mut bytes = match round % 2 {
            0 => whole[..rng.usize(..=whole.len())].to_vec(),
            _ => vec![0xFF; rng.usize(..300)],
        };
        for _ in 0..rng.usize(..=bytes.len().min(6)) {
            let index = rng.usize(..bytes.len()) >> rng.u8(..3);
            bytes[index] = rng.u8(..) >> rng.u8(..8);
        }
        let mut lcd = St7920::new(()).with_rotation(rng.choice(ROTATIONS).unwrap());
        let at = Point::new(rng.i32(-9..60), rng.i32(..) % 200);
        let ink = rng.choice(INKS).unwrap();
        let text = "Aj \0\u{FFFF}\u{10FFFF}";
        lcd.draw_text(at, &Font::new(&bytes), ink, text);
        let endless = Font::from_fn(|index| bytes.get(index % 300).copied().unwrap_or(0xFF));
        lcd.draw_text(at, &endless, ink, text);
        assert!(endless.width(text) <= 6 * 255);
        drew += usize::from(lcd.pixel(Point::new(60, 30)) == Some(BinaryColor::On));
    }
    assert!(drew > 100, "only {drew} fonts drew anything");
}

#[test]
fn no_damaged_file_makes_the_converter_panic() {
    use u8g2_fonts::Font as _;
    let mut rng = Rng::with_seed(8);
    for whole in [
        bdf::FILE.as_bytes(),
        u8g2_fonts::fonts::u8g2_font_4x6_tr::DATA,
    ] {
        let mut taken = 0;
        for _ in 0..4_000 {
            let mut file = whole.to_vec();
            for _ in 0..rng.u8(1..4) {
                let at = rng.usize(..file.len());
                let any = rng.u8(..);
                file[at] = rng.choice([any, b'-', b'9', b'\n', 0]).unwrap();
            }
            file.truncate(rng.usize(..8 * file.len()));
            taken += usize::from(convert(&file, "Aj ").is_ok());
        }
        assert!((1_000..3_900).contains(&taken), "{taken}");
    }
}
