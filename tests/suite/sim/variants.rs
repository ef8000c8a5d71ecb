//! The simulated touch screen, and the readings of points that the datasheet leaves open.

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;
use st7920_lcd::bus::{Bus, Register};
use st7920_lcd::charset::Glyph;
use st7920_lcd::instruction::{Address, Instruction, Switch, TextLine};
use st7920_lcd::sim::{Reading, Revision, Simulator, ViolationKind};
use st7920_lcd::{Power, Signal, St7920};

use super::{powered, write};
use crate::support::*;

#[test]
fn a_single_function_set_turns_graphics_on_only_under_its_own_reading() {
    let lit = |sim: Simulator| {
        let sim = powered(sim);
        let mut lcd = St7920::new(sim.serial_bus(1_000_000));
        lcd.flush().unwrap();
        let bus = &mut sim.serial_bus(1_000_000);
        bus.delay_us(100);
        write(
            bus,
            Register::Instruction,
            &[0x34, 0x34, 0x30, 0x36, 0x80, 0x80],
        );
        write(bus, Register::Data, &[0xFF, 0xFF]);
        lit_pixels(&sim).len()
    };
    assert_eq!(lit(Simulator::serial()), 0);
    assert_eq!(
        lit(Simulator::serial().with_reading(Reading::OneFunctionSet)),
        16
    );
}

#[test]
fn cs_low_ends_a_frame_unless_the_reading_says_otherwise() {
    let taken = |sim: Simulator| {
        let sim = powered(sim);
        let mut spi = sim.spi(1_000_000);
        let mut cs = sim.pin(Signal::Cs);
        for byte in [0xFA, 0x40, 0x10] {
            cs.set_high().unwrap();
            spi.write(&[byte]).and_then(|()| spi.flush()).unwrap();
            cs.set_low().unwrap();
        }
        traffic(&sim)
    };
    assert_eq!(taken(Simulator::serial()), []);
    assert_eq!(
        taken(Simulator::serial().with_reading(Reading::NoResyncByCs)),
        data(b"A")
    );
}

#[test]
fn the_touch_screen_keeps_old_glyphs_lacks_hidden_ram_and_needs_graphics_on() {
    let mut rig = touch_screen_rig().with_content().started();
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
fn the_touch_screen_never_goes_dark_and_draws_neither_cursor_nor_symbols() {
    let mut rig = touch_screen_rig().with_content().started();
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
