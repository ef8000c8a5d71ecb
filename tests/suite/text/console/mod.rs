//! The console, against a plain terminal.

mod terminal;

use std::fmt::Write;

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register::{Data, Instruction};
use st7920_lcd::{Panel, Rotation};
use terminal::terminal;

use crate::support::*;

fn random_input(rng: &mut Rng) -> Vec<u8> {
    let texts = [
        "a",
        "Zz9",
        "0123456789abcdef",
        "0123456789abcd ",
        " ",
        "中",
        "温度。",
        "\n",
        "\r",
        "\r\n",
        "\n\r",
        "e\u{301}",
        "é",
        "e\u{302}\u{301}",
        "ê\u{301}",
        "か\u{3099}",
        "\u{200B}",
        "한",
        "😀",
        "\r\r\n",
        "\u{1B}]0;温 title\u{7}",
        "\u{1B}]0;broken\n",
        "\u{1B}P1$r\u{1B}\\",
        "\u{1B}[1K",
        "\u{8}\u{8}\u{1B}[K",
        "\u{1B}[1;31m",
        "\u{1B}[K",
        "\u{1B}[2\n",
        "\u{8}",
        "\u{8} \u{8}",
    ];
    let pieces = [
        &texts.map(str::as_bytes)[..],
        &[b"\xFF", b"\xE4\xB8a", b"\x80"],
    ]
    .concat();
    if rng.u8(..3) == 0 {
        // Sequences at random, whole or broken. BEL ends only some kinds of string in a terminal.
        let alphabet = [
            &b"\x1B\x1B\x1B\x1B[[[012?(\\ KKJHmc7ab\0\x08\x0C\x18\x7F\n\r"[..],
            rng.choice([&b"]\x07"[..], b"PX^_"]).unwrap(),
        ]
        .concat();
        return Vec::from_iter(
            (0..rng.usize(..200)).map(|_| alphabet[rng.usize(..alphabet.len())]),
        );
    }
    let count = rng.usize(..60);
    (0..count)
        .flat_map(|_| rng.choice(pieces.iter().copied()).unwrap())
        .copied()
        .collect()
}

/// The text so far, without a character that is still incomplete.
fn decoded(bytes: &[u8]) -> String {
    let rest = bytes
        .utf8_chunks()
        .last()
        .map_or(&[][..], |chunk| chunk.invalid());
    let is_open = std::str::from_utf8(rest).is_err_and(|error| error.error_len().is_none());
    String::from_utf8_lossy(&bytes[..bytes.len() - if is_open { rest.len() } else { 0 }]).into()
}

fn show(rig: &mut Rig) -> Vec<String> {
    rig.lcd.flush().unwrap();
    rig.sim.assert_clean();
    rig.sim.text()
}

#[test]
fn it_is_a_plain_terminal_on_every_panel_however_the_input_is_cut() {
    let mut rng = Rng::with_seed(1);
    let wiring = Wiring::Parallel8;
    let upright = Rotation::Deg0;
    let panels = PANELS.map(|panel| (panel, Rig::on(wiring.simulator(), wiring, panel, upright)));
    let touch = Rig::on_touch_screen(Wiring::SERIAL.simulator(), Wiring::SERIAL, upright);
    for (panel, mut rig) in panels.into_iter().chain([(Panel::Size128x64, touch)]) {
        let (columns, height) = rig.lcd.text_grid();
        for _ in 0..if panel == Panel::Size128x64 { 200 } else { 40 } {
            rig.lcd.clear_text();
            let ground = vec!["#".repeat(columns); height];
            rig.lcd.print(0, 0, &ground.join("\n"));
            let top = rng.usize(..height) >> rng.u8(..2);
            let rows = top..rng.usize(top + 1..=height);
            // CAN ends any sequence, so that the next round starts afresh.
            let input = [random_input(&mut rng), b"\x18~".to_vec()].concat();
            let mut done = 0;
            let longest = rng.usize(1..30);
            while done < input.len() {
                let piece = &input[done..input.len().min(done + rng.usize(1..=longest))];
                let mut console = rig.lcd.console_in(rows.clone());
                match std::str::from_utf8(piece) {
                    Ok(text) if rng.bool() => console.write_str(text).unwrap(),
                    _ => console.write_utf8(piece),
                }
                done += piece.len();
                if done == input.len() || rng.u8(..4) == 0 {
                    let so_far = decoded(&input[..done]);
                    let mut expected = ground.clone();
                    let written = terminal(columns, rows.len(), &so_far);
                    expected[top..top + written.len()].clone_from_slice(&written);
                    assert_eq!(show(&mut rig), expected, "{so_far:?} in {rows:?}");
                }
            }
        }
    }
}

