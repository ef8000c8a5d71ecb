//! Shows that each screen of the module check can fail: a chip that differs in one way changes the
//! screens that test it, and no others.

use embedded_graphics::image::GetPixel;
use embedded_graphics::prelude::*;
use module_check::LADDER;
use st7920_lcd::Panel;
use st7920_lcd::sim::{Glass, Quirk, Reading, Revision, Rom, Simulator};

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
    let (sim, mut screens) = (change(sim.with_pace_us(16, 33)), Vec::new());
    let record = |name| {
        assert!(!sim.is_dark_with_graphics_on(), "{name} may harm the glass");
        screens.push(Screen {
            name,
            glass: sim.glass(),
            text: sim.text(),
        });
    };
    match wiring {
        Wiring::Serial => module_check::run(&mut sim.serial_bus(1_500_000), record).unwrap(),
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
            (150, 150, 1),
            (72, 72, 2),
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
    let too_slow = changed(Wiring::Serial, |sim| sim.with_pace_us(160, 150));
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
