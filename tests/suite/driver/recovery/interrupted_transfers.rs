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
fn rigs_of_every_variant(wiring: Wiring) -> Vec<Rig> {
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
enum StopBy {
    Poll,
    Error(Failure),
    Cancellation,
}

const FAILURES: [Failure; 2] = [Failure::NoEffect, Failure::SomeEffect];

/// Says whether the flush was stopped before its end.
fn stop<M: Mode>(rig: &mut Rig<M>, stop_by: StopBy, after: usize) -> bool {
    match stop_by {
        StopBy::Poll => (0..=after).all(|_| {
            rig.sim.advance(Duration::from_micros(80));
            rig.poll().is_err()
        }),
        StopBy::Error(failure) => fails(&rig.sim.clone(), after, failure, || rig.lcd.flush()),
        StopBy::Cancellation => rig.flush_for(after + 1).is_none(),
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
enum NextStep {
    Flush,
    Refresh,
    Init,
    OffAndOn,
    NewDriver,
}

/// Two runs of graphics and one of text, which differ from those of the round before.
fn change_three_runs<M: Mode>(rig: &mut Rig<M>, round: usize) {
    rig.act(Action::Packed(Point::new(16, 5), 16, vec![round as u8; 4]));
    rig.act(Action::Print(2, 1, format!("{:02}", round % 100)));
}

#[test]
fn a_flush_may_stop_anywhere_by_any_means_whatever_follows() {
    fn run<M: Mode>(mut rig: Rig<M>, stop_by: StopBy) {
        let mut round = 0;
        for next_step in [
            NextStep::Flush,
            NextStep::Refresh,
            NextStep::Init,
            NextStep::OffAndOn,
            NextStep::NewDriver,
        ] {
            for after in 0.. {
                round += 1;
                change_three_runs(&mut rig, round);
                let was_stopped = stop(&mut rig, stop_by, after);
                match next_step {
                    NextStep::Flush => {}
                    NextStep::Refresh => rig.lcd.refresh(),
                    NextStep::Init => rig.lcd.init().unwrap(),
                    NextStep::OffAndOn => {
                        rig.lcd.set_power(Power::Off);
                        rig.lcd.flush().unwrap();
                        rig.lcd.set_power(Power::On);
                    }
                    NextStep::NewDriver => {
                        // Wait until any bytes that a dropped write left in the FIFO have been
                        // sent.
                        rig.sim.advance(Duration::from_millis(1));
                        rig.lcd =
                            St7920::in_mode(rig.wiring.bus(&rig.sim)).with_timing(TOUCH_SCREEN);
                        change_three_runs(&mut rig, round);
                        // Draw at the first address that start-up sends, because that address is
                        // the one at risk.
                        rig.act(Action::Packed(Point::zero(), 8, vec![round as u8]));
                    }
                }
                rig.lcd.flush().unwrap();
                let context = format!("{:?}, {stop_by:?} after {after}, {next_step:?}", rig.wiring);
                assert_eq!(rig.sim.glass(), rig.model.glass(), "{context}");
                rig.clear_log_and_violations();
                if !was_stopped {
                    assert!(after > 12, "{context}");
                    break;
                }
            }
        }
    }
    for wiring in [Wiring::Serial(2_000_000), Wiring::Parallel4] {
        for stop_by in [StopBy::Poll, StopBy::Cancellation]
            .into_iter()
            .chain(FAILURES.map(StopBy::Error))
        {
            for rig in rigs_of_every_variant(wiring) {
                run(rig.map(|lcd| lcd.with_shadow()).started(), stop_by);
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
    rigs_of_every_variant(Wiring::SERIAL)
        .into_iter()
        .for_each(|rig| run(rig.with_content()));
    run(Rig::new(Wiring::SERIAL)
        .map(|lcd| lcd.with_page_flip())
        .with_content());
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
        rigs_of_every_variant(Wiring::SERIAL)
            .into_iter()
            .map(move |rig| (rig, failure))
    }) {
        let new = || Banded::new(wiring.bus(&sim)).with_timing(TOUCH_SCREEN);
        let mut lcd = new();
        let mut color = BinaryColor::Off;
        lcd.print_row(0, "Kept").unwrap();
        model.print(0, 0, "Kept");
        for next_step in [NextStep::Flush, NextStep::Init, NextStep::NewDriver] {
            for after in 0.. {
                color = color.invert();
                let scene = |band: &mut st7920_lcd::Band<'_>| band.fill_solid(&patch, color);
                let has_failed = fails(&sim, after, failure, || lcd.draw_area(&patch, scene));
                match next_step {
                    NextStep::Flush => {}
                    NextStep::Init => lcd.init().unwrap(),
                    _ => lcd = new(),
                }
                if !matches!(next_step, NextStep::Flush) {
                    lcd.print_row(0, "Kept").unwrap();
                }
                lcd.draw_area(&patch, scene).unwrap();
                Action::Fill(patch, color).paint(&mut model);
                assert_eq!(sim.glass(), model.glass(), "after {after}, {next_step:?}");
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
    fn write_text(chip: &mut Controller<AnyBus>, shift: Switch) {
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
        rigs_of_every_variant(Wiring::SERIAL)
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
        write_text(&mut chip, shift);
        model.print(2, 0, "kept!");
        for next_step in [NextStep::Flush, NextStep::Init, NextStep::NewDriver] {
            for after in 0.. {
                byte += 1;
                let write = |chip: &mut Controller<_>| {
                    chip.write(Address::graphics(5, 1).unwrap(), &[byte; 2])
                };
                let has_failed = fails(&sim, after, failure, || write(&mut chip));
                match next_step {
                    NextStep::Flush => {}
                    NextStep::Init => chip.init().unwrap(),
                    _ => chip = new(),
                }
                if !matches!(next_step, NextStep::Flush) {
                    write_text(&mut chip, shift);
                }
                write(&mut chip).unwrap();
                model.paint(area(16, 5, 16, 1), |x, _, _| byte & (0x80 >> (x % 8)) != 0);
                assert_eq!(sim.glass(), model.glass(), "after {after}, {next_step:?}");
                if !has_failed {
                    assert!(after > 8);
                    break;
                }
            }
        }
    }
}
