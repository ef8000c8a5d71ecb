//! Faults that users of other drivers ran into. Each test's comment names the project where the fault
//! was seen, with the number of the report, the commit or the version.

use std::time::Duration;

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::spi::SpiBus;
use embedded_hal_bus::spi::ExclusiveDevice;
use fastrand::Rng;
use st7920_lcd::bus::{Register, SerialDevice};
use st7920_lcd::sim::{Simulator, ViolationKind};
use st7920_lcd::{Power, Signal, St7920, Timing};

use crate::support::*;

fn rig_on(sim: Simulator, wiring: Wiring, timing: Timing) -> Rig {
    Rig::on(sim, wiring, PANELS[0], ROTATIONS[0])
        .map(|lcd| lcd.with_timing(timing))
        .furnished()
}

/// u8g2 25, 769 and 2552.
#[test]
fn garbage_on_a_fast_mcu() {
    for hz in [
        100_000, 289_156, 289_157, 533_333, 533_334, 1_000_000, 1_200_000, 1_200_001, 2_500_000,
    ] {
        for wiring in [Wiring::Serial(hz), Wiring::Device(hz)] {
            for how in Flush::ALL {
                rig_on(Simulator::serial(), wiring, Timing::DATASHEET).show_by(how);
                rig_on(
                    Simulator::serial().with_pace_us(20, 45),
                    wiring,
                    Timing::FAST,
                )
                .show_by(how);
            }
        }
    }
}

/// Klipper f08a0c5e.
#[test]
fn errors_just_after_an_address() {
    for wiring in Wiring::ALL {
        let mut rig = rig_on(
            wiring.simulator().with_pace_us(20, 45),
            wiring,
            Timing::FAST,
        )
        .started();
        for step in 0..90 {
            rig.toggle(step, step % 64);
            rig.flush(Flush::ALL[(step * step % 7 % 3) as usize])
                .unwrap();
        }
        rig.show();
    }
}

/// Klipper 1874, Marlin 1601. The simulator's pins move in no time.
#[test]
fn rows_slide_with_bit_banging() {
    for wiring in [Wiring::BitBang, Wiring::Parallel4, Wiring::Parallel8] {
        rig_on(
            wiring.simulator().with_pace_us(20, 45),
            wiring,
            Timing::FAST,
        )
        .show();
    }
}

/// Marlin 15825.
#[test]
fn one_unit_works_and_the_next_does_not() {
    for wiring in Wiring::MAIN {
        rig_on(
            wiring.simulator().with_pace_us(144, 144),
            wiring,
            Timing::SLOW,
        )
        .show();
        let mut rig = rig_on(
            wiring.simulator().with_pace_us(144, 144),
            wiring,
            Timing::FAST,
        );
        rig.lcd.init().unwrap();
        assert!(violation_kinds(&rig.sim).contains(&ViolationKind::Busy));
    }
}

/// ESPHome 2462.
#[test]
fn blank_from_cs_polarity() {
    Rig::new(Wiring::SERIAL).furnished().show();

    let sim = Simulator::serial();
    let active_low =
        ExclusiveDevice::new_no_delay(sim.spi(1_000_000), sim.pin(Signal::Cs)).unwrap();
    let mut lcd = St7920::new(SerialDevice::new(active_low, sim.delay(), 1_000_000));
    lcd.clear(On).unwrap();
    lcd.init().unwrap();
    assert_eq!(lit_pixels(&sim), []);
    let first = &sim.take_violations()[0];
    assert_eq!(first.kind, ViolationKind::Deselected);
    assert!(first.explanation.contains("CS is active high"));
}

/// u8g2 90.
#[test]
fn blank_from_rw_left_high() {
    for wiring in [Wiring::BusyFlag4, Wiring::BusyFlag8] {
        let mut rig = Rig::new(wiring).furnished();
        assert_eq!(rig.sim.level(Signal::Rw), PinState::High);
        rig.show();
    }
}

