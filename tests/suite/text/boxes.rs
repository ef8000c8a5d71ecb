//! Text in boxes of cells, against a plain reference.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::charset::{GB2312, Glyph};
use st7920_lcd::{Align, Cells, Rotation, St7920};

use crate::support::*;

const ALIGNS: [Align; 3] = [Align::Left, Align::Center, Align::Right];

fn is_wide(c: char) -> bool {
    Model::FULL.contains(c)
}

/// Returns the column at which `text` ends if it is printed from `start`, and how many spaces are
/// inserted to keep its full-width characters at even columns.
fn extent(text: &[char], start: usize) -> (usize, usize) {
    text.iter()
        .fold((start, 0), |(at, gaps), &c| match is_wide(c) {
            true => (at + at % 2 + 2, gaps + at % 2),
            false => (at + 1, gaps),
        })
}

/// Returns the column from which `text` needs the fewest inserted spaces and is best aligned, or
/// `None` if it does not fit.
fn best_start(text: &[char], columns: &Range<usize>, align: Align) -> Option<usize> {
    let fitting = columns
        .clone()
        .filter(|&at| extent(text, at).0 <= columns.end);
    fitting.min_by_key(|&at| {
        let (end, gaps) = extent(text, at);
        let left = at - columns.start;
        let right = columns.end - end;
        (gaps, [left, left.abs_diff(right), right][align as usize])
    })
}

/// Returns each row's first column and text, and the number of clipped characters.
fn lay_out(
    text: &str,
    columns: Range<usize>,
    height: usize,
    align: Align,
) -> (Vec<(usize, String)>, usize) {
    let mut rows = Vec::new();
    let mut clipped = 0;
    for line in text.replace("\r\n", "\n").split(['\n', '\r']) {
        let line = Vec::from_iter(line.chars());
        let mut rest = &line[..];
        loop {
            if rows.len() == height || columns.is_empty() {
                clipped += rest.len();
                break;
            }
            let fits = |&count: &usize| best_start(&rest[..count], &columns, align).is_some();
            let most = (0..=rest.len()).rfind(fits).unwrap();
            let mut shown = most;
            let mut taken = most;
            let mut align = align;
            if most < rest.len() && height == 1 {
                align = Align::Left;
            } else if most < rest.len() {
                let may_wrap = |&at: &usize| {
                    let before = rest[at - 1];
                    let after = rest[at];
                    let is_chinese = (is_wide(before) || is_wide(after)) && after != '。';
                    rest[..at].iter().any(|&c| c != ' ')
                        && (before == ' ' || after == ' ' || is_chinese)
                };
                shown = (1..=most).rfind(may_wrap).unwrap_or(most);
                clipped += usize::from(shown == 0);
                taken = shown.max(1);
                shown -= rest[..shown]
                    .iter()
                    .rev()
                    .take_while(|&&c| c == ' ')
                    .count();
                taken += rest[taken..].iter().take_while(|&&c| c == ' ').count();
            }
            let start = best_start(&rest[..shown], &columns, align).unwrap();
            rows.push((start, String::from_iter(&rest[..shown])));
            rest = &rest[taken..];
            if rest.is_empty() {
                break;
            }
        }
    }
    (rows, clipped)
}

fn random_text(rng: &mut Rng) -> String {
    let pieces = [
        "a",
        "Zz9",
        "a0123456789",
        "♥",
        " ",
        " ",
        "   ",
        "中",
        "温度",
        "文。",
        "한",
        "\0",
        "\n",
        "\r\n",
    ];
    let count = rng.usize(..24) >> rng.u8(..3);
    (0..count).map(|_| rng.choice(pieces).unwrap()).collect()
}

#[test]
fn a_box_shows_what_the_reference_lays_out_and_no_cell_outside_it_changes() {
    let mut rng = Rng::with_seed(27);
    let mut kinds = [0; 3];
    for panel in [PANELS[0]; 6].into_iter().chain(PANELS) {
        let wiring = Wiring::Parallel8;
        let mut rig = Rig::on(wiring.simulator(), wiring, panel, Rotation::Deg0);
        let (width, height) = rig.lcd.text_grid();
        for _ in 0..120 {
            for row in 0..height {
                let ground = (0..width)
                    .map(|_| rng.choice(["7", "7", "文"]).unwrap())
                    .collect();
                rig.act(Action::Print(0, row, ground));
            }
            let column = rng.usize(..=width) >> rng.u8(..3);
            let row = rng.usize(..=height) >> rng.u8(..3);
            let across = rng.usize(..width + 3);
            let down = rng.usize(..=height);
            let text = random_text(&mut rng);
            let align = rng.choice(ALIGNS).unwrap();
            let cells = Cells::new(column, row, across, down);

            let columns = column..width.min(column + across);
            let rows = row..height.min(row + down);
            let (expected, clipped) = lay_out(&text, columns.clone(), rows.len(), align);
            for row in rows.clone() {
                rig.model.print(column, row, &" ".repeat(columns.len()));
            }
            for (row, (start, text)) in rows.zip(&expected) {
                rig.model.print(*start, row, text);
            }
            println!("{text:?} {align:?} in {cells:?}");
            let printed = rig.lcd.print_in(cells, align, text.as_str());
            let replaced = text.matches(['한', '\0']).count();
            assert_eq!((printed.replaced, printed.clipped), (replaced, clipped));
            rig.show();
            rig.lcd.print_in(cells, align, text.as_str());
            assert_eq!(rig.show(), []);
            kinds[expected.len().min(2)] += 1;
        }
    }
    assert!(kinds.iter().all(|&count| count > 200), "{kinds:?}");
}

