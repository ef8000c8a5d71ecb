//! Fonts in the BDF format.

use st7920_lcd::font;

use super::*;

/// It has comments, an unencoded glyph, lower-case digits, and glyphs that are out of order.
pub const FILE: &str = "STARTFONT 2.1
COMMENT ENCODING 65 is the letter A
FONT test
FONTBOUNDINGBOX 10 5 -2 -1
STARTPROPERTIES 1
CHARSET_ENCODING \"1\"
ENDPROPERTIES
CHARS 5
STARTCHAR smile
ENCODING 128512
DWIDTH 11 0
BBX 10 2 0 1
BITMAP
8040
7f80
ENDCHAR
STARTCHAR alternate
ENCODING -1 65
DWIDTH 9 0
BBX 1 1 0 0
BITMAP
80
ENDCHAR
STARTCHAR j
ENCODING 106
SWIDTH 500 0
DWIDTH 1 0
BBX 3 4 -2 -1
BITMAP
20
00
20
C0
ENDCHAR

STARTCHAR A
ENCODING 65
DWIDTH 4 0
COMMENT The bits beyond the width do not count.
BBX 3 4 0 0
BITMAP
4F00
A0
E0
A0
ENDCHAR
STARTCHAR space
ENCODING 32
DWIDTH 2 0
BBX 0 0 0 0
BITMAP
ENDCHAR
ENDFONT
";

fn picture(font: &Font<&[u8]>, text: &str) -> Vec<String> {
    let lit = drawn(font, Point::new(0, font.ascent() as i32), text);
    let row = |y| {
        (0..font.width(text) as i32)
            .map(|x| if lit.contains(&(x, y)) { '#' } else { '.' })
            .collect()
    };
    (0..font.height() as i32).map(row).collect()
}

#[test]
fn glyphs_stand_on_the_baseline_with_their_offsets() {
    const FONT: Font<&[u8]> = Font::new(&font!(FILE.as_bytes(), "Aj 😀"));
    #[rustfmt::skip]
    assert_eq!(picture(&FONT, "A j😀"), [
        ".#................",
        "#.#...##........#.",
        "###.....########..",
        "#.#...#...........",
        "....##............",
    ]);
}

#[test]
fn a_character_that_was_not_chosen_shows_a_hollow_box() {
    for chosen in ["A", " "] {
        let bytes = convert(FILE.as_bytes(), chosen).unwrap();
        for text in ["j", "\0", "\u{10FFFF}"] {
            let rows = picture(&Font::new(&bytes), text);
            assert_eq!(
                [&rows[0], &rows[1], &rows[rows.len() - 1]],
                ["###.", "#.#.", "###."]
            );
        }
    }
}

#[test]
fn the_file_may_be_saved_in_any_usual_way() {
    let expected = convert(FILE.as_bytes(), "Aj 😀").unwrap();
    for file in [
        FILE.replace('\n', "\r\n"),
        FILE.replace('\n', "\r"),
        FILE.replace('\n', " \n\t"),
        FILE.replace(' ', "  "),
        format!("\u{FEFF}COMMENT first\n{}", FILE.trim_end()),
        FILE.replace("DWIDTH 4 0\n", "")
            .replace("CHARS 5", "DWIDTH 4 0\nCHARS 5"),
    ] {
        assert_eq!(
            convert(file.as_bytes(), "Aj 😀").as_ref(),
            Ok(&expected),
            "{file:?}"
        );
    }
}

#[test]
fn a_faulty_glyph_is_named() {
    for (from, to, problem) in [
        ("ENCODING 65\n", "ENCODING 66\n", "has no 'A'"),
        ("BBX 3 4 0 0", "BBX 3 4", "damaged in the glyph of 'A'"),
        ("BBX 3 4 0 0", "BBX 3 5 0 0", "damaged in the glyph of 'A'"),
        ("DWIDTH 4 0\n", "", "damaged in the glyph of 'A'"),
        ("E0", "G0", "damaged in the glyph of 'A'"),
        ("DWIDTH 4 0", "DWIDTH 256 0", "'A' (U+0041) has a negative"),
        ("DWIDTH 4 0", "DWIDTH -4 0", "'A' (U+0041) has a negative"),
        (
            "BBX 3 4 0 0",
            "BBX 3 4 0 252",
            "'A' (U+0041) has a negative",
        ),
    ] {
        assert_refused(FILE.replace(from, to).as_bytes(), "Aj", problem);
    }
}
