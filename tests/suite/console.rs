//! The console, against a plain terminal.

use std::fmt::Write;

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::bus::Register::{Data, Instruction};
use st7920_lcd::{Panel, Rotation};
use unicode_normalization::UnicodeNormalization;

use crate::support::*;

/// Lays out all that was ever written, and shows its last rows.
fn terminal(panel: Panel, input: &str) -> Vec<String> {
    let (columns, height) = (
        panel.size().width as usize / 8,
        panel.size().height as usize / 16,
    );
    let visible = input.chars().filter(|&c| !Model::DROPPED.contains(c));
    let text = visible.nfc().collect::<String>().replace("\r\n", "\n");
    let mut rows = Vec::new();
    for line in text.trim_end_matches(['\n', '\r']).split(['\n', '\r']) {
        let (mut row, mut column) = (String::new(), 0);
        for mut c in line.chars() {
            let is_in_word = row.ends_with(|last: char| last.is_ascii_alphanumeric());
            if c == 'é' && column % 2 == 1 && column < columns && is_in_word {
                c = 'e';
            } else if Model::REPLACED.contains(c) {
                c = '?';
            }
            let is_wide = "中文温度。かがé".contains(c);
            let end = |at: usize| if is_wide { at + at % 2 + 2 } else { at + 1 };
            if end(column) > columns {
                rows.push(std::mem::take(&mut row));
                column = 0;
            }
            if is_wide && column % 2 == 1 {
                row.push(' ');
            }
            row.push(c);
            column = end(column);
        }
        rows.push(row);
    }
    rows.resize(rows.len().max(height), String::new());
    let shown = rows.split_off(rows.len() - height);
    shown.iter().map(|row| row.trim_end().into()).collect()
}

fn random_input(rng: &mut Rng) -> String {
    let pieces = [
        "a",
        "Zz9",
        "0123456789abcdef",
        " ",
        "中",
        "温度。",
        "\n",
        "\r",
        "\r\n",
        "e\u{301}",
        "é",
        "か\u{3099}",
        "\u{200B}",
        "한",
        "\u{1B}",
    ];
    (0..rng.usize(..60))
        .map(|_| rng.choice(pieces).unwrap())
        .collect()
}

fn show(rig: &mut Rig) -> Vec<String> {
    rig.lcd.flush().unwrap();
    rig.sim.assert_clean();
    rig.sim.text()
}

#[test]
fn it_is_a_plain_terminal_on_every_panel_however_the_input_is_cut() {
    let mut rng = Rng::with_seed(1);
    let (wiring, upright) = (Wiring::Parallel8, Rotation::Deg0);
    let panels = PANELS.map(|panel| (panel, Rig::on(wiring.simulator(), wiring, panel, upright)));
    let touch = Rig::on_touch_screen(Wiring::SERIAL.simulator(), Wiring::SERIAL, upright);
    for (panel, mut rig) in panels.into_iter().chain([(Panel::Size128x64, touch)]) {
        for _ in 0..25 {
            rig.lcd.clear_text();
            let input: Vec<char> = random_input(&mut rng).chars().collect();
            let (mut done, longest) = (0, rng.usize(1..30));
            while done < input.len() {
                let piece = &input[done..input.len().min(done + rng.usize(1..=longest))];
                write!(rig.lcd.console(), "{}", String::from_iter(piece)).unwrap();
                done += piece.len();
                if done == input.len() || rng.u8(..4) == 0 {
                    let so_far = String::from_iter(&input[..done]);
                    assert_eq!(show(&mut rig), terminal(panel, &so_far), "{so_far:?}");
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
        (&["1", &"\n".repeat(999), "2"], ["", "", "", "2"]),
    ] {
        let mut rig = Rig::new(Wiring::SERIAL);
        for piece in pieces {
            rig.lcd.console().write_str(piece).unwrap();
        }
        assert_eq!(show(&mut rig), rows);
        assert_eq!(terminal(Panel::Size128x64, &pieces.concat()), rows);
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