/// The rows that are not blank at the end, with `|` between them, and the count of clipped
/// characters.
fn shown(cells: Cells, align: Align, text: impl fmt::Display) -> (String, usize) {
    let mut rig = Rig::new(Wiring::Parallel8);
    let clipped = rig
        .lcd
        .print_in(cells, align, format_args!("{text}"))
        .clipped;
    rig.lcd.flush().unwrap();
    (
        rig.sim.text().join("|").trim_end_matches('|').into(),
        clipped,
    )
}

#[test]
fn layouts_worked_out_by_hand() {
    use Align::*;
    for ((column, columns, rows), align, text, expected, clipped) in [
        ((10, 6, 1), Right, "5℃", "             5℃", 0),
        ((0, 8, 1), Left, "a中", " a中", 0),
        ((0, 8, 1), Right, "中a", "    中a", 0),
        ((1, 8, 1), Left, "停止", "  停止", 0),
        ((0, 8, 1), Left, "a中b中", " a中b 中", 0),
        ((0, 6, 1), Center, "abc", " abc", 0),
        ((0, 5, 1), Right, "abcd中", "abcd", 1),
        ((0, 8, 1), Left, "one\ntwo", "one", 3),
        ((0, 8, 1), Left, "Grün", "Grün", 0),
        ((0, 6, 1), Left, "Zu\u{308}rich", "Zurich", 0),
        ((0, 7, 3), Left, "one two three", "one two|three", 0),
        (
            (0, 7, 3),
            Right,
            "one  two three",
            "    one|    two|  three",
            0,
        ),
        ((0, 4, 3), Left, "a bcdefg", "a|bcde|fg", 0),
        ((0, 4, 3), Left, "abcd \n\nx", "abcd||x", 0),
        ((0, 6, 3), Left, "打印中。请等待", "打印|中。请|等待", 0),
        ((0, 6, 2), Left, "at 21\u{A0}mm", "at|21 mm", 0),
        ((0, 3, 2), Left, "ab cd ef gh", "ab|cd", 5),
        ((1, 2, 3), Left, "a中b", " a|| b", 1),
        ((usize::MAX, usize::MAX, usize::MAX), Center, "a中", "", 2),
        (
            (14, usize::MAX, usize::MAX),
            Right,
            "a",
            "               a",
            0,
        ),
    ] {
        let cells = Cells::new(column, 0, columns, rows);
        assert_eq!(
            shown(cells, align, text),
            (expected.into(), clipped),
            "{text:?}"
        );
    }
}

#[test]
fn the_text_is_formatted_once_and_ends_where_formatting_fails() {
    struct Failing(Cell<u8>);
    impl fmt::Display for Failing {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "call {}", self.0.replace(self.0.get() + 1))?;
            Err(fmt::Error)
        }
    }
    let cells = Cells::new(0, 0, 8, 2);
    let text = Failing(Cell::new(1));
    assert_eq!(shown(cells, Align::Right, &text), ("  call 1".into(), 0));
    assert_eq!(text.0.get(), 2);
}

#[test]
fn the_width_of_a_text_is_the_column_at_which_print_ends() {
    let pieces = [
        "a", "中", "é", "e\u{301}", "ß", "°", "℃", "'", "я", "\u{200B}", "한", "º",
    ];
    let mut rng = Rng::with_seed(4);
    for round in 0..300 {
        let mut lcd = St7920::new(()).with_panel(PANELS[5]);
        if round % 2 == 0 {
            lcd = lcd.with_charset(GB2312);
        }
        for glyph in [Glyph::A, Glyph::B, Glyph::C, Glyph::D]
            .into_iter()
            .take(round % 5)
        {
            lcd.define_glyph(glyph, &[0; 16]);
        }
        let text: String = (0..rng.usize(..8))
            .map(|_| rng.choice(pieces).unwrap())
            .collect();
        let width = lcd.text_width(text.as_str());
        // The row has 32 cells, so the number of clipped `x`s shows how many cells `text` took.
        let filled = lcd.print(0, 0, &format!("{text}{}", "x".repeat(40)));
        assert_eq!(filled.clipped, width + 40 - 32, "{text:?}");
    }
    let lcd = St7920::new(()).with_charset(GB2312);
    let texts = [String::new(), "ab\r\n中文\nc".into(), "a中".repeat(500)];
    assert_eq!(
        texts.map(|text| lcd.text_width(text.as_str())),
        [0, 4, 2_000]
    );
}

#[test]
fn the_area_of_a_box_lies_under_its_cells_in_every_rotation_and_mirror() {
    for (rotation, mirror) in ROTATIONS.into_iter().flat_map(|r| MIRRORS.map(|m| (r, m))) {
        for (panel, cells, pixels) in [
            (PANELS[0], Cells::new(3, 1, 2, 2), area(24, 16, 16, 32)),
            (
                PANELS[7],
                Cells::new(13, 1, usize::MAX, 9),
                area(104, 16, 16, 16),
            ),
            (PANELS[0], Cells::new(16, 0, 1, 1), area(0, 0, 0, 0)),
        ] {
            let wiring = Wiring::Parallel8;
            let mut rig = Rig::on(wiring.simulator(), wiring, panel, rotation).mirrored(mirror);
            rig.act(Action::Invert(rig.lcd.cell_area(cells)));
            rig.show();
            let expected = Vec::from_iter(pixels.points().map(|point| (point.x, point.y)));
            assert_eq!(lit_pixels(&rig.sim), expected, "{rotation:?} {mirror:?}");
        }
    }
}
