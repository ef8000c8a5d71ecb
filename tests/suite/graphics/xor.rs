//! Drawing that toggles, against the plain canvas.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use fastrand::Rng;

use crate::support::*;

/// Draws `action` through `xor()`. Returns whether that kind of action can be drawn this way.
fn toggle(rig: &mut Rig, action: Action) -> bool {
    let mut xor = rig.lcd.xor();
    let model = &mut rig.model;
    let Ok(()) = match action {
        Action::Clear(color) => {
            model.paint(xor.bounding_box(), |_, _, old| old != color.is_on());
            xor.clear(color)
        }
        Action::Fill(area, color) => {
            model.paint(area, |_, _, old| old != color.is_on());
            xor.fill_solid(&area, color)
        }
        Action::Pixels(pixels) => {
            for &Pixel(Point { x, y }, color) in &pixels {
                model.paint(area(x, y, 1, 1), |_, _, old| old != color.is_on());
            }
            xor.draw_iter(pixels)
        }
        Action::Colors(area, colors) => {
            model.paint(area, |x, y, old| {
                let index = y * u64::from(area.size.width) + x;
                old != (colors.get(index as usize) == Some(&BinaryColor::On))
            });
            xor.fill_contiguous(&area, colors)
        }
        _ => return false,
    };
    true
}

#[test]
fn on_toggles_and_off_leaves_in_every_view() {
    let mut rng = Rng::with_seed(3);
    let mut toggled = 0;
    for panel in PANELS {
        for (rotation, mirror) in ROTATIONS.into_iter().flat_map(|r| MIRRORS.map(|m| (r, m))) {
            let wiring = Wiring::Parallel8;
            let mut rig = Rig::on(wiring.simulator(), wiring, panel, rotation).mirrored(mirror);
            let size = rig.lcd.size();
            assert_eq!(rig.lcd.xor().size(), size);
            let noise = (0..1024).map(|_| rng.u8(..)).collect();
            rig.act(Action::Packed(Point::zero(), size.width, noise));
            rig.act(Action::ScrollUp(3));
            for _ in 0..3 {
                for _ in 0..4 {
                    let action = Action::random(ActionGroup::Graphics, &mut rng, size);
                    toggled += usize::from(toggle(&mut rig, action));
                }
                rig.show();
            }
        }
    }
    assert!(toggled > 300);
}

#[test]
fn a_pixel_that_is_drawn_twice_toggles_twice() {
    let mut rig = Rig::new(Wiring::SERIAL);
    let pixels = [(1, 1), (2, 1), (1, 1)].map(|at| Pixel(at.into(), BinaryColor::On));
    let Ok(()) = rig.lcd.xor().draw_iter(pixels);
    rig.lcd.flush().unwrap();
    assert_eq!(lit_pixels(&rig.sim), [(2, 1)]);
}
