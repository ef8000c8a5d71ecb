//! The serial buses: their pin moves, chip select, and sharing SPI with other devices.

use std::cell::RefCell;
use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use embedded_hal::spi::{SpiBus, SpiDevice};
use embedded_hal_bus::spi::{ExclusiveDevice, RefCellDevice};
use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::digital::Mock as Pin;
use embedded_hal_mock::eh1::spi::Mock as Spi;
use st7920_lcd::bus::Register::Data;
use st7920_lcd::bus::{ActiveHigh, BitBang, Bus, Serial, SerialDevice, TiedHigh};
use st7920_lcd::sim::{Simulator, ViolationKind};
use st7920_lcd::{Error, Signal, St7920, Timing};

use crate::support::*;

#[test]
fn bit_banged_pin_moves() {
    let sclk = mock_pin(&("LH".repeat(24) + "L"));
    let sid = mock_pin("HHHHHLHL HLHLLLLL LHLHLLLL");
    let delay = mock_delay(&[300; 48]);
    let mut bus = BitBang::new(sclk, sid, mock_pin("HL"), delay);
    bus.write(Data, &[0xA5], PULSES).unwrap();
    bus.idle(PULSES).unwrap();

    let (sclk, sid, cs, mut delay) = bus.release();
    [sclk, sid, cs].iter_mut().for_each(Pin::done);
    delay.done();
}

#[test]
fn an_impossible_clock_is_an_error_and_moves_no_pin() {
    for hz in [0, 2_500_001, u32::MAX] {
        let mut spi = Spi::new(&[]);
        let mut cs = mock_pin("");
        let mut lcd = St7920::new(Serial::new(spi.clone(), cs.clone(), NoopDelay, hz));
        assert_eq!(lcd.init(), Err(Error::SpiClock));
        assert_eq!(lcd.poll_flush(|| 0), Err(nb::Error::Other(Error::SpiClock)));
        #[cfg(feature = "async")]
        assert_eq!(
            embassy_futures::block_on(lcd.flush_async()),
            Err(Error::SpiClock)
        );
        spi.done();
        cs.done();
        assert!(
            Rig::new(Wiring::Device(hz))
                .lcd
                .init()
                .unwrap_err()
                .contains("at most 2.5 MHz")
        );
    }
}

/// Guards against a fault known from ESPHome: a blank screen, because CS has the wrong polarity.
#[test]
fn an_active_low_cs_shows_nothing_and_the_simulator_says_why() {
    Rig::new(Wiring::SERIAL).with_content().show();

    let sim = Simulator::serial();
    let active_low =
        ExclusiveDevice::new_no_delay(sim.spi(1_000_000), sim.pin(Signal::Cs)).unwrap();
    let mut lcd = St7920::new(SerialDevice::new(active_low, sim.delay(), 1_000_000));
    lcd.clear(On).unwrap();
    lcd.init().unwrap();
    assert_eq!(lit_pixels(&sim), []);
    let first = &sim.take_violations()[0];
    assert_eq!(first.kind, ViolationKind::Deselected);
    assert!(first.explanation.contains("CS is active high"));
}

/// Guards against a fault known from u8g2: an SD card that corrupts the screen.
#[test]
fn traffic_for_an_sd_card_corrupts_the_screen_only_without_a_gate() {
    let talk_to_card = |rig: &Rig| {
        let mut spi = rig.sim.spi(8_000_000);
        spi.write(&[0x51; 40]).and_then(|()| spi.flush()).unwrap();
        rig.sim.advance(Duration::from_micros(100));
    };
    let gated = rig_with_timing(
        Simulator::serial().with_gate(),
        Wiring::Device(1_000_000),
        Timing::DATASHEET,
    )
    .started();
    talk_to_card(&gated);
    gated.assert_exact();
    gated.sim.assert_clean();

    let mut ungated = Rig::new(Wiring::Device(1_000_000)).with_content().started();
    talk_to_card(&ungated);
    assert_ne!(ungated.sim.glass(), ungated.model.glass());
    assert_eq!(violation_kinds(&ungated.sim), [ViolationKind::OtherTraffic]);
    ungated.lcd.refresh();
    ungated.show();
}

#[test]
fn a_second_device_may_talk_between_any_two_bytes() {
    let sim = Simulator::serial().with_gate();
    let shared = RefCell::new(sim.spi(1_000_000));
    let mut card = RefCellDevice::new_no_delay(&shared, TiedHigh).unwrap();
    let display = RefCellDevice::new_no_delay(&shared, ActiveHigh(sim.pin(Signal::Cs))).unwrap();
    let mut lcd = St7920::new(SerialDevice::new(display, sim.delay(), 1_000_000));
    lcd.print(0, 2, "shared");
    while lcd.poll_flush(|| sim.now().as_micros() as u32).is_err() {
        card.write(&[0xFF, 0x51, 0xF8, 0x00, 0x10]).unwrap();
    }
    assert_eq!(sim.text(), ["", "", "shared", ""]);
    sim.assert_clean();
}

#[test]
fn behind_a_gate_a_second_display_on_the_same_lines_breaks_no_rule() {
    for (sim, broken) in [
        (Simulator::serial().with_gate(), vec![]),
        (Simulator::serial(), vec![ViolationKind::Deselected]),
    ] {
        let shared = RefCell::new(sim.spi(1_000_000));
        let ours = RefCellDevice::new_no_delay(&shared, ActiveHigh(sim.pin(Signal::Cs))).unwrap();
        let other = RefCellDevice::new_no_delay(&shared, TiedHigh).unwrap();
        let mut ours = St7920::new(SerialDevice::new(ours, sim.delay(), 1_000_000));
        let mut other = St7920::new(SerialDevice::new(other, sim.delay(), 1_000_000));
        ours.print(0, 0, "ours");
        other.print(0, 0, "other");
        ours.flush().unwrap();
        other.flush().unwrap();
        assert_eq!(
            (sim.text()[0].as_str(), violation_kinds(&sim)),
            ("ours", broken)
        );
    }
}
