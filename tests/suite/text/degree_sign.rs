//! The degree sign, which the driver draws in a borrowed custom glyph.

use st7920_lcd::charset::{Charset, Code, Glyph};
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Banded, Rotation};

use crate::in_every_mode;
use crate::support::*;

const RING: [u16; 16] = [
    0, 0, 0x0180, 0x0240, 0x0240, 0x0180, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
];

/// Tells the model that `25°C` is on a row, with the sign in a glyph.
fn expect_degrees(model: &mut Model, row: usize, glyph: Glyph) {
    model.print(0, row, "25  C");
    model.glyphs[glyph as usize] = RING;
    model.place(2, row, glyph as usize);
}

fn lend_and_take_back<M: Mode>(rig: Rig<M>) {
    let mut rig = rig.map(|lcd| lcd.with_charset(Charset::NONE));
    rig.act(Action::Define(Glyph::C, [0x1111; 16]));
    for (row, text) in [(0, "25°C"), (3, "25℃"), (1, "25\u{BA}C")] {
        assert_eq!(rig.lcd.print(0, row, text).replaced, 0);
    }
    let expect = |rig: &mut Rig<M>, glyph| {
        for row in [0, 1, 3] {
            expect_degrees(&mut rig.model, row, glyph);
        }
        rig.show();
    };
    expect(&mut rig, Glyph::D);

    rig.act(Action::Define(Glyph::D, [0xF00F; 16]));
    rig.act(Action::Place(8, 2, Glyph::D));
    expect(&mut rig, Glyph::B);

    // A glyph that is shown before it is defined is blank.
    rig.act(Action::Place(10, 2, Glyph::B));
    rig.model.glyphs[Glyph::B as usize] = [0; 16];
    expect(&mut rig, Glyph::A);

    rig.act(Action::Define(Glyph::A, [0xFFFF; 16]));
    for row in [0, 1, 3] {
        rig.model.print(2, row, "? ");
    }
    assert_eq!(rig.lcd.print(0, 2, "9℉").replaced, 1);
    rig.model.print(0, 2, "9?F");
    rig.show();
}

#[test]
fn it_moves_out_of_each_glyph_that_the_user_takes_and_then_is_a_question_mark() {
    in_every_mode!(Rig::new(Wiring::SERIAL), lend_and_take_back);
    lend_and_take_back(Rig::on_touch_screen(
        Simulator::serial(),
        Wiring::SERIAL,
        Rotation::Deg0,
    ));
}

#[test]
fn a_rom_that_has_one_needs_no_glyph() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.lcd.print(0, 0, "25°C 7℉");
    rig.lcd.flush().unwrap();
    assert_eq!(rig.sim.text()[0], "25°C 7 °F");
}

#[test]
fn the_banded_driver_shows_it_too() {
    let sim = Simulator::serial();
    let mut lcd = Banded::new(sim.serial_bus(1_000_000));
    let mut model = Model::new(PANELS[0], Rotation::Deg0);
    lcd.print_row(0, "25°C").unwrap();
    lcd.write_row(2, |row| {
        std::fmt::Write::write_str(row, "25℃").unwrap();
        row.write_codes(&[Code::glyph(Glyph::D)]);
    })
    .unwrap();
    for row in [0, 2] {
        expect_degrees(&mut model, row, Glyph::D);
    }
    assert_eq!(sim.glass(), model.glass());
    assert!(!sim.take_log().iter().any(|event| event.left_noise_shown));
    sim.assert_clean();
}
