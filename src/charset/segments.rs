//! Sparse tables that map a character to a byte. `tables/generate.py` generates them.
//!
//! A table is a list of segments. Each segment consists of its first character (two bytes), a count,
//! and that many values for consecutive characters. If bit 7 of the count is set, each value covers two
//! characters: a capital, followed by its small letter.

/// Maps each Latin letter with a diacritic to its Latin-1 base letter.
pub(super) const LETTERS: &[u8] = include_bytes!("tables/letters.bin");

/// Returns the value for `point`, or 0 if there is none, and whether `point` is the second character
/// (the small letter) of a pair.
pub(super) const fn find(mut segments: &[u8], point: u32) -> (u8, bool) {
    while let &[high, low, count, ref rest @ ..] = segments {
        let Some((bytes, rest)) = rest.split_at_checked(count as usize % 0x80) else {
            break;
        };
        let (offset, pairs) = (point.wrapping_sub(number(high, low)), count as u32 / 0x80);
        if (offset >> pairs) < bytes.len() as u32 {
            return (bytes[(offset >> pairs) as usize], offset & pairs == 1);
        }
        segments = rest;
    }
    (0, false)
}

/// Like [`find`], for tables of letters: returns the letter in the same case as `point`, or 0.
pub(super) const fn find_letter(segments: &[u8], point: u32) -> u32 {
    let (capital, is_small) = find(segments, point);
    (capital | (is_small as u8 * 0x20)) as u32
}

/// Reads a 16-bit number. All the generated tables are big-endian.
pub(super) const fn number(high: u8, low: u8) -> u32 {
    ((high as u32) << 8) | low as u32
}
