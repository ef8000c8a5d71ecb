//! The delay that a driver lends to its user.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use st7920_lcd::bus::Serial;
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Banded, Controller, Signal, St7920};

use crate::support::*;

const WAITS_MS: [u32; 5] = [0, 1, 4_295, 10_000, 5_000_000];

#[test]
fn the_lent_delay_waits_as_long_as_asked_on_every_bus_and_driver() {
    fn check(sim: &Simulator, mut delay: impl DelayNs) {
        let mut took = |wait: &dyn Fn(&mut dyn DelayNs)| {
            let start = sim.now();
            wait(&mut delay);
            (sim.now() - start).as_micros()
        };
        for ms in WAITS_MS {
            assert_eq!(took(&|delay| delay.delay_ms(ms)), 1_000 * u128::from(ms));
        }
        assert_eq!(took(&|delay| delay.delay_us(u32::MAX)), u32::MAX.into());
        assert_eq!(took(&|delay| delay.delay_ns(u32::MAX)), 4_294_968);
    }
    for wiring in Wiring::ALL {
        let sim = wiring.simulator();
        check(&sim, St7920::new(wiring.bus(&sim)).delay());
    }
    let sim = Simulator::serial();
    check(&sim, Banded::new(sim.serial_bus(250_000)).delay());
    check(&sim, Controller::new(sim.serial_bus(250_000)).delay());
}

#[test]
fn the_lent_delay_asks_the_hal_for_no_more_than_start_up_does() {
    struct Longest(u32);
    impl DelayNs for Longest {
        fn delay_ns(&mut self, ns: u32) {
            self.0 = self.0.max(ns);
        }
    }
    let sim = Simulator::serial();
    let mut longest = Longest(0);
    let bus = Serial::new(sim.spi(250_000), sim.pin(Signal::Cs), &mut longest, 250_000);
    St7920::new(bus).delay().delay_ms(60_000);
    assert_eq!(longest.0, 50_000_000);
}

#[cfg(feature = "async")]
#[test]
fn the_lent_delay_of_an_async_bus_is_async() {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(250_000));
    embassy_futures::block_on(embedded_hal_async::delay::DelayNs::delay_ms(
        &mut lcd.delay(),
        10_000,
    ));
    assert_eq!(sim.now(), Duration::from_secs(10));
}