/// Marlin 9009, Klipper 3979.
#[test]
fn first_byte_corrupted() {
    let mut rng = Rng::with_seed(9);
    for wiring in [
        Wiring::SERIAL,
        Wiring::SerialTiedHigh(1_000_000),
        Wiring::BitBang,
        Wiring::BitBangTiedHigh,
    ] {
        for count in 1..=23 {
            // The stray bits are all ones, the start of a CLEAR, the start of a data byte, or random.
            for bits in [0xFF_FFFF, 0xF8_0010, 0xFA_F0F0, rng.u32(..1 << 24)] {
                let mut rig = Rig::new(wiring).furnished();
                for line in [Signal::Sclk, Signal::Sid, Signal::Cs] {
                    if line != Signal::Cs || wiring.has_cs() {
                        rig.sim.pin(line).set_state(rng.bool().into()).unwrap();
                    }
                }
                if matches!(wiring, Wiring::Serial(_) | Wiring::SerialTiedHigh(_)) {
                    // Setting up the SPI peripheral puts its clock at rest.
                    rig.sim.pin(Signal::Sclk).set_low().unwrap();
                }
                (0..count)
                    .for_each(|bit| rig.sim.stray_bit((bits & (1 << (23 - bit)) != 0).into()));
                rig.lcd.init().unwrap();
                rig.assert_exact();
            }
        }
    }
}

/// Marlin 28505.
#[test]
fn noise_or_an_old_picture_at_boot() {
    for wiring in Wiring::ALL {
        let mut rig = Rig::on(
            wiring.simulator().with_seed(10),
            wiring,
            PANELS[0],
            ROTATIONS[0],
        )
        .furnished();
        let expected = rig.model.glass();
        while rig.poll().is_err() {
            rig.sim.advance(Duration::from_micros(200));
            if !rig.sim.take_log().is_empty() {
                assert!(lit_pixels(&rig.sim).is_empty() || rig.sim.glass() == expected);
            }
        }
        rig.show();
    }
}

/// RepRapFirmware 21d8edb2.
#[test]
fn characters_show_through_graphics() {
    for seed in 0..4 {
        let sim = Simulator::serial().with_seed(seed);
        assert!(sim.text().iter().all(|row| !row.is_empty()));
        assert_eq!(
            lit_pixels(
                &Rig::on(sim, Wiring::SERIAL, PANELS[0], ROTATIONS[0])
                    .started()
                    .sim
            ),
            []
        );
    }
}

/// u8g2 2183.
#[test]
fn fails_cold_and_works_after_a_reset() {
    for how in Flush::ALL {
        let deaf_for = |ms| Simulator::serial().with_power_on_ms(ms);
        rig_on(deaf_for(40), Wiring::SERIAL, Timing::DATASHEET).show_by(how);
        rig_on(
            deaf_for(500),
            Wiring::SERIAL,
            Timing::DATASHEET.with_power_on_ms(500),
        )
        .show_by(how);

        let mut early = rig_on(deaf_for(500), Wiring::SERIAL, Timing::DATASHEET);
        early.flush(how).unwrap();
        assert_eq!(violation_kinds(&early.sim), [ViolationKind::InReset]);
    }
}

/// Klipper 2.
#[test]
fn garbage_after_reflashing() {
    let leftovers = [
        instructions(&[0x04, 0x18, 0x0F]),
        instructions(&[0x34, 0x36, 0x03, 0x55, 0x01]),
        instructions(&[0x34, 0x85]),
        [instructions(&[0x34, 0x85, 0x83]), data(&[0xFF])].concat(),
        [instructions(&[0x20, 0x24, 0x26, 0x26, 0x9F])].concat(),
        [instructions(&[0x07, 0x45]), data(&[0xFF; 3])].concat(),
    ];
    for (wiring, reading) in Wiring::ALL
        .into_iter()
        .flat_map(|wiring| READINGS.map(|reading| (wiring, reading)))
    {
        for leftover in &leftovers {
            let mut rig = rig_on(
                wiring.simulator().with_reading(reading),
                wiring,
                Timing::DATASHEET,
            );
            leftover
                .iter()
                .for_each(|&(register, byte)| rig.sim.stray_byte(register, byte));
            rig.lcd.init().unwrap();
            rig.assert_exact();
            rig.sim.assert_clean();
        }
    }
}

/// Klipper 692.
#[test]
fn screen_decays_near_motors() {
    let mut rng = Rng::with_seed(11);
    for wiring in Wiring::MAIN {
        let mut rig = Rig::new(wiring)
            .map(|lcd| lcd.with_shadow())
            .furnished()
            .started();
        for how in Flush::ALL.repeat(5) {
            for _ in 0..20 {
                // From 0x08 on, which leaves REVERSE out.
                rig.sim.stray_byte(Register::Instruction, rng.u8(0x08..));
                rig.sim.stray_byte(Register::Data, rng.u8(..));
            }
            assert_ne!(rig.sim.glass(), rig.model.glass());
            rig.lcd.refresh();
            rig.flush(how).unwrap();
            rig.assert_exact();
        }
    }
}

