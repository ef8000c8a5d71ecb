"""Alternative spellings and compositions. See respell.rs and compose.rs for the formats."""

import functools
import re
import unicodedata
from unicodedata import normalize

MARKED = range(0x00C0, 0x01DD)
LATIN = [*range(0x00C0, 0x0234), *range(0x1E00, 0x1EFA)]

# These characters are replaced by their Unicode (NFKC) equivalents. For EQUIVALENT the result looks the
# same, and for CLOSE it is an approximation.
EQUIVALENT = "\u00b5\u037e\u0387\u2024\u2026\u2126\u212a\u212b\ufb00\ufb01\ufb02"
CLOSE = "ª²³Ĳĳ"

# Unicode defines no suitable equivalents for these characters, so the replacements are our choice.
SAME = {
    "-": "\u2010\u2011\u2012\u2013\u2014\u2015\u2043\u2212",
    "'": "\u00b4\u02bc\u2018\u2019\u201a\u201b\u2032",
    '"': "\u201c\u201d\u201e\u201f\u2033",
    "/": "\u2044\u2215",
    "~": "\u301c",
    "°": "\u00ba\u02da",
    "\u2014": "\u30fc",
    "\u0394": "\u2206",
    # For a user's charset that has the micro or ohm sign, but not the Greek letter.
    "\u00b5": "\u03bc",
    "\u2126": "\u03a9",
}
NEAR = {
    "ss": "ß", "SS": "ẞ", "AE": "Æ", "ae": "æ", "OE": "Œ", "oe": "œ", "Th": "Þ", "th": "þ",
    "x": "×", '"': "«»", "'": "‹›", "?": "¿", "!": "¡",
}  # fmt: skip
NAMED_LETTERS = {"ETH": "D", "ENG": "N", "DOTLESS I": "I", "KRA": "K", "LONG S": "S"}


def two(number):
    return number.to_bytes(2, "big")


def respellings():
    spaces = [c for c in map(chr, range(0x100, 0x10000)) if unicodedata.category(c) == "Zs"]
    table = {c: (" ", 0) for c in spaces if normalize("NFKC", c) == " " and c != "\u202f"}
    for flag, equivalent, chosen in [(0, EQUIVALENT, SAME), (0x80, CLOSE, NEAR)]:
        table |= {c: (normalize("NFKC", c), flag) for c in equivalent}
        table |= {c: (text, flag) for text, characters in chosen.items() for c in characters}
    return ranges(table)


def ranges(table):
    """Packs a table that maps each character to (replacement text, approximation flag) into ranges."""
    data = b""
    for c, (text, flag) in sorted(table.items()):
        if table.get(chr(ord(c) - 1)) == (text, flag):
            continue
        more = next(n for n in range(0x80) if table.get(chr(ord(c) + n + 1)) != (text, flag))
        assert len(set(text[1:])) <= 1 and len(text) <= 3 and text[1:].isascii()
        added = ord(text[1]) | (0x80 if len(text) == 3 else 0) if text[1:] else 0
        data += two(ord(c)) + bytes([more | flag]) + two(ord(text[0])) + bytes([added])
    return data


def decomposition(character):
    """Returns the character's (base, mark) code points, or None if it does not decompose that way."""
    parts = unicodedata.decomposition(character).split()
    if len(parts) == 2 and not parts[0].startswith("<"):
        return tuple(int(part, 16) for part in parts)
    return None


def letter(point):
    """Returns the Latin-1 base letter without the mark or stroke, or 0."""
    if parts := decomposition(chr(point)):
        is_last = parts[0] < 0x80 or (parts[0] < 0x100 and point in MARKED)
        return parts[0] if is_last else letter(parts[0]) or (parts[0] if parts[0] < 0x100 else 0)
    pattern = rf"LATIN (CAPITAL|SMALL) LETTER (?:([A-Z]) WITH .*|({'|'.join(NAMED_LETTERS)}))"
    match = re.fullmatch(pattern, unicodedata.name(chr(point)))
    if not match or point >= 0x180:
        return 0
    capital = match[2] or NAMED_LETTERS[match[3]]
    return ord(capital if match[1] == "CAPITAL" else capital.lower())


def segments(table, second_of_pair):
    """Returns the shortest segment encoding that maps each point to its byte, and all others to 0."""
    points = sorted(table)

    @functools.cache
    def pack(done):
        if done == len(points):
            return b""
        first, choices = points[done], []
        for width in (1, 2):
            data = b""
            for point in range(first, first + 0x7F * width, width):
                byte = table.get(point, 0)
                if width == 2 and (not byte or table.get(point + 1) != second_of_pair(byte)):
                    break
                data += bytes([byte])
                if byte:
                    head = two(first) + bytes([len(data) | (width - 1) << 7])
                    choices.append(head + data + pack(points.index(point) + width))
        return min(choices, key=len)

    for done in reversed(range(len(points))):
        pack(done)
    return pack(0)


def compositions(characters):
    """Packs the compositions that the ROMs need, apart from those of the Latin letters in MARKED."""
    others = [c for c in characters if decomposition(c) and ord(c) not in MARKED]
    left = sorted((decomposition(c)[1], decomposition(c)[0], ord(c)) for c in others)
    data = b""
    while left:
        mark, base, result = left[0]

        def length(step):
            return next(n for n in range(256) if (mark, base + n * step, result + n * step) not in left)

        step = max(range(1, 256), key=length)
        count = length(step)
        data += two(base) + bytes([mark & 0xFF]) + two(result) + bytes([count, step])
        for n in range(count):
            left.remove((mark, base + n * step, result + n * step))
    return data


def files(rom_characters):
    letters = {point: letter(point) for point in LATIN if letter(point)}
    parts = {point: decomposition(chr(point)) for point in MARKED}
    marks = {point: (pair[1] & 0xFF) + 1 for point, pair in parts.items() if pair and pair[0] < 0x100}
    return {
        "respellings.bin": respellings(),
        "letters.bin": segments(letters, lambda capital: capital | 0x20),
        "marks.bin": segments(marks, lambda mark: mark),
        "compositions.bin": compositions(rom_characters),
    }
