//! The module check. See `docs/check.md`.

use std::error::Error;
use std::time::{Duration, Instant};
use std::{hint, thread};

use embedded_hal::delay::DelayNs;
use linux_embedded_hal::SpidevBus;
use linux_embedded_hal::spidev::{SpiModeFlags, SpidevOptions};
use st7920_lcd::bus::{Serial, TiedHigh};

const DEVICE: &str = "/dev/spidev0.0";

/// At this clock a byte takes 16 us, as the ladder's last rung needs. If even screen 1 is garbled, lower it.
const SPI_HZ: u32 = 1_500_000;

/// Spins through short waits. A sleep would last so much longer than asked that every rung of the
/// ladder would pass.
struct ExactDelay;

impl DelayNs for ExactDelay {
    fn delay_ns(&mut self, ns: u32) {
        let (start, wait) = (Instant::now(), Duration::from_nanos(ns.into()));
        if wait >= Duration::from_millis(1) {
            thread::sleep(wait);
        }
        while start.elapsed() < wait {
            hint::spin_loop();
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut spi =
        SpidevBus::open(DEVICE).map_err(|error| format!("{DEVICE}: {error}. Is SPI turned on?"))?;
    let mut options = SpidevOptions::new();
    spi.configure(options.max_speed_hz(SPI_HZ).mode(SpiModeFlags::SPI_MODE_0))?;
    let mut bus = Serial::new(spi, TiedHigh, ExactDelay, SPI_HZ);
    Ok(module_check::run(&mut bus, |name| {
        println!("Screen {name}")
    })?)
}
