//! Shows the load average, once a second.

use std::error::Error;
use std::time::Duration;
use std::{fs, thread};

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_6X10;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::Text;
use linux_embedded_hal::spidev::{SpiModeFlags, SpidevOptions};
use linux_embedded_hal::{Delay, SpidevBus};
use st7920_lcd::bus::{Serial, TiedHigh};
use st7920_lcd::{St7920, Timing};

const DEVICE: &str = "/dev/spidev0.0";

// The module check may advise another timing.
const TIMING: Timing = Timing::DATASHEET;

// Linux cannot sleep for just a few microseconds. At this clock, sending a byte takes as long as
// the chip needs for it, so no sleep is needed between bytes.
const SPI_HZ: u32 = TIMING.spi_hz();

fn main() -> Result<(), Box<dyn Error>> {
    let mut spi =
        SpidevBus::open(DEVICE).map_err(|error| format!("{DEVICE}: {error}. Is SPI turned on?"))?;
    spi.configure(
        &SpidevOptions::new()
            .max_speed_hz(SPI_HZ)
            .mode(SpiModeFlags::SPI_MODE_0)
            .build(),
    )?;
    let mut lcd = St7920::new(Serial::new(spi, TiedHigh, Delay, SPI_HZ))
        .with_timing(TIMING)
        .with_shadow();

    loop {
        let load = fs::read_to_string("/proc/loadavg")?;
        lcd.clear(BinaryColor::Off)?;
        lcd.clear_text();
        for (row, (span, value)) in [" 1 min", " 5 min", "15 min"]
            .into_iter()
            .zip(load.split(' '))
            .enumerate()
        {
            lcd.print(0, row + 1, &format!("{span}{value:>10}"));
        }
        Text::new(
            "Load average",
            Point::new(28, 9),
            MonoTextStyle::new(&FONT_6X10, BinaryColor::On),
        )
        .draw(&mut lcd)?;
        lcd.flush()?;
        thread::sleep(Duration::from_secs(1));
    }
}
