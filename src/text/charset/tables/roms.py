"""The full-width ROMs. ../table.rs describes the format."""

import functools
import itertools
import unicodedata


def span(first, last, trail_bytes):
    return [code for code in range(first, last + 1) if code & 0xFF in trail_bytes]


GB2312 = span(0xA1A1, 0xF7FE, range(0xA1, 0xFF))

# The ROM ends at 0xD75F (datasheet p. 11). The gaps are vendors' additions, which differ between
# codecs, and for which a ROM of 8,192 characters has no room.
BIG5_TRAIL = {*range(0x40, 0x7F), *range(0xA1, 0xFF)}
BIG5 = [
    code
    for first, last in [(0xA140, 0xA3BF), (0xA440, 0xC67E), (0xC940, 0xD75F)]
    for code in span(first, last, BIG5_TRAIL)
]

# Big5 has these characters twice. Encoders agree on the second code, among the other ideographs.
PREFERRED = {"十": 0xA451, "卅": 0xA4CA}


def decode(code, codec):
    try:
        return code.to_bytes(2, "big").decode(codec)
    except UnicodeDecodeError:
        return None


def mapping(codes, standard, vendor):
    """Maps characters to codes, including both the vendor codec's and the standard codec's variants."""
    codes = [code for code in codes if decode(code, standard)]
    table = {}
    for codec in (vendor, standard):
        for code in codes:
            character = decode(code, codec)
            if PREFERRED.get(character) == code:
                table[character] = code
            table.setdefault(character, code)
    return table


# For each ROM: its mapping, and how many bits of a code's second byte must be stored.
TABLES = {
    "gb2312": (mapping(GB2312, "gb2312", "gbk"), 7),
    "big5": (mapping(BIG5, "big5", "cp950"), 8),
}


def doubles(table):
    """Returns codes for the characters that Unicode treats as equivalent to one in the table."""
    radicals, ideographs = range(0x2E80, 0x2FE0), range(0xF900, 0xFB00)
    other_widths = [*map(ord, "¢£¥¯\u2329\u232a"), *range(0xFE50, 0xFE6C), *range(0xFF61, 0xFF9E)]
    plain = functools.partial(unicodedata.normalize, "NFKC")
    wide = {plain(c): code for c, code in table.items() if unicodedata.decomposition(c).startswith("<wide>")}
    # Neither ROM has the Japanese long vowel mark, so a dash is used instead.
    codes = {"\u30fc": table["\u2014"]} | wide | table
    others = map(chr, [*radicals, *ideographs, *other_widths])
    return {c: codes[plain(c)] for c in others if plain(c) in codes and c not in table}


def pack(table, trail_bits):
    pages, codes = [], []
    for page, characters in itertools.groupby(sorted(table), lambda c: ord(c) >> 8):
        first, bitmap = len(codes), 0
        for character in characters:
            bitmap |= 1 << (ord(character) & 0xFF)
            lead, trail = divmod(table[character], 256)
            codes.append((lead - 0xA1) << trail_bits | trail % (1 << trail_bits))
        pages.append(bytes([page]) + first.to_bytes(2, "big") + bitmap.to_bytes(32, "little"))
    assert max(codes) < 1 << 14
    # Pad the end, because the Rust decoder reads three bytes at a time.
    bits = "".join(f"{code:014b}" for code in codes) + "0" * 16
    packed = bytes(int(bits[at : at + 8], 2) for at in range(0, len(bits) - 7, 8))
    return bytes([len(pages)]) + b"".join(pages) + packed


def characters():
    """Returns the characters of all ROMs, including the Japanese and Korean ones, which have no table
    here: users supply the pairs for those."""
    others = {decode(code, codec) for codec in ("shift_jis", "euc_kr") for code in range(0x8140, 0xB000)}
    return {c for c in others if c and len(c) == 1}.union(*(table for table, _ in TABLES.values()))


def files():
    packed = {}
    for name, (table, trail_bits) in TABLES.items():
        packed[f"{name}.bin"] = pack(table, trail_bits)
        packed[f"{name}-doubles.bin"] = pack(doubles(table), trail_bits)
    return packed
