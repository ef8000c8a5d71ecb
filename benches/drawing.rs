//! Drawing speed on the host, beside the `st7920` crate. For a Cortex-M0+, see `.ci/measure`.

use std::hint::black_box;

use divan::Bencher;
use embedded_graphics::image::{Image, ImageRaw};
use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_6X10;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::Text;
use embedded_hal_bus::spi::{ExclusiveDevice, NoDelay};
use st7920_lcd::bus::TiedHigh;
use st7920_lcd::sim::{Simulator, Spi};

fn main() {
    divan::main();
}

trait Driver {
    type Target: DrawTarget<Color = BinaryColor>;

    fn blank() -> Self::Target;
}

struct Ours;

impl Driver for Ours {
    type Target = st7920_lcd::St7920<()>;

    fn blank() -> Self::Target {
        Self::Target::new(())
    }
}

struct Peer;

impl Driver for Peer {
    type Target = st7920::ST7920<ExclusiveDevice<Spi, TiedHigh, NoDelay>, TiedHigh, TiedHigh>;

    fn blank() -> Self::Target {
        let device =
            ExclusiveDevice::new_no_delay(Simulator::serial().spi(289_156), TiedHigh).unwrap();
        Self::Target::new(device, TiedHigh, None, false)
    }
}

fn on_blank<D: Driver, T>(bencher: Bencher, draw: impl FnMut(&mut D::Target) -> T) {
    bencher.with_inputs(D::blank).bench_local_refs(draw);
}

#[divan::bench(types = [Ours, Peer])]
fn clear<D: Driver>(bencher: Bencher) {
    on_blank::<D, _>(bencher, |target| target.clear(black_box(BinaryColor::On)));
}

#[divan::bench(types = [Ours, Peer])]
fn fill_solid<D: Driver>(bencher: Bencher) {
    let area = Rectangle::new(Point::new(13, 11), Size::new(100, 40));
    on_blank::<D, _>(bencher, |target| {
        target.fill_solid(black_box(&area), black_box(BinaryColor::On))
    });
}

#[divan::bench(types = [Ours, Peer])]
fn image_raw<D: Driver>(bencher: Bencher) {
    let mut rng = fastrand::Rng::with_seed(0);
    let bytes: [u8; 1024] = std::array::from_fn(|_| rng.u8(..));
    on_blank::<D, _>(bencher, |target| {
        Image::new(
            &ImageRaw::<BinaryColor>::new(black_box(&bytes), 128),
            Point::zero(),
        )
        .draw(target)
    });
}

#[divan::bench(types = [Ours, Peer])]
fn text<D: Driver>(bencher: Bencher) {
    let text = Text::new(
        "The quick brown fox 1",
        Point::new(1, 30),
        MonoTextStyle::new(&FONT_6X10, BinaryColor::On),
    );
    on_blank::<D, _>(bencher, |target| black_box(&text).draw(target));
}
