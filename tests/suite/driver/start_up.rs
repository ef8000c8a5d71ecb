//! Start-up gives the right picture, whatever state the chip is in.

use std::time::Duration;

use embedded_hal::digital::OutputPin;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::sim::{Simulator, ViolationKind};
use st7920_lcd::{Signal, Timing};

use crate::support::*;

/// Guards against a fault known from Marlin and Klipper: a corrupted first byte.
#[test]
fn stray_serial_bits_before_start_up_do_no_harm() {
    let mut rng = Rng::with_seed(9);
    for wiring in [
        Wiring::SERIAL,
        Wiring::SerialTiedHigh(1_000_000),
        Wiring::BitBang,
        Wiring::BitBangTiedHigh,
    ] {
        for count in 1..=23 {
            // The stray bits are all ones, the start of a CLEAR, the start of a data byte, or
            // random.
            for bits in [0xFF_FFFF, 0xF8_0010, 0xFA_F0F0, rng.u32(..1 << 24)] {
                let mut rig = Rig::new(wiring).with_content();
                for line in [Signal::Sclk, Signal::Sid, Signal::Cs] {
                    if line != Signal::Cs || wiring.has_cs() {
                        rig.sim.pin(line).set_state(rng.bool().into()).unwrap();
                    }
                }
                if matches!(wiring, Wiring::Serial(_) | Wiring::SerialTiedHigh(_)) {
                    // Setting up the SPI peripheral puts its clock at rest.
                    rig.sim.pin(Signal::Sclk).set_low().unwrap();
                }
                (0..count)
                    .for_each(|bit| rig.sim.stray_bit((bits & (1 << (23 - bit)) != 0).into()));
                rig.lcd.init().unwrap();
                rig.assert_exact();
            }
        }
    }
}

/// Guards against a fault known from Marlin: noise or an old picture at boot.
#[test]
fn start_up_shows_a_blank_glass_and_then_the_whole_picture() {
    for wiring in Wiring::ALL {
        let mut rig = Rig::on(
            wiring.simulator().with_seed(10),
            wiring,
            PANELS[0],
            ROTATIONS[0],
        )
        .with_content();
        let expected = rig.model.glass();
        while rig.poll().is_err() {
            rig.sim.advance(Duration::from_micros(200));
            if !rig.sim.take_log().is_empty() {
                assert!(lit_pixels(&rig.sim).is_empty() || rig.sim.glass() == expected);
            }
        }
        rig.show();
    }
}

/// Guards against a fault known from RepRapFirmware: characters that show through graphics.
#[test]
fn start_up_blanks_the_noise_in_text_ram() {
    for seed in 0..4 {
        let sim = Simulator::serial().with_seed(seed);
        assert!(sim.text().iter().all(|row| !row.is_empty()));
        assert_eq!(
            lit_pixels(
                &Rig::on(sim, Wiring::SERIAL, PANELS[0], ROTATIONS[0])
                    .started()
                    .sim
            ),
            []
        );
    }
}

/// Guards against a fault known from u8g2: a display that fails at power-on, and works after a
/// reset.
#[test]
fn the_wait_for_power_must_be_as_long_as_the_chip_needs() {
    for how in Flush::ALL {
        let ready_after = |ms| Simulator::serial().with_power_on_ms(ms);
        rig_with_timing(ready_after(40), Wiring::SERIAL, Timing::DATASHEET).show_by(how);
        rig_with_timing(
            ready_after(500),
            Wiring::SERIAL,
            Timing::DATASHEET.with_power_on_ms(500),
        )
        .show_by(how);

        let mut early = rig_with_timing(ready_after(500), Wiring::SERIAL, Timing::DATASHEET);
        early.flush(how).unwrap();
        assert_eq!(violation_kinds(&early.sim), [ViolationKind::InReset]);
    }
}

/// Guards against a fault known from Klipper: garbage after reflashing.
#[test]
fn start_up_undoes_what_other_firmware_left_in_the_chip() {
    let leftovers = [
        instructions(&[0x04, 0x18, 0x0F]),
        instructions(&[0x34, 0x36, 0x03, 0x55, 0x01]),
        instructions(&[0x34, 0x85]),
        [instructions(&[0x34, 0x85, 0x83]), data(&[0xFF])].concat(),
        [instructions(&[0x20, 0x24, 0x26, 0x26, 0x9F])].concat(),
        [instructions(&[0x07, 0x45]), data(&[0xFF; 3])].concat(),
    ];
    for (wiring, reading) in Wiring::ALL
        .into_iter()
        .flat_map(|wiring| READINGS.map(|reading| (wiring, reading)))
    {
        for leftover in &leftovers {
            let mut rig = rig_with_timing(
                wiring.simulator().with_reading(reading),
                wiring,
                Timing::DATASHEET,
            );
            leftover
                .iter()
                .for_each(|&(register, byte)| rig.sim.stray_byte(register, byte));
            rig.lcd.init().unwrap();
            rig.assert_exact();
            rig.sim.assert_clean();
        }
    }
}

/// Guards against a fault known from Prusa's firmware: a 4-bit bus that slips by a nibble.
#[test]
fn start_up_realigns_a_chip_that_holds_half_a_byte() {
    for (wiring, reading) in [Wiring::Parallel4, Wiring::BusyFlag4, Wiring::Parallel8]
        .into_iter()
        .flat_map(|wiring| READINGS.map(|reading| (wiring, reading)))
    {
        for (nibble, set) in (0..16).flat_map(|nibble| [0x20, 0x26].map(|set| (nibble, set))) {
            let mut rig = rig_with_timing(
                wiring.simulator().with_reading(reading),
                wiring,
                Timing::DATASHEET,
            );
            (0..3).for_each(|_| rig.sim.stray_byte(Register::Instruction, set));
            rig.sim.stray_pulse(Register::Instruction, nibble << 4);
            rig.lcd.init().unwrap();
            rig.assert_exact();
        }
    }
}