#[test]
fn by_hand_for_the_console_and_for_the_reference() {
    let full = "0123456789abcdef";
    for (pieces, rows) in [
        (&["1\n2\n3\n4\n", "5\n", "6\n"][..], ["3", "4", "5", "6"]),
        (&[full, "\r", "\n", "x"], [full, "x", "", ""]),
        (&["1\r2\r3\r4\n\n", "\n"], ["1", "2", "3", "4"]),
        (&["1\r2\r3\r4\n\n", "5"], ["3", "4", "", "5"]),
        (&[&full[..15], "中"], [&full[..15], "中", "", ""]),
        (&["a\n", "\rb\r", "\nc"], ["a", "b", "c", ""]),
        (&["\u{1B}", "[3", "1mred\u{1B}[0m"], ["red", "", "", ""]),
        (&["abc\u{8} \u{8}", "\n\u{8}d"], ["ab", "d", "", ""]),
        (
            &["1\n2\n3\nTemperature is e", "\u{302}", "\u{301}"],
            ["1", "2", "3", "Temperature is e"],
        ),
        (
            &["1\n2\n3\nTemperature is e", "\u{301}"],
            ["2", "3", "Temperature is", "é"],
        ),
        (&["1", &"\n".repeat(999), "2"], ["", "", "", "2"]),
        (&["a\r", "\r", "\nb\r\rc"], ["a", "b", "", "c"]),
        (&["abc", "\u{8}\u{8}\u{8}\u{1B}[K", "x"], ["x", "", "", ""]),
        (
            &["old\nold\n", "\u{1B}[2J\u{1B}[H", "new"],
            ["new", "", "", ""],
        ),
        (
            &["old\nold\n", "\u{1B}[H\u{1B}[J", "new"],
            ["new", "", "", ""],
        ),
        (&["old\nold\u{C}new"], ["new", "", "", ""]),
        (&["old\nold\u{1B}cnew"], ["new", "", "", ""]),
        (&["\u{1B}]0;title\u{7}ok"], ["ok", "", "", ""]),
        (&["\u{1B}(B\u{1B}7\u{7}\0"], ["", "", "", ""]),
        (&["a\u{1B}]0;broken\nb"], ["a", "b", "", ""]),
    ] {
        let mut rig = Rig::new(Wiring::SERIAL);
        for piece in pieces {
            rig.lcd.console().write_str(piece).unwrap();
        }
        assert_eq!(show(&mut rig), rows);
        let mut reference = terminal(16, 4, &pieces.concat());
        reference.resize(4, String::new());
        assert_eq!(reference, rows);
    }
}

#[test]
fn a_character_of_several_cells_moves_down_whole_and_words_stay_whole() {
    let mut rig = Rig::new(Wiring::SERIAL);
    for c in "0123456789 Straße\nПам'и\u{306}\nZuru\u{308}ck".chars() {
        rig.lcd.console().write_char(c).unwrap();
    }
    assert_eq!(
        show(&mut rig),
        ["0123456789 Stra", "sse", "Пам’й", "Zuruck"]
    );
}