/// u8g2 367 and 794.
#[test]
fn an_sd_card_corrupts_the_screen() {
    let talk_to_card = |rig: &Rig| {
        let mut spi = rig.sim.spi(8_000_000);
        spi.write(&[0x51; 40]).and_then(|()| spi.flush()).unwrap();
        rig.sim.advance(Duration::from_micros(100));
    };
    let gated = rig_on(
        Simulator::serial().with_gate(),
        Wiring::Device(1_000_000),
        Timing::DATASHEET,
    )
    .started();
    talk_to_card(&gated);
    gated.assert_exact();
    gated.sim.assert_clean();

    let mut ungated = Rig::new(Wiring::Device(1_000_000)).furnished().started();
    talk_to_card(&ungated);
    assert_ne!(ungated.sim.glass(), ungated.model.glass());
    assert_eq!(violation_kinds(&ungated.sim), [ViolationKind::OtherTraffic]);
    ungated.lcd.refresh();
    ungated.show();
}

/// `st7920` f1ba21c.
#[test]
fn cs_left_on_after_an_error() {
    for wiring in Wiring::ALL {
        super::recovery::hal_errors::fail_every_call(Rig::new(wiring), Flush::Blocking);
    }
}

/// embassy 3844.
#[test]
#[cfg(feature = "async")]
fn cancelled_transfer() {
    let mut rig = Rig::new(Wiring::Device(289_156)).started();
    for awaits in 1.. {
        rig.act(Action::Invert(area(0, 0, 128, 2)));
        let finished = rig.flush_for(awaits).is_some();
        rig.show_by(Flush::Async);
        assert_eq!(rig.sim.level(Signal::Cs), PinState::Low);
        if finished {
            return assert!(awaits > 100);
        }
    }
}

/// Prusa 3644.
#[test]
fn four_bit_slips_a_nibble() {
    for (wiring, reading) in [Wiring::Parallel4, Wiring::BusyFlag4, Wiring::Parallel8]
        .into_iter()
        .flat_map(|wiring| READINGS.map(|reading| (wiring, reading)))
    {
        for (nibble, set) in (0..16).flat_map(|nibble| [0x20, 0x26].map(|set| (nibble, set))) {
            let mut rig = rig_on(
                wiring.simulator().with_reading(reading),
                wiring,
                Timing::DATASHEET,
            );
            (0..3).for_each(|_| rig.sim.stray_byte(Register::Instruction, set));
            rig.sim.stray_pulse(Register::Instruction, nibble << 4);
            rig.lcd.init().unwrap();
            rig.assert_exact();
        }
    }
}

/// hd44780-driver 26.
#[test]
fn busy_flag_sticks() {
    for wiring in [Wiring::BusyFlag4, Wiring::BusyFlag8] {
        let mut rig = Rig::new(wiring).started();
        rig.sim.hold_high(Signal::Db7);
        rig.toggle(0, 0);
        let start = rig.sim.now();
        assert!(
            rig.lcd
                .flush()
                .unwrap_err()
                .contains("the busy flag never cleared")
        );
        assert!((5_000..8_000).contains(&(rig.sim.now() - start).as_micros()));
    }
}

/// u8g2 245.
#[test]
fn display_off_does_nothing() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    rig.toggle(3, 3);
    rig.show();
    for (power, bytes) in [
        (Power::Off, &[0x32, 0x08, 0x36, 0x34][..]),
        (Power::On, &[0x30, 0x0C, 0x34, 0x36]),
        (Power::Standby, &[0x32, 0x08, 0x36, 0x34, 0x01]),
        (Power::Off, &[0x30, 0x08]),
        (Power::Standby, &[0x34, 0x01]),
        (Power::On, &[0x30, 0x0C, 0x34, 0x36]),
    ] {
        rig.act(Action::Power(power));
        assert_eq!(rig.show(), instructions(bytes), "{power:?}");
    }
    assert_eq!(lit_pixels(&rig.sim), [(3, 3)]);
}

