//! The log of the bytes that the simulated chip took.

use st7920_lcd::bus::Register;
use st7920_lcd::bus::Register::{Data, Instruction};
use st7920_lcd::sim::Simulator;
use st7920_lcd::{St7920, Timing};

use super::{powered, write};
use crate::support::*;

#[test]
fn noise_and_writes_to_shown_rows_are_logged() {
    let sim = powered(Simulator::serial());
    let mut bus = sim.serial_bus(1_000_000);
    write(&mut bus, Instruction, &[0x0C, 0x01, 0x34, 0x36]);
    let noisy: Vec<bool> = sim
        .take_log()
        .iter()
        .map(|event| event.left_noise_shown)
        .collect();
    assert_eq!(
        noisy,
        [true, false, false, true],
        "text RAM, until CLEAR; then graphics RAM"
    );
    assert!(lit_pixels(&sim).len() > 3_000);

    for (y, shown) in [(31, true), (32, false)] {
        write(&mut bus, Instruction, &[0x80 + y, 0x80]);
        write(&mut bus, Data, &[0]);
        assert_eq!(sim.take_log()[2].hit_shown_row, shown);
    }
}

#[test]
fn events_are_decoded_by_the_modes_that_they_met() {
    use Register::{Data, Instruction};
    let sim = Simulator::serial();
    for (register, byte, words) in [
        (Instruction, 0x01, "clear"),
        (Instruction, 0x0E, "display on, cursor"),
        (Instruction, 0x06, "entry mode: right"),
        (Instruction, 0x18, "shift display left"),
        (Instruction, 0x93, "text address: line 1, word 3"),
        (Data, 0x41, "text 'A' at line 1, word 3"),
        (Instruction, 0x52, "glyph address: glyph 1, row 2"),
        (
            Instruction,
            0x36,
            "function set: 8 bits, extended set, graphics on",
        ),
        (Instruction, 0x83, "graphics address y=3"),
        (Instruction, 0x89, "graphics address x=9"),
        (Data, 0x41, "graphics data at y=3 x=9"),
        (Instruction, 0x03, "select scrolling"),
        (Instruction, 0x52, "scroll offset 18"),
        (Instruction, 0x01, "standby"),
    ] {
        sim.stray_byte(register, byte);
        assert_eq!(
            sim.take_log()[0].to_string(),
            format!("0x{byte:02X} {words}")
        );
    }
}

#[test]
fn without_a_log_the_simulator_keeps_no_bytes_and_few_violations() {
    let kept = |sim: Simulator| {
        St7920::new(sim.serial_bus(1_000_000))
            .with_timing(Timing::FAST)
            .init()
            .unwrap();
        (sim.take_log().len(), sim.take_violations().len())
    };
    let (bytes, violations) = kept(Simulator::serial());
    assert!(bytes > 100 && violations > 100);
    assert_eq!(kept(Simulator::serial().without_log()), (0, 100));
}
