//! Composes a base character and a combining mark into one character. Only programs that use a
//! charset link this code, because the half-width font has no composed characters.

use core::ops::Range;

use super::respell::{LETTERS, find, find_letter, number};

/// The Latin letters that can be composed: those of Europe's languages, and of pinyin.
const MARKED: Range<u32> = 0x00C0..0x01DD;

/// Maps each letter in `MARKED` to 1 plus the low byte of its combining mark, in the sparse-table
/// format that `respell.rs` describes. The low byte is enough to tell the marks apart.
const MARKS: &[u8] = include_bytes!("tables/marks.bin");

/// The other compositions that the ROMs need. Each seven-byte entry describes a run of them: the
/// first base (two bytes), the mark's low byte, the first result (two bytes), the length of the
/// run, and the step by which both base and result advance.
const RUNS: &[u8] = include_bytes!("tables/compositions.bin");

const FIRST_SYLLABLE: u32 = 0xAC00;

/// Returns the character that `base` and `mark` compose to, or `None` if no composition is known.
pub(super) const fn compose(base: u32, mark: u32) -> Option<u32> {
    match (base, mark) {
        // Hangul, by the formula of the Unicode Standard, 3.12.
        (0x1100..=0x1112, 0x1161..=0x1175) => {
            Some(FIRST_SYLLABLE + ((base - 0x1100) * 21 + mark - 0x1161) * 28)
        }
        (FIRST_SYLLABLE..=0xD788, 0x11A8..=0x11C2) if is_open(base) => Some(base + mark - 0x11A7),
        (_, 0x1100..=0x11FF) => None,
        (0x41..=0xFF, _) => in_latin(base, mark as u8),
        _ => in_runs(base, mark as u8),
    }
}

/// Returns whether a Hangul syllable has no final consonant, which is true of every 28th syllable.
/// Multiplies and shifts instead of using `%`, because small cores divide in software.
const fn is_open(syllable: u32) -> bool {
    let index = syllable - FIRST_SYLLABLE;
    ((index * 9_363) >> 18) * 28 == index
}

const fn in_latin(base: u32, mark: u8) -> Option<u32> {
    let mut point = MARKED.start;
    while point < MARKED.end {
        if find(MARKS, point).0 == mark.wrapping_add(1) && find_letter(LETTERS, point) == base {
            return Some(point);
        }
        point += 1;
    }
    None
}

const fn in_runs(base: u32, mark: u8) -> Option<u32> {
    let mut runs = RUNS;
    while let &[a, b, its_mark, c, d, mut count, step, ref rest @ ..] = runs {
        while count > 0 && its_mark == mark {
            count -= 1;
            let offset = count as u32 * step as u32;
            if number(a, b) + offset == base {
                return Some(number(c, d) + offset);
            }
        }
        runs = rest;
    }
    None
}

#[cfg(test)]
mod tests {
    use unicode_normalization::char::compose as reference;

    use super::compose;

    #[test]
    fn whatever_is_composed_is_as_unicode_has_it_and_so_is_all_hangul() {
        let bases = (' '..='\u{4FF}')
            .chain('\u{1100}'..='\u{11FF}')
            .chain('ぁ'..='ヾ')
            .chain('가'..='힣');
        for base in bases {
            for mark in [
                '\u{300}', '\u{304}', '\u{308}', '\u{327}', '\u{338}', '\u{1161}', '\u{11C2}',
                '\u{3099}',
            ] {
                let ours = compose(base as u32, mark as u32);
                let theirs = reference(base, mark).map(u32::from);
                let may_lack = theirs.is_some_and(|point| point < 0xAC00);
                assert!(
                    ours == theirs || (ours.is_none() && may_lack),
                    "{base} {mark}"
                );
            }
        }
    }
}
