//! The test pattern as it should look, and as it looks on a chip that loses a byte now and then.

use std::error::Error;
use std::time::Duration;

use embedded_graphics::Drawable;
use st7920_lcd::sim::{Simulator, ViolationKind};
use st7920_lcd::{St7920, TestPattern};

/// The time that the driver gives the chip to process each byte.
const PACE_US: u16 = 83;

fn main() -> Result<(), Box<dyn Error>> {
    let good = draw(PACE_US)?;
    let bad = draw(100)?;
    good.assert_clean();
    let violations = bad.take_violations();
    let lost = violations
        .iter()
        .find(|broken| matches!(broken.kind, ViolationKind::Busy | ViolationKind::Clearing));
    let Some(first) = lost.filter(|_| bad.glass() != good.glass()) else {
        return Err("the slow chip lost no byte that shows".into());
    };

    for (sim, path) in [
        (good, "target/pattern.png"),
        (bad, "target/pattern-lost-bytes.png"),
    ] {
        sim.glass().save_png(path)?;
        println!("{}\nSimulated. Wrote {path}", sim.glass());
    }
    println!("First lost byte, {first}");
    Ok(())
}

/// Shows the pattern on a chip that needs `worst_us` for every 151st byte.
fn draw(worst_us: u16) -> Result<Simulator, Box<dyn Error>> {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(1_000_000));
    lcd.init()?;
    sim.take_log();
    TestPattern::new().draw(&mut lcd)?;

    let mut bytes = 1;
    loop {
        bytes += sim.take_log().len();
        let pace_us = if bytes % 151 == 0 { worst_us } else { PACE_US };
        sim.set_pace_us(pace_us, PACE_US);
        match lcd.poll_flush(|| sim.now().as_micros() as u32) {
            Ok(()) => return Ok(sim),
            // Advance in small steps, because a late poll would give the slow chip time to keep up.
            Err(nb::Error::WouldBlock) => sim.advance(Duration::from_micros(1)),
            Err(nb::Error::Other(error)) => return Err(error.into()),
        }
    }
}
