//! Shows the pages of a reflow oven, through the real driver and into the simulator.
//!
//! `cargo run --example demo -- [serial | bit-bang | parallel4 | parallel8]`

mod screens;
mod words;

use std::error::Error;
use std::process::ExitCode;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::DrawTarget;
use screens::{Oven, Page};
use st7920_lcd::bus::{BitBang, Bus};
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Signal, St7920};

const FOLDER: &str = "target/demo";

const HEATING: Oven<'_> = Oven {
    page: Page::Heating,
    words: &words::ENGLISH,
    profile: 1,
    marquee_step: 0,
    seconds: 200,
    temperatures: &[25, 48, 84, 118, 142, 153, 159, 165, 174, 196, 217],
    target: 245,
};

/// Returns each page in each language, with the name of its picture.
fn pages() -> impl Iterator<Item = (String, Oven<'static>)> {
    let pages = [
        ("logo", Page::Logo),
        ("profiles", Page::Profiles),
        ("heating", Page::Heating),
        ("door", Page::DoorOpen),
    ];
    let languages = [("en", &words::ENGLISH), ("zh", &words::CHINESE)];
    pages.into_iter().flat_map(move |(name, page)| {
        languages.map(|(language, words)| {
            (
                format!("{name}-{language}"),
                Oven {
                    page,
                    words,
                    ..HEATING
                },
            )
        })
    })
}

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
    // Each frame starts by clearing, so the shadow keeps what has not changed from being sent.
    let mut lcd = St7920::new(bus).with_shadow();
    lcd.init()?;
    let mut report = String::new();
    let mut show = |what: &str, oven: &Oven<'_>| {
        let Ok(()) = lcd.clear(BinaryColor::Off);
        screens::draw(&mut lcd, oven);
        sim.take_log();
        let start = sim.now();
        let result = lcd.flush();
        let bytes = sim.take_log().len();
        let ms = (sim.now() - start).as_secs_f64() * 1e3;
        report += &format!("  {what:<22}{bytes:>5} bytes {ms:>6.1} ms\n");
        result
    };

    std::fs::create_dir_all(FOLDER)?;
    for (page, oven) in pages() {
        show(&page, &oven)?;
        sim.glass().save_png(format!("{FOLDER}/{page}.png"))?;
    }
    let later = Oven {
        seconds: 201,
        ..HEATING
    };
    show("heating-en", &HEATING)?;
    show("a second later", &later)?;
    show("the same frame again", &later)?;

    sim.assert_clean();
    println!(
        "{}\nSimulated {name} bus, at the datasheet's pace:\n{report}Wrote the pages to {FOLDER}/",
        sim.glass()
    );
    Ok(())
}

#[test]
fn each_page_matches_its_snapshot_on_both_drivers() {
    for (page, oven) in pages() {
        let snapshot = format!("examples/demo/snapshots/{page}.png");
        let sim = Simulator::serial();
        let mut lcd = St7920::new(sim.serial_bus(250_000));
        screens::draw(&mut lcd, &oven);
        lcd.flush().unwrap();
        sim.glass().assert_snapshot(&snapshot);

        let sim = Simulator::serial();
        let mut lcd = st7920_lcd::Banded::new(sim.serial_bus(250_000));
        lcd.draw(|band| {
            screens::draw(band, &oven);
            Ok(())
        })
        .unwrap();
        sim.glass().assert_snapshot(&snapshot);
    }
}
