//! `firmware-check PROGRAM TRACE [MISTAKE]`: fails unless the trace gives the program's picture and
//! breaks no rule. A MISTAKE makes the set-up wrong on purpose, as a negative control.

use std::time::Duration;

use embedded_graphics::prelude::*;
use firmware_check::{
    DATASHEET, EIGHT_BITS, Expected, FOUR_BITS, SERIAL, moves, read_trace, replay, text_as_shown,
};
use st7920_lcd::replay::capture::{Capture, Level};
use st7920_lcd::sim::Glass;
use st7920_lcd::{Panel, Signal, TestPattern};

/// Checks that other work, which moves `gpio` every `period`, went on while the display started up.
fn assert_steady(capture: &Capture, gpio: u8, period: Duration) {
    let times = moves(capture, gpio);
    let longest = times
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .max()
        .unwrap();
    assert!(
        times.len() > 20 && longest < 3 * period,
        "GP{gpio} stood still for {longest:?}"
    );
    println!("  GP{gpio} kept moving: at most {longest:?} apart, for a period of {period:?}");
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let program = arguments[1].as_str();
    let mistake = arguments.get(3).map(String::as_str);
    let mut capture = read_trace(&arguments[2]);
    let mut pace = DATASHEET;
    let mut wires = match program {
        "parallel4" => FOUR_BITS.to_vec(),
        "parallel8" => EIGHT_BITS.to_vec(),
        _ => SERIAL.to_vec(),
    };
    if !moves(&capture, 20).is_empty() {
        wires.push((20, Signal::Rst));
    }
    match mistake {
        None => {}
        Some("inverted-cs") => {
            for change in capture
                .changes
                .iter_mut()
                .filter(|change| change.channel == 17)
            {
                change.level = (change.level == Level::Low).into();
            }
        }
        Some("crossed-data") => {
            let line = wires[2].1;
            wires[2].1 = wires[3].1;
            wires[3].1 = line;
        }
        Some("slow-chip") => pace = (166, 166),
        Some(other) => panic!("no mistake is called {other}"),
    }

    let expected = match program {
        "serial" => {
            let mut glass = Glass::blank(Panel::Size128x64);
            let Ok(()) = TestPattern::new().draw(&mut glass);
            Expected::Drawn(glass)
        }
        "parallel4" => Expected::Stored("progress"),
        "pico-embassy" => Expected::Stored("ball"),
        _ => Expected::Drawn(text_as_shown(&[
            "你好，世界 ♥",
            "",
            "温度  21℃",
            "湿度  48%",
        ])),
    };
    let replayed = replay(&capture, &wires, pace);
    replayed.assert_shows(&expected);
    println!(
        "{program}: the right picture after {} bytes, with no rule broken",
        replayed.outcome.bytes
    );

    match program {
        "parallel4" => assert_steady(&capture, 15, Duration::from_millis(1)),
        "pico-embassy" => assert_steady(&capture, 25, Duration::from_millis(25)),
        _ => {}
    }
}
