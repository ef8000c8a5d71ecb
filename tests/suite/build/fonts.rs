//! Encodings, grey levels, `keep` and `or`, beside what `font!` does with the same files.

use embedded_graphics::image::GetPixel;
use embedded_graphics::prelude::*;
use st7920_lcd::__font::{Choice, Chosen, Plan};
use st7920_lcd::build::FontSource;
use st7920_lcd::{Canvas, Font, Ink, St7920};

use super::{resaved, saved};

/// Returns a font in which each glyph is one pixel, and advances by its place in `codes`, from 11
/// on.
fn bdf(encoding: &str, codes: &[u32]) -> String {
    let (registry, part) = encoding.rsplit_once('-').unwrap();
    let glyphs = (11..).zip(codes).map(|(advance, code)| {
        format!(
            "STARTCHAR a\nENCODING {code}\nDWIDTH {advance} 0\nBBX 1 1 0 0\nBITMAP\n80\nENDCHAR\n"
        )
    });
    let glyphs = String::from_iter(glyphs);
    format!(
        "STARTFONT 2.1\nCHARSET_REGISTRY \"{registry}\"\nCHARSET_ENCODING \"{part}\"\n{glyphs}ENDFONT\n"
    )
}

fn source(encoding: &str, codes: &[u32]) -> FontSource {
    FontSource::bytes(bdf(encoding, codes).as_bytes())
}

/// Returns the advance of each character. That of the box for a missing one is 4.
fn advances(source: FontSource, text: &str) -> Vec<u32> {
    let bytes = source.convert().unwrap();
    text.split_inclusive(|_| true)
        .map(|character| Font::new(&bytes).width(character))
        .collect()
}

fn error(source: FontSource) -> String {
    source.convert().unwrap_err().to_string()
}

/// Runs what `font!` runs, and returns the font or the compiler's message.
fn by_macro(file: &str, chosen: Chosen<'_>) -> Result<Vec<u8>, String> {
    let written = std::panic::catch_unwind(|| {
        Plan::<300>::new::<999>(file.as_bytes(), &[chosen]).write::<9_999>()
    });
    let (length, bytes) = written.map_err(|message| *message.downcast::<String>().unwrap())?;
    Ok(bytes[..length].to_vec())
}

#[test]
fn each_declared_encoding_is_mapped_by_build_and_refused_by_the_macro() {
    for (encoding, code, character) in [
        ("ISO8859-2", 0xB3, "ł"),
        ("ISO8859-9", 0xF0, "ğ"),
        ("iso8859-15", 0xA4, "€"),
        ("ISO8859-16", 0xAA, "Ș"),
        ("RAWIN-R", 0xE6, "ж"),
        ("KOI8-U", 0xAE, "╝"),
        ("KOI8-R", 0xD6, "ж"),
        ("IBM-437", 0xF8, "°"),
        ("IBM-CP852", 0x88, "ł"),
        ("microsoft-cp1251", 0xE6, "ж"),
        ("TIS620.2533-0", 0xA1, "ก"),
        ("GB2312.1980-0", 0x4A2E, "十"),
        ("JISX0208.1983-0", 0x3D3D, "十"),
        ("JISX0212.1990-0", 0x3021, "丂"),
        ("JISX0201.1976-0", 0xB1, "ｱ"),
        ("KSC5601.1987-0", 0x3021, "가"),
        ("BIG5-0", 0xA451, "十"),
    ] {
        // The second glyph lies where the character is in Unicode.
        let codes = [code, character.chars().next().unwrap().into()];
        assert_eq!(
            advances(source(encoding, &codes), character),
            [11],
            "{encoding}"
        );
        let message = by_macro(&bdf(encoding, &codes), Chosen::Text(character)).unwrap_err();
        assert!(
            message.contains(&encoding.to_lowercase()) && message.contains("::build"),
            "{message}"
        );
    }
    assert!(by_macro(&bdf("KOI8-R", &[65]), Choice(' '..='~').chosen()).is_ok());
    assert!(by_macro(&bdf("KOI8-R", &[65]), Choice(' '..='ÿ').chosen()).is_err());
    assert!(by_macro(&bdf("JISX0201.1976-0", &[92]), Chosen::Text("\\")).is_err());
    assert!(error(source("DEC-DECtech", &[65])).contains("dec-dectech, cannot be mapped"));
    assert_eq!(advances(source("Misc-FontSpecific", &[0xB0]), "°"), [11]);
}

#[test]
fn without_properties_the_encoding_is_that_of_the_long_name() {
    let file = bdf("a-b", &[0xD6]).replace(
        "CHARSET_REGISTRY",
        "FONT -a-b-medium-r-normal--5-50-75-75-c-50-koi8-r\nCOMMENT",
    );
    for file in resaved(&file) {
        assert_eq!(advances(FontSource::bytes(file.as_bytes()), "ж"), [11]);
    }
}

