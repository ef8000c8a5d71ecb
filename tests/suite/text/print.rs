//! Printing text, custom glyphs and the cursor at a column and a row.

use std::fmt::Write;

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::charset::{BIG5, Charset, Code, GB2312, Glyph};
use st7920_lcd::sim::{Rom, Simulator};
use st7920_lcd::{Banded, Cursor, Panel, Rotation, St7920, encode};

use crate::support::*;

/// Prints each `(column, text)` on the first row. Returns the rows, and the counts of the last
/// print.
fn printed(prints: &[(usize, &str)]) -> (String, usize, usize) {
    let mut rig = Rig::new(Wiring::Parallel8);
    let last = prints
        .iter()
        .map(|&(column, text)| rig.lcd.print(column, 0, text))
        .collect::<Vec<_>>()
        .pop()
        .unwrap();
    rig.lcd.flush().unwrap();
    (
        rig.sim.text().join("|").trim_end_matches('|').into(),
        last.replaced,
        last.clipped,
    )
}

#[test]
fn text_as_people_type_it() {
    for (prints, rows, replaced, clipped) in [
        (
            &[(0, "one\ntwo\r\nthree\nfour\nfive")][..],
            "one|two|three|four",
            0,
            4,
        ),
        (&[(2, "a\nb")], "  a|  b", 0, 0),
        (
            &[(0, "0123456789abcdefgh\nnext")],
            "0123456789abcdef|next",
            0,
            2,
        ),
        (&[(0, "a中b")], "a 中b", 0, 0),
        (&[(0, "xxxx"), (1, "中")], "x 中", 0, 0),
        (&[(14, "xy"), (15, "中z")], "              x", 0, 2),
        (&[(0, "中文"), (1, "a")], " a文", 0, 0),
        (&[(0, "中文"), (2, "a")], "中a", 0, 0),
        (&[(0, "中文"), (1, "温")], "  温", 0, 0),
        (&[(0, "\u{FEFF}a\u{200D}b\u{AD}c\u{2060}")], "abc", 0, 0),
        (&[(0, "a\tb\u{A0}c\u{202F}d")], "a b c d", 0, 0),
        (&[(0, "→←↑↓♂§○x")], "→←↑↓♂§○x", 0, 0),
        (&[(0, "❤\u{FE0F}▶◀⌂")], "♥►◄⌂", 0, 0),
        (&[(0, "\0\u{2}\u{1B}\u{7F}\u{9B}")], "?????", 5, 0),
        (&[(0, "a\rb\r")], "a|b", 0, 0),
        (&[(0, "中文"), (0, "\r\n")], "中文", 0, 0),
        (&[(0, "한😀e\u{301}")], "??é", 2, 0),
        (&[(0, "２１°Ｃ\u{3000}，")], "２１°Ｃ\u{3000}，", 0, 0),
        (&[(usize::MAX, "中a\nb")], "", 0, 3),
    ] {
        assert_eq!(
            printed(prints),
            (rows.into(), replaced, clipped),
            "{prints:?}"
        );
    }
}

#[test]
fn rows_are_in_reading_order() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    for (row, address) in [0x80, 0x90, 0x88, 0x98].into_iter().enumerate() {
        rig.act(Action::Print(0, row, "A".into()));
        assert_eq!(rig.show(), [instructions(&[address]), data(b"A ")].concat());
    }
    let grids = PANELS.map(|panel| St7920::new(()).with_panel(panel).text_grid());
    assert_eq!(
        grids,
        [
            (16, 4),
            (16, 2),
            (18, 2),
            (20, 2),
            (24, 2),
            (32, 2),
            (25, 2),
            (15, 2)
        ]
    );
}

#[test]
fn column_14_of_122x32_glass_takes_a_half_width_character_but_no_full_width_one() {
    for (panel, text, shown, clipped) in [
        (Panel::Size122x32, "0123456789abcdef", "0123456789abcde", 1),
        (Panel::Size122x32, "0123456789ab中文", "0123456789ab中", 1),
        (Panel::Size128x32, "0123456789ab中文", "0123456789ab中文", 0),
    ] {
        let mut rig = Rig::on(Simulator::serial(), Wiring::SERIAL, panel, Rotation::Deg0);
        rig.model.print(0, 1, text);
        assert_eq!(rig.lcd.print(0, 1, text).clipped, clipped);
        rig.show();
        assert_eq!(rig.sim.text(), ["", shown]);

        let sim = Simulator::serial().with_panel(panel);
        let mut banded = Banded::new(sim.serial_bus(1_000_000))
            .with_panel(panel)
            .with_charset(GB2312);
        assert_eq!(banded.print_row(1, text).unwrap().clipped, clipped);
        assert_eq!(sim.glass(), rig.model.glass());
    }
}

#[test]
fn a_full_width_character_that_is_clipped_leaves_no_old_cell_showing() {
    for (panel, column, text, shown) in [
        (Panel::Size128x64, 3, "IP:10.0.0.15温度", "777IP:10.0.0.15"),
        (Panel::Size122x32, 12, "x温", "777777777777x"),
        (Panel::Size122x32, 14, "温", "77777777777777"),
    ] {
        let mut rig = Rig::on(Simulator::serial(), Wiring::SERIAL, panel, Rotation::Deg0);
        for print in [Action::Print, Action::Write] {
            rig.act(Action::Print(0, 0, "7".repeat(16)));
            rig.act(print(column, 0, text.into()));
            rig.show();
            assert_eq!(rig.sim.text()[0], shown);
        }
    }
}

