//! The bytes of each instruction, and what it does.

use st7920_lcd::charset::Glyph;
use st7920_lcd::instruction::Direction::{Left, Right};
use st7920_lcd::instruction::Instruction::*;
use st7920_lcd::instruction::Switch::{Off, On};
use st7920_lcd::instruction::TextLine::{First, Fourth, Second, Third};
use st7920_lcd::instruction::{Address, Offset};
use st7920_lcd::sim::{Revision, Simulator};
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
