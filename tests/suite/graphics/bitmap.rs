//! `Bitmap`, against the reference canvas.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::convert::Infallible;

use embedded_graphics::image::{GetPixel, Image, ImageDrawableExt, ImageRaw};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use fastrand::Rng;
use st7920_lcd::sim::Glass;
use st7920_lcd::{Banded, Bitmap, BitmapLayout, Panel, PbmError, Rotation, St7920};

use crate::support::*;

#[derive(Clone, Debug)]
struct Sprite {
    layout: BitmapLayout,
    area: Rectangle,
    bytes: Vec<u8>,
    /// The part of the bitmap that is drawn at the area's corner.
    cut: Rectangle,
}

impl Sprite {
    fn random(rng: &mut Rng, screen: Size) -> Self {
        let size =
            Size::new(rng.u32(..screen.width + 20), rng.u32(..screen.height + 20)) / rng.u32(1..4);
        let corner = Point::new(
            rng.i32(-20..screen.width as i32),
            rng.i32(-20..screen.height as i32),
        );
        let length = (size.width + 8) * (size.height + 8) / 8;
        let length = if rng.bool() {
            length
        } else {
            rng.u32(..=length)
        };
        let whole = Rectangle::new(Point::zero(), size);
        let part = area(rng.i32(0..20), rng.i32(0..20), 40, 30);
        Self {
            layout: rng.choice(LAYOUTS).unwrap(),
            area: Rectangle::new(corner / rng.i32(1..4), size),
            bytes: (0..length).map(|_| rng.u8(..)).collect(),
            cut: if rng.u8(..4) == 0 {
                whole.intersection(&part)
            } else {
                whole
            },
        }
    }

    fn draw<D: DrawTarget<Color = BinaryColor, Error = Infallible>>(&self, target: &mut D) {
        let bitmap = Bitmap::new(self.layout, self.area.size, &self.bytes);
        let at = self.area.top_left;
        let Ok(()) = Image::new(&bitmap.sub_image(&self.cut), at).draw(target);
    }

    /// `blend` takes the old pixel and the one that is drawn.
    fn paint(&self, model: &mut Model, blend: fn(bool, bool) -> bool) {
        let Point { x: left, y: top } = self.cut.top_left;
        model.paint(
            Rectangle::new(self.area.top_left, self.cut.size),
            |x, y, old| {
                let (index, mask) =
                    bit_of(self.layout, self.area.size, x + left as u64, y + top as u64);
                self.bytes
                    .get(index)
                    .map_or(old, |byte| blend(old, byte & mask != 0))
            },
        );
    }
}

#[test]
fn every_layout_is_exact_on_both_drivers_in_every_rotation() {
    let mut rng = Rng::with_seed(28);
    let wiring = Wiring::Parallel8;
    for (panel, rotation) in PANELS
        .into_iter()
        .flat_map(|panel| ROTATIONS.map(|r| (panel, r)))
    {
        let mirror = rng.choice(MIRRORS).unwrap();
        let mut rig = Rig::on(wiring.simulator(), wiring, panel, rotation).mirrored(mirror);
        let sim = wiring.simulator().with_panel(panel);
        let mut banded = Banded::new(wiring.bus(&sim))
            .with_panel(panel)
            .with_rotation(rotation)
            .with_mirror(mirror);
        for _ in 0..8 {
            let sprites = [(); 8].map(|()| Sprite::random(&mut rng, rig.lcd.size()));
            rig.act(Action::Clear(Off));
            for sprite in &sprites {
                sprite.draw(&mut rig.lcd);
                sprite.paint(&mut rig.model, |_, new| new);
            }
            rig.show();
            let scene = |band: &mut st7920_lcd::Band<'_>| {
                sprites.iter().for_each(|sprite| sprite.draw(band));
                Ok(())
            };
            banded.draw(scene).unwrap();
            sim.glass().assert_matches(&rig.model.glass());

            sprites[0].draw(&mut rig.lcd.xor());
            sprites[0].paint(&mut rig.model, |old, new| old != new);
            rig.show();
        }
    }
}

#[test]
fn a_target_that_takes_single_pixels_gets_the_same_picture() {
    let mut rng = Rng::with_seed(2);
    let panel = Panel::Size128x64;
    let mut glass = Glass::blank(panel);
    let mut model = Model::new(panel, Rotation::Deg0);
    for _ in 0..200 {
        let sprite = Sprite::random(&mut rng, panel.size());
        sprite.draw(&mut glass);
        sprite.paint(&mut model, |_, new| new);
        glass.assert_matches(&model.glass());
    }
}

