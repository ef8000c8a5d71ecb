//! The simulator, checked against the sequences of drivers that are proven on panels.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use st7920_lcd::bus::{Bus, Register};
use st7920_lcd::sim::{Glass, Reading, Simulator, ViolationKind};
use st7920_lcd::{Panel, Pulses};

use crate::support::*;

/// A driver's name, and what it sends before its graphics and after them.
fn drivers() -> [(&'static str, Vec<Byte>, Vec<Byte>); 4] {
    let klipper = [
        instructions(&[0x20, 0x24, 0x40, 0x02, 0x26, 0x22, 0x02, 0x06, 0x0C, 0x80]),
        data(&[b' '; 64]),
        instructions(&[0x26]),
    ];
    [
        (
            "Marlin",
            instructions(&[0x20, 0x08, 0x01, 0x24, 0x26]),
            instructions(&[0x0C]),
        ),
        (
            "u8g2",
            instructions(&[0x38, 0x08, 0x06, 0x02, 0x01, 0x3E, 0x3E]),
            instructions(&[0x38, 0x0C]),
        ),
        ("Klipper", klipper.concat(), instructions(&[0x22])),
        (
            "tutorials",
            instructions(&[0x30, 0x0C, 0x01, 0x34]),
            instructions(&[0x36, 0x30]),
        ),
    ]
}

/// Plays a driver's bytes around a picture of two bars: the left of the upper half, and the right
/// of the lower.
fn play(sim: &Simulator, before: Vec<Byte>, after: Vec<Byte>) {
    let row = [&[0xFF; 2][..], &[0; 28], &[0xFF; 2]].concat();
    let rows = (0..32).flat_map(|y| [instructions(&[0x80 + y, 0x80]), data(&row)].concat());
    let mut bus = sim.serial_bus(1_000_000);
    bus.delay_us(50_000);
    for (register, byte) in before.into_iter().chain(rows).chain(after) {
        bus.write(register, &[byte], &Pulses::DATASHEET).unwrap();
        bus.delay_us(if register == Register::Data {
            83
        } else {
            2_000
        });
    }
}

fn two_bars() -> Glass {
    let mut glass = Glass::blank(Panel::Size128x64);
    for bar in [area(0, 0, 16, 32), area(112, 32, 16, 32)] {
        glass.fill_solid(&bar, BinaryColor::On).unwrap();
    }
    glass
}

#[test]
fn each_shipped_driver_draws_its_picture() {
    for (name, before, after) in drivers() {
        let sim = Simulator::serial();
        play(&sim, before, after);
        assert_eq!(sim.glass(), two_bars(), "{name}");
        // Marlin's display control and Klipper's 0x40 are not in the datasheet's extended set.
        let expected = match name {
            "Marlin" => vec![ViolationKind::ExtendedDisplayControl],
            "Klipper" => vec![ViolationKind::IgnoredInstruction],
            _ => vec![],
        };
        assert_eq!(violation_kinds(&sim), expected, "{name}");
    }
}

#[test]
fn by_the_strictest_reading_only_klipper_draws_its_picture() {
    for (name, before, after) in drivers() {
        let sim = Simulator::serial().with_reading(Reading::Strict);
        play(&sim, before, after);
        assert_eq!(sim.glass() == two_bars(), name == "Klipper", "{name}");
    }
}
