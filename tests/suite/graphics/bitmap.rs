//! `Bitmap`, against the reference canvas.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::convert::Infallible;

use embedded_graphics::image::{GetPixel, Image, ImageDrawableExt, ImageRaw};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use fastrand::Rng;
use st7920_lcd::sim::Glass;
use st7920_lcd::{Banded, Bitmap, BitmapLayout, Canvas, Ink, Panel, Rotation, St7920};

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

#[test]
fn bitmaps_have_their_first_pixel_in_bit_0() {
    for (layout, size, bytes, lit) in [
        (BitmapLayout::Xbm, (8, 1), &[0x01][..], &[(0, 0)][..]),
        (
            BitmapLayout::Xbm,
            (9, 2),
            &[0x80, 0xFE, 0x00, 0x01],
            &[(7, 0), (8, 1)],
        ),
        (
            BitmapLayout::Pages,
            (2, 9),
            &[0x01, 0x80, 0xFE, 0x01],
            &[(0, 0), (1, 7), (1, 8)],
        ),
        (
            BitmapLayout::Pages,
            (u32::MAX, u32::MAX),
            &[0x02],
            &[(0, 1)],
        ),
        (BitmapLayout::Xbm, (0, 8), &[0xFF], &[]),
    ] {
        let mut rig = Rig::new(Wiring::Parallel8);
        for corner in [
            Point::new(i32::MIN, i32::MIN),
            Point::new(i32::MAX, 0),
            Point::zero(),
        ] {
            rig.lcd.draw_image(
                corner,
                &Bitmap::new(layout, size.into(), bytes),
                Ink::OnOverOff,
            );
        }
        rig.lcd.flush().unwrap();
        assert_eq!(lit_pixels(&rig.sim), lit, "{layout:?} {size:?}");
    }
}

#[test]
fn a_packed_image_is_laid_out_as_image_raw_is() {
    let mut rng = Rng::with_seed(4);
    for (x, y, width) in [
        (0, 0, 128_u32),
        (16, 3, 50),
        (-8, -3, 64),
        (-3, 30, 13),
        (120, 60, 33),
    ] {
        let bytes: Vec<u8> = (0..width.div_ceil(8) * 64).map(|_| rng.u8(..)).collect();
        let mut expected = Glass::blank(Panel::Size128x64);
        Image::new(
            &ImageRaw::<BinaryColor>::new(&bytes, width),
            Point::new(x, y),
        )
        .draw(&mut expected)
        .unwrap();

        let mut rig = Rig::new(Wiring::Parallel8);
        rig.act(Action::Packed(Point::new(x, y), width, bytes));
        rig.show();
        assert_eq!(rig.sim.glass(), expected);
    }
}

#[test]
fn a_bitmap_gives_the_pixels_that_it_draws() {
    let mut rng = Rng::with_seed(9);
    let size = Size::new(19, 11);
    for layout in LAYOUTS {
        let bytes = Vec::from_iter((0..30).map(|_| rng.u8(..)));
        let bitmap = Bitmap::new(layout, size, &bytes);
        let mut lcd = St7920::new(());
        lcd.draw_image(Point::zero(), &bitmap, Ink::On);
        for at in area(-2, -2, 24, 16).points() {
            let is_inside = bitmap.bounding_box().contains(at);
            let has_data =
                is_inside && bit_of(layout, size, at.x as u64, at.y as u64).0 < bytes.len();
            let expected: Option<BinaryColor> = lcd.pixel(at).filter(|_| has_data);
            assert_eq!(bitmap.pixel(at), expected, "{layout:?} at {at}");
        }
    }
}
