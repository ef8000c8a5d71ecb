//! `instrument-check TRACE PICTURE`: fails unless the Pico's instrument shows only whole frames,
//! sends no byte early, keeps its control period, and flushes a full frame quickly and with few
//! interrupts. It also draws the picture for the Pico's README.

#[path = "../../../../examples/pico/src/supply.rs"]
mod supply;

use std::time::Duration;

use firmware_check::{DATASHEET, SERIAL, lines_of, moves, read_trace, replay_lines};
use st7920_lcd::St7920;
use st7920_lcd::bus::Register;
use st7920_lcd::sim::{Event, Glass, Simulator};
use supply::Supply;

const CONTROL_PIN: u8 = 15;
const FLUSH_PIN: u8 = 14;
const FRAME_BYTES: usize = 1_088;

/// Returns a blank screen, and the screen after each of `steps` of the control loop.
fn frames(steps: usize) -> Vec<Glass> {
    let sim = Simulator::serial();
    let mut supply = Supply::OFF;
    let mut lcd = St7920::new(sim.serial_bus(1_000_000));
    let frame = |_| {
        lcd.flush().unwrap();
        supply.control();
        supply.draw(&mut lcd);
        sim.glass()
    };
    (0..=steps).map(frame).collect()
}

/// Returns which of `frames` the glass shows, after each byte that changes it. `None` is no whole
/// frame.
fn shown(events: &[Event], frames: &[Glass]) -> Vec<Option<usize>> {
    let sim = Simulator::serial().without_log();
    let mut shown = Vec::new();
    for event in events {
        sim.stray_byte(event.register, event.byte);
        if event.hit_shown_row || (!is_data(event) && event.byte < 0x80) {
            let glass = sim.glass();
            shown.push(frames.iter().position(|frame| *frame == glass));
        }
    }
    shown.dedup();
    shown
}

fn main() {
    frames(37)[37]
        .save_png(std::env::args().nth(2).unwrap())
        .unwrap();
    let capture = read_trace(std::env::args().nth(1).unwrap());
    let replayed = replay_lines(&lines_of(&capture, SERIAL), DATASHEET);
    assert!(
        replayed.outcome.findings.is_empty(),
        "{:#?}",
        replayed.outcome.findings
    );
    assert!(!replayed.showed_noise, "noise was shown");

    let steps = moves(&capture, CONTROL_PIN);
    let periods = steps
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs_diff(Duration::from_millis(50)));
    let jitter = periods.max().unwrap();
    assert!(
        jitter <= Duration::from_micros(100),
        "the control period is off by {jitter:?}"
    );

    let mut events = replayed.events;
    let frames = frames(steps.len());
    let seen = shown(&events, &frames);
    assert!(
        seen.len() > steps.len() / 2 && seen.is_sorted() && !seen.contains(&None),
        "{seen:?}"
    );

    // A full frame is 32 rows, each of two address bytes and 32 bytes of data.
    let is_row = |row: &[Event]| {
        row.iter()
            .enumerate()
            .all(|(at, event)| (at < 2) != is_data(event))
    };
    let frame = events
        .windows(FRAME_BYTES + 1)
        .rfind(|bytes| bytes[1..].chunks(34).all(is_row));
    let (start, end) = frame
        .map(|bytes| (bytes[0].time, bytes[FRAME_BYTES].time))
        .unwrap();
    let polls = moves(&capture, FLUSH_PIN);
    let polls = Vec::from_iter(
        polls
            .chunks_exact(2)
            .filter(|poll| (start..end).contains(&poll[0])),
    );
    let busy: Duration = polls.iter().map(|poll| poll[1] - poll[0]).sum();
    let ms = (end - start).as_secs_f64() * 1e3;
    let interrupts = polls.len() as f64 / FRAME_BYTES as f64;
    let over_floor = ms / (FRAME_BYTES as f64 * 0.083);

    println!("| The instrument | Measured |\n|---|--:|");
    println!("| A full frame, ms | {ms:.1} |\n| Over floor | {over_floor:.2} |");
    println!("| Interrupts a byte | {interrupts:.2} |");
    println!(
        "| Share of the CPU during a flush, % | {:.0} |",
        100.0 * busy.div_duration_f64(end - start)
    );
    println!(
        "| Largest error of the control period, us | {} |",
        jitter.as_micros() + 1
    );
    assert!(over_floor <= 1.22 && interrupts <= 1.1, "over budget");

    // The negative control: without its flips, the same bytes tear the picture.
    events.retain(|event| is_data(event) || event.byte != 0x60);
    assert!(shown(&events, &frames).contains(&None));
}

fn is_data(event: &Event) -> bool {
    event.register == Register::Data
}
