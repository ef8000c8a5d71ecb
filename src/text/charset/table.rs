//! Lookup tables for the full-width ROMs. `tables/generate.py` generates them.
//!
//! Each table file consists of a page count, the pages, and then the ROM codes in Unicode order. A
//! page covers 256 code points. It holds their common high byte, the index of the page's first
//! code, and a bitmap of the code points that are present, with the lowest in bit 0. Each code is
//! packed into 14 bits: its first byte minus 0xA1, then the low `trail_bits` bits of its second
//! byte. Numbers are big-endian.

const BITMAP_BYTES: usize = 32;
const PAGE_BYTES: usize = 3 + BITMAP_BYTES;
const CODE_BITS: u32 = 14;
pub(super) const FIRST_LEAD: u8 = 0xA1;

pub(super) struct RomTable {
    /// The characters in the ROM's code chart.
    chart: &'static [u8],
    /// Unicode's duplicates of the characters in `chart`: radicals, compatibility ideographs and
    /// width variants.
    doubles: &'static [u8],
    /// How many bits of a code's second byte are stored: 7 if its high bit is always set, otherwise
    /// 8.
    trail_bits: u8,
    pub(super) last_lead: u8,
}

// These are statics rather than constants, so that no build links a table twice.
pub(super) static GB2312: RomTable = RomTable {
    chart: include_bytes!("tables/gb2312.bin"),
    doubles: include_bytes!("tables/gb2312-doubles.bin"),
    trail_bits: 7,
    last_lead: 0xF7,
};
pub(super) static BIG5: RomTable = RomTable {
    chart: include_bytes!("tables/big5.bin"),
    doubles: include_bytes!("tables/big5-doubles.bin"),
    trail_bits: 8,
    last_lead: 0xD7,
};

/// Which of a table's two files to look in.
#[derive(Clone, Copy)]
pub(super) enum TableFile {
    Chart,
    Doubles,
}

impl RomTable {
    pub(super) const fn has_low_trails(&self) -> bool {
        self.trail_bits == 8
    }

    pub(super) const fn look_up(&self, part: TableFile, character: char) -> Option<u16> {
        let file = match part {
            TableFile::Chart => self.chart,
            TableFile::Doubles => self.doubles,
        };
        let Some(packed) = look_up(file, character) else {
            return None;
        };
        let lead = (packed >> (self.trail_bits % 16)) as u8;
        let trail = packed as u8 | (!self.has_low_trails() as u8 * 0x80);
        Some(u16::from_be_bytes([lead.wrapping_add(FIRST_LEAD), trail]))
    }
}

const fn look_up(file: &[u8], character: char) -> Option<u16> {
    let ([0, 0, high, low], [count, file @ ..]) = ((character as u32).to_be_bytes(), file) else {
        return None;
    };
    let Some((mut pages, codes)) = file.split_at_checked(*count as usize * PAGE_BYTES) else {
        return None;
    };
    while let Some((page, rest)) = pages.split_first_chunk::<PAGE_BYTES>() {
        let [number, first_high, first_low, bitmap @ ..] = page;
        if *number == high && has(bitmap, low) {
            let index = u16::from_be_bytes([*first_high, *first_low]) as u32 + rank(bitmap, low);
            let bit = index * CODE_BITS;
            let Some((_, &[a, b, c, ..])) = codes.split_at_checked((bit / 8) as usize) else {
                return None;
            };
            return Some(
                ((u32::from_be_bytes([a, b, c, 0]) << (bit % 8)) >> (32 - CODE_BITS)) as u16,
            );
        }
        pages = rest;
    }
    None
}

const fn has(bitmap: &[u8; BITMAP_BYTES], bit: u8) -> bool {
    (bitmap[bit as usize / 8] >> (bit % 8)) & 1 == 1
}

/// How many bits are set below `bit`.
const fn rank(bitmap: &[u8; BITMAP_BYTES], mut bit: u8) -> u32 {
    let mut below = 0;
    while bit > 0 {
        bit -= 1;
        below += has(bitmap, bit) as u32;
    }
    below
}
