//! `Font::style`, against `draw_text` and under the crates that lay text out.

use embedded_graphics::text::renderer::{CharacterStyle, TextRenderer};
use embedded_graphics::text::{Alignment, Baseline, DecorationColor, Text};
use embedded_layout::align::{Align, horizontal, vertical};
use embedded_text::TextBox;
use st7920_lcd::font;
use u8g2_fonts::Font as _;
use u8g2_fonts::fonts::u8g2_font_6x10_tr;

use super::*;

const SMALL: Font<&[u8]> = Font::new(&font!(u8g2_font_6x10_tr::DATA, ' '..='~'));

fn styled(drawable: impl Drawable<Color = BinaryColor>) -> BTreeSet<(i32, i32)> {
    let mut lcd = St7920::new(());
    let Ok(_) = drawable.draw(&mut lcd);
    lit(&lcd)
}

#[test]
fn a_style_draws_what_draw_text_does_one_row_lower() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let text = italic_text(&mut rng) + "e\u{301}한";
        let at = Point::new(rng.i32(-20..100), rng.i32(-9..70));
        let mut style = ITALIC.style(BinaryColor::Off);
        let ink = rng.choice([Ink::Off, Ink::OffOverOn]).unwrap();
        style.set_background_color((ink == Ink::OffOverOn).then_some(BinaryColor::On));
        let mut screens = [(); 2].map(|()| St7920::new(()));
        screens
            .iter_mut()
            .for_each(|lcd| lcd.invert(&area(0, 0, 64, 64)));
        screens[0].draw_text(at + Point::new(0, 1), &ITALIC, ink, &text);
        let Ok(_) = Text::new(&text, at, style).draw(&mut screens[1]);
        assert_eq!(lit(&screens[0]), lit(&screens[1]), "{text:?}");
    }
}

#[test]
fn baselines_mean_what_they_do_for_a_mono_font() {
    use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
    let at = Point::new(9, 30);
    let mono = MonoTextStyle::new(&FONT_6X10, BinaryColor::On);
    let style = SMALL.style(BinaryColor::On);
    assert_eq!(
        styled(Text::new("AH", at, style)),
        styled(Text::new("AH", at, mono))
    );
    let rows = |baseline| {
        Text::with_baseline("g", at, style, baseline)
            .bounding_box()
            .rows()
    };
    assert_eq!(SMALL.height(), 10);
    assert_eq!(
        [Baseline::Top, Baseline::Middle, Baseline::Bottom].map(rows),
        [30..40, 26..36, 21..31]
    );
}

#[test]
fn embedded_text_wraps_it_and_embedded_layout_places_it() {
    let style = SMALL.style(BinaryColor::On);
    let top_left = Point::new(5, 7);
    let baseline = top_left + Size::new(0, SMALL.ascent());
    let wrapped = TextBox::new("Close the door first", area(5, 7, 60, 50), style);
    assert_eq!(
        styled(wrapped),
        drawn(&SMALL, baseline, "Close the\ndoor first")
    );

    let text = Text::with_alignment("Door", Point::zero(), style, Alignment::Center);
    let placed = text.align_to(&area(5, 7, 1, 1), horizontal::Left, vertical::Top);
    assert_eq!(styled(placed), drawn(&SMALL, baseline, "Door"));
}

#[test]
fn decorations_span_the_text_and_far_text_does_not_overflow() {
    let mut style = SMALL.style(BinaryColor::On);
    style.set_underline_color(DecorationColor::TextColor);
    style.set_strikethrough_color(DecorationColor::Custom(BinaryColor::On));
    let lines = (0..12).flat_map(|x| [(x, 18), (x, 21)]);
    assert_eq!(
        styled(Text::new("  ", Point::new(0, 20), style)),
        lines.collect()
    );

    let mut lit = Lit::default();
    for place in [i32::MIN, i32::MAX] {
        let Ok(next) = ITALIC.style(BinaryColor::On).draw_string(
            "jW",
            Point::new_equal(place),
            Baseline::Bottom,
            &mut lit,
        );
        assert_eq!(next.y, place);
    }
}
