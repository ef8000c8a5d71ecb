//! A scrolling log. The chip scrolls the picture for each line, so only the new rows are sent.

use std::error::Error;

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_5X8;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use st7920_lcd::St7920;
use st7920_lcd::sim::Simulator;

const LINES: [&str; 10] = [
    "boot: clocks at 125 MHz",
    "boot: 256 KB of RAM",
    "i2c: sensor at 0x76",
    "card: 7.4 GB, FAT32",
    "radio: joining network",
    "radio: joined, -71 dBm",
    "pump: priming",
    "pump: 3.1 bar, steady",
    "valve 2: open",
    "ready",
];

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(1_000_000)).with_hardware_scroll();
    lcd.init()?;

    let style = MonoTextStyle::new(&FONT_5X8, BinaryColor::On);
    for line in LINES {
        lcd.scroll_up(8);
        Text::with_baseline(line, Point::new(1, 56), style, Baseline::Top).draw(&mut lcd)?;
        let start = sim.now();
        lcd.flush()?;
        println!(
            "{:>5.1} ms  {line}",
            (sim.now() - start).as_secs_f64() * 1e3
        );
    }

    sim.assert_clean();
    sim.glass().save_png("target/log.png")?;
    println!("{}\nSimulated. Wrote target/log.png", sim.glass());
    Ok(())
}
