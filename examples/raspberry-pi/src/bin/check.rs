//! The module check. See `docs/check.md`.

use std::error::Error;
use std::time::{Duration, Instant};
use std::{hint, thread};

use embedded_hal::delay::DelayNs;
use linux_embedded_hal::SpidevBus;
use linux_embedded_hal::spidev::{SpiModeFlags, SpidevOptions};
use st7920_lcd::bus::{Serial, TiedHigh};

const DEVICE: &str = "/dev/spidev0.0";

/// Spins through short waits. A sleep would last so much longer than asked that every rung of the
/// ladder would pass.
struct ExactDelay;

impl DelayNs for ExactDelay {
    fn delay_ns(&mut self, ns: u32) {
        let start = Instant::now();
        let wait = Duration::from_nanos(ns.into());
        if wait >= Duration::from_millis(1) {
            thread::sleep(wait);
        }
        while start.elapsed() < wait {
            hint::spin_loop();
        }
    }
}

type Bus = Serial<SpidevBus, TiedHigh, ExactDelay>;

fn set_spi_hz(bus: Bus, hz: u32) -> Bus {
    let (mut spi, cs, delay) = bus.release();
    let mut options = SpidevOptions::new();
    spi.configure(options.max_speed_hz(hz).mode(SpiModeFlags::SPI_MODE_0))
        .expect("the SPI clock cannot be set");
    Serial::new(spi, cs, delay, hz)
}

fn main() -> Result<(), Box<dyn Error>> {
    let spi =
        SpidevBus::open(DEVICE).map_err(|error| format!("{DEVICE}: {error}. Is SPI turned on?"))?;
    let bus = Serial::new(spi, TiedHigh, ExactDelay, module_check::SAFE_HZ);
    Ok(module_check::run_on_spi(bus, set_spi_hz, |name| {
        println!("Screen {name}")
    })?)
}
