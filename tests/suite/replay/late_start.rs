//! Captures that start late, and so do not show how the chip's modes were set.

use super::*;

#[test]
fn a_capture_may_start_anywhere() {
    let mut rng = Rng::with_seed(1);
    let whole = picture();
    for (analyser, started) in each_bus(Timing::DATASHEET) {
        assert_shows_without_fault(
            &replay(analyser.sample(RATES[1], started).vcd(), &[]),
            &whole,
        );
        // The capture starts within the first row of graphics, so only that row may be missing.
        for _ in 0..6 {
            let byte = started + 72_000 * rng.u64(2..30);
            let outcome = replay(
                analyser.sample(RATES[0], byte - rng.u64(..4_000)).vcd(),
                &[],
            );
            let mut shown = outcome.sim.glass();
            let mut expected = whole.clone();
            for glass in [&mut shown, &mut expected] {
                for y in [0, 32] {
                    let Ok(()) = glass.fill_solid(&area(0, y, 128, 1), false.into());
                }
            }
            assert_eq!(causes(&outcome), []);
            shown.assert_matches(&expected);
        }
    }
}

#[test]
fn page_flipping_shows_its_last_page() {
    let analyser = Analyser::default();
    let mut lcd = St7920::new(spi(&analyser, MODE_0)).with_page_flip();
    let mut from = 0;
    for height in 1..=6 {
        if height == 3 {
            from = analyser.now_ns();
        }
        let Ok(()) = lcd.clear(false.into());
        let Ok(()) = lcd.fill_solid(&area(0, 0, 16, height), true.into());
        lcd.flush().unwrap();
        if height >= 5 {
            let outcome = replay(analyser.sample(RATES[1], from).vcd(), &[]);
            let lit = lit_pixels(&outcome.sim).len() as u32;
            assert_eq!((causes(&outcome), lit), (vec![], 16 * height));
        }
    }
}

#[test]
fn a_cursor_and_a_text_address_are_not_taken_for_y_and_x_unless_the_user_says_so() {
    let analyser = Analyser::default();
    let mut lcd = St7920::new(spi(&analyser, MODE_0));
    lcd.set_cursor(6, 1, st7920_lcd::Cursor::Underline);
    lcd.flush().unwrap();
    let from = analyser.now_ns();
    for count in 0..12 {
        lcd.print(0, 0, &format!("T={count:02}"));
        lcd.flush().unwrap();
    }
    let file = analyser.sample(RATES[1], from).vcd();
    let guessed = replay(&file, &[]);
    assert_eq!(guessed.sim.text()[0], "T=11");
    assert!(guessed.guessed_set.is_some());
    let told = replay(&file, &["--starts-in", "extended"]);
    assert_eq!((told.sim.text()[0].as_str(), told.guessed_set), ("", None));
}

#[test]
fn a_basic_function_set_says_that_graphics_are_off_only_in_start_up() {
    for (opening, remarks) in [
        (&[0x30, 0x90][..], &[][..]),
        (&[0x30, 0x0C, 0x90], &[Remark::OneFunctionSet]),
    ] {
        let analyser = Analyser::default();
        let mut chip = OtherFirmware::start(spi(&analyser, MODE_0));
        chip.instructions(opening);
        chip.data(b"Hi");
        chip.instructions(&[0x36, 0x80, 0x80]);
        chip.data(&[0xFF; 2]);
        let outcome = replay(analyser.sample(RATES[1], 0).vcd(), &[]);
        assert_eq!(outcome.remarks, remarks);
    }
}
