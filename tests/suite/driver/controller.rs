//! Every instruction and every RAM, unbuffered.

use std::time::Duration;

use fastrand::Rng;
use st7920_lcd::bus::{BusyFlag, Register};
use st7920_lcd::charset::Glyph;
use st7920_lcd::instruction::Direction::{Left, Right};
use st7920_lcd::instruction::Instruction::*;
use st7920_lcd::instruction::Switch::{Off, On};
use st7920_lcd::instruction::TextLine::{First, Fourth, Second, Third};
use st7920_lcd::instruction::{Address, Offset};
use st7920_lcd::sim::{Failure, Revision, Simulator};
use st7920_lcd::{Controller, Cursor};

use crate::support::*;

fn started(wiring: Wiring) -> (Simulator, Controller<AnyBus>) {
    let sim = wiring.simulator().with_revision(Revision::Early);
    let mut chip = Controller::new(wiring.bus(&sim));
    chip.init().unwrap();
    assert_eq!(lit_pixels(&sim), []);
    assert!(!sim.take_log().iter().any(|event| event.left_noise_shown));
    (sim, chip)
}

#[test]
fn each_instruction_has_the_datasheets_byte() {
    let (sim, mut chip) = started(Wiring::Parallel8);
    // From datasheet pages 16 and 17, and the module sheets for sleep and icons. The order matters,
    // because a change of instruction set is sent only when needed.
    #[rustfmt::skip]
    let table: &[(_, &[u8])] = &[
        (Clear, &[0b0000_0001]),
        (Home, &[0b0000_0010]),
        (EntryMode { direction: Left, shift: On }, &[0b0000_0101]),
        (EntryMode { direction: Right, shift: Off }, &[0b0000_0110]),
        (Display(Off, Cursor::Hidden), &[0b0000_1000]),
        (Display(Off, Cursor::Blink), &[0b0000_1001]),
        (Display(On, Cursor::Underline), &[0b0000_1110]),
        (Display(On, Cursor::UnderlineAndBlink), &[0b0000_1111]),
        (MoveCursor(Left), &[0b0001_0000]),
        (MoveCursor(Right), &[0b0001_0100]),
        (ShiftDisplay(Left), &[0b0001_1000]),
        (ShiftDisplay(Right), &[0b0001_1100]),
        (SetAddress(Address::text(Fourth, 15).unwrap()), &[0b1011_1111]),
        (Standby, &[0b0011_0100, 0b0000_0001]),
        (Reverse(First), &[0b0000_0100]),
        (Reverse(Second), &[0b0000_0101]),
        (Reverse(Third), &[0b0000_0110]),
        (Reverse(Fourth), &[0b0000_0111]),
        (Sleep, &[0b0000_1000]),
        (Wake, &[0b0000_1100]),
        (Scroll(Offset::new(63).unwrap()), &[0b0111_1111]),
        (Scroll(Offset::new(0).unwrap()), &[0b0100_0000]),
        (SetAddress(Address::icon(14).unwrap()), &[0b0000_0010, 0b0100_1110]),
        (SetAddress(Address::glyph(Glyph::C, 5).unwrap()), &[0b0011_0000, 0b0110_0101]),
        (Graphics(On), &[0b0011_0100, 0b0011_0110]),
        (Scroll(Offset::new(1).unwrap()), &[0b0000_0011, 0b0100_0001]),
        (SetAddress(Address::graphics(63, 15).unwrap()), &[0b1011_1111, 0b1000_1111, 0b0011_0010]),
        (Graphics(Off), &[0b0011_0110, 0b0011_0100]),
    ];
    for &(instruction, bytes) in table {
        chip.execute(instruction).unwrap();
        assert_eq!(traffic(&sim), instructions(bytes), "{instruction:?}");
    }
    sim.assert_clean();
}

#[test]
fn arguments_out_of_range_are_refused() {
    let addresses = [
        Address::text(First, 16),
        Address::glyph(Glyph::A, 16),
        Address::graphics(64, 0),
        Address::graphics(0, 16),
        Address::icon(16),
    ];
    assert!(addresses.iter().all(Result::is_err));
    assert!(Offset::new(64).is_err());
}

