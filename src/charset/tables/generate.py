#!/usr/bin/env python3
"""Writes gb2312.bin and big5.bin from Python's codecs. ../table.rs describes the format.

With --check, it fails if the files differ from what it would write.
"""

import itertools
import pathlib
import sys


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
    """Each character's code: as the vendor's codec spells it, and as the standard's does."""
    codes = [code for code in codes if decode(code, standard)]
    table = {}
    for codec in (vendor, standard):
        for code in codes:
            character = decode(code, codec)
            if PREFERRED.get(character) == code:
                table[character] = code
            table.setdefault(character, code)
    return table


def pack(table):
    pages, codes = [], b""
    for page, characters in itertools.groupby(sorted(table), lambda c: ord(c) >> 8):
        first, bitmap = len(codes) // 2, 0
        for character in characters:
            bitmap |= 1 << (ord(character) & 0xFF)
            codes += table[character].to_bytes(2, "big")
        pages.append(bytes([page]) + first.to_bytes(2, "big") + bitmap.to_bytes(32, "little"))
    return bytes([len(pages)]) + b"".join(pages) + codes


def main():
    folder = pathlib.Path(__file__).parent
    for name, table in [
        ("gb2312.bin", mapping(GB2312, "gb2312", "gbk")),
        ("big5.bin", mapping(BIG5, "big5", "cp950")),
    ]:
        data = pack(table)
        if "--check" not in sys.argv:
            (folder / name).write_bytes(data)
        elif (folder / name).read_bytes() != data:
            sys.exit(f"{name} is out of date: run {__file__}")
        print(f"{name}: {len(table)} characters in {len(data)} bytes")


if __name__ == "__main__":
    main()