#[test]
fn each_layout_by_hand() {
    // An L of 3x9 pixels.
    let mut expected = Glass::blank(Panel::Size128x64);
    for stroke in [area(0, 0, 1, 9), area(0, 8, 3, 1)] {
        let Ok(()) = expected.fill_solid(&stroke, On);
    }
    for (layout, bytes) in [
        (BitmapLayout::Packed, [&[0x80; 8][..], &[0xE0]].concat()),
        (BitmapLayout::Xbm, [&[0x01; 8][..], &[0x07]].concat()),
        (BitmapLayout::Pages, vec![0xFF, 0, 0, 1, 1, 1]),
        (BitmapLayout::Columns, vec![0xFF, 0x80, 0, 0x80, 0, 0x80]),
    ] {
        let mut glass = Glass::blank(Panel::Size128x64);
        let Ok(()) =
            Bitmap::from_fn(layout, Size::new(3, 9), |index| bytes[index]).draw(&mut glass);
        glass.assert_matches(&expected);
    }
}

#[test]
fn a_band_reads_exactly_the_bytes_that_it_shows() {
    let size = Size::new(150, 150);
    let corner = Point::new(-5, -3);
    for (layout, rotation) in LAYOUTS
        .into_iter()
        .flat_map(|layout| ROTATIONS.map(|r| (layout, r)))
    {
        let asked = RefCell::new(BTreeSet::new());
        let bitmap = Bitmap::from_fn(layout, size, |index| {
            asked.borrow_mut().insert(index).into()
        });
        let sim = Wiring::Parallel8.simulator();
        let mut lcd = Banded::new(sim.parallel8_bus()).with_rotation(rotation);
        let scene = |band: &mut st7920_lcd::Band<'_>| {
            let inside = band.area().points().map(|point| point - corner);
            let shown = BTreeSet::from_iter(
                inside.map(|at| bit_of(layout, size, at.x as u64, at.y as u64).0),
            );
            Image::new(&bitmap, corner).draw(band)?;
            assert_eq!(asked.take(), shown, "{layout:?} at {rotation:?}");
            Ok(())
        };
        lcd.draw(scene).unwrap();
    }
}

#[test]
fn extreme_sizes_are_clipped() {
    for layout in LAYOUTS {
        let mut lcd = St7920::new(());
        let endless = Bitmap::from_fn(layout, Size::new(1 << 20, 1 << 12), |_| 0xFF);
        let Ok(()) = Image::new(&endless, Point::new(-99_999, -999)).draw(&mut lcd);
        for size in [
            Size::new(u32::MAX, u32::MAX),
            Size::new(0, u32::MAX),
            Size::new(u32::MAX, 0),
        ] {
            let Ok(()) = Bitmap::new(layout, size, &[0xFF; 3]).draw(&mut lcd);
        }
        let mut rig = Rig::new(Wiring::Parallel8);
        rig.lcd.copy_from(&lcd);
        rig.model.paint(area(0, 0, 128, 64), |_, _, _| true);
        rig.show();
    }
}

#[test]
fn at_extreme_places_and_on_a_cropped_target_a_bitmap_draws_as_image_raw_does() {
    fn draw(
        picture: &impl ImageDrawable<Color = BinaryColor>,
        at: Point,
    ) -> Vec<Option<BinaryColor>> {
        let mut lcd = St7920::new(());
        let Ok(()) = Image::new(picture, at).draw(&mut lcd);
        if at.x.unsigned_abs().max(at.y.unsigned_abs()) < 100 {
            let Ok(()) = Image::new(picture, at).draw(&mut lcd.cropped(&area(60, 30, 5, 4)));
        }
        lcd.bounding_box()
            .points()
            .map(|at| lcd.pixel(at))
            .collect()
    }
    let bytes = [0xB5; 40];
    let places = [i32::MIN, -3, 0, i32::MAX - 3, i32::MAX];
    let bitmap = Bitmap::new(BitmapLayout::Packed, Size::new(16, 20), &bytes);
    let cut_short = Bitmap::new(BitmapLayout::Packed, Size::new(16, 30), &bytes);
    for at in places
        .into_iter()
        .flat_map(|x| places.map(|y| Point::new(x, y)))
    {
        let expected = draw(&ImageRaw::<BinaryColor>::new(&bytes, 16), at);
        assert_eq!(draw(&bitmap, at), expected, "{at}");
        assert_eq!(draw(&cut_short, at), expected, "{at}");
        let Ok(()) = Image::new(&bitmap, at).draw(&mut Lit::default());
    }
}

