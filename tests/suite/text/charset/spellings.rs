//! The same text, however it was typed or encoded.

use std::fmt::Write;

use st7920_lcd::charset::{Charset, GB2312};
use st7920_lcd::sim::{Rom, Simulator};
use st7920_lcd::{Printed, St7920, TextWriter, encode};
use unicode_normalization::UnicodeNormalization;

use super::{NONE, ROMS};
use crate::support::*;

struct Screen(Simulator, Lcd);

impl Screen {
    fn new((charset, rom): (Charset, Rom)) -> Self {
        let sim = Simulator::parallel().with_rom(rom);
        let lcd = St7920::new(Wiring::Parallel8.bus(&sim)).with_charset(charset);
        Self(sim, lcd)
    }

    /// Returns the rows after `write` has overwritten `old`, starting at `column`.
    fn over(
        &mut self,
        old: &str,
        column: usize,
        write: impl FnOnce(&mut TextWriter<'_>),
    ) -> (String, Printed) {
        self.1.clear_text();
        self.1.print(0, 0, old);
        let mut writer = self.1.writer(column, 0);
        write(&mut writer);
        let printed = writer.printed();
        self.1.flush().unwrap();
        self.0.take_log();
        (
            self.0.text().join("|").trim_end_matches('|').into(),
            printed,
        )
    }

    fn text(&mut self, text: &str) -> (String, usize) {
        let (rows, printed) = self.over("", 0, |writer| writer.write_str(text).unwrap());
        (rows, printed.replaced)
    }

    fn bytes(&mut self, bytes: &[u8]) -> (String, usize) {
        let whole = self.over("", 0, |writer| writer.write_bytes(bytes));
        let singly = self.over("", 0, |writer| {
            bytes.chunks(1).for_each(|byte| writer.write_bytes(byte))
        });
        assert_eq!(whole, singly);
        (whole.0, whole.1.replaced)
    }
}

#[test]
fn each_kind_of_spelling() {
    let mut screens = ROMS.map(Screen::new);
    // What is shown, and how much of it is replaced: with no charset, GB2312 and Big5.
    for (text, shown) in [
        (
            "10\u{B5}s 4k\u{2126}",
            [("10us 4k?", 2), ("10μs 4kΩ", 0), ("10μs 4kΩ", 0)],
        ),
        ("300\u{212A}", [("300K", 0); 3]),
        ("\u{2F42}\u{F967}", [("??", 2), ("文不", 0), ("文不", 0)]),
        ("¥£¢", [("???", 3), ("￥￡￠", 0), ("￥￡￠", 0)]),
        ("ｴﾗｰ｡", [("????", 4), ("エラ—。", 0), ("??—。", 2)]),
        ("‹1ª›\u{2043}", [("'1a'-", 3); 3]),
        ("−5 1\u{2011}2 a\u{2009}b", [("-5 1-2 a b", 0); 3]),
        (
            "it’s “ok”",
            [("it's \"ok\"", 0), ("it’s “ok”", 0), ("it’s “ok”", 0)],
        ),
        ("1–2", [("1-2", 0), ("1-2", 0), ("1 –2", 0)]),
        (
            "Ａ：１\u{3000}…",
            [
                ("A:1 ...", 0),
                ("Ａ：１\u{3000}…", 0),
                ("Ａ：１\u{3000}…", 0),
            ],
        ),
        ("エラー", [("??-", 2), ("エラ—", 0), ("??—", 2)]),
        ("\u{FB01}x", [("fix", 0); 3]),
        ("e\u{301}", [("e", 1), ("é", 0), ("e", 1)]),
        ("か\u{3099}и\u{306}", [("??", 2), ("がй", 0), ("??", 2)]),
        ("=\u{338}", [("?", 1), ("≠", 0), ("≠", 0)]),
        ("\u{301}\u{302}a\n\u{301}", [("?a|?", 2); 3]),
        ("Größe año", [("Grosse ano", 3); 3]),
        ("Łodź Æsir Việt", [("Lodz AEsir Viet", 4); 3]),
        ("5 m²", [("5 m2", 1); 3]),
        ("one\rtwo\r\r\nfour", [("one|two||four", 0); 3]),
    ] {
        for (screen, (rows, replaced)) in screens.iter_mut().zip(shown) {
            assert_eq!(screen.text(text), (rows.into(), replaced), "{text:?}");
        }
    }
}

#[test]
fn nfc_and_nfd_show_the_same_in_pieces_over_old_text_and_at_the_edge() {
    let mut compared = 0;
    for (charset, rom) in ROMS {
        let mut screen = Screen::new((charset, rom));
        // Every character of a ROM, the Latin, Greek and Cyrillic letters, kana, and some Hangul.
        let others = |c| matches!(c, 'À'..='ȳ' | 'Ά'..='ӹ' | 'Ḁ'..='ỹ' | 'ぁ'..='ヾ' | '가'..='갛');
        for c in ('\0'..=char::MAX).filter(|&c| charset.encode(c).is_some() || others(c)) {
            let nfc: String = c.nfc().collect();
            let nfd: String = c.nfd().collect();
            for column in [0, 3, 15].into_iter().filter(|_| nfc != nfd) {
                let old = "ab中文cdefghijkl";
                let composed = screen.over(old, column, |writer| write!(writer, "{nfc}!").unwrap());
                let decomposed = screen.over(old, column, |writer| {
                    nfd.chars()
                        .chain(['!'])
                        .for_each(|c| writer.write_char(c).unwrap())
                });
                assert_eq!(composed, decomposed, "{c}");
                assert!(
                    charset.encode(c).is_none() || composed.1.replaced == 0,
                    "{c}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 5_000);
}

#[test]
fn printing_decomposed_text_again_sends_nothing() {
    let mut rig = Rig::new(Wiring::Parallel8);
    for is_first in [true, false] {
        rig.lcd.print(0, 0, "cafe\u{301} か\u{3099}");
        rig.lcd.flush().unwrap();
        assert_eq!(traffic(&rig.sim).is_empty(), !is_first);
    }
}

#[test]
fn bytes_in_the_encoding_of_the_rom() {
    let [mut none, mut gb2312, mut big5] = ROMS.map(Screen::new);
    for (bytes, rows, replaced) in [
        (&b"T:5\xCE\xC2\xB6\xC8\r\n"[..], "T:5 温度", 0),
        (b"\xCEA\xCE\nb\xCE", "?A?|b?", 3),
        (b"\xCE\x80\x81\xC2\xCE\xFFx", "???x", 3),
        (b"\x80\xFF\xCE\xC2", "??温", 2),
        (b"\0\x02\x7F\t.", "?☻⌂ .", 1),
    ] {
        assert_eq!(none.bytes(bytes), (rows.into(), replaced), "{bytes:02X?}");
        assert_eq!(gb2312.bytes(bytes), (rows.into(), replaced), "{bytes:02X?}");
    }
    assert_eq!(
        big5.bytes(b"\xA4\x40\xB7\xC5\xA4!\xF9\x40"),
        ("一溫?!?".into(), 2)
    );
    const FEW: Charset = Charset::from_pairs(&[('一', 0xA440)]);
    let mut few = Screen::new((FEW, Rom::Big5));
    assert_eq!(few.bytes(b"\xA4\xA4\xA4\x48"), ("中人".into(), 0));
}

#[test]
fn a_charset_of_pairs_takes_other_spellings_too() {
    // The codes are those of GB2312's 中, 文, 温 and 度, for the simulator to show.
    const PAIRS: Charset = Charset::from_pairs(&[
        ('ñ', 0xD6D0),
        ('한', 0xCEC4),
        ('\u{B5}', 0xCEC2),
        ('パ', 0xB6C8),
        ('ゞ', 0xD6D0),
    ]);
    let mut screen = Screen::new((PAIRS, Rom::Gb2312));
    let decomposed: String = "ñ한μパゞ温".nfd().collect();
    assert_eq!(screen.text(&decomposed), ("中文温度中?".into(), 1));
    assert_eq!(encode!(PAIRS, "n\u{303}"), encode!(GB2312, "中"));
}

#[test]
fn encode_takes_the_spellings_that_look_the_same() {
    assert_eq!(
        encode!(
            GB2312,
            "\u{B5}\u{2126}−e\u{301}か\u{200B}\u{3099}\u{2F42}ー\r\r\n"
        ),
        encode!(GB2312, "μΩ-éが文—\n\n")
    );
    assert_eq!(encode!(NONE, "Ａ’…"), encode!(NONE, "A'..."));
    let refused = ["ö", "ß", "o\u{308}", "²", "°", "℃"].map(|text| NONE.__encode::<2>(text));
    assert_eq!(refused, [None; 6]);
}
