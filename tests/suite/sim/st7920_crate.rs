//! The simulator, checked against a driver that we did not write.

use embedded_graphics::prelude::*;
use embedded_hal_bus::spi::ExclusiveDevice;
use st7920_lcd::bus::TiedHigh;
use st7920_lcd::sim::{Glass, Simulator, ViolationKind};
use st7920_lcd::{Panel, Signal, TestPattern};

use crate::support::*;

fn drive(hz: u32) -> (Simulator, Glass) {
    let sim = Simulator::serial();
    // The `st7920` crate drives CS itself, so the SPI device gets a dummy pin.
    let device = ExclusiveDevice::new_no_delay(sim.spi(hz), TiedHigh).unwrap();
    let mut lcd = st7920::ST7920::new(
        device,
        sim.pin(Signal::Rst),
        Some(sim.pin(Signal::Cs)),
        false,
    );
    lcd.init(&mut sim.delay()).unwrap();
    TestPattern::new().draw(&mut lcd).unwrap();
    lcd.flush(&mut sim.delay()).unwrap();

    let mut expected = Glass::blank(Panel::Size128x64);
    TestPattern::new().draw(&mut expected).unwrap();
    (sim, expected)
}

#[test]
fn the_st7920_crate_gets_the_right_picture_at_289_khz() {
    let (sim, expected) = drive(289_000);
    assert_eq!(sim.glass(), expected);
    sim.assert_clean();
}

#[test]
fn the_st7920_crate_is_too_fast_at_600_khz() {
    let (sim, expected) = drive(600_000);
    assert_ne!(sim.glass(), expected);
    assert!(violation_kinds(&sim).contains(&ViolationKind::Busy));
}
