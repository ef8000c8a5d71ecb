//! `init` and `refresh` mend a chip after stray bytes or a power cut.

use std::time::Duration;

use fastrand::Rng;
use st7920_lcd::Signal;
use st7920_lcd::bus::Register;
use st7920_lcd::instruction::Instruction;
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::Revision;

use crate::in_every_mode;
use crate::support::*;

#[test]
fn each_of_the_256_instructions_in_both_sets_is_mended() {
    for (wiring, reading) in Wiring::MAIN
        .into_iter()
        .flat_map(|wiring| READINGS.map(|reading| (wiring, reading)))
    {
        let width = if wiring == Wiring::Parallel4 {
            0x00
        } else {
            0x10
        };
        let mut rig = Rig::on(
            wiring.simulator().with_reading(reading),
            wiring,
            PANELS[0],
            ROTATIONS[0],
        )
        .with_content()
        .started();
        for (set, byte) in [0x22, 0x26]
            .into_iter()
            .flat_map(|set| (0..=255).map(move |byte| (set, byte)))
        {
            let is_reverse = set == 0x26 && (0x04..=0x07).contains(&byte);
            for repair in [
                |lcd: &mut Lcd| lcd.init(),
                |lcd: &mut Lcd| {
                    lcd.refresh();
                    lcd.flush()
                },
            ] {
                for (register, byte) in [instructions(&[set | width, byte]), data(b"odd")].concat()
                {
                    rig.sim.stray_byte(register, byte);
                }
                if is_reverse {
                    rig.lcd.reset(&mut rig.sim.pin(Signal::Rst)).unwrap();
                }
                repair(&mut rig.lcd).unwrap();
                assert_eq!(
                    rig.sim.glass(),
                    rig.model.glass(),
                    "{byte:#04X} after {set:#04X} on {wiring:?}, {reading:?}"
                );
                rig.sim.assert_clean();
                rig.sim.take_log();
            }
        }
    }
}

#[test]
fn a_stray_reverse_takes_a_reset() {
    let mut rig = Rig::new(Wiring::SERIAL).with_content().started();
    rig.sim.stray_byte(Register::Instruction, 0x36);
    rig.sim.stray_byte(Register::Instruction, 0x04);
    rig.lcd.init().unwrap();
    assert_ne!(rig.sim.glass(), rig.model.glass());
    rig.lcd.reset(&mut rig.sim.pin(Signal::Rst)).unwrap();
    rig.show();
}

#[test]
fn a_stray_sleep_on_an_early_chip_is_mended_once_wake_was_asked_for() {
    let mut rig = Rig::on(
        Wiring::SERIAL.simulator().with_revision(Revision::Early),
        Wiring::SERIAL,
        PANELS[0],
        ROTATIONS[0],
    )
    .with_content();
    rig.lcd.controller().execute(Instruction::Wake).unwrap();
    rig.show();
    for repair in [|lcd: &mut Lcd| lcd.init().unwrap(), Lcd::refresh] {
        rig.sim.stray_byte(Register::Instruction, 0x36);
        rig.sim.stray_byte(Register::Instruction, 0x08);
        assert_eq!(lit_pixels(&rig.sim), []);
        repair(&mut rig.lcd);
        rig.show();
    }
}

#[test]
fn init_and_refresh_restore_every_layer_after_a_power_cut() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        rig.show();
        rig.sim.cut_power();
        rig.lcd.init().unwrap();
        rig.show();
        for how in Flush::ALL {
            rig.sim.cut_power();
            assert_eq!(lit_pixels(&rig.sim), []);
            rig.sim.advance(Duration::from_millis(40));
            rig.lcd.refresh();
            rig.show_by(how);
        }
    }
    for wiring in Wiring::ALL {
        in_every_mode!(Rig::new(wiring).with_content(), run);
    }
}

/// Guards against a fault known from Klipper: a screen that decays near motors.
#[test]
fn a_refresh_mends_many_random_stray_bytes() {
    let mut rng = Rng::with_seed(11);
    for wiring in Wiring::MAIN {
        let mut rig = Rig::new(wiring)
            .map(|lcd| lcd.with_shadow())
            .with_content()
            .started();
        for how in Flush::ALL.repeat(5) {
            for _ in 0..20 {
                // From 0x08 on, which leaves REVERSE out.
                rig.sim.stray_byte(Register::Instruction, rng.u8(0x08..));
                rig.sim.stray_byte(Register::Data, rng.u8(..));
            }
            assert_ne!(rig.sim.glass(), rig.model.glass());
            rig.lcd.refresh();
            rig.flush(how).unwrap();
            rig.assert_exact();
        }
    }
}
