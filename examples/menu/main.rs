//! A 3D printer's status screen and menu, in English and Chinese, on the simulator.
//!
//! `cargo run --example menu` takes its keys from the terminal. With keys as arguments, as in
//! `cargo run --example menu -- enter down enter`, it presses those and saves the last screen.

mod printer;
mod screens;

use std::error::Error;

use console::Term;
use printer::{Key, Printer};
use st7920_lcd::St7920;
use st7920_lcd::charset::GB2312;
use st7920_lcd::sim::Simulator;

const HELP: &str = "Up and down choose, Enter opens, Left goes back, and q quits.";

fn named_key(name: &str) -> Result<Key, String> {
    match name {
        "up" => Ok(Key::Up),
        "down" => Ok(Key::Down),
        "enter" => Ok(Key::Enter),
        "back" => Ok(Key::Back),
        _ => Err(format!("{name} is not a key: use up, down, enter or back")),
    }
}

/// Waits for a key of the printer. Returns `None` when the user quits.
fn typed_key(terminal: &Term) -> std::io::Result<Option<Key>> {
    use console::Key::*;
    loop {
        return Ok(Some(match terminal.read_key()? {
            ArrowUp | Char('k') => Key::Up,
            ArrowDown | Char('j') => Key::Down,
            Enter | ArrowRight => Key::Enter,
            ArrowLeft | Backspace | Escape => Key::Back,
            Char('q') | CtrlC => return Ok(None),
            _ => continue,
        }));
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::serial().without_log();
    // Each screen is drawn afresh, and the shadow sends only what differs from the last.
    let mut lcd = St7920::new(sim.serial_bus(1_000_000))
        .with_shadow()
        .with_charset(GB2312);
    let mut show = |printer: &Printer| {
        screens::draw(&mut lcd, printer);
        lcd.flush()
    };
    let mut printer = Printer::new();
    let terminal = Term::stdout();
    show(&printer)?;

    let script: Vec<String> = std::env::args().skip(1).collect();
    for name in &script {
        printer.press(named_key(name)?);
        show(&printer)?;
        println!("{name}: {}", sim.text().join("|"));
    }
    while script.is_empty() && terminal.is_term() {
        terminal.clear_screen()?;
        println!("{}\n{HELP}", sim.glass());
        let Some(key) = typed_key(&terminal)? else {
            return Ok(());
        };
        printer.press(key);
        show(&printer)?;
    }

    sim.assert_clean();
    sim.glass().save_png("target/menu.png")?;
    println!("{}", sim.glass());
    println!("Simulated, with stand-ins for the chip's fonts. Wrote target/menu.png");
    Ok(())
}
