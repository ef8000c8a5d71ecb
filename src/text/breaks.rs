//! Decides where a row of text may wrap.

use crate::charset::Cluster;

/// Whether a wrap may drop this character. The no-break spaces are not among these.
pub(super) fn is_space(cluster: Cluster) -> bool {
    matches!(cluster.base(), Some(' ' | '\t' | '\u{3000}'))
}

/// Whether a row may end between two characters: at a space, or beside a Chinese character. Chinese
/// punctuation and unit signs stay with the text that they belong to.
pub(super) fn may_wrap(before: Cluster, after: Cluster) -> bool {
    if is_space(before) || is_space(after) {
        return true;
    }
    let (Some(before), Some(after)) = (before.base(), after.base()) else {
        return false;
    };
    (is_written_without_spaces(before) || is_written_without_spaces(after))
        && !opens(before)
        && !closes(after)
}

/// Chinese characters, kana, and their punctuation.
fn is_written_without_spaces(character: char) -> bool {
    matches!(character, '\u{2E80}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}')
        || matches!(character, '，' | '：' | '；' | '！' | '？' | '（' | '）')
}

/// No row ends with one of these.
fn opens(character: char) -> bool {
    matches!(
        character,
        '(' | '[' | '（' | '‘' | '“' | '〈' | '《' | '「' | '『' | '【'
    ) || is_no_break_space(character)
}

/// No row starts with one of these.
fn closes(character: char) -> bool {
    matches!(
        character,
        ',' | '.' | ':' | ';' | '!' | '?' | ')' | ']' | '%' | '’' | '”' | '…'
    ) || matches!(
        character,
        '，' | '。' | '、' | '：' | '；' | '！' | '？' | '）' | '％' | '℃'
    ) || matches!(character, '〉' | '》' | '」' | '』' | '】')
        || is_no_break_space(character)
}

fn is_no_break_space(character: char) -> bool {
    matches!(character, '\u{A0}' | '\u{2007}' | '\u{202F}')
}
