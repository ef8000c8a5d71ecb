//! `uno-check EMULATOR PROGRAMS`: runs the programs of `examples/uno` and `benches/uno`, checks
//! their pictures, and prints their figures. Fails if a budget is exceeded. Each budget has about
//! 10% of headroom, but for the targets beside U8g2, and where the Uno's RAM does not allow it.

mod drawing;
mod run;
#[path = "../../../../../benches/uno/src/scenes.rs"]
mod scenes;

use embedded_graphics::pixelcolor::BinaryColor::On;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use firmware_check::{Expected, text_as_shown};
use run::{Pace, Run, run};
use st7920_lcd::Panel;
use st7920_lcd::sim::Glass;
use u8g2_fonts::FontRenderer;
use u8g2_fonts::fonts::u8g2_font_6x10_tr;
use u8g2_fonts::types::{FontColor, VerticalPosition};

/// Adds `text` in the Uno's font, as the `u8g2-fonts` crate renders it.
fn with_text(mut glass: Glass, x: i32, y: i32, text: &str) -> Glass {
    let font = FontRenderer::new::<u8g2_font_6x10_tr>();
    let color = FontColor::Transparent(On);
    font.render(
        text,
        Point::new(x, y),
        VerticalPosition::Baseline,
        color,
        &mut glass,
    )
    .unwrap();
    glass
}

/// Writes a number with a comma before its thousands, as the manual does.
fn grouped(number: i32) -> String {
    match number / 1_000 {
        0 => number.to_string(),
        thousands => format!("{thousands},{:03}", number % 1_000),
    }
}

fn main() {
    let mut hello = text_as_shown(&["", "Hello ♥"]);
    let circle = Circle::new(Point::new(76, 12), 40);
    let Ok(()) = circle
        .into_styled(PrimitiveStyle::with_stroke(On, 2))
        .draw(&mut hello);
    let mut lit = Glass::blank(Panel::Size128x64);
    let Ok(()) = lit.clear(On);
    let hello = Expected::Drawn(hello);
    let lit = Expected::Drawn(lit);
    let tank = Expected::Stored("tank");

    let logo = drawing::expected(scenes::Scene::Picture);
    let water = text_as_shown(&["", "Water 21 C"]);
    let counted = Expected::Stored("counter");

    println!("| Program | Flash | RAM to spare |\n|---|--:|--:|");
    // Every example must leave at least 150 bytes, so that an interrupt cannot overrun the stack.
    for (program, expected, budget) in [
        ("hello", &hello, 150),
        ("counter", &counted, 1_040),
        ("banded", &tank, 1_435),
        ("logo", &logo, 1_580),
        ("buffered-counter", &Expected::Drawn(water), 150),
    ] {
        let Run {
            flash, spare_ram, ..
        } = run(program, Pace::Datasheet, 0).showing(expected);
        println!(
            "| `{program}` | {} | {} |",
            grouped(flash),
            grouped(spare_ram)
        );
        assert!(spare_ram >= budget, "{program} takes too much RAM");
    }

    let overflow = run("overflow", Pace::Datasheet, 0);
    assert!(overflow.spare_ram < 0, "the stack check is blind");

    println!("\n| Frame on SPI, ms | 250 kHz | 500 kHz | 1 MHz | 2 MHz |");
    println!("|---|--:|--:|--:|--:|");
    #[rustfmt::skip]
    let rows = [
        ("`St7920`, every word",           "frame",       Pace::Datasheet, &lit,  112.0),
        ("The same, `FAST`",               "frame",       Pace::Fast,      &lit,  38.5),
        ("`Banded`, the example's screen", "bands",       Pace::Datasheet, &tank, 60.5),
    ];
    for (label, program, pace, expected, budget) in rows {
        // See `setup` in `benches/uno`.
        let first = if matches!(pace, Pace::Fast) { 4 } else { 0 };
        let ms = [0, 1, 2, 3]
            .map(|doublings| run(program, pace, first + doublings).showing(expected).ms());
        let times = ms.map(|ms| format!("{ms:.0}")).join(" | ");
        println!("| {label} | {times} |");
        assert!(
            ms.is_sorted_by(|a, b| a >= b),
            "a faster clock is slower: {ms:?}"
        );
        assert!(ms[3] <= budget, "too slow");
    }

    println!("\n| `St7920` on pins, every word | Frame, ms |\n|---|--:|");
    for (label, program, budget) in [
        ("4-bit", "parallel4", 138.0),
        ("8-bit", "parallel8", 125.0),
        ("Bit-banged", "bit-bang", 254.0),
    ] {
        let ms = run(program, Pace::Datasheet, 0).showing(&lit).ms();
        println!("| {label} | {ms:.0} |");
        assert!(ms <= budget, "too slow");
    }

    let numbered = Expected::Stored("tank-with-number");
    let captioned = Expected::Stored("tank-in-rom-font");
    let lines = (1..7).fold(Glass::blank(Panel::Size128x64), |glass, line| {
        with_text(glass, 1, 10 * line, "The quick brown fox 1")
    });
    let dense = Expected::Drawn(lines);
    let instrument = drawing::expected(scenes::Scene::Instrument);
    println!("\n| On an emulated Uno | Driver | Flash | RAM | Frame, ms |\n|---|---|--:|--:|--:|");
    #[rustfmt::skip]
    let rows = [
        ("A sparse screen",      "beside-u8g2",            &tank,       (8_280, 530, 24.0)),
        ("With a number in a box", "beside-u8g2-number",   &numbered,   (10_600, 680, 28.0)),
        ("Only its bar",         "beside-u8g2-bar",        &tank,       (9_400, 580, 6.6)),
        ("In the ROM's font",    "beside-u8g2-rom",        &captioned,  (9_050, 860, 14.5)),
        ("Dense text",           "beside-u8g2-dense",      &dense,      (8_400, 525, 55.0)),
        ("An instrument",        "beside-u8g2-instrument", &instrument, (14_600, 590, 79.0)),
        ("A full picture",       "beside-u8g2-picture",    &logo,       (7_000, 475, 43.0)),
    ];
    let [plain, with_number, ..] = rows.map(|(label, program, expected, budgets)| {
        let run = run(program, Pace::U8g2, 0).showing(expected);
        let flash = run.flash;
        let ram = 2_048 - run.spare_ram;
        let ms = run.ms();
        println!(
            "| {label} | st7920-lcd | {} | {ram} | {ms:.0} |",
            grouped(flash)
        );
        assert!(
            flash <= budgets.0 && ram <= budgets.1 && ms <= budgets.2,
            "that is over its budgets, {budgets:?}"
        );
        flash
    });
    assert!(
        with_number - plain <= 1_500,
        "a number takes too much flash"
    );

    drawing::check();
}
