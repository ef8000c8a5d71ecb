//! Decides where a row of text may wrap, by the line-breaking classes of Unicode's UAX #14.

use crate::text::charset::Cluster;

/// Lists characters in 16 bits each, which takes half the flash of `char`s.
macro_rules! signs {
    ($($sign:literal)*) => { &[$($sign as u16),*] };
}

/// No row ends with one of these: opening brackets and quotes, and prefixes (classes OP, PR and
/// BB).
#[rustfmt::skip]
const OPENING: &[u16] = signs!(
    '(' '[' '{' '$' '+' '\\' '£' '¤' '¥' '±' '´' '№' '−' '‘' '‚' '‛' '“' '„' '‟' '\u{2329}'
    '〈' '《' '「' '『' '【' '〔' '〖' '〝' '（' '［' '｛' '｢' '＄' '￡' '￥'
    '︵' '︷' '︹' '︻' '︽' '︿' '﹁' '﹃' '﹙' '﹛' '﹝' '﹩'
);

/// No row starts with one of these: closing brackets and quotes, stops, hyphens, repeat marks and
/// units (classes CL, CP, EX, IS, IN, NS, SY, HY, BA and PO).
#[rustfmt::skip]
const CLOSING: &[u16] = signs!(
    ')' ']' '}' ',' '.' ':' ';' '!' '?' '-' '/' '|' '%' '¢' '°' '‰' '′' '″' '‵' '℃' '℉'
    '’' '”' '‐' '‒' '–' '․' '‥' '…' '‧' '‼' '⁄' '\u{37E}' '\u{232A}'
    '〉' '》' '」' '』' '】' '〕' '〗' '〞' '）' '］' '｝' '｣' '％' '￠'
    '、' '。' '，' '．' '：' '；' '！' '？' '｡' '､' '々' '〜' '・' '･'
    '︶' '︸' '︺' '︼' '︾' '﹀' '﹂' '﹄' '﹚' '﹜' '﹞' '﹐' '﹒' '﹔' '﹕' '﹖' '﹗' '﹪'
);

/// No row breaks on either side of these: no-break spaces and hyphens, and the quotes that can both
/// open and close.
const GLUE: &[u16] = signs!('\u{A0}' '\u{2007}' '\u{2011}' '\u{202F}' '"' '\'');

/// How good a line break between two characters would be. The variants go from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Break {
    /// The break would separate punctuation or a symbol from the text that it belongs to.
    BesideSign,
    InWord,
    AfterHyphenOrSlash,
    /// At a space, or beside a Chinese character.
    BetweenWords,
}

impl Break {
    pub(super) fn between(before: Cluster, after: Cluster) -> Self {
        if is_space(before) || is_space(after) {
            Self::BetweenWords
        } else if is_in(OPENING, before)
            || is_in(CLOSING, after)
            || is_in(GLUE, before)
            || is_in(GLUE, after)
        {
            Self::BesideSign
        } else if is_written_without_spaces(before) || is_written_without_spaces(after) {
            Self::BetweenWords
        } else if matches!(before.point(), 0x2D | 0x2F | 0x2010 | 0x2013) {
            Self::AfterHyphenOrSlash
        } else {
            Self::InWord
        }
    }
}

/// Returns whether this is a space that a wrap may drop. No-break spaces are never dropped.
pub(super) fn is_space(cluster: Cluster) -> bool {
    matches!(cluster.point(), 0x20 | 0x09 | 0x3000)
}

fn is_in(signs: &[u16], cluster: Cluster) -> bool {
    signs.iter().any(|&sign| u32::from(sign) == cluster.point())
}

/// Returns whether this is a Chinese character, kana, or their punctuation.
fn is_written_without_spaces(cluster: Cluster) -> bool {
    match cluster.point() {
        0x2E80..=0x9FFF | 0xF900..=0xFAFF | 0x2_0000..=0x3_FFFF => true,
        0xFE30..=0xFFE6 => is_in(OPENING, cluster) || is_in(CLOSING, cluster),
        _ => false,
    }
}
