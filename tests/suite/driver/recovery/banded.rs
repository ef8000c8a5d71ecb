//! `Banded` has no copy of the picture, so a refresh and a redraw mend it together.

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::sim::{Failure, Glass, Revision, Simulator};
use st7920_lcd::{Banded, Power, TestPattern};

use crate::support::*;

/// A `Banded` that shows the test pattern, and with `text` also its second row.
struct Tank {
    sim: Simulator,
    lcd: Banded<AnyBus>,
    text: Option<&'static str>,
}

impl Tank {
    fn new(sim: Simulator, wiring: Wiring, text: Option<&'static str>) -> Self {
        let lcd = Banded::new(wiring.bus(&sim));
        let mut tank = Self { sim, lcd, text };
        tank.lcd.print_row(3, "before start-up").unwrap();
        tank.lcd.init().unwrap();
        tank.redraw();
        tank
    }

    fn redraw(&mut self) -> Glass {
        while self.lcd.draw(|band| TestPattern::new().draw(band)).is_err() {}
        while self
            .text
            .is_some_and(|text| self.lcd.print_row(1, text).is_err())
        {}
        self.sim.glass()
    }
}

#[test]
fn a_refresh_of_banded_and_a_redraw_mend_any_stray_instruction_and_a_brown_out() {
    let mut rng = Rng::with_seed(3);
    for (index, wiring) in [Wiring::SERIAL, Wiring::Parallel4, Wiring::Parallel8]
        .into_iter()
        .enumerate()
    {
        let sim = wiring
            .simulator()
            .with_reading(READINGS[index])
            .without_log();
        let mut tank = Tank::new(sim, wiring, [Some("21°C"), None, Some("Full")][index]);
        let right = tank.sim.glass();
        // Only a reset undoes REVERSE, which is 0x04 to 0x07 in the extended set.
        let strays = (0..=0xFF).flat_map(|byte| [[0x30, byte], [0x34, byte]]);
        for [set, byte] in strays.filter(|stray| !matches!(stray, [0x34, 0x04..=0x07])) {
            if byte > 0x40 && rng.u8(..8) > 0 {
                continue;
            }
            for stray in [set, set, byte] {
                tank.sim.stray_byte(Register::Instruction, stray);
            }
            tank.sim.stray_byte(Register::Data, b'#');
            tank.sim
                .fail_call(rng.u64(..100) << rng.u8(..20), Failure::NoEffect);
            tank.lcd.refresh();
            assert_eq!(tank.redraw(), right, "{set:02X} {byte:02X} on {wiring:?}");
        }
        tank.sim.cut_power();
        tank.sim.advance(micros(40_000));
        assert_ne!(tank.redraw(), right, "the negative control");
        tank.lcd.refresh();
        assert_eq!(tank.redraw(), right, "a brown-out on {wiring:?}");
    }
}

#[test]
fn a_refresh_of_banded_never_changes_a_healthy_screen() {
    for (revision, text) in [Revision::Current, Revision::TouchScreen]
        .into_iter()
        .flat_map(|r| [(r, None), (r, Some("Full"))])
    {
        let [mut tank, mut twin] = [(); 2].map(|()| {
            Tank::new(
                Simulator::serial().with_revision(revision),
                Wiring::SERIAL,
                text,
            )
        });
        let right = tank.sim.glass();
        let calls = tank.sim.hal_calls();
        tank.sim.take_log();
        tank.lcd.refresh();
        assert_eq!(tank.sim.hal_calls(), calls);
        tank.redraw();
        for (index, (register, byte)) in traffic(&tank.sim).into_iter().enumerate() {
            twin.sim.stray_byte(register, byte);
            assert!(
                index > 60 && index % 32 > 0 || twin.sim.glass() == right,
                "byte {index} on {revision:?}"
            );
        }
        if revision == Revision::TouchScreen {
            continue; // it takes no graphics while they are off
        }
        twin.lcd.set_power(Power::Standby).unwrap();
        twin.lcd.refresh();
        twin.redraw();
        assert!(!twin.sim.is_dark_with_graphics_on());
        twin.lcd.set_power(Power::On).unwrap();
        assert_eq!(twin.sim.glass(), right);
    }
}
