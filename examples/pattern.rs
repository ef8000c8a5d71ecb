//! The test pattern as it should look, and as it looks on a chip that loses a byte now and then.

use std::error::Error;
use std::time::Duration;

use embedded_graphics::Drawable;
use st7920_lcd::sim::Simulator;
use st7920_lcd::{St7920, TestPattern};

fn main() -> Result<(), Box<dyn Error>> {
    for (path, worst_us) in [
        ("target/pattern.png", 72),
        ("target/pattern-lost-bytes.png", 100),
    ] {
        let sim = Simulator::serial();
        let mut lcd = St7920::new(sim.serial_bus(1_000_000));
        lcd.init()?;
        TestPattern::new().draw(&mut lcd)?;

        for poll in 1.. {
            let pace_us = if poll % 71 == 0 { worst_us } else { 72 };
            sim.set_pace_us(pace_us, 72);
            match lcd.poll_flush(|| sim.now().as_micros() as u32) {
                Ok(()) => break,
                Err(nb::Error::WouldBlock) => sim.advance(Duration::from_micros(50)),
                Err(nb::Error::Other(error)) => return Err(error.into()),
            }
        }

        sim.glass().save_png(path)?;
        println!("{}\nSimulated. Wrote {path}", sim.glass());
        if let Some(first) = sim.take_violations().first() {
            println!("First broken rule, {first}");
        }
    }
    Ok(())
}
