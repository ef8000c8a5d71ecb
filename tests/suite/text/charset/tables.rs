//! The tables, which come from Python's codecs, against encoding_rs.

use std::collections::{BTreeMap, HashMap};

use encoding_rs::Encoding;
use st7920_lcd::charset::{BIG5, Charset, Code, GB2312};

/// Decodes each code with encoding_rs, the independent reference.
fn decoded(codec: &'static Encoding, codes: impl Iterator<Item = u16>) -> BTreeMap<u16, char> {
    let decode = |code: u16| {
        let text = codec
            .decode_without_bom_handling_and_without_replacement(&code.to_be_bytes())?
            .into_owned();
        text.parse::<char>()
            .ok()
            .filter(|c| !('\u{E000}'..='\u{F8FF}').contains(c))
    };
    codes
        .filter_map(|code| Some((code, decode(code)?)))
        .collect()
}

fn gb2312() -> BTreeMap<u16, char> {
    // GBK and GB 18030 filled these gaps of GB 2312 later.
    let later = [
        0xA2A1..=0xA2AA,
        0xA2E3..=0xA2E3,
        0xA6D9..=0xA6F5,
        0xA8BB..=0xA8C0,
    ];
    let codes = (0xA1A1..=0xF7FE)
        .filter(|code| code & 0xFF >= 0xA1 && !later.iter().any(|gap| gap.contains(code)));
    decoded(encoding_rs::GBK, codes)
}

fn big5() -> BTreeMap<u16, char> {
    decoded(
        encoding_rs::BIG5,
        (0xA140..=0xA3BF)
            .chain(0xA440..=0xC67E)
            .chain(0xC940..=0xD75F),
    )
}

fn by_code(rom: &BTreeMap<u16, char>) -> HashMap<Code, char> {
    rom.iter()
        .map(|(&code, &c)| (Code::full(code).unwrap(), c))
        .collect()
}

/// Returns the ROM codes whose character the charset fails to map to any code for that character.
fn unreachable(charset: Charset, rom: &BTreeMap<u16, char>) -> Vec<u16> {
    let by_code = by_code(rom);
    let is_shown = |c: char| match Charset::NONE.encode(c) {
        Some(half_width) => charset.encode(c) == Some(half_width),
        None => charset.encode(c).and_then(|code| by_code.get(&code)) == Some(&c),
    };
    rom.iter()
        .filter(|&(_, &c)| !is_shown(c))
        .map(|(&code, _)| code)
        .collect()
}

/// Returns the characters that the charset maps to a code which encoding_rs decodes as another
/// character.
fn other_spellings(charset: Charset, rom: &BTreeMap<u16, char>) -> Vec<(char, char)> {
    let by_code = by_code(rom);
    let full_width = ('\0'..=char::MAX).filter(|&c| Charset::NONE.encode(c).is_none());
    full_width
        .filter_map(|c| Some((c, by_code[&charset.encode(c)?])))
        .filter(|(ours, theirs)| ours != theirs)
        .collect()
}

#[test]
fn gb2312_in_both_directions() {
    let rom = gb2312();
    assert_eq!(rom.len(), 7_445);
    assert_eq!(unreachable(GB2312, &rom), []);
    assert_eq!(
        other_spellings(GB2312, &rom),
        [('\u{2015}', '\u{2014}'), ('\u{30FB}', '\u{B7}')]
    );
}

#[test]
fn big5_in_both_directions() {
    let rom = big5();
    assert_eq!(rom.len(), 408 + 7_631);
    assert_eq!(unreachable(BIG5, &rom), []);
    let expected = [
        ('¢', '￠'),
        ('£', '￡'),
        ('¥', '￥'),
        ('‾', '¯'),
        ('∼', '～'),
        ('☉', '⊙'),
        ('♁', '⊕'),
        ('､', '﹑'),
    ];
    assert_eq!(other_spellings(BIG5, &rom), expected);
    assert_eq!(
        [BIG5.encode('十'), BIG5.encode('卅')],
        [Code::full(0xA451).ok(), Code::full(0xA4CA).ok()]
    );
}

#[test]
fn the_check_notices_the_wrong_table() {
    assert!(unreachable(BIG5, &gb2312()).len() > 7_000);
}

#[test]
fn each_table_is_under_20_kb() {
    assert!(include_bytes!("../../../../src/text/charset/tables/gb2312.bin").len() <= 20_000);
    assert!(include_bytes!("../../../../src/text/charset/tables/big5.bin").len() <= 20_000);
}
