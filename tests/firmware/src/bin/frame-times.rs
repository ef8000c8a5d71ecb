//! `frame-times TRACE_SCRIPT PROGRAMS`: runs each set-up of `benches/pico` in the emulator, and
//! prints its time for a full frame. It fails on an exceeded budget, a broken rule or a wrong
//! picture.

use std::process::ExitCode;

use embedded_graphics::image::{Image, ImageRaw};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use firmware_check::{
    DATASHEET, EIGHT_BITS, Expected, FAST, FOUR_BITS, SERIAL, emulate, moves, read_trace, replay,
};
use setups::{Bus, Flush, PICTURE, Pace, ROWS, Setup};
use st7920_lcd::Panel;
use st7920_lcd::sim::Glass;

const MARKER: u8 = 15;

/// Returns the frame time in milliseconds.
fn measure(script: &str, programs: &str, number: usize) -> f64 {
    let setup = Setup::numbered(number);
    let hal = if setup.flush == Flush::Async {
        "embassy-rp"
    } else {
        "rp2040-hal"
    };
    let program = format!("{programs}/frame-{hal}");
    let trace = format!("{programs}/frame-{number}.vcd");
    emulate(&[script, &program, "2000", &trace, &number.to_string()]);

    let wires = match setup.bus {
        Bus::Parallel4 | Bus::ErasedParallel4 => FOUR_BITS,
        Bus::Parallel8 | Bus::ErasedParallel8 => EIGHT_BITS,
        _ => SERIAL,
    };
    let (byte_us, switch_us) = match setup.pace {
        Pace::Datasheet => DATASHEET,
        Pace::Fast => FAST,
    };
    let capture = read_trace(&trace);
    let mut replayed = replay(&capture, wires, (byte_us, switch_us));
    let mut expected = Glass::blank(Panel::Size128x64);
    let Ok(()) =
        Image::new(&ImageRaw::<BinaryColor>::new(PICTURE, 128), Point::zero()).draw(&mut expected);
    // The peer shows noise at start-up, which is not judged here.
    replayed.showed_noise &= setup.bus != Bus::Peer;
    replayed.assert_shows(&Expected::Drawn(expected));

    if (setup.bus, setup.pace) == (Bus::SpiAtPace, Pace::Fast) {
        // The negative control: these bytes are early for a chip that needs the datasheet's pace.
        assert!(replay(&capture, wires, DATASHEET).outcome.lost > 0);
    }

    let [.., start, end] = moves(&capture, MARKER)[..] else {
        panic!("{setup:?} did not finish");
    };
    (end - start).as_secs_f64() * 1e3
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().collect();
    let script = &arguments[1];
    let programs = &arguments[2];
    let mut code = ExitCode::SUCCESS;
    println!("| Bus | Flush | Delay | `DATASHEET`, ms | `FAST`, ms |\n|---|---|---|--:|--:|");
    for (row, (bus, flush, delay, budgets)) in ROWS.iter().enumerate() {
        let times = std::thread::scope(|scope| {
            [0, 1]
                .map(|pace| scope.spawn(move || measure(script, programs, 2 * row + pace)))
                .map(|thread| thread.join().unwrap())
        });
        let bus = match bus {
            Bus::Spi250k => "SPI at 250 kHz",
            Bus::SpiAtPace => "SPI at `spi_hz()`",
            Bus::SpiAbovePace => "SPI at 1; 2 MHz",
            Bus::Parallel4 => "4-bit",
            Bus::Parallel8 => "8-bit",
            Bus::BitBang => "Bit-banged",
            Bus::ErasedParallel4 => "4-bit, type-erased pins",
            Bus::ErasedParallel8 => "8-bit, type-erased pins",
            Bus::ErasedBitBang => "Bit-banged, type-erased pins",
            Bus::Peer => "`st7920` 0.4.1 at 289; 533 kHz",
        };
        print!(
            "| {bus} | {}",
            format!("{flush:?} | {delay:?} |").to_lowercase()
        );
        for (ms, &budget) in times.into_iter().zip(budgets) {
            print!(" {ms:.1} |");
            if ms > budget.into() {
                print!(" OVER ITS BUDGET OF {budget} |");
                code = ExitCode::FAILURE;
            }
        }
        println!();
    }
    code
}
