//! `Controller`, which reads and writes the chip's RAM directly, alone or borrowed from `St7920`.

use std::time::Duration;

use fastrand::Rng;
use st7920_lcd::bus::{BusyFlag, Register};
use st7920_lcd::charset::Glyph;
use st7920_lcd::instruction::Direction::{Left, Right};
use st7920_lcd::instruction::Instruction::*;
use st7920_lcd::instruction::Switch::{Off, On};
use st7920_lcd::instruction::TextLine::{First, Second, Third};
use st7920_lcd::instruction::{Address, Offset};
use st7920_lcd::sim::{Failure, Revision, Simulator};
use st7920_lcd::{Controller, Cursor};

use crate::support::*;

#[test]
fn every_ram_reads_back_in_both_widths() {
    fn check(sim: &Simulator, bus: impl st7920_lcd::bus::ReadBus) {
        let mut chip = Controller::new(bus);
        let mut rng = Rng::with_seed(6);
        let mut places = vec![
            (Address::text(First, 0), 128),
            (Address::glyph(Glyph::A, 0), 128),
            (Address::icon(0), 30),
        ];
        places.extend((0..64).map(|row| (Address::graphics(row, row % 16), 32)));
        let written: Vec<(Address, Vec<u8>)> = places
            .into_iter()
            .map(|(address, count)| (address.unwrap(), (0..count).map(|_| rng.u8(..)).collect()))
            .collect();
        written
            .iter()
            .for_each(|(address, bytes)| chip.write(*address, bytes).unwrap());
        for (address, bytes) in written {
            let mut read = vec![0; bytes.len()];
            chip.read(address, &mut read).unwrap();
            assert_eq!(read, bytes, "{address:?}");
        }

        chip.write(Address::text(Second, 3).unwrap(), b"abcd")
            .unwrap();
        assert!(chip.status().unwrap().is_busy());
        sim.advance(Duration::from_micros(83));
        let status = chip.status().unwrap();
        assert_eq!((status.is_busy(), status.address()), (false, 0x15));
        sim.assert_clean();
    }
    let sims = [(); 4].map(|()| Simulator::parallel().with_revision(Revision::Early));
    check(&sims[0], Wiring::readable::<4>(&sims[0]));
    check(&sims[1], Wiring::readable::<8>(&sims[1]));
    check(
        &sims[2],
        BusyFlag::new(Wiring::readable::<4>(&sims[2]), 100),
    );
    check(
        &sims[3],
        BusyFlag::new(Wiring::readable::<8>(&sims[3]), 100),
    );
}

#[test]
fn a_read_can_be_retried_after_any_failure() {
    let address = Address::text(Third, 2).unwrap();
    let mut read = [0; 4];
    for failure in [Failure::NoEffect, Failure::SomeEffect] {
        for call in 0.. {
            let sim = Simulator::parallel();
            let mut chip = Controller::new(Wiring::readable::<4>(&sim));
            chip.write(address, b"read").unwrap();
            sim.fail_call(call, failure);
            if chip.read(address, &mut read).is_ok() {
                assert!(call > 50);
                break;
            }
            chip.read(address, &mut read).unwrap();
            assert_eq!(&read, b"read", "call {call}");
        }
    }
}

#[test]
fn the_flush_after_any_use_of_the_controller_is_right() {
    let mut uses = vec![
        Clear,
        Home,
        Standby,
        Sleep,
        Graphics(Off),
        ShiftDisplay(Right),
        MoveCursor(Left),
        Display(Off, Cursor::Blink),
    ];
    uses.extend([
        EntryMode {
            direction: Left,
            shift: On,
        },
        Scroll(Offset::new(20).unwrap()),
        SetAddress(Address::graphics(1, 1).unwrap()),
    ]);
    for (wiring, reading) in Wiring::MAIN
        .into_iter()
        .flat_map(|wiring| READINGS.map(|reading| (wiring, reading)))
    {
        let sim = wiring
            .simulator()
            .with_revision(Revision::Early)
            .with_reading(reading);
        let mut rig = Rig::on(sim, wiring, PANELS[0], ROTATIONS[0])
            .map(|lcd| lcd.with_shadow())
            .with_content()
            .started();
        let flush_and_check = |rig: &mut Rig<_>| {
            rig.toggle(5, 5);
            rig.lcd.flush().unwrap();
            rig.assert_exact();
            rig.sim.assert_clean();
        };
        for &instruction in &uses {
            rig.lcd.controller().execute(instruction).unwrap();
            flush_and_check(&mut rig);
        }
        for address in [
            Address::text(First, 0),
            Address::glyph(Glyph::B, 0),
            Address::graphics(9, 9),
            Address::icon(0),
        ] {
            rig.lcd
                .controller()
                .write(address.unwrap(), b"odd")
                .unwrap();
            flush_and_check(&mut rig);
        }
        rig.lcd.controller().init().unwrap();
        flush_and_check(&mut rig);
    }
}

#[test]
fn a_reversed_line_stays_and_costs_no_redraw() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    rig.lcd.controller().execute(Reverse(First)).unwrap();
    rig.lcd.flush().unwrap();
    assert_eq!(lit_pixels(&rig.sim).len(), 128 * 32);
    assert!(
        traffic(&rig.sim)
            .iter()
            .all(|(register, _)| *register == Register::Instruction)
    );
}

#[test]
fn the_controller_may_cut_in_after_any_polled_byte() {
    for (polls, refresh) in (0..16).flat_map(|polls| [(polls, false), (polls, true)]) {
        let mut rig = Rig::new(Wiring::SERIAL).with_content().started();
        rig.change_three_words(1);
        rig.poll_times(polls);
        if refresh {
            rig.lcd.refresh();
        }
        rig.lcd
            .controller()
            .write(Address::graphics(1, 0).unwrap(), &[0xFF, 0xFF])
            .unwrap();
        rig.sim.assert_clean();
        rig.show();
    }
}

#[test]
fn codes_are_written_as_the_rom_has_them_with_full_width_ones_on_whole_words() {
    let sim = Simulator::serial();
    let mut chip = Controller::new(sim.serial_bus(1_000_000));
    chip.init().unwrap();
    sim.take_log();
    let codes = st7920_lcd::encode!(st7920_lcd::charset::GB2312, "a中♥\n文");
    chip.write_codes(Address::text(First, 2).unwrap(), codes)
        .unwrap();
    let expected = [
        instructions(&[0x82]),
        data(b"a \xD6\xD0\x03"),
        instructions(&[0x92]),
        data(b"\xCE\xC4"),
    ];
    assert_eq!(traffic(&sim), expected.concat());
    sim.assert_clean();
}
