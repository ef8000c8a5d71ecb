//! Shows that each screen of the module check can fail: a chip that differs in one way changes the
//! screens that test it, and no others. It also shows that the manual's advice is safe.

use std::time::Duration;

use embedded_graphics::image::GetPixel;
use embedded_graphics::prelude::*;
use embedded_hal::spi::{ErrorType, SpiBus};
use module_check::{LADDER, SAFE_HZ};
use st7920_lcd::bus::{Serial, TiedHigh};
use st7920_lcd::sim::{Glass, HalError, Quirk, Reading, Revision, Rom, Simulator, Spi};
use st7920_lcd::{Panel, St7920, TestPattern, Timing};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Wiring {
    Serial,
    FourBits,
    EightBits,
}

const WIRINGS: [Wiring; 3] = [Wiring::Serial, Wiring::FourBits, Wiring::EightBits];

struct Screen {
    name: &'static str,
    glass: Glass,
    text: Vec<String>,
}

/// Runs the check on the fastest chip known, after `change` has altered that chip.
fn screens(wiring: Wiring, change: impl Fn(Simulator) -> Simulator) -> Vec<Screen> {
    let sim = match wiring {
        Wiring::Serial => Simulator::serial(),
        Wiring::FourBits | Wiring::EightBits => Simulator::parallel(),
    };
    let sim = change(sim.with_pace_us(16, 33));
    let mut screens = Vec::new();
    let record = |name| {
        assert!(!sim.is_dark_with_graphics_on(), "{name} may harm the glass");
        screens.push(Screen {
            name,
            glass: sim.glass(),
            text: sim.text(),
        });
    };
    match wiring {
        Wiring::Serial => {
            module_check::run_on_spi(sim.serial_bus(SAFE_HZ), |_, hz| sim.serial_bus(hz), record)
                .unwrap()
        }
        Wiring::FourBits => module_check::run(&mut sim.parallel4_bus(), record).unwrap(),
        Wiring::EightBits => module_check::run(&mut sim.parallel8_bus(), record).unwrap(),
    }
    screens
}

fn find<'a>(screens: &'a [Screen], name: &str) -> &'a Screen {
    screens.iter().find(|screen| screen.name == name).unwrap()
}

/// The fewest wrong pixels that are seen at a glance.
const VISIBLE: usize = 48;

/// Returns each screen that `change` alters, with the number of pixels that differ.
fn differences(
    wiring: Wiring,
    change: impl Fn(Simulator) -> Simulator,
) -> Vec<(&'static str, usize)> {
    let pairs = screens(wiring, |sim| sim)
        .into_iter()
        .zip(screens(wiring, change));
    let counts = pairs.map(|(right, seen)| {
        let points = right.glass.bounding_box().points();
        (
            right.name,
            points
                .filter(|&at| right.glass.pixel(at) != seen.glass.pixel(at))
                .count(),
        )
    });
    counts.filter(|&(_, count)| count > 0).collect()
}

/// Returns the screens that `change` alters, and checks that each of them differs visibly.
fn changed(wiring: Wiring, change: impl Fn(Simulator) -> Simulator) -> Vec<&'static str> {
    let differences = differences(wiring, change);
    assert!(
        differences.iter().all(|&(_, count)| count >= VISIBLE),
        "{differences:?}"
    );
    differences.into_iter().map(|(name, _)| name).collect()
}

#[test]
fn a_sound_module_shows_what_each_screen_says_on_every_bus() {
    let reference = screens(Wiring::FourBits, |sim| sim);
    for wiring in WIRINGS {
        for screen in screens(wiring, |sim| sim) {
            screen
                .glass
                .assert_matches(&find(&reference, screen.name).glass);
        }
    }
    let screen = |name| find(&reference, name);
    for name in ["5a-blank", "5b-blank"] {
        assert_eq!(screen(name).glass, Glass::blank(Panel::Size128x64));
    }
    assert_eq!(screen("5a-back").glass, screen("5a").glass);
    assert_eq!(screen("5b-back").glass, screen("5b").glass);
    assert_eq!(screen("4b").text[0], "4b Page flipping");
    assert_eq!(screen("6d").text[1], "A: init works");
    assert_eq!(screen("6e").text[1], "<- No gap here");
}

#[test]
fn the_pattern_shows_glass_of_another_size() {
    assert!(changed(Wiring::Serial, |sim| sim.with_panel(Panel::Size192x32)).contains(&"1"));
}

#[test]
fn only_the_row_of_the_modules_rom_is_readable() {
    for (rom, readable) in [(Rom::Gb2312, [true, false]), (Rom::Big5, [false, true])] {
        let screens = screens(Wiring::Serial, |sim| sim.with_rom(rom));
        let rows = &find(&screens, "2").text[2..];
        assert_eq!([0, 1].map(|row| rows[row].ends_with("一二三中")), readable);
    }
    assert_eq!(
        changed(Wiring::Serial, |sim| sim.with_rom(Rom::Big5)),
        ["2"]
    );
}

#[test]
fn the_ladder_breaks_at_the_first_rung_that_is_too_fast_and_keeps_its_labels() {
    let names = Vec::from_iter(LADDER.iter().map(|rung| rung.0));
    for wiring in WIRINGS {
        for (byte_us, switch_us, first_broken) in [
            (166, 166, 1),
            (83, 83, 2),
            (45, 45, 3),
            (30, 45, 4),
            (20, 45, 5),
            (16, 45, 5),
        ] {
            let slower = |sim: Simulator| sim.with_pace_us(byte_us, switch_us);
            assert_eq!(
                changed(wiring, slower),
                names[first_broken..],
                "{wiring:?} at {byte_us} us"
            );
            let screens = screens(wiring, slower);
            for &(name, _, label) in LADDER {
                assert_eq!(find(&screens, name).text[0], format!("{name}  {label}"));
            }
        }
    }
    let too_slow = changed(Wiring::Serial, |sim| sim.with_pace_us(180, 166));
    assert!(too_slow.contains(&"3a"));
}

