//! Reads the font format of the u8g2 library.
//!
//! A 23-byte header gives the width in bits of each field of a glyph. Two parts follow. The first
//! has the glyphs up to U+00FF, each preceded by its code and its length, and ends at a length of
//! 0. The second has a lookup table and then the other glyphs, whose codes take two bytes, and ends
//! at a code of 0.

use super::glyph::{BoxPixels, FileGlyph, wanted};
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

/// Fills in the metrics and file position of each of the sorted `glyphs` that the file contains.
pub(super) const fn find(file: &[u8], glyphs: &mut [FileGlyph]) -> Result<(), Problem> {
    // The format has no signature, so it is recognised by two checks: the header must be plausible,
    // and the first part must end where the header says that the second begins.
    let Some((
        [
            _,
            ..=3,
            1..=9,
            1..=9,
            ..=8,
            ..=8,
            1..=8,
            1..=8,
            1..=8,
            ..,
            high,
            low,
        ],
        mut rest,
    )) = file.split_first_chunk::<HEADER_BYTES>()
    else {
        return Err(Problem::UnknownFormat);
    };
    while let [code, length @ 2..=255, ..] = *rest {
        let Some((_, after)) = rest.split_at_checked(length as usize) else {
            break;
        };
        note(file, code as u32, file.len() - rest.len() + 2, glyphs);
        rest = after;
    }
    let second_part = HEADER_BYTES + u16::from_be_bytes([*high, *low]) as usize;
    rest = match rest {
        [_, 0, table @ ..] if file.len() - table.len() == second_part => table,
        _ => return Err(Problem::UnknownFormat),
    };
    // The table's first entry leads to the first glyph after the table.
    let [high, low, ..] = *rest else {
        return Err(Problem::UnknownFormat);
    };
    let mut skipped = u16::from_be_bytes([high, low]) as usize;
    loop {
        match rest.split_at_checked(skipped) {
            // A code of 0 ends the font. Its second byte may be missing, because in C that byte is
            // the string literal's terminator.
            Some((_, [0] | [0, 0, ..])) => return Ok(()),
            Some((_, glyph @ &[high, low, length @ 3..=255, ..])) => {
                note(
                    file,
                    u16::from_be_bytes([high, low]) as u32,
                    file.len() - glyph.len() + 3,
                    glyphs,
                );
                rest = glyph;
                skipped = length as usize;
            }
            _ => return Err(Problem::UnknownFormat),
        }
    }
}

/// If `glyphs` still needs the code point `code`, records `position` and reads the metrics there.
const fn note(file: &[u8], code: u32, position: usize, glyphs: &mut [FileGlyph]) {
    if let Some(place) = wanted(glyphs, code) {
        glyphs[place].position = position;
        read_measures(file, &mut glyphs[place]);
    }
}

/// Reads the metrics at the glyph's position, and returns a reader for the bits that follow them.
const fn read_measures<'a>(file: &'a [u8], glyph: &mut FileGlyph) -> Bits<'a> {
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
struct Bits<'a> {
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