#[test]
fn instructions_do_what_the_datasheet_says() {
    let (sim, mut chip) = started(Wiring::Parallel4);
    let rows = || sim.text().join("|");
    chip.write(Address::text(First, 7).unwrap(), b"aabbc")
        .unwrap();
    assert_eq!(rows(), "              aa||bbc|");
    chip.execute(ShiftDisplay(Left)).unwrap();
    assert_eq!(rows(), "            aabb||c|");
    chip.execute(Home).unwrap();
    assert_eq!(rows(), "              aa||bbc|");
    chip.execute(Scroll(Offset::new(48).unwrap())).unwrap();
    assert_eq!(rows(), "|              aa||bbc");
    chip.write(Address::glyph(Glyph::A, 0).unwrap(), &[0, 0])
        .unwrap();
    assert_eq!(rows(), "|              aa||bbc", "the scroll outlives SR=0");
    chip.execute(Scroll(Offset::default())).unwrap();

    chip.execute(Clear).unwrap();
    chip.execute(EntryMode {
        direction: Left,
        shift: Off,
    })
    .unwrap();
    chip.write(Address::text(Second, 1).unwrap(), b"1122")
        .unwrap();
    assert_eq!(rows(), "|2211||");
    chip.execute(EntryMode {
        direction: Right,
        shift: On,
    })
    .unwrap();
    chip.write(Address::text(Second, 2).unwrap(), b"33")
        .unwrap();
    assert_eq!(rows(), "|1133||              22");

    chip.execute(Clear).unwrap();
    chip.execute(Reverse(Second)).unwrap();
    let reversed = lit_pixels(&sim);
    assert!(reversed.len() == 128 * 32 && reversed.iter().all(|(_, y)| y / 16 % 2 == 1));
    for (blanks, shows) in [
        (Standby, Home),
        (Sleep, Wake),
        (Reverse(Second), Reverse(Second)),
    ] {
        chip.execute(blanks).unwrap();
        assert_eq!(lit_pixels(&sim), []);
        chip.execute(shows).unwrap();
        assert_eq!(lit_pixels(&sim), reversed);
    }
    sim.assert_clean();
}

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
fn the_busy_flag_follows_the_chip() {
    for wiring in [Wiring::BusyFlag4, Wiring::BusyFlag8] {
        let mut rig = Rig::new(wiring).started();
        for (pace, ms) in [(20, 21..45), (200, 217..240)] {
            rig.sim.set_pace_us(pace, pace);
            rig.act(Action::Invert(area(0, 0, 128, 64)));
            let took = rig.time_to_show();
            assert!(ms.contains(&took.as_millis()), "{took:?}");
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
            .furnished()
            .started();
        let mend = |rig: &mut Rig<_>| {
            rig.toggle(5, 5);
            rig.lcd.flush().unwrap();
            rig.assert_exact();
            rig.sim.assert_clean();
        };
        for &instruction in &uses {
            rig.lcd.controller().execute(instruction).unwrap();
            mend(&mut rig);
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
            mend(&mut rig);
        }
        rig.lcd.controller().init().unwrap();
        mend(&mut rig);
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
        let mut rig = Rig::new(Wiring::SERIAL).furnished().started();
        rig.scribble(1);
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

#[test]
fn values_can_be_read_back() {
    use st7920_lcd::charset::{Code, GB2312, Glyph};

    let cells = st7920_lcd::Cells::new(1, 2, 30, 40);
    assert_eq!(
        [cells.column(), cells.row(), cells.columns(), cells.rows()],
        [1, 2, 30, 40]
    );
    assert_eq!(st7920_lcd::instruction::Offset::new(63).unwrap().row(), 63);
    let read = |code: &Code| (code.as_half(), code.as_full(), code.as_glyph());
    assert_eq!(
        Vec::from_iter(st7920_lcd::encode!(GB2312, "a中\n").iter().map(read)),
        [
            (Some(b'a'), None, None),
            (None, Some(0xD6D0), None),
            (None, None, None)
        ]
    );
    for glyph in [Glyph::A, Glyph::B, Glyph::C, Glyph::D] {
        assert_eq!(read(&Code::glyph(glyph)), (None, None, Some(glyph)));
    }
}
