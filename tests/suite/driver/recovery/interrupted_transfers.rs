//! Stopping between any two bytes, and so between the Y and the X of an address.

use std::time::Duration;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use st7920_lcd::instruction::{Address, Direction, Instruction, Switch, TextLine};
use st7920_lcd::mode::Mode;
use st7920_lcd::sim::{Failure, Simulator};
use st7920_lcd::{Banded, Controller, Cursor, Power, St7920};

use crate::support::*;

/// Returns a rig for each interpretation of the datasheet, and one for a touch screen.
fn screens(wiring: Wiring) -> Vec<Rig> {
    let chip = |reading| {
        Rig::on(
            wiring.simulator().with_reading(reading),
            wiring,
            PANELS[0],
            ROTATIONS[0],
        )
    };
    let mut rigs = Vec::from(READINGS.map(chip));
    rigs.extend(
        wiring
            .is_serial()
            .then(|| Rig::on_touch_screen(Simulator::serial(), wiring, ROTATIONS[0])),
    );
    rigs
}

#[derive(Clone, Copy, Debug)]
enum Means {
    Poll,
    Error(Failure),
    Cancellation,
}

const FAILURES: [Failure; 2] = [Failure::NoEffect, Failure::SomeEffect];

/// Says whether the flush was stopped before its end.
fn stop<M: Mode>(rig: &mut Rig<M>, means: Means, after: usize) -> bool {
    match means {
        Means::Poll => (0..=after).all(|_| {
            rig.sim.advance(Duration::from_micros(80));
            rig.poll().is_err()
        }),
        Means::Error(failure) => fails(&rig.sim.clone(), after, failure, || rig.lcd.flush()),
        Means::Cancellation => rig.flush_for(after + 1).is_none(),
    }
}

fn fails<T>(
    sim: &Simulator,
    after: usize,
    failure: Failure,
    work: impl FnOnce() -> Result<T, String>,
) -> bool {
    sim.fail_call(after as u64, failure);
    let has_failed = work().is_err();
    sim.fail_call(u64::MAX, failure);
    has_failed
}

#[derive(Clone, Copy, Debug)]
enum Sequel {
    Flush,
    Refresh,
    Init,
    OffAndOn,
    NewDriver,
}

/// Two runs of graphics and one of text, which differ from those of the round before.
fn scribble<M: Mode>(rig: &mut Rig<M>, round: usize) {
    rig.act(Action::Packed(Point::new(16, 5), 16, vec![round as u8; 4]));
    rig.act(Action::Print(2, 1, format!("{:02}", round % 100)));
}

#[test]
fn a_flush_may_stop_anywhere_by_any_means_whatever_follows() {
    fn run<M: Mode>(mut rig: Rig<M>, means: Means) {
        let mut round = 0;
        for sequel in [
            Sequel::Flush,
            Sequel::Refresh,
            Sequel::Init,
            Sequel::OffAndOn,
            Sequel::NewDriver,
        ] {
            for after in 0.. {
                round += 1;
                scribble(&mut rig, round);
                let was_stopped = stop(&mut rig, means, after);
                match sequel {
                    Sequel::Flush => {}
                    Sequel::Refresh => rig.lcd.refresh(),
                    Sequel::Init => rig.lcd.init().unwrap(),
                    Sequel::OffAndOn => {
                        rig.lcd.set_power(Power::Off);
                        rig.lcd.flush().unwrap();
                        rig.lcd.set_power(Power::On);
                    }
                    Sequel::NewDriver => {
                        // Wait until any bytes that a dropped write left in the FIFO have been sent.
                        rig.sim.advance(Duration::from_millis(1));
                        rig.lcd =
                            St7920::in_mode(rig.wiring.bus(&rig.sim)).with_timing(TOUCH_SCREEN);
                        scribble(&mut rig, round);
                        // Draw at the first address that start-up sends, because that address is the
                        // one at risk.
                        rig.act(Action::Packed(Point::zero(), 8, vec![round as u8]));
                    }
                }
                rig.lcd.flush().unwrap();
                let context = format!("{:?}, {means:?} after {after}, {sequel:?}", rig.wiring);
                assert_eq!(rig.sim.glass(), rig.model.glass(), "{context}");
                rig.forgive();
                if !was_stopped {
                    assert!(after > 12, "{context}");
                    break;
                }
            }
        }
    }
    for wiring in [Wiring::Serial(2_000_000), Wiring::Parallel4] {
        for means in [Means::Poll, Means::Cancellation]
            .into_iter()
            .chain(FAILURES.map(Means::Error))
        {
            for rig in screens(wiring) {
                run(rig.map(|lcd| lcd.with_shadow()).started(), means);
            }
        }
    }
}

