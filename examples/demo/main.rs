//! Draws a screen through the real driver into the simulator.
//!
//! `cargo run --example demo -- [serial | bit-bang | parallel4 | parallel8]`

mod screen;

use std::error::Error;
use std::process::ExitCode;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::DrawTarget;
use st7920_lcd::bus::{BitBang, Bus};
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Signal, St7920};

const PICTURE: &str = "target/demo.png";

fn main() -> ExitCode {
    let name = std::env::args().nth(1).unwrap_or_else(|| "serial".into());
    let sim = if name.starts_with("parallel") {
        Simulator::parallel()
    } else {
        Simulator::serial()
    };
    let result = match name.as_str() {
        "serial" => run(&name, &sim, sim.serial_bus(1_000_000)),
        "bit-bang" => {
            let [sclk, sid, cs] = [Signal::Sclk, Signal::Sid, Signal::Cs].map(|line| sim.pin(line));
            run(&name, &sim, BitBang::new(sclk, sid, cs, sim.delay()))
        }
        "parallel4" => run(&name, &sim, sim.parallel4_bus()),
        "parallel8" => run(&name, &sim, sim.parallel8_bus()),
        _ => Err(format!(
            "no bus is called `{name}`: choose serial, bit-bang, parallel4 or parallel8"
        )
        .into()),
    };
    if let Err(error) = result {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(
    name: &str,
    sim: &Simulator,
    bus: impl Bus<Error: Error + 'static>,
) -> Result<(), Box<dyn Error>> {
    let mut lcd = St7920::new(bus).with_shadow();
    let mut report = String::new();
    let mut flush = |what: &str, lcd: &mut St7920<_, _>| {
        let start = sim.now();
        let result = lcd.flush();
        let bytes = sim.take_log().len();
        let ms = (sim.now() - start).as_secs_f64() * 1e3;
        report += &format!("  {what:<34}{bytes:>5} bytes {ms:>7.2} ms\n");
        result
    };

    flush("start-up", &mut lcd)?;
    lcd.clear(BinaryColor::On)?;
    flush("full flush, every word changed", &mut lcd)?;
    screen::draw(&mut lcd, "09:41", "21.4")?;
    flush("the screen above", &mut lcd)?;
    screen::draw(&mut lcd, "09:42", "21.5")?;
    flush("partial flush, two digits changed", &mut lcd)?;
    screen::draw(&mut lcd, "09:42", "21.5")?;
    flush("the same frame, drawn again", &mut lcd)?;

    sim.assert_clean();
    sim.glass().save_png(PICTURE)?;
    println!(
        "{}\nSimulated {name} bus, at the datasheet's pace:\n{report}Wrote {PICTURE}",
        sim.glass()
    );
    Ok(())
}
