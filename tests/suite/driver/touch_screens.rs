//! The touch screens of 3D printers that imitate the chip. The random programs run on them too.

use st7920_lcd::Power;
use st7920_lcd::bus::Register;
use st7920_lcd::charset::Glyph;
use st7920_lcd::instruction::{Address, Instruction, Switch, TextLine};
use st7920_lcd::sim::{Reading, Revision, Simulator, ViolationKind};

use crate::support::*;

fn rig() -> Rig {
    Rig::on_touch_screen(Simulator::serial(), Wiring::SERIAL, ROTATIONS[0])
}

#[test]
fn a_refresh_keeps_the_text_without_a_blink() {
    let mut rig = rig().furnished();
    rig.act(Action::Cursor(0, 0, st7920_lcd::Cursor::Hidden));
    rig.show();
    rig.lcd.refresh();
    while rig.poll().is_err() {
        rig.sim.advance(std::time::Duration::from_millis(1));
        assert_eq!(rig.sim.glass(), rig.model.glass());
    }
}

#[test]
fn a_glyph_that_is_redefined_at_any_byte_of_a_flush_ends_up_new() {
    let mut rig = rig().map(|lcd| lcd.with_shadow()).furnished().started();
    for polls in 0..60 {
        rig.act(Action::Define(Glyph::B, [polls; 16]));
        rig.poll_times(polls.into());
        rig.act(Action::Define(Glyph::B, [!polls; 16]));
        rig.act(Action::Place(2 * usize::from(polls % 8), 3, Glyph::B));
        rig.show();
    }
}

#[test]
fn scrolling_needs_the_switch_in_every_mode_that_follows_it() {
    let scrolled = |mut rig: Rig<_>| {
        rig.act(Action::Invert(area(0, 8, 40, 40)));
        rig.lcd.flush().unwrap();
        rig.act(Action::ScrollUp(8));
        rig.lcd.flush().unwrap();
        (
            rig.sim.glass() == rig.model.glass(),
            violation_kinds(&rig.sim),
        )
    };
    assert_eq!(scrolled(rig().map(|lcd| lcd.with_shadow())), (true, vec![]));

    // The same without `with_software_scroll`, and without the 10 us of CS setup.
    let sim = Simulator::serial().with_revision(Revision::TouchScreen);
    let plain = Rig::on(sim, Wiring::SERIAL, PANELS[0], ROTATIONS[0]);
    assert_eq!(
        scrolled(plain.map(|lcd| lcd.with_shadow())),
        (false, vec![ViolationKind::ShortSetup])
    );
}

#[test]
fn the_simulated_screen_has_the_other_quirks() {
    let mut rig = rig().furnished().started();
    let shown = rig.sim.glass();
    let chip = rig.lcd.controller();
    chip.write(Address::glyph(Glyph::B, 0).unwrap(), &[0xFF; 32])
        .unwrap();
    chip.execute(Instruction::SetAddress(
        Address::text(TextLine::Second, 2).unwrap(),
    ))
    .unwrap();
    assert_eq!(rig.sim.glass(), shown, "the glyph stays as it was drawn");

    chip.write(Address::text(TextLine::Fourth, 0).unwrap(), b"lands on")
        .unwrap();
    assert!(rig.sim.text()[1].starts_with("lands on"));

    chip.execute(Instruction::Graphics(Switch::Off)).unwrap();
    chip.write(Address::graphics(0, 0).unwrap(), &[0; 2])
        .unwrap();
    assert_eq!(
        violation_kinds(&rig.sim),
        [ViolationKind::IgnoredInstruction]
    );
}

#[test]
fn the_simulated_screen_never_goes_dark_and_draws_neither_cursor_nor_symbols() {
    let mut rig = rig().furnished().started();
    rig.act(Action::Cursor(0, 0, st7920_lcd::Cursor::Hidden));
    let shown = rig.model.glass();
    rig.lcd
        .set_cursor(2, 0, st7920_lcd::Cursor::UnderlineAndBlink);
    rig.lcd.print(1, 1, "♥⌂");
    for power in [Power::On, Power::Off, Power::Standby] {
        rig.lcd.set_power(power);
        rig.lcd.flush().unwrap();
        assert_eq!(rig.sim.glass(), shown);
    }
}

#[test]
fn half_an_address_outlasts_function_sets_and_clear_but_not_data() {
    let lands = |sim: Simulator, between: &[Byte]| {
        let mut chip = st7920_lcd::Banded::new(sim.serial_bus(250_000)).with_timing(TOUCH_SCREEN);
        chip.init().unwrap();
        let rest = [instructions(&[0x36, 0x83, 0x81]), data(&[0x80, 0])].concat();
        for (register, byte) in [&instructions(&[0x36, 0x85, 0x32, 0x01]), between, &rest].concat()
        {
            sim.stray_byte(register, byte);
        }
        lit_pixels(&sim)
    };
    let chip = |reading| Simulator::serial().with_reading(reading);
    let screen = || chip(Reading::Alternative).with_revision(Revision::TouchScreen);
    assert_eq!(lands(screen(), &[]), [(48, 5)]);
    assert_eq!(lands(screen(), &[(Register::Data, b' ')]), [(16, 3)]);
    assert_eq!(
        READINGS.map(|reading| lands(chip(reading), &[])),
        [[(48, 5)], [(16, 3)], [(48, 5)], [(48, 5)], [(48, 5)]]
    );
}

#[test]
fn on_a_real_chip_scrolling_after_a_refresh_first_blanks_the_spare_text() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    rig.sim.cut_power();
    rig.sim.advance(std::time::Duration::from_millis(40));
    rig.lcd.refresh();
    assert!(!rig.show().contains(&instructions(&[0xA0])[0]));
    rig.act(Action::ScrollUp(20));
    let spare = [
        instructions(&[0xA0]),
        data(&[b' '; 32]),
        instructions(&[0xB0]),
    ]
    .concat();
    assert!(rig.show().windows(spare.len()).any(|bytes| bytes == spare));
}
