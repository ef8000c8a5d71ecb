//! The polled flush, and what all three flushes have in common.

use std::time::Duration;

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register;
use st7920_lcd::mode::Mode;
use st7920_lcd::{Canvas, Power, Timing};

use crate::in_every_mode;
use crate::support::*;

#[test]
fn the_three_flushes_send_the_same_bytes() {
    fn bytes<M: Mode>(mut rig: Rig<M>, how: Flush) -> Vec<Byte> {
        let mut rng = Rng::with_seed(7);
        let mut sent = Vec::new();
        for round in 0..24 {
            let menus = if round < 8 {
                [Menu::Scrolling, Menu::Graphics]
            } else {
                [Menu::Text, Menu::Settings]
            };
            for menu in [Menu::Graphics, menus[0], menus[1]] {
                rig.act(Action::random(menu, &mut rng, rig.lcd.size()));
            }
            if round % 10 == 5 {
                rig.lcd.refresh();
            }
            sent.extend(rig.show_by(how));
        }
        sent
    }
    for (wiring, timing) in [
        (Wiring::Serial(289_156), Timing::DATASHEET),
        (Wiring::Serial(1_200_000), Timing::FAST),
        (Wiring::Parallel4, Timing::FAST),
    ] {
        let [blocking, polled, awaited] = Flush::ALL.map(|how| {
            let mut sent = Vec::new();
            let rig = || {
                Rig::on(
                    wiring.simulator().with_pace_us(20, 45),
                    wiring,
                    PANELS[0],
                    ROTATIONS[0],
                )
                .map(|lcd| lcd.with_timing(timing))
            };
            in_every_mode!(rig(), |rig| sent.extend(bytes(rig, how)));
            sent
        });
        assert!(
            blocking.len() > 10_000 && blocking == polled && blocking == awaited,
            "on {wiring:?}"
        );
    }
}

#[test]
fn an_interrupt_during_a_poll_cannot_shorten_a_gap() {
    let mut rig = Rig::new(Wiring::Parallel8).furnished();
    let mut rng = Rng::with_seed(8);
    let mut clock = || {
        // The interrupt strikes just after the clock was read.
        let now = rig.sim.now().as_micros() as u32;
        rig.sim.advance(Duration::from_nanos(if rng.u8(..4) == 0 {
            rng.u64(..200_000)
        } else {
            310
        }));
        now
    };
    nb::block!(rig.lcd.poll_flush(&mut clock)).unwrap();
    rig.show();
}

#[test]
fn a_clock_that_stands_still_sends_nothing_early() {
    let mut rig = Rig::new(Wiring::SERIAL);
    for _ in 0..100 {
        assert_eq!(rig.lcd.poll_flush(|| u32::MAX), Err(nb::Error::WouldBlock));
    }
    assert_eq!(traffic(&rig.sim), []);
    rig.sim.assert_clean();
}

#[test]
fn constant_drawing_starves_no_row() {
    let mut rig = Rig::new(Wiring::Parallel8);
    let corner = Point::new(127, 63);
    rig.toggle(corner.x, corner.y);
    rig.act(Action::Print(0, 1, "served".into()));
    for _ in 0..3_500 {
        // Draw far more than the bus can carry, starting at the first byte of start-up.
        rig.lcd.invert(&area(0, 0, 128, 8));
        assert_eq!(rig.poll(), Err(nb::Error::WouldBlock));
        rig.sim.advance(Duration::from_micros(95));
    }
    assert_eq!(rig.sim.glass().pixel(corner), Some(BinaryColor::On));
    assert_eq!(rig.sim.text()[1], "served");
}

/// Polls for a minute, slowly, and calls `interrupt` every `period` polls.
fn poll_slowly<M: Mode>(rig: &mut Rig<M>, period: u32, mut interrupt: impl FnMut(&mut Rig<M>)) {
    for poll in 1..20_000 {
        let _ = rig.poll();
        rig.sim.advance(Duration::from_millis(3));
        if poll % period == 0 {
            interrupt(rig);
        }
    }
}

