//! Reads the font format of the u8g2 library.
//!
//! A 23-byte header gives the width in bits of each field of a glyph. Two parts follow. The first
//! has the glyphs up to U+00FF, each preceded by its code and its length, and ends at a length of
//! 0. The second has a lookup table and then the other glyphs, whose codes take two bytes, and ends
//! at a code of 0.

use super::glyph::{BoxPixels, FileGlyph};
use super::problem::Problem;

const HEADER_BYTES: usize = 23;

// The offsets of the header bytes that give each field's width in bits.
const CLEAR_RUN: usize = 2;
const SET_RUN: usize = 3;
const WIDTH: usize = 4;
const HEIGHT: usize = 5;
const X: usize = 6;
const Y: usize = 7;
const ADVANCE: usize = 8;

/// Returns where the first glyph starts, if `file` is a u8g2 font. The format has no signature, so
/// the header must be plausible, and the first part must end where it says that the second begins.
pub(super) const fn first_glyph(file: &[u8]) -> Option<usize> {
    let [_, ..=3, 1..=9, 1..=9, ..=8, ..=8, 1..=8, 1..=8, 1..=8, ..] = *file else {
        return None;
    };
    let mut end = HEADER_BYTES;
    while end + 1 < file.len() && file[end + 1] >= 2 {
        end += file[end + 1] as usize;
    }
    if end + 3 < file.len() && file[end + 1] == 0 && end + 2 == second_part(file) {
        Some(HEADER_BYTES)
    } else {
        None
    }
}

const fn second_part(file: &[u8]) -> usize {
    HEADER_BYTES + number_at(file, HEADER_BYTES - 2) as usize
}

const fn number_at(file: &[u8], index: usize) -> u16 {
    u16::from_be_bytes([file[index], file[index + 1]])
}

/// Returns the code of the glyph at `next`, and the position of its metrics. Moves `next` past it.
pub(super) const fn next_glyph(
    file: &[u8],
    next: &mut usize,
) -> Result<Option<(u32, usize)>, Problem<'static>> {
    let table = second_part(file);
    if *next + 2 == table {
        // The table's first entry leads to the first glyph after the table.
        *next = table + number_at(file, table) as usize;
    }
    let start = *next;
    let (code, length, head) = match file.split_at_checked(start) {
        Some((_, &[code, length, ..])) if start < table => (code as u16, length, 2),
        // A code of 0 ends the font. Its second byte may be missing, because in C that byte is the
        // string literal's terminator.
        Some((_, [0] | [0, 0, ..])) => return Ok(None),
        Some((_, &[_, _, length @ 3..=255, ..])) => (number_at(file, start), length, 3),
        _ => return Err(Problem::CutShort),
    };
    *next += length as usize;
    Ok(Some((code as u32, start + head)))
}

/// Reads the metrics at the glyph's position, and returns a reader for the bits that follow them.
pub(super) const fn read_measures<'a>(file: &'a [u8], glyph: &mut FileGlyph) -> Bits<'a> {
    let mut bits = Bits {
        file,
        byte: glyph.position,
        bit: 0,
    };
    glyph.width = bits.unsigned(file[WIDTH]);
    glyph.height = bits.unsigned(file[HEIGHT]);
    glyph.x = bits.signed(file[X]);
    glyph.y = bits.signed(file[Y]);
    glyph.advance = bits.signed(file[ADVANCE]);
    bits
}

/// Sets the glyph's pixels in `out`. Returns whether the file has all of them.
///
/// The pixels are run-length coded row by row, in pairs: a run of clear pixels, then a run of set
/// ones. After a pair, each 1 bit repeats that pair, and a 0 bit introduces the next pair.
pub(super) const fn decode(file: &[u8], glyph: &FileGlyph, out: &mut BoxPixels) -> bool {
    let mut bits = read_measures(file, &mut { *glyph });
    let mut pixel = 0;
    let count = glyph.width * glyph.height;
    while pixel < count && bits.byte < file.len() {
        let clear = bits.unsigned(file[CLEAR_RUN]);
        let set = bits.unsigned(file[SET_RUN]);
        loop {
            let end = pixel + clear + set;
            pixel += clear;
            while pixel < end && pixel < count {
                out.set(pixel % glyph.width, pixel / glyph.width);
                pixel += 1;
            }
            if pixel >= count || bits.unsigned(1) == 0 {
                break;
            }
        }
    }
    pixel >= count
}

/// Reads fields of up to 9 bits, lowest bit first. Beyond the file's end, all bits are 0.
pub(super) struct Bits<'a> {
    file: &'a [u8],
    byte: usize,
    bit: u8,
}

impl Bits<'_> {
    const fn unsigned(&mut self, count: u8) -> i32 {
        let word = match self.file.split_at_checked(self.byte) {
            Some((_, &[low, high, ..])) => u16::from_le_bytes([low, high]),
            Some((_, &[low])) => low as u16,
            _ => 0,
        };
        let value = word >> self.bit;
        let end = self.bit + count;
        self.byte = self.byte + end as usize / 8;
        self.bit = end % 8;
        value as i32 & ((1 << count) - 1)
    }

    /// A signed field is stored with half of its range added.
    const fn signed(&mut self, count: u8) -> i32 {
        self.unsigned(count) - (1 << (count - 1))
    }
}