#[test]
fn a_touch_screen_fails_scrolling_flipping_and_going_blank() {
    let touch_screen = |sim: Simulator| sim.with_revision(Revision::TouchScreen);
    let differences = differences(Wiring::Serial, touch_screen);
    for name in ["4a", "4b", "5a-blank", "5b-blank"] {
        let difference = differences.iter().find(|screen| screen.0 == name);
        assert!(
            difference.is_some_and(|screen| screen.1 >= VISIBLE),
            "{name}"
        );
    }
    assert_eq!(
        find(&screens(Wiring::Serial, touch_screen), "4b").text[0],
        "4b WRONG PAGE"
    );
}

#[test]
fn each_other_reading_changes_only_its_own_screen() {
    for wiring in WIRINGS {
        let alternative = changed(wiring, |sim| sim.with_reading(Reading::Alternative));
        assert_eq!(alternative, ["6b", "6c"]);
        for reading in [
            Reading::Strict,
            Reading::OneFunctionSet,
            Reading::NoResyncByCs,
        ] {
            assert_eq!(
                changed(wiring, |sim| sim.with_reading(reading)),
                [""; 0],
                "{reading:?}"
            );
        }
        for (quirk, names) in [
            (Quirk::StandbyClearsText, &["5b-back"][..]),
            (Quirk::TakesSecondAddress, &["6a"]),
            (Quirk::HomeKeepsShift, &["6e"]),
        ] {
            assert_eq!(
                changed(wiring, |sim| sim.with_quirk(quirk)),
                names,
                "{quirk:?}"
            );
        }
    }
    let stuck = changed(Wiring::FourBits, |sim| {
        sim.with_quirk(Quirk::StaysInFourBits)
    });
    assert_eq!(stuck[0], "6d");
}

/// An SPI peripheral whose every write starts late, as one through Linux's spidev does.
struct LateSpi {
    spi: Spi,
    sim: Simulator,
    cost: Duration,
}

impl ErrorType for LateSpi {
    type Error = HalError;
}

impl SpiBus for LateSpi {
    fn write(&mut self, bytes: &[u8]) -> Result<(), HalError> {
        self.sim.advance(self.cost);
        self.spi.write(bytes)
    }

    fn flush(&mut self) -> Result<(), HalError> {
        self.spi.flush()
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), HalError> {
        unreachable!("the driver only writes")
    }

    fn transfer(&mut self, read: &mut [u8], _: &[u8]) -> Result<(), HalError> {
        self.read(read)
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), HalError> {
        self.read(bytes)
    }
}

/// Runs the check on a chip that needs `pace`, with `clock` choosing each SPI clock from the one
/// that is asked for. Then follows the manual's advice as the examples do. Returns how many rules
/// that breaks.
fn violations_after_the_advice(pace: (u16, u16), cost_us: u64, clock: fn(u32) -> u32) -> usize {
    macro_rules! advice {
        ($($timing:expr),+) => { [$(($timing, stringify!($timing))),+] };
    }
    let advice = advice![
        Timing::SLOW.with_pace_us(220, 220),
        Timing::DATASHEET.with_pace_us(115, 115),
        Timing::DATASHEET,
        Timing::DATASHEET.with_pace_us(45, 60),
        Timing::DATASHEET.with_pace_us(30, 60),
        Timing::FAST
    ];
    let sim = Simulator::serial().with_pace_us(pace.0, pace.1);
    let bus = |hz| {
        let spi = LateSpi {
            spi: sim.spi(hz),
            sim: sim.clone(),
            cost: Duration::from_micros(cost_us),
        };
        Serial::new(spi, TiedHigh, sim.delay(), hz)
    };
    let mut seen = Vec::new();
    module_check::run_on_spi(
        bus(SAFE_HZ),
        |_, hz| bus(clock(hz)),
        |name| seen.push((name, sim.glass())),
    )
    .unwrap();
    let right = screens(Wiring::Serial, |sim| sim);
    let passed = LADDER
        .iter()
        .take_while(|rung| seen.contains(&(rung.0, find(&right, rung.0).glass.clone())));
    let last = passed.count() - 1;
    let (timing, text) = advice[last];
    let mut rows = include_str!("../../docs/check.md").lines();
    assert!(
        rows.any(|row| row.starts_with(&format!("| {} ", LADDER[last].0)) && row.contains(text))
    );

    sim.take_violations();
    // The examples run at `spi_hz()`, at the README's 250 kHz, and at the Uno's 1 MHz.
    for hz in [timing.spi_hz(), 250_000, 1_000_000] {
        let mut lcd = St7920::new(bus(hz)).with_timing(timing);
        let Ok(()) = TestPattern::new().draw(&mut lcd);
        lcd.flush().unwrap();
    }
    sim.take_violations().len()
}

#[test]
fn the_advice_is_safe_whatever_each_write_costs() {
    for pace in [(16, 33), (20, 59), (34, 45), (44, 70), (60, 60), (110, 110)] {
        for cost_us in [0, 14, 50] {
            assert_eq!(
                violations_after_the_advice(pace, cost_us, |hz| hz),
                0,
                "{pace:?}, {cost_us} us"
            );
        }
    }
    // The negative control: at one fast clock, the cost of each write hides how slow the chip is.
    assert!(violations_after_the_advice((34, 45), 14, |_| 1_500_000) > 500);
}