#[test]
fn only_the_cells_that_change_are_sent_and_graphics_stay() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.act(Action::Packed(Point::new(100, 10), 8, vec![0xA5; 40]));
    write!(rig.lcd.console(), "same a\nsame a\nsame a\nsame a\n").unwrap();
    rig.model.print(0, 0, "same a\nsame a\nsame a\nsame a");
    rig.show();

    write!(rig.lcd.console(), "same a").unwrap();
    rig.lcd.flush().unwrap();
    assert_eq!(traffic(&rig.sim), []);
    write!(rig.lcd.console(), "\nsame b").unwrap();
    rig.lcd.flush().unwrap();
    assert_eq!(
        traffic(&rig.sim),
        [(Instruction, 0x9A), (Data, b' '), (Data, b'b')]
    );
    rig.model.print(5, 3, "b");
    rig.show();
}

#[test]
fn a_row_is_blanked_as_it_is_entered_and_other_rows_start_the_console_afresh() {
    let mut rig = Rig::new(Wiring::SERIAL);
    rig.lcd
        .print(0, 0, "Title\n[Ok]      [Back]\nthird\nfourth");
    write!(rig.lcd.console(), "boot\nfan").unwrap();
    assert_eq!(show(&mut rig), ["boot", "fan", "third", "fourth"]);
    write!(rig.lcd.console_in(0..=usize::MAX), " ok").unwrap();
    write!(rig.lcd.console_in(3..), "a\nb").unwrap();
    for empty in [2..2, 9..usize::MAX] {
        write!(rig.lcd.console_in(empty), "lost\n中").unwrap();
    }
    assert_eq!(show(&mut rig), ["boot", "fan ok", "third", "b"]);
}

#[test]
fn undoing_a_wrap_never_shows_a_glyph_that_the_user_took_meanwhile() {
    let sim = st7920_lcd::sim::Simulator::serial();
    let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(1_000_000));
    write!(lcd.console_in(0..2), "°\n0123456789abcde°").unwrap();
    lcd.define_glyph(st7920_lcd::charset::Glyph::D, &[1; 16]);
    write!(lcd.console_in(0..2), "\u{301}").unwrap();
    lcd.flush().unwrap();
    assert_eq!(sim.text()[..2], ["0123456789abcde", "Ⓒ?"]);
}

#[test]
fn eight_bit_controls_are_dropped_and_other_text_ends_a_broken_sequence() {
    let mut rig = Rig::new(Wiring::SERIAL);
    write!(
        rig.lcd.console(),
        "\u{9B}31ma\u{9D}0;title\u{9C}b\u{85}\u{1B}[3中\u{1B}文"
    )
    .unwrap();
    assert_eq!(show(&mut rig)[0], "ab中文");
}

#[test]
fn a_late_accent_spares_newer_text_and_joins_its_letter_beside_it() {
    let wrapped = "1\n2\n3\nTemperature is e\u{302}";
    for (first, (column, row), expected) in [
        ("cafe", (0, 0), ["ALARM!", "", "", ""]),
        ("ab e", (4, 0), ["ab eALARM!", "", "", ""]),
        ("cafe e", (10, 0), ["cafe  é  ALARM!", "", "", ""]),
        ("a e", (0, 1), ["a é", "ALARM!", "", ""]),
        (
            wrapped,
            (8, 3),
            ["2", "3", "Temperature is", "ê      ALARM!"],
        ),
    ] {
        let mut rig = Rig::new(Wiring::SERIAL);
        rig.lcd.console().write_str(first).unwrap();
        rig.lcd.print(column, row, "ALARM!");
        rig.lcd.console().write_char('\u{301}').unwrap();
        assert_eq!(show(&mut rig), expected);
    }

    let mut rig = Rig::new(Wiring::SERIAL);
    let mut frame = st7920_lcd::St7920::default();
    frame.print(0, 0, "ALARM!");
    rig.lcd.console().write_str("cafe").unwrap();
    rig.lcd.copy_from(&frame);
    rig.lcd.console().write_str("\u{302}\u{301}").unwrap();
    assert_eq!(show(&mut rig)[0], "ALARM!");
}