fn decoded(file: &[u8]) -> Result<Glass, PbmError> {
    let mut glass = Glass::blank(Panel::Size128x64);
    let Ok(()) = Bitmap::from_pbm(file)?.draw(&mut glass);
    Ok(glass)
}

#[test]
fn a_pbm_may_have_comments_and_any_whitespace_and_its_rows_may_look_like_those() {
    for rows in [*b"\xFF\x80\x01\x00", *b"\n #\x80", *b"#\n\r\xC0"] {
        let mut expected = Glass::blank(Panel::Size128x64);
        let Ok(()) = Bitmap::new(BitmapLayout::Packed, Size::new(10, 2), &rows).draw(&mut expected);
        for (header, trailer) in [
            ("P4\n10 2\n", ""),
            (
                "P4\n# Created by GIMP version 2.10.34 PNM plug-in\n10 2\n",
                "",
            ),
            ("P4 \t\x0B\x0C 010#width\r2 ", ""),
            ("P4#a\n#b\n10\n\n2#c\n", ""),
            ("P4\r\n10 2\r\n", ""),
            ("P4\r\n10 2\r\n", "\r\n"),
            ("P4\n10 2 \n# last\n", ""),
            ("P4\n10 2\n", "\n"),
            ("P4\n10 2\n", "P4\n1 1\n\0"),
        ] {
            let file = [header.as_bytes(), &rows, trailer.as_bytes()].concat();
            assert_eq!(
                decoded(&file),
                Ok(expected.clone()),
                "{header:?} {rows:?} {trailer:?}"
            );
        }
    }
}

#[test]
fn any_other_file_gets_an_error_that_names_the_cause_and_the_cure() {
    for (file, error, words) in [
        (
            &b"\x89PNG\r\n"[..],
            PbmError::Png,
            "convert logo.png -background white -alpha remove -threshold 50% logo.pbm",
        ),
        (b"\x89PNG\r\n", PbmError::Png, "magick"),
        (b"P1\n1 1\n1", PbmError::PlainPbm, "export it as raw"),
        (
            b"P5\n1 1\n255\n\0",
            PbmError::OtherNetpbm,
            "black and white",
        ),
        (b"#define logo_width 8", PbmError::NotPbm, "Bitmap::new"),
        (b"P4\n8x1\n\0", PbmError::BadHeader, "width and a height"),
        (b"P4\n8 -1\n\0", PbmError::BadHeader, "width and a height"),
        (b"P4\n0 1\n", PbmError::BadSize, "1 to 65,535"),
        (
            b"P4\n8 99999999999999999999\n",
            PbmError::BadSize,
            "1 to 65,535",
        ),
        (b"P4\n65535 65535\n\0", PbmError::TooShort, "ends before"),
        (b"P4\n9 2\n\0\0\0", PbmError::TooShort, "ends before"),
        (b"", PbmError::TooShort, "ends before"),
    ] {
        assert_eq!(decoded(file), Err(error));
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn no_damaged_pbm_panics_and_none_that_is_cut_short_is_taken() {
    let mut rng = Rng::with_seed(4);
    let mut taken = 0;
    let whole = [&b"P4\n# logo\n12 5\n"[..], &[0x5A; 10]].concat();
    assert!((0..whole.len()).all(|length| decoded(&whole[..length]).is_err()));
    for _ in 0..20_000 {
        let mut file = whole.clone();
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..=file.len());
            let any = rng.u8(..);
            let junk = rng
                .choice([
                    &b""[..],
                    b"#",
                    b"\n",
                    b" ",
                    b"0",
                    b"65535",
                    b"4294967296",
                    &[any],
                ])
                .unwrap()
                .to_vec();
            file.splice(at..(at + rng.usize(..3)).min(file.len()), junk);
        }
        if let Ok(bitmap) = Bitmap::from_pbm(&file) {
            let Size { width, height } = bitmap.size();
            assert!(((width.div_ceil(8) * height) as usize) < file.len());
            let Ok(()) = bitmap.draw(&mut St7920::new(()));
            taken += 1;
        }
    }
    assert!((2_000..18_000).contains(&taken), "{taken}");
}
