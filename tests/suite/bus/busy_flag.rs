//! The parallel buses that read the chip's busy flag.

use embedded_hal::digital::PinState;
use st7920_lcd::Signal;

use crate::support::*;

#[test]
fn the_busy_flag_follows_the_chip() {
    for wiring in [Wiring::BusyFlag4, Wiring::BusyFlag8] {
        let mut rig = Rig::new(wiring).started();
        for (pace, ms) in [(20, 21..45), (200, 217..240)] {
            rig.sim.set_pace_us(pace, pace);
            rig.act(Action::Invert(area(0, 0, 128, 64)));
            let took = rig.time_to_show();
            assert!(ms.contains(&took.as_millis()), "{took:?}");
        }
    }
}

/// Guards against a fault known from u8g2: a blank screen, because R/W is left high.
#[test]
fn the_bus_lowers_an_rw_line_that_starts_high() {
    for wiring in [Wiring::BusyFlag4, Wiring::BusyFlag8] {
        let mut rig = Rig::new(wiring).with_content();
        assert_eq!(rig.sim.level(Signal::Rw), PinState::High);
        rig.show();
    }
}

/// Guards against a fault known from hd44780-driver: a busy flag that sticks.
#[test]
fn a_stuck_busy_flag_is_an_error_and_not_a_hang() {
    for wiring in [Wiring::BusyFlag4, Wiring::BusyFlag8] {
        let mut rig = Rig::new(wiring).started();
        rig.sim.hold_high(Signal::Db7);
        rig.toggle(0, 0);
        let start = rig.sim.now();
        assert!(
            rig.lcd
                .flush()
                .unwrap_err()
                .contains("the busy flag never cleared")
        );
        assert!((5_000..8_000).contains(&(rig.sim.now() - start).as_micros()));
    }
}
