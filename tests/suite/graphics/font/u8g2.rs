//! Fonts in u8g2's format.

use st7920_lcd::font;
use u8g2_fonts::fonts::*;
use u8g2_fonts::{Font as U8g2Font, FontRenderer};

use super::*;

/// Converts up to 400 characters of a font, and compares each with the other crate's rendering.
fn compare<F: U8g2Font>(name: &str) {
    let renderer = FontRenderer::new::<F>();
    let mut rng = Rng::with_seed(1);
    let has = |&character: &char| {
        !matches!(character, '\n' | '\u{FEFF}')
            && render(&renderer, character, Point::zero()).is_some()
    };
    let mut characters = Vec::from_iter(
        (' '..='\u{30FF}')
            .chain(('\u{3100}'..='\u{FFFE}').step_by(7))
            .filter(has),
    );
    rng.shuffle(&mut characters[..]);
    characters.truncate(400);
    let bytes = convert(F::DATA, &String::from_iter(&characters)).expect(name);
    let font = Font::new(&bytes);
    let screen = area(0, 0, 128, 64);
    let mut top = 0;
    let mut bottom = 0;
    for word in characters.chunks(3) {
        let start = Point::new(rng.i32(-4..30), rng.i32(font.ascent().min(40) as i32..70));
        let mut pen = start;
        let mut expected = BTreeSet::new();
        for &character in word {
            let glyph = render(&renderer, character, pen).unwrap();
            expected.extend(
                glyph
                    .lit
                    .iter()
                    .filter(|&&at| screen.contains(at))
                    .map(|at| (at.x, at.y)),
            );
            let rows = glyph
                .bounds
                .map_or(start.y..start.y, |bounds| bounds.rows());
            top = top.min(rows.start - start.y);
            bottom = bottom.max(rows.end - start.y);
            pen.x += glyph.advance;
        }
        let text = String::from_iter(word);
        assert_eq!(drawn(&font, start, &text), expected, "{name}: {text:?}");
        assert_eq!(
            font.width(&text) as i32,
            pen.x - start.x,
            "{name}: {text:?}"
        );
    }
    assert_eq!(
        [font.ascent(), font.height()],
        [-top as u32, (bottom - top) as u32],
        "{name}"
    );
}

/// Returns our bytes for all characters of a font, over u8g2's.
fn size_ratio<F: U8g2Font>() -> f64 {
    FontSource::bytes(F::DATA).convert().unwrap().len() as f64 / F::DATA.len() as f64
}

#[test]
fn forty_unlike_fonts_draw_as_the_u8g2_fonts_crate_does_in_at_most_half_more_bytes() {
    macro_rules! compare {
        ($($font:ident)+) => {$(
            compare::<$font>(stringify!($font));
            let ratio = size_ratio::<$font>();
            println!("{ratio:.2} {}", stringify!($font));
            assert!(ratio <= 1.5, "{ratio}");
        )+};
    }
    compare! {
        u8g2_font_4x6_tf u8g2_font_5x7_tf u8g2_font_6x10_tf
        u8g2_font_6x13O_tf u8g2_font_9x15_t_symbols u8g2_font_10x20_t_greek
        u8g2_font_helvR08_tf u8g2_font_helvB24_tf u8g2_font_lubI10_tf
        u8g2_font_lubBI24_tf u8g2_font_ncenR12_te u8g2_font_courB10_tf
        u8g2_font_luBIS14_tf u8g2_font_lubBI18_te u8g2_font_profont29_mf
        u8g2_font_profont10_mr u8g2_font_t0_11_me u8g2_font_fub42_tn
        u8g2_font_fur49_tn u8g2_font_inb63_mn u8g2_font_inr57_mn
        u8g2_font_logisoso62_tn u8g2_font_logisoso92_tn u8g2_font_7Segments_26x42_mn
        u8g2_font_wqy12_t_chinese3 u8g2_font_wqy16_t_gb2312a u8g2_font_unifont_t_cyrillic
        u8g2_font_unifont_t_devanagari u8g2_font_b10_t_japanese1 u8g2_font_gulim11_t_korean1
        u8g2_font_open_iconic_all_4x_t u8g2_font_open_iconic_weather_8x_t u8g2_font_tom_thumb_4x6_tr
        u8g2_font_DigitalDisco_te u8g2_font_micro_tr u8g2_font_cu12_t_arabic
        u8g2_font_heisans_tr u8g2_font_osb41_tf u8g2_font_u8glib_4_hf
        u8g2_font_m2icon_9_tf
    }
}

#[test]
fn the_baseline_is_that_of_draw_str() {
    // In u8g2, `drawStr(12, 12, "W")` in this font lights the rows 5 to 11 and the columns 12 to
    // 16.
    const SMALL: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tr::DATA, 'W'));
    let lit = drawn(&SMALL, Point::new(12, 12), "W");
    assert_eq!([lit.first(), lit.last()], [Some(&(12, 5)), Some(&(16, 11))]);
}

#[test]
fn with_no_choice_the_whole_font_is_taken() {
    const FILE: &[u8] = u8g2_font_logisoso28_tn::DATA;
    assert_eq!(
        font!(FILE)[..],
        convert(FILE, " *+,-./0123456789:").unwrap()
    );
}

#[test]
fn ranges_and_strings_may_repeat_and_come_in_any_order() {
    const FILE: &[u8] = u8g2_font_wqy12_t_gb2312::DATA;
    let bytes = font!(FILE, "温度度", 'a'..='e', '°', 'c'..'g', "fa温",);
    assert_eq!(bytes[..], convert(FILE, "abcdef°度温").unwrap());
    assert!(bytes.len() < convert(FILE, "abcdefg°度温").unwrap().len());
}

#[test]
fn a_closure_draws_the_same_and_is_asked_only_for_the_fonts_bytes() {
    const BYTES: &[u8] = &font!(u8g2_font_lubI10_tf::DATA, ITALIC_CHARACTERS);
    for text in ITALIC_CHARACTERS.split_inclusive(|_| true).chain(["?"]) {
        let font = Font::from_fn(|index| BYTES[index]);
        let at = Point::new(9, 20);
        assert_eq!(drawn(&font, at, text), drawn(&ITALIC, at, text));
    }
}

#[test]
fn a_wrong_file_or_choice_has_its_cause() {
    let file = u8g2_font_6x10_tr::DATA;
    assert_refused(file, "21°C😀", "has no '°' (U+00B0), '😀' (U+1F600):");
    assert_refused(
        &u8g2_font_unifont_t_cyrillic::DATA[..2_500],
        "A",
        "cut short",
    );
    for wrong in [
        &b""[..],
        b"\0\x01\0\0 a TrueType font, whose tables follow",
        &file[1..],
        &file[..500],
    ] {
        assert_refused(wrong, "A", "neither a BDF file");
    }
}
