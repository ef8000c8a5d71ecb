//! No text, however wrong, is sent as a custom glyph or an instruction.

use std::cell::RefCell;
use std::convert::Infallible;
use std::fmt::Write;

use fastrand::Rng;
use st7920_lcd::bus::{Bus, Register};
use st7920_lcd::charset::{BIG5, Charset, Code, GB2312, Glyph};
use st7920_lcd::{Pulses, St7920, bus};

use super::{NONE, ROMS};

#[test]
fn no_character_becomes_a_glyph_or_a_stray_code() {
    for character in '\0'..=char::MAX {
        for charset in [Charset::NONE, GB2312, BIG5] {
            let code = charset.encode(character);
            assert!(
                [Glyph::A, Glyph::B, Glyph::C, Glyph::D]
                    .iter()
                    .all(|&glyph| code != Some(Code::glyph(glyph)))
            );
            assert!(
                !character.is_control() || character == '\t' || code.is_none(),
                "{character:?}"
            );
        }
    }
    assert!(
        [0x00, 0x01, 0x80, 0xFF]
            .map(Code::half)
            .iter()
            .all(Result::is_err)
    );
    assert!(
        [0x0000, 0x0006, 0x4142, 0x7FFF]
            .map(Code::full)
            .iter()
            .all(Result::is_err)
    );
}

/// A bus that records every transfer that is neither a text address nor character data.
struct NonTextRecorder<'a>(&'a RefCell<Vec<Vec<u8>>>);

impl bus::Wiring for NonTextRecorder<'_> {
    type Error = Infallible;

    fn width(&self) -> bus::Width {
        bus::Width::Eight
    }

    fn byte_us(&self, _: &Pulses) -> u16 {
        83
    }
}

impl Bus for NonTextRecorder<'_> {
    fn write(&mut self, register: Register, bytes: &[u8], _: &Pulses) -> Result<(), Infallible> {
        let is_text = |word: &[u8]| matches!(word, [0x80..=0xFF, _] | [0x02..=0x7F, 0x02..=0x7F]);
        match (register, bytes) {
            (Register::Instruction, [0x80..=0x9F]) => {}
            (Register::Data, _) if bytes.chunks(2).all(is_text) => {}
            _ => self.0.borrow_mut().push(bytes.to_vec()),
        }
        Ok(())
    }

    fn delay_us(&mut self, _: u16) {}
}

/// Checks that, with all four glyphs taken by the user, `print` sends only text, whatever its
/// input.
fn assert_only_text(charset: Charset, print: impl FnOnce(&mut St7920<NonTextRecorder<'_>>)) {
    let strays = RefCell::default();
    let mut lcd = St7920::new(NonTextRecorder(&strays)).with_charset(charset);
    for glyph in [Glyph::A, Glyph::B, Glyph::C, Glyph::D] {
        lcd.define_glyph(glyph, &[1; 16]);
    }
    let Ok(()) = lcd.init();
    strays.take();
    print(&mut lcd);
    assert_eq!(strays.take(), [[0; 0]; 0]);

    // The negative control.
    lcd.place_glyph(0, 0, Glyph::B);
    let Ok(()) = lcd.flush();
    assert_eq!(strays.take(), [[0, 2]]);
}

#[test]
fn no_character_of_unicode_panics_or_becomes_a_glyph_or_an_instruction() {
    for (charset, _) in ROMS {
        assert_only_text(charset, |lcd| {
            for c in '\0'..=char::MAX {
                write!(lcd.writer(0, c as usize % 4), "{c}u{c}\u{308}").unwrap();
                if c as usize % 4 == 3 {
                    let Ok(()) = lcd.flush();
                }
            }
        });
    }
}

#[test]
fn no_bytes_and_no_pairs_of_a_careless_charset_become_a_glyph_or_an_instruction() {
    const CARELESS: Charset = Charset::from_pairs(&[('é', 0x0002), ('ü', 0x0100), ('中', 0x8140)]);
    let mut rng = Rng::with_seed(1);
    for charset in [NONE, GB2312, BIG5, CARELESS] {
        assert_only_text(charset, |lcd| {
            for pair in (0..=u16::MAX).map(u16::to_be_bytes) {
                lcd.print_bytes(rng.usize(..3), 0, &[pair[0], pair[1], rng.u8(..)]);
                lcd.print(0, 3, "éü中");
                let Ok(()) = lcd.flush();
            }
        });
    }
}