/// u8g2 1353, Klipper 184.
#[test]
fn partial_update_lands_elsewhere() {
    let mut rig = Rig::new(Wiring::Parallel8).furnished().started();
    let edges = || (0..=128).filter(|x| matches!(x % 16, 0 | 1 | 15));
    for (left, right) in edges().flat_map(|left| {
        edges()
            .filter(move |&right| right > left)
            .map(move |right| (left, right))
    }) {
        for (y, rows) in [(0, 1), (31, 2), (63, 1)] {
            rig.act(Action::Invert(area(left, y, (right - left) as u32, rows)));
        }
        rig.show();
    }
}

/// `st7920` 668ddc5 and 4622b4b.
#[test]
fn panic_off_screen_or_when_flipped() {
    let places = [i32::MIN, i32::MIN + 1, -1, 5, 255, i32::MAX];
    let lengths = [0, 3, i32::MAX as u32, 1 << 31 | 9, u32::MAX];
    for (panel, rotation) in [PANELS[0], PANELS[5]]
        .into_iter()
        .flat_map(|panel| ROTATIONS.map(|rotation| (panel, rotation)))
    {
        let mut rig = Rig::on(Simulator::parallel(), Wiring::Parallel8, panel, rotation);
        for (x, y) in places.into_iter().flat_map(|x| places.map(|y| (x, y))) {
            rig.act(Action::Pixels(vec![Pixel(Point::new(x, y), On)]));
            assert_eq!(
                rig.lcd.pixel(Point::new(x, y)).is_some(),
                rig.lcd.bounding_box().contains(Point::new(x, y))
            );
            for (width, height) in lengths
                .into_iter()
                .zip(lengths.into_iter().rev())
                .chain([(u32::MAX, u32::MAX)])
            {
                let area = area(x, y, width, height);
                rig.act(Action::Fill(area, (width % 2 == 0).into()));
                rig.act(Action::Invert(area));
                rig.act(Action::Colors(area, vec![Off, On, On, Off]));
                rig.act(Action::Packed(area.top_left, width, vec![0xA5; 5]));
            }
            rig.show();
        }
        rig.act(Action::ScrollDown(u32::MAX));
        rig.show();
    }
}

/// `st7920` 0.4.1.
#[test]
fn region_clear_overruns() {
    for region in [
        area(7, 7, 1, 1),
        area(8, 0, 8, 1),
        area(120, 63, 8, 1),
        area(0, 0, 128, 64),
    ] {
        let mut rig = Rig::new(Wiring::SERIAL);
        rig.act(Action::Clear(On));
        rig.act(Action::Fill(region, Off));
        rig.show();
        assert_eq!(
            lit_pixels(&rig.sim).len() as u32,
            128 * 64 - region.size.width * region.size.height
        );
    }
}

/// Klipper's and Marlin's sources.
#[test]
fn odd_column_eats_its_neighbour() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.act(Action::Print(0, 0, "abc".into()));
    rig.show();
    rig.act(Action::Print(1, 0, "X".into()));
    rig.show();
    assert_eq!(rig.sim.text()[0], "aXc");
}

/// u8g2 1755, Marlin 12461.
#[test]
fn refresh_stalls_the_main_loop() {
    for wiring in Wiring::ALL
        .into_iter()
        .filter(|&wiring| wiring != Wiring::Interface)
    {
        let mut rig = Rig::new(wiring).furnished();
        let mut done = false;
        while !done {
            let before = rig.sim.now();
            done = rig.poll().is_ok();
            assert!(rig.sim.take_log().len() <= 1);
            let wire_us = if let Wiring::Serial(hz)
            | Wiring::SerialTiedHigh(hz)
            | Wiring::Device(hz) = wiring
            {
                24_000_000 / hz
            } else if let Wiring::Backpack(hz) = wiring {
                // An address and five levels, with a start and a stop.
                56_000_000 / hz
            } else if wiring.is_serial() {
                // 48 phases of the clock, and one more as the lines first come to rest.
                49
            } else {
                15
            };
            assert!(
                (rig.sim.now() - before).as_micros() <= wire_us.into(),
                "a call waited on {wiring:?}"
            );
            rig.sim.advance(Duration::from_micros(40));
        }
        rig.show();

        let before = (rig.sim.hal_calls(), rig.sim.now());
        Flush::ALL
            .into_iter()
            .for_each(|how| assert_eq!(rig.show_by(how), []));
        assert_eq!(
            (rig.sim.hal_calls(), rig.sim.now()),
            before,
            "an unchanged frame moved a pin"
        );
    }
}
