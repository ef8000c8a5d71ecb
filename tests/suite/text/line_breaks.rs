//! Where a box ends its rows, against the line-breaking classes of UAX #14.

use st7920_lcd::charset::{BIG5, Charset, GB2312};
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Align, Cells, St7920};
use unicode_linebreak::BreakClass::*;

fn rows(charset: Charset, columns: usize, text: &str) -> Vec<String> {
    let sim = Simulator::parallel();
    let mut lcd = St7920::new(crate::support::Wiring::Parallel8.bus(&sim)).with_charset(charset);
    lcd.print_in(Cells::new(0, 0, columns, 4), Align::Left, text);
    lcd.flush().unwrap();
    Vec::from_iter(
        sim.text()
            .iter()
            .map(|row| row.trim().into())
            .filter(|row: &String| !row.is_empty()),
    )
}

#[test]
fn no_sign_of_either_rom_is_parted_from_its_text() {
    let mut counts = [0; 3];
    for charset in [GB2312, BIG5] {
        let mut lcd = St7920::default().with_charset(charset);
        for sign in ('!'..='\u{FFFF}')
            .filter(|c| !c.is_whitespace() && (!c.is_alphanumeric() || *c == '々'))
        {
            if lcd.print(0, 0, &sign.to_string()).replaced > 0
                || !(1..=2).contains(&lcd.text_width(sign))
            {
                continue;
            }
            // Each text fits its two rows only if the first row may end in the text's middle.
            let mut clipped = |columns: usize, text: String| {
                lcd.print_in(Cells::new(0, 0, columns, 2), Align::Left, text.as_str())
                    .clipped
            };
            let may_start = clipped(4, format!("中中{sign}中")) == 0;
            let may_end = clipped(4, format!("中{sign}中中")) == 0;
            let kind = match unicode_linebreak::break_property(sign.into()) {
                OpenPunctuation | Prefix | Before => 0,
                ClosePunctuation | CloseParenthesis | Exclamation | InfixSeparator
                | Inseparable => 1,
                NonStarter | Symbol | Hyphen | After | Postfix => 1,
                Ideographic => 2,
                _ => continue,
            };
            assert_eq!(
                (may_start, may_end),
                [(true, false), (false, true), (true, true)][kind],
                "{sign}"
            );
            counts[kind] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn rows_end_where_they_were_worked_out_by_hand() {
    for (columns, text, expected) in [
        (
            16,
            "请按下确认按键［确认］",
            &["请按下确认按键", "［确认］"][..],
        ),
        (
            16,
            "Temperature-change-increment",
            &["Temperature-", "change-increment"],
        ),
        (10, "in /sd/models/cube", &["in", "/sd/", "models/", "cube"]),
        (10, "Set pre-heat", &["Set", "pre-heat"]),
        (6, "-12345678", &["-12345", "678"]),
        (6, "abcdef.", &["abcde", "f."]),
    ] {
        assert_eq!(rows(GB2312, columns, text), expected);
    }
}

#[test]
fn a_micro_sign_that_the_charset_lacks_becomes_a_u() {
    assert_eq!(
        rows(Charset::NONE, 16, "5 \u{B5}m 5 \u{3BC}m"),
        ["5 um 5 um"]
    );
    assert_eq!(rows(GB2312, 16, "5 \u{B5}m"), ["5 \u{3BC}m"]);
    assert_eq!(St7920::default().print(0, 0, "\u{B5}m").replaced, 1);
}