#[test]
fn refreshing_faster_than_the_flush_starves_nothing() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        for x in 0..2 {
            rig.toggle(x, 0);
            poll_slowly(&mut rig, 500, |rig| rig.lcd.refresh());
            rig.assert_exact();
        }
    }
    in_every_mode!(Rig::new(Wiring::SERIAL), run);
}

#[test]
fn a_refresh_before_every_poll_still_shows_each_picture_in_a_bounded_number_of_polls() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        for round in 0..3 {
            rig.scribble(round);
            rig.toggle(127, 63);
            // Two refreshes, each of some 1,600 bytes for a page.
            for _ in 0..6_000 {
                rig.lcd.refresh();
                assert_eq!(rig.poll(), Err(nb::Error::WouldBlock));
                rig.sim.advance(Duration::from_millis(10));
            }
            rig.assert_exact();
        }
        rig.sim.assert_clean();
    }
    for wiring in Wiring::ALL {
        run(Rig::new(wiring));
    }
    in_every_mode!(Rig::new(Wiring::Parallel4), run);
}

#[test]
fn a_refresh_every_few_polls_lets_the_glass_go_dark_and_wake() {
    for period in [1, 2, 13] {
        let mut rig = Rig::new(Wiring::SERIAL).started();
        for power in [Power::Standby, Power::On] {
            rig.toggle(5, 5);
            rig.act(Action::Power(power));
            poll_slowly(&mut rig, period, |rig| rig.lcd.refresh());
            assert_eq!(rig.sim.glass(), rig.model.glass());
        }
    }
}

#[test]
fn constant_drawing_starves_no_refresh() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.act(Action::Print(0, 0, "mended".into()));
    rig.act(Action::Cursor(0, 1, st7920_lcd::Cursor::Blink));
    rig.poll_times(1_000);
    rig.lcd.refresh();
    for poll in 0..4_000 {
        if poll == 1_500 {
            assert_eq!(rig.sim.text()[0], "mended");
            rig.sim.stray_byte(Register::Instruction, 0x30);
            rig.sim.stray_byte(Register::Instruction, 0x01);
        }
        rig.lcd.invert(&area(0, 0, 128, 2));
        rig.poll_times(1);
    }
    assert_eq!(rig.sim.text()[0], "mended");
}

#[test]
fn scrolling_faster_than_the_flush_starves_nothing() {
    let mut rig = Rig::new(Wiring::SERIAL);
    poll_slowly(&mut rig, 50, |rig| rig.act(Action::ScrollUp(8)));
    let sent = traffic(&rig.sim);
    assert!(sent.contains(&instructions(&[0x0C])[0]), "never turned on");
    let offsets = instructions(&[0x48, 0x50, 0x58, 0x60, 0x68, 0x70, 0x78]);
    assert!(sent.iter().filter(|byte| offsets.contains(byte)).count() > 10);
    rig.show();
}

#[test]
fn reading_the_status_between_polls_starves_nothing() {
    let sim = st7920_lcd::sim::Simulator::parallel();
    let mut lcd = st7920_lcd::St7920::new(Wiring::readable::<4>(&sim));
    lcd.init().unwrap();
    lcd.print(0, 0, "polled");
    for _ in 0..20 {
        let _ = lcd.poll_flush(|| sim.now().as_micros() as u32);
        lcd.controller().status().unwrap();
        sim.advance(Duration::from_micros(95));
    }
    assert_eq!(sim.text()[0], "polled");
    sim.assert_clean();
}

#[test]
fn drawing_after_any_byte_is_kept_whichever_flush_follows() {
    fn run<M: Mode>(mut rig: Rig<M>) {
        rig.show();
        for (polls, how) in (0..24).flat_map(|polls| Flush::ALL.map(|how| (polls, how))) {
            rig.act(Action::Invert(area(0, 0, 40, 2)));
            rig.poll_times(polls);
            // Change part of the image back to what the shadow holds.
            rig.act(Action::Invert(area(0, 0, 28, 2)));
            rig.show_by(how);
        }
    }
    in_every_mode!(Rig::new(Wiring::SERIAL), run);
}
