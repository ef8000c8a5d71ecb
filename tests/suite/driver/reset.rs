//! Resetting the chip through its RST pin.

use std::time::Duration;

use embedded_hal::digital::PinState;
use embedded_hal_mock::eh1::spi::{Mock as Spi, Transaction};
use st7920_lcd::bus::{Serial, TiedHigh};
use st7920_lcd::{Signal, St7920};

use crate::support::*;

#[test]
fn reset_is_low_through_the_wait_for_power() {
    let mut spi = Spi::new(&[Transaction::flush()]);
    let mut rst = mock_pin("LH");
    let mut delay = mock_delay(&[1_000_000; 50]);
    St7920::new(Serial::new(spi.clone(), TiedHigh, delay.clone(), 1_000_000))
        .reset(&mut rst)
        .unwrap();
    spi.done();
    rst.done();
    delay.done();
}

#[test]
#[cfg(feature = "async")]
fn reset_holds_rst_low_through_the_wait_for_power() {
    let mut rig = Rig::new(Wiring::SERIAL).with_content();
    let mut rst = rig.sim.pin(Signal::Rst);
    let sim = rig.sim.clone();
    let mut low_until = Duration::ZERO;
    poll_while(rig.lcd.reset_async(&mut rst), || {
        if sim.level(Signal::Rst) == PinState::Low {
            low_until = sim.now();
        }
        true
    });
    assert!(low_until.as_millis() > 40 && sim.level(Signal::Rst) == PinState::High);
    rig.show();
}

#[test]
#[cfg(feature = "async")]
fn a_dropped_reset_lets_go_of_rst() {
    for awaits in 1..6 {
        let mut rig = Rig::new(Wiring::SERIAL).with_content().started();
        let mut rst = rig.sim.pin(Signal::Rst);
        let mut left = 0..awaits - 1;
        poll_while(rig.lcd.reset_async(&mut rst), || left.next().is_some());
        assert_eq!(rig.sim.level(Signal::Rst), PinState::High);
        rig.clear_log_and_violations();
        rig.show_by(Flush::Async);
    }
}
