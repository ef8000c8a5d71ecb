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

/// u8g2 90.
#[test]
fn blank_from_rw_left_high() {
    for wiring in [Wiring::BusyFlag4, Wiring::BusyFlag8] {
        let mut rig = Rig::new(wiring).furnished();
        assert_eq!(rig.sim.level(Signal::Rw), PinState::High);
        rig.show();
    }
}

/// hd44780-driver 26.
#[test]
fn busy_flag_sticks() {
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
