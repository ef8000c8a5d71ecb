//! `Banded` has no copy of the picture, so a refresh and a redraw mend it together.

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::sim::{Failure, Glass, Revision, Simulator};
use st7920_lcd::{Banded, Power, TestPattern};

use crate::support::*;

/// A `Banded` that shows the test pattern, and with `text` also its second row.
struct PatternScreen {
    sim: Simulator,
    lcd: Banded<AnyBus>,
    text: Option<&'static str>,
}

impl PatternScreen {
    fn new(sim: Simulator, wiring: Wiring, text: Option<&'static str>) -> Self {
        let lcd = Banded::new(wiring.bus(&sim));
        let mut screen = Self { sim, lcd, text };
        screen.lcd.print_row(3, "before start-up").unwrap();
        screen.lcd.init().unwrap();
        screen.redraw();
        screen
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
        let mut screen = PatternScreen::new(sim, wiring, [Some("21°C"), None, Some("Full")][index]);
        let right = screen.sim.glass();
        // Only a reset undoes REVERSE, which is 0x04 to 0x07 in the extended set.
        let strays = (0..=0xFF).flat_map(|byte| [[0x30, byte], [0x34, byte]]);
        for [set, byte] in strays.filter(|stray| !matches!(stray, [0x34, 0x04..=0x07])) {
            if byte > 0x40 && rng.u8(..8) > 0 {
                continue;
            }
            for stray in [set, set, byte] {
                screen.sim.stray_byte(Register::Instruction, stray);
            }
            screen.sim.stray_byte(Register::Data, b'#');
            screen
                .sim
                .fail_call(rng.u64(..100) << rng.u8(..20), Failure::NoEffect);
            screen.lcd.refresh();
            assert_eq!(screen.redraw(), right, "{set:02X} {byte:02X} on {wiring:?}");
        }
        screen.sim.cut_power();
        screen.sim.advance(micros(40_000));
        assert_ne!(screen.redraw(), right, "the negative control");
        screen.lcd.refresh();
        assert_eq!(screen.redraw(), right, "a brown-out on {wiring:?}");
    }
}

#[test]
fn a_refresh_of_banded_never_changes_a_healthy_screen() {
    for (revision, text) in [Revision::Current, Revision::TouchScreen]
        .into_iter()
        .flat_map(|r| [(r, None), (r, Some("Full"))])
    {
        let [mut screen, mut replica] = [(); 2].map(|()| {
            PatternScreen::new(
                Simulator::serial().with_revision(revision),
                Wiring::SERIAL,
                text,
            )
        });
        let right = screen.sim.glass();
        let calls = screen.sim.hal_calls();
        screen.sim.take_log();
        screen.lcd.refresh();
        assert_eq!(screen.sim.hal_calls(), calls);
        screen.redraw();
        for (index, (register, byte)) in traffic(&screen.sim).into_iter().enumerate() {
            replica.sim.stray_byte(register, byte);
            assert!(
                index > 60 && index % 32 > 0 || replica.sim.glass() == right,
                "byte {index} on {revision:?}"
            );
        }
        if revision == Revision::TouchScreen {
            continue; // it takes no graphics while they are off
        }
        replica.lcd.set_power(Power::Standby).unwrap();
        replica.lcd.refresh();
        replica.redraw();
        assert!(!replica.sim.is_dark_with_graphics_on());
        replica.lcd.set_power(Power::On).unwrap();
        assert_eq!(replica.sim.glass(), right);
    }
}
