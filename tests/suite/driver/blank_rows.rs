//! `Banded` skips the rows that are known to be blank.

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::sim::{Failure, Revision, Simulator};
use st7920_lcd::{Banded, Ink, Power};

use crate::support::*;

/// Draws a scene with one lit row, and returns how many rows were sent.
fn rows_sent(lcd: &mut Banded<AnyBus>, sim: &Simulator, y: i32) -> usize {
    sim.take_log();
    lcd.draw(|band| band.fill_solid(&area(5, y, 9, 1), On))
        .unwrap();
    let bytes = traffic(sim).into_iter();
    bytes.filter(|byte| byte.0 == Register::Data).count() / 16
}

#[test]
fn a_draw_sends_the_rows_that_are_or_were_lit_and_one_more() {
    let sim = Wiring::SERIAL.simulator();
    let lcd = &mut Banded::new(Wiring::SERIAL.bus(&sim));
    assert_eq!(
        [3, 3, 40, 40].map(|y| rows_sent(lcd, &sim, y)),
        [64, 2, 3, 2]
    );

    lcd.refresh();
    assert_eq!(rows_sent(lcd, &sim, 40), 64);
    lcd.set_power(Power::Off).unwrap();
    lcd.set_power(Power::On).unwrap();
    assert_eq!(rows_sent(lcd, &sim, 40), 64);
    sim.fail_call(3, Failure::NoEffect);
    lcd.print_row(0, "").unwrap_err();
    assert!(rows_sent(lcd, &sim, 40) >= 64);
}

#[test]
fn noise_in_any_blank_row_goes_within_64_draws() {
    let sim = Wiring::Parallel8.simulator();
    let lcd = &mut Banded::new(Wiring::Parallel8.bus(&sim));
    rows_sent(lcd, &sim, 7);
    let right = sim.glass();
    sim.stray_byte(Register::Instruction, 0x36);
    for (y, x) in (0..32).flat_map(|y| [(y, 1), (y, 9)]) {
        sim.stray_byte(Register::Instruction, 0x80 | y);
        sim.stray_byte(Register::Instruction, 0x80 | x);
        sim.stray_byte(Register::Data, 0xFF);
        sim.stray_byte(Register::Data, 0xFF);
    }
    let wrong = (0..64).take_while(|_| {
        rows_sent(lcd, &sim, 7);
        sim.glass() != right
    });
    assert_eq!(wrong.count(), 62);
}

#[test]
fn sparse_scenes_are_exact_beside_errors_areas_power_and_rotation() {
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let wiring = rng.choice(Wiring::MAIN).unwrap();
        let is_touch_screen = wiring == Wiring::SERIAL && seed % 2 == 0;
        let panel = if is_touch_screen {
            PANELS[0]
        } else {
            rng.choice(PANELS).unwrap()
        };
        let mut sim = wiring.simulator().with_panel(panel).without_log();
        if is_touch_screen {
            sim = sim.with_revision(Revision::TouchScreen);
        }
        let mut lcd = Banded::new(wiring.bus(&sim)).with_panel(panel);
        if is_touch_screen {
            // In the dark it takes graphics for text if the last address was one of text, as it is
            // in a start-up or a recovery. So it gets neither there.
            lcd.set_timing(TOUCH_SCREEN);
            lcd.init().unwrap();
        }
        let mut rotation = ROTATIONS[0];
        for step in 0..12 {
            let sparse = |rng: &mut Rng, size| Action::Shape(Shape::random(rng, size), Ink::On);
            // Calls that may fail, and are not repeated. The next whole draw must mend all of it.
            for _ in 0..rng.u8(..4) {
                let action = sparse(&mut rng, lcd.size());
                let scene = |band: &mut st7920_lcd::Band<'_>| Ok([action.draw(band)]);
                if rng.u8(..4) == 0 && !is_touch_screen {
                    sim.fail_call(rng.u64(..2_000) >> rng.u8(..8), Failure::SomeEffect);
                }
                let part = area(
                    rng.i32(-30..60),
                    rng.i32(-9..60),
                    rng.u32(..300),
                    rng.u32(..70),
                );
                let _ = match rng.u8(..5) {
                    0 => lcd.draw(scene),
                    1 | 2 => lcd.draw_area(&part, scene),
                    3 => lcd.set_power(rng.choice([Power::Off, Power::Standby]).unwrap()),
                    _ => {
                        rotation = rng.choice(ROTATIONS).unwrap();
                        lcd.set_rotation(rotation);
                        Ok(())
                    }
                };
                sim.fail_call(u64::MAX, Failure::NoEffect);
            }
            let action = sparse(&mut rng, lcd.size());
            lcd.set_power(Power::On).unwrap();
            lcd.draw(|band| Ok([action.draw(band)])).unwrap();
            let mut model = Model::new(panel, rotation);
            action.paint(&mut model);
            assert_eq!(sim.glass(), model.glass(), "seed {seed}, step {step}");
        }
    }
}
