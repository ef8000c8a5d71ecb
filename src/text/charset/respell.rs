//! Alternative spellings of characters. `tables/generate.py` generates the tables.
//!
//! A *sparse table* maps a character to a byte, and is a list of segments. Each segment consists of
//! its first character (two bytes), a count, and that many values for consecutive characters. If
//! bit 7 of the count is set, each value covers two characters: a capital, followed by its small
//! letter.

/// The tables in which to look for another spelling.
pub(super) struct Respellings {
    letters: &'static [u8],
    /// Each range has six bytes: its first character (two bytes), a count of the further characters
    /// in the range, the replacement character (two bytes), and an ASCII character to append, or 0.
    /// Bit 7 of the count marks an approximation. Bit 7 of the last byte means that the ASCII
    /// character is appended twice.
    ranges: &'static [u8],
}

pub(super) struct Respelling {
    pub(super) point: u32,
    /// Up to two ASCII characters that follow `point`. The earlier one is in the low byte.
    pub(super) tail: u16,
    pub(super) is_approximate: bool,
}

impl Respelling {
    pub(super) const fn near(point: u32) -> Self {
        Self {
            point,
            tail: 0,
            is_approximate: true,
        }
    }
}

impl Respellings {
    pub(super) const ALL: &Self = &Self {
        letters: LETTERS,
        ranges: include_bytes!("tables/respellings.bin"),
    };

    /// The tables that are used at run time. They are empty on AVR, where they would take RAM.
    pub(super) const AT_RUN_TIME: &Self = if cfg!(target_arch = "avr") {
        &Self {
            letters: &[],
            ranges: &[],
        }
    } else {
        Self::ALL
    };

    pub(super) const fn of(&self, point: u32) -> Option<Respelling> {
        let (point, tail) = match point {
            // Full-width ASCII, ℃ and ℉ need no table.
            0xFF01..=0xFF5E => (point - 0xFF01 + '!' as u32, 0),
            0x2103 => ('°' as u32, b'C' as u16),
            0x2109 => ('°' as u32, b'F' as u16),
            _ => {
                return match find_letter(self.letters, point) {
                    0 => in_ranges(self.ranges, point),
                    letter => Some(Respelling::near(letter)),
                };
            }
        };
        Some(Respelling {
            point,
            tail,
            is_approximate: false,
        })
    }
}

pub(super) const fn in_ranges(mut ranges: &[u8], point: u32) -> Option<Respelling> {
    while let &[a, b, count, c, d, added, ref rest @ ..] = ranges {
        if point.wrapping_sub(number(a, b)) <= count as u32 % 0x80 {
            let letter = added % 0x80;
            let again = if added >= 0x80 { letter } else { 0 };
            return Some(Respelling {
                point: number(c, d),
                tail: u16::from_le_bytes([letter, again]),
                is_approximate: count >= 0x80,
            });
        }
        ranges = rest;
    }
    None
}

/// Maps each Latin letter with a diacritic to its Latin-1 base letter.
pub(super) const LETTERS: &[u8] = include_bytes!("tables/letters.bin");

/// Looks `point` up in a sparse table. Returns its value (0 if there is none), and whether `point`
/// is the small letter of a pair that shares one value.
pub(super) const fn find(mut segments: &[u8], point: u32) -> (u8, bool) {
    while let &[high, low, count, ref rest @ ..] = segments {
        let Some((bytes, rest)) = rest.split_at_checked(count as usize % 0x80) else {
            break;
        };
        let offset = point.wrapping_sub(number(high, low));
        let pairs = count as u32 / 0x80;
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