#[test]
fn a_file_may_end_after_its_last_glyph() {
    let file = bdf("ISO10646-1", &[65]).replace("\nENDFONT\n", "");
    assert_eq!(advances(FontSource::bytes(file.as_bytes()), "A"), [11]);
}

#[test]
fn grey_levels_are_set_from_one_half_on() {
    for (header, row) in [
        ("SIZE 5 75 75 2", "D8"),
        ("BITS_PER_PIXEL 4", "F780"),
        ("SIZE 5 75 75 8", "FF7F80"),
    ] {
        let file = bdf("ISO10646-1", &[65]).replace("2.1\n", &format!("2.3\n{header}\n"));
        let file = file.replace("1 1 0 0\nBITMAP\n80", &format!("3 1 0 0\nBITMAP\n{row}"));
        let bytes = FontSource::bytes(file.as_bytes()).convert().unwrap();
        let mut lcd = St7920::new(());
        lcd.draw_text(Point::new(0, 1), &Font::new(&bytes), Ink::On, "A");
        assert_eq!(
            [0, 1, 2].map(|x| lcd.pixel(Point::new(x, 0)).unwrap().is_on()),
            [true, false, true]
        );
        assert!(
            by_macro(&file, Chosen::Text("A"))
                .unwrap_err()
                .contains("grey levels: convert it in a build script")
        );
    }
}

#[test]
fn a_range_takes_what_there_is_and_a_string_must_be_whole() {
    let file = bdf("ISO10646-1", &[0xB0, 0xA9, 0xAC, 0xA9, 0x41]);
    let holes = || FontSource::bytes(file.as_bytes());
    assert_eq!(advances(holes().keep('©'..='°'), "©¬°A"), [12, 13, 11, 4]);
    assert_eq!(
        advances(holes().keep("\u{FEFF}A\r\n°\n").keep('¬'), "©¬°A"),
        [4, 13, 11, 15]
    );
    assert_eq!(
        by_macro(&file, Choice('©'..='°').chosen()),
        Ok(holes().keep('©'..='°').convert().unwrap())
    );
    for (built, chosen, message) in [
        (
            holes().keep("度A温\u{7F}度"),
            Chosen::Text("度A温\u{7F}度"),
            "no U+007F, '度' (U+5EA6), '温' (U+6E29): leave",
        ),
        (
            holes().keep('a'..='z'),
            Choice('a'..='z').chosen(),
            "no character from 'a' (U+0061) to 'z' (U+007A)",
        ),
        (
            holes().keep("\n"),
            Chosen::Text("\n"),
            "no character is chosen",
        ),
    ] {
        assert!(error(built).contains(message));
        assert!(by_macro(&file, chosen).unwrap_err().contains(message));
    }
    let many = String::from_iter('一'..'\u{5A00}');
    assert_eq!(
        error(holes().keep(&*many)).matches("U+").count(),
        many.chars().count()
    );
}

#[test]
fn the_first_source_that_has_a_character_gives_it_on_a_common_baseline() {
    let first = || source("ISO8859-2", &[0x41, 0xB3]);
    let second = || source("GB2312.1980-0", &[0x2121, 0x2122, 0x4A2E, 0x41]);
    assert_eq!(advances(first().or(second()), "Ał十"), [11, 12, 13]);
    assert_eq!(
        advances(first().keep('ł').or(second()).keep("Ał"), "Ał十"),
        [14, 12, 4]
    );

    let tall = bdf("ISO10646-1", &[0x42]).replace("1 1 0 0\nBITMAP\n80", "1 2 0 8\nBITMAP\n80\n80");
    let bytes = first()
        .or(FontSource::bytes(tall.as_bytes()))
        .convert()
        .unwrap();
    let mut lcd = St7920::new(());
    lcd.draw_text(Point::new(0, 20), &Font::new(&bytes), Ink::On, "AB");
    let lit = lcd
        .bounding_box()
        .points()
        .filter(|&at| lcd.pixel(at).unwrap().is_on());
    assert_eq!(
        Vec::from_iter(lit),
        [(11, 10), (11, 11), (0, 19)].map(Point::from)
    );
}

#[test]
fn an_error_names_the_file_and_the_cure() {
    let file = bdf("ISO10646-1", &[65]);
    let good = FontSource::file(saved("good.bdf", &file));
    for (source, words) in [
        (
            FontSource::file("none.bdf"),
            ["none.bdf: ", "folder of Cargo.toml"],
        ),
        (
            good.clone().or(FontSource::file(saved("font.otf", "OTTO"))),
            ["font.otf: ", "convert a TTF"],
        ),
        (
            FontSource::file(saved("cut.bdf", &file[..file.len() - 12])),
            ["cut.bdf: ", "cut short"],
        ),
        (good.keep('B'), ["good.bdf: ", "take another font"]),
    ] {
        let message = error(source);
        assert!(
            words.iter().all(|words| message.contains(words)),
            "{message}"
        );
    }
}
