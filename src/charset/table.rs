//! Look-up in the tables that `tables/generate.py` writes.
//!
//! A table is a count of pages, the pages, and then the ROM codes in Unicode order. A page covers
//! 256 code points: their high byte, the index of its first code, and a bitmap of those that are
//! present, lowest in bit 0. Numbers are big-endian.

const BITMAP_BYTES: usize = 32;
const PAGE_BYTES: usize = 3 + BITMAP_BYTES;

// Statics, so that no build links a table twice.
static GB2312_BYTES: &[u8] = include_bytes!("tables/gb2312.bin");
static BIG5_BYTES: &[u8] = include_bytes!("tables/big5.bin");

pub(super) const GB2312: &[u8] = GB2312_BYTES;
pub(super) const BIG5: &[u8] = BIG5_BYTES;

pub(super) const fn look_up(table: &[u8], character: char) -> Option<u16> {
    let ([0, 0, high, low], [count, table @ ..]) = ((character as u32).to_be_bytes(), table) else {
        return None;
    };
    let Some((mut pages, codes)) = table.split_at_checked(*count as usize * PAGE_BYTES) else {
        return None;
    };
    while let Some((page, rest)) = pages.split_first_chunk::<PAGE_BYTES>() {
        let [number, first_high, first_low, bitmap @ ..] = page;
        if *number == high {
            let Some(rank) = rank(bitmap, low) else {
                return None;
            };
            let index = u16::from_be_bytes([*first_high, *first_low]) as usize + rank;
            return match codes.split_at_checked(2 * index) {
                Some((_, [high, low, ..])) => Some(u16::from_be_bytes([*high, *low])),
                _ => None,
            };
        }
        pages = rest;
    }
    None
}

/// How many bits are set below `bit`, if that one is.
const fn rank(bitmap: &[u8; BITMAP_BYTES], bit: u8) -> Option<usize> {
    let (mut byte, mask) = (bit as usize / 8, 1 << (bit % 8));
    if bitmap[byte] & mask == 0 {
        return None;
    }
    let mut below = (bitmap[byte] & (mask - 1)).count_ones();
    while byte > 0 {
        byte -= 1;
        below += bitmap[byte % BITMAP_BYTES].count_ones();
    }
    Some(below as usize)
}
