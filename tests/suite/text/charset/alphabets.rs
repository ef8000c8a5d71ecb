//! Full-width characters need an even column, but no padding space may be inserted inside a word.

use st7920_lcd::charset::{BIG5, Charset, GB2312};
use st7920_lcd::sim::{Rom, Simulator};
use st7920_lcd::{Panel, St7920, encode};

use crate::support::*;

struct Screen(Simulator, Lcd);

impl Screen {
    fn new(charset: Charset, rom: Rom) -> Self {
        let sim = Simulator::parallel()
            .with_rom(rom)
            .with_panel(Panel::Size256x32);
        let lcd = St7920::new(Wiring::Parallel8.bus(&sim))
            .with_charset(charset)
            .with_panel(Panel::Size256x32);
        Self(sim, lcd)
    }

    fn first_row(&mut self) -> String {
        self.1.flush().unwrap();
        self.0.take_log();
        self.0.text()[0].trim_start().into()
    }

    /// What is shown, and how many characters were replaced.
    fn print(&mut self, column: usize, text: &str) -> (String, usize) {
        self.1.clear_text();
        let replaced = self.1.print(column, 0, text).replaced;
        (self.first_row(), replaced)
    }
}

#[test]
fn words_of_real_menus() {
    let mut screen = Screen::new(GB2312, Rom::Gb2312);
    for (text, shown, replaced) in [
        ("Zurück", "Zuruck", 1),
        ("Média", "Media", 1),
        ("Arrêt d'éjection", "Arret d'éjection", 1),
        (" l'été 2ème", "l'ete 2ème", 2),
        ("l’axe", "l'axe", 0),
        ("Nº", "No", 1),
        ("Ρυθμίσεις", "Ρυθμισεισ", 2),
        ("ίσες", "ισεσ", 2),
        ("Швидкість", "Швидкｉсть", 0),
        ("Їжак ґє", "Ｉжак  гε", 3),
        ("Ђаво", "？аво", 1),
        ("Пам'ять", "Пам’ять", 0),
        ("из-за", "из－за", 0),
        ("¿Si? ¡No!", "?Si? !No!", 2),
        // These are not single words, so padding is allowed.
        ("T温度aか", "T 温度a か", 0),
        ("x éa", "x éa", 0),
        ("5×", "5 ×", 0),
    ] {
        assert_eq!(screen.print(0, text), (shown.into(), replaced), "{text}");
    }
}

#[test]
fn no_letter_splits_a_word_of_its_own_script_at_either_parity() {
    let latin = ('\u{AA}'..='\u{2BC}').chain('\u{1D00}'..='\u{1EFF}');
    let latin = latin
        .chain("\u{212A}\u{212B}ﬀﬁﬂ".chars())
        .chain('Ａ'..='ｚ');
    // The micro sign counts as Greek, although its code point is in Latin-1.
    let latin: Vec<char> = latin.filter(|&c| c != '\u{B5}').collect();
    let greek = ('\u{386}'..='\u{3FF}').chain('\u{1F00}'..='\u{1FFF}');
    let greek: Vec<char> = greek.chain("\u{B5}\u{2126}".chars()).collect();
    let cyrillic: Vec<char> = ('\u{400}'..='\u{52F}').collect();

    for (charset, rom) in [
        (Charset::NONE, Rom::Gb2312),
        (GB2312, Rom::Gb2312),
        (BIG5, Rom::Big5),
    ] {
        let mut screen = Screen::new(charset, rom);
        for (plain, letters) in [('n', &latin), ('ν', &greek), ('н', &cyrillic)] {
            for c in letters.iter().filter(|c| c.is_alphabetic()) {
                let word = format!("{c}{plain}{c}{c}{plain}");
                for column in [0, 1] {
                    let (shown, _) = screen.print(column, &word);
                    assert!(!shown.contains(' '), "{word} at {column}: {shown}");
                }
            }
        }
    }
}

#[test]
fn encode_stays_exact_and_so_is_the_negative_control() {
    let mut screen = Screen::new(GB2312, Rom::Gb2312);
    screen.1.print_codes(0, 0, encode!(GB2312, "Zurück"));
    assert_eq!(screen.first_row(), "Zur ück");
    let refused = ["ί", "ς", "ї", "ђ", "¿"].map(|text| GB2312.__encode::<1>(text));
    assert_eq!(refused, [None; 5]);
}

#[test]
fn old_text_is_no_part_of_a_word_and_a_letter_with_no_plain_form_keeps_its_space() {
    const PAIRS: Charset = Charset::from_pairs(&[('é', 0xA8A6), ('ə', 0xD6D0)]);
    let mut screen = Screen::new(PAIRS, Rom::Gb2312);
    assert_eq!(screen.print(0, "aə"), ("a 中".into(), 0));
    assert_eq!(screen.1.print(1, 0, "é").replaced, 0);
    assert_eq!(screen.first_row(), "a é");
}
