//! Runs the module check in the simulator, and saves each screen. See `docs/check.md`.

mod module_check;

use std::error::Error;

use st7920_lcd::sim::{Glass, Simulator};

/// Runs the check on a 4-bit bus, where no screen is left out, against a chip that needs this pace.
fn screens(byte_us: u16, switch_us: u16) -> Result<Vec<(&'static str, Glass)>, Box<dyn Error>> {
    let sim = Simulator::parallel().with_pace_us(byte_us, switch_us);
    let mut screens = Vec::new();
    module_check::run(&mut sim.parallel4_bus(), |name| {
        screens.push((name, sim.glass()))
    })?;
    Ok(screens)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut all = screens(16, 33)?;
    // For comparison, one rung of the ladder on a chip that is too slow for it.
    let too_fast = screens(30, 45)?
        .into_iter()
        .filter(|screen| screen.0 == "3e");
    all.extend(too_fast.map(|(_, glass)| ("3e-lost-bytes", glass)));

    std::fs::create_dir_all("target/check")?;
    for (name, glass) in all {
        glass.save_png(format!("target/check/{name}.png"))?;
        println!("Screen {name}\n{glass}");
    }
    println!("Simulated. Wrote the screens to target/check");
    Ok(())
}