#[test]
fn mending_half_an_address_changes_nothing_on_the_glass() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        rig.act(Action::Cursor(0, 0, Cursor::Hidden));
        rig.show();
        // Newer text must not appear early. With page flipping, it appears at the flip.
        rig.act(Action::Print(0, 0, "newer".into()));
        rig.act(Action::Print(0, 1, "newer".into()));
        rig.toggle(0, 5);
        let before = rig.sim.glass();
        while traffic(&rig.sim)
            .last()
            .is_none_or(|byte| byte.1 & 0xC0 != 0x80)
        {
            rig.poll_times(1);
        }
        rig.lcd.refresh();
        let mut sent = Vec::new();
        while !sent.ends_with(&instructions(&[0x36, 0x36])) {
            rig.poll_times(1);
            sent.extend(traffic(&rig.sim));
            assert_eq!(rig.sim.glass(), before);
        }
        assert!(
            sent.iter()
                .any(|byte| byte.0 == st7920_lcd::bus::Register::Data)
        );
        rig.show();
    }
    screens(Wiring::SERIAL)
        .into_iter()
        .for_each(|rig| run(rig.furnished()));
    run(Rig::new(Wiring::SERIAL)
        .map(|lcd| lcd.with_page_flip())
        .furnished());
}

#[test]
fn banded_may_fail_anywhere_whatever_follows() {
    let patch = area(16, 5, 16, 2);
    for (
        Rig {
            sim,
            wiring,
            mut model,
            ..
        },
        failure,
    ) in FAILURES.into_iter().flat_map(|failure| {
        screens(Wiring::SERIAL)
            .into_iter()
            .map(move |rig| (rig, failure))
    }) {
        let new = || Banded::new(wiring.bus(&sim)).with_timing(TOUCH_SCREEN);
        let mut lcd = new();
        let mut color = BinaryColor::Off;
        lcd.print_row(0, "Kept").unwrap();
        model.print(0, 0, "Kept");
        for sequel in [Sequel::Flush, Sequel::Init, Sequel::NewDriver] {
            for after in 0.. {
                color = color.invert();
                let scene = |band: &mut st7920_lcd::Band<'_>| band.fill_solid(&patch, color);
                let has_failed = fails(&sim, after, failure, || lcd.draw_area(&patch, scene));
                match sequel {
                    Sequel::Flush => {}
                    Sequel::Init => lcd.init().unwrap(),
                    _ => lcd = new(),
                }
                if !matches!(sequel, Sequel::Flush) {
                    lcd.print_row(0, "Kept").unwrap();
                }
                lcd.draw_area(&patch, scene).unwrap();
                Action::Fill(patch, color).paint(&mut model);
                assert_eq!(sim.glass(), model.glass(), "after {after}, {sequel:?}");
                if !has_failed {
                    assert!(after > 12);
                    break;
                }
            }
        }
    }
}

#[test]
fn the_controller_may_fail_anywhere_whatever_follows() {
    fn furnish(chip: &mut Controller<AnyBus>, shift: Switch) {
        chip.execute(Instruction::Graphics(Switch::On)).unwrap();
        chip.write(Address::text(TextLine::First, 1).unwrap(), b"Kept!")
            .unwrap();
        chip.write(Address::text(TextLine::First, 1).unwrap(), b"k")
            .unwrap();
        chip.execute(Instruction::EntryMode {
            direction: Direction::Right,
            shift,
        })
        .unwrap();
    }
    let runs = FAILURES.into_iter().zip([Switch::Off, Switch::On]);
    for (rig, (failure, shift)) in runs.flat_map(|run| {
        screens(Wiring::SERIAL)
            .into_iter()
            .map(move |rig| (rig, run))
    }) {
        let Rig {
            sim,
            wiring,
            mut model,
            ..
        } = rig.started();
        let new = || Controller::new(wiring.bus(&sim)).with_timing(TOUCH_SCREEN);
        let mut chip = new();
        let mut byte = 0_u8;
        furnish(&mut chip, shift);
        model.print(2, 0, "kept!");
        for sequel in [Sequel::Flush, Sequel::Init, Sequel::NewDriver] {
            for after in 0.. {
                byte += 1;
                let write = |chip: &mut Controller<_>| {
                    chip.write(Address::graphics(5, 1).unwrap(), &[byte; 2])
                };
                let has_failed = fails(&sim, after, failure, || write(&mut chip));
                match sequel {
                    Sequel::Flush => {}
                    Sequel::Init => chip.init().unwrap(),
                    _ => chip = new(),
                }
                if !matches!(sequel, Sequel::Flush) {
                    furnish(&mut chip, shift);
                }
                write(&mut chip).unwrap();
                model.paint(area(16, 5, 16, 1), |x, _, _| byte & (0x80 >> (x % 8)) != 0);
                assert_eq!(sim.glass(), model.glass(), "after {after}, {sequel:?}");
                if !has_failed {
                    assert!(after > 8);
                    break;
                }
            }
        }
    }
}