#[test]
fn bytes_show_the_roms_half_width_symbols_and_never_a_glyph() {
    let mut rig = Rig::new(Wiring::Parallel8);
    let printed = rig
        .lcd
        .print_bytes(0, 0, b"\x11\x18\x03\x7F\t\x00\x02\x01\x06\r\n\xD6\x04");
    rig.lcd.flush().unwrap();
    assert_eq!(rig.sim.text(), ["◄↑♥⌂ ?☻?♠", "?♦", "", ""]);
    assert_eq!(printed.replaced, 3);
}

#[test]
fn random_printing_agrees_with_the_model() {
    let mut rng = Rng::with_seed(5);
    for (panel, wiring) in PANELS
        .into_iter()
        .flat_map(|panel| Wiring::MAIN.map(|wiring| (panel, wiring)))
    {
        let mut rig = Rig::on(
            wiring.simulator(),
            wiring,
            panel,
            rng.choice(ROTATIONS).unwrap(),
        );
        for _ in 0..60 {
            for group in [
                ActionGroup::Text,
                ActionGroup::Text,
                rng.choice([
                    ActionGroup::Text,
                    ActionGroup::Graphics,
                    ActionGroup::Settings,
                ])
                .unwrap(),
            ] {
                rig.act(Action::random(group, &mut rng, rig.lcd.size()));
            }
            rig.show();
        }
    }
}

#[test]
fn a_glyph_changes_where_it_is_shown() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    rig.act(Action::Place(3, 0, Glyph::D));
    assert_eq!(
        rig.show(),
        [instructions(&[0x82]), data(&[0x00, 0x06])].concat()
    );
    rig.act(Action::Define(
        Glyph::D,
        std::array::from_fn(|row| if row == 2 { 0x8001 } else { 0 }),
    ));
    assert_eq!(
        rig.show(),
        [
            instructions(&[0x72]),
            data(&[0x80, 0x01]),
            instructions(&[0x82]),
            data(&[0x00, 0x06])
        ]
        .concat()
    );
    assert_eq!(lit_pixels(&rig.sim), [(32, 2), (47, 2)]);
}

#[test]
fn the_cursor_returns_to_its_place_after_every_flush() {
    let mut rig = Rig::new(Wiring::SERIAL).started();
    rig.act(Action::Cursor(5, 2, Cursor::Underline));
    assert_eq!(rig.show(), instructions(&[0x8A, 0x0E]));
    assert_eq!(
        lit_pixels(&rig.sim),
        (32..48).map(|x| (x, 47)).collect::<Vec<_>>()
    );
    rig.toggle(0, 0);
    assert!(rig.show().ends_with(&instructions(&[0x32, 0x8A])));
    rig.act(Action::Cursor(16, 0, Cursor::Blink));
    assert_eq!(rig.show(), instructions(&[0x0C]), "off the grid");
}

#[test]
fn text_does_not_rotate_and_xors_with_graphics() {
    let pictures = [Rotation::Deg0, Rotation::Deg180].map(|rotation| {
        let mut rig = Rig::on(Simulator::serial(), Wiring::SERIAL, PANELS[0], rotation);
        rig.act(Action::Print(0, 0, "F".into()));
        rig.show();
        let letter = lit_pixels(&rig.sim).len();
        rig.act(Action::Invert(area(0, 0, 128, 64)));
        rig.show();
        assert_eq!(lit_pixels(&rig.sim).len(), 128 * 64 - letter);
        rig.sim.glass()
    });
    assert_eq!(pictures[0], pictures[1]);
}

#[test]
fn formatted_literal_and_raw_text() {
    let sim = Simulator::serial().with_rom(Rom::Big5);
    let mut lcd = St7920::new(sim.serial_bus(1_000_000));
    let mut writer = lcd.writer(0, 0);
    write!(writer, "{:>5.1}", 21.25_f32).unwrap();
    writer.write_codes(&[
        Code::glyph(Glyph::C),
        Code::half(0x03).unwrap(),
        Code::full(0xA4A4).unwrap(),
    ]);
    write!(writer, "溫").unwrap();
    assert_eq!(writer.printed().replaced, 1, "no table was chosen");
    lcd.print_codes(0, 1, encode!(BIG5, "\u{FEFF}溫度\t→\r\u{200B}\nx℃\n"));
    lcd.print_codes(0, 3, encode!(Charset::NONE, ""));
    lcd.flush().unwrap();
    assert_eq!(sim.text(), [" 21.2 Ⓒ♥ 中?", "溫度 →", "x ℃", ""]);
}

/// Guards against a fault known from Klipper and Marlin: a character at an odd column that erases
/// its neighbour.
#[test]
fn printing_at_an_odd_column_keeps_the_other_half_of_the_word() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.act(Action::Print(0, 0, "abc".into()));
    rig.show();
    rig.act(Action::Print(1, 0, "X".into()));
    rig.show();
    assert_eq!(rig.sim.text()[0], "aXc");
}

#[test]
fn a_new_charset_encodes_later_text_and_leaves_earlier_text() {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(1_000_000));
    lcd.print(0, 0, "中 21°");
    lcd.set_charset(GB2312);
    lcd.print(0, 1, "中 21°");
    lcd.flush().unwrap();
    assert_eq!(sim.text()[..2], ["? 21Ⓓ", "中 21 °"]);

    sim.take_log();
    lcd.set_charset(BIG5);
    lcd.print(0, 2, "中");
    lcd.flush().unwrap();
    assert_eq!(traffic(&sim)[1..], data(&[0xA4, 0xA4]));
}
