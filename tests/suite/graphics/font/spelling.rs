//! Line breaks, and characters that a font lacks.

use std::fmt::Write;

use st7920_lcd::font;
use u8g2_fonts::Font as _;
use u8g2_fonts::fonts::u8g2_font_6x10_tf;

use super::*;

const ASCII: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tf::DATA, ' '..='~'));
const LATIN: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tf::DATA, ' '..='~', "éü°µ\u{AD}"));
const AT: Point = Point::new(2, 12);

#[test]
fn a_lacking_character_is_composed_or_respelt_and_only_then_a_box() {
    for (font, text, shown) in [
        (LATIN, "cafe\u{301}s", "cafés"),
        (ASCII, "cafe\u{301}s é", "cafes e"),
        (LATIN, "u\u{200D}\u{308}\u{304}", "ü"),
        (ASCII, "\u{FEFF}a\u{200B}b\u{AD}", "ab"),
        (ASCII, "it’s −5…\tß\u{A0}Ａ", "it's -5... ss A"),
        (LATIN, "5℃ μm", "5°C µm"),
        (ASCII, "µm", "um"),
        (ASCII, "a=\u{338}b\u{1B}°", "a한b한한"),
        (ASCII, "\u{301}a\r\n\u{301}", "한a\n한"),
    ] {
        let expected = drawn(&font, AT, shown);
        assert_eq!(drawn(&font, AT, text), expected, "{text:?}");
        assert_eq!(font.width(text), font.width(shown), "{text:?}");

        let mut lcd = St7920::new(());
        let mut writer = lcd.text_writer(AT, &font, Ink::On);
        text.chars()
            .for_each(|character| writer.write_char(character).unwrap());
        drop(writer);
        assert_eq!(lit(&lcd), expected, "{text:?} in pieces");
    }
    assert_eq!(LATIN.width("\u{AD}"), 6, "the font's own glyph comes first");
    assert_ne!(drawn(&LATIN, AT, "é"), drawn(&LATIN, AT, "e"));
}

#[test]
fn lines_are_the_fonts_height_apart_and_the_widest_is_the_width() {
    let mut expected = drawn(&ASCII, AT, "a");
    expected.extend(drawn(
        &ASCII,
        AT + Point::new(0, 2 * ASCII.height() as i32),
        "long",
    ));
    assert_eq!(drawn(&ASCII, AT, "a\r\n\nlong\n"), expected);
    assert_eq!(ASCII.width("a\r\nlong\nbc"), 24);
}
