//! A boot log on the console: the chip's own text, which wraps and scrolls.

use std::error::Error;
use std::fmt::Write;

use st7920_lcd::St7920;
use st7920_lcd::charset::GB2312;
use st7920_lcd::sim::Simulator;

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(1_000_000)).with_charset(GB2312);

    for part in ["clocks", "sensor", "card", "radio"] {
        write!(lcd.console(), "{part}: ")?;
        lcd.flush()?;
        // The console continues where the previous write stopped.
        writeln!(lcd.console(), "ok")?;
    }
    writeln!(lcd.console(), "温度 {}℃, pump at {} bar", 21, 3.1)?;
    lcd.flush()?;

    sim.assert_clean();
    println!("{}\nSimulated.", sim.text().join("\n"));
    Ok(())
}
