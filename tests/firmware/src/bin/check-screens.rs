//! `check-screens PROGRAM TRACE`: fails unless the trace of a Pico's module check shows every
//! screen as the simulator alone does, and unless a slower chip would fail the ladder.

use firmware_check::{DATASHEET, FAST, FOUR_BITS, SERIAL, lines_of, read_trace, replay_lines};
use st7920_lcd::replay::wiring::Lines;
use st7920_lcd::sim::{Glass, Simulator};

const FASTEST_CHIP: (u16, u16) = (16, 33);

/// Returns the glass during each long pause of the trace, on a chip that needs `pace`.
fn screens_in(mut lines: Lines, pace: (u16, u16)) -> Vec<Glass> {
    const PICOSECONDS_PER_MS: u64 = 1_000_000_000;
    let pause = u64::from(module_check::HOLD_MS / 4) * PICOSECONDS_PER_MS;
    let mut screens = Vec::new();
    loop {
        screens.insert(0, replay_lines(&lines, pace).outcome.sim.glass());
        let mut pairs = lines.samples.windows(2);
        let Some(last) = pairs.rposition(|pair| pair[1].time - pair[0].time > pause) else {
            return screens;
        };
        lines.samples.truncate(last + 1);
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let program = arguments[1].as_str();
    let capture = read_trace(&arguments[2]);
    let is_serial = program == "check-serial";
    let (sim, wires) = match is_serial {
        true => (Simulator::serial(), SERIAL),
        false => (Simulator::parallel(), FOUR_BITS),
    };
    let sim = sim.with_pace_us(FASTEST_CHIP.0, FASTEST_CHIP.1);
    let mut expected = Vec::new();
    let record = |name| expected.push((name, sim.glass()));
    match is_serial {
        true => module_check::run_on_spi(
            sim.serial_bus(module_check::SAFE_HZ),
            |_, hz| sim.serial_bus(hz),
            record,
        )
        .unwrap(),
        false => module_check::run(&mut sim.parallel4_bus(), record).unwrap(),
    }

    let wrong_screens = |pace| {
        let shown = screens_in(lines_of(&capture, wires), pace);
        assert_eq!(shown.len(), expected.len(), "the number of screens differs");
        let wrong = expected
            .iter()
            .zip(shown)
            .filter(|(right, shown)| right.1 != *shown);
        Vec::from_iter(wrong.map(|(right, _)| right.0))
    };
    assert_eq!(wrong_screens(FASTEST_CHIP), [""; 0]);
    assert_eq!(wrong_screens(FAST), ["3f"]);
    assert_eq!(wrong_screens(DATASHEET), ["3c", "3d", "3e", "3f"]);
    println!(
        "{program}: all {} screens are right, and slower chips fail their rungs",
        expected.len()
    );
}
