"""Substitutes for Greek and Cyrillic letters missing from the ROMs. ../alphabets.rs has the format."""

import re
import unicodedata
from unicodedata import normalize

from spellings import ranges, segments

LETTERS = [c for c in map(chr, [*range(0x0386, 0x0530), *range(0x1F00, 0x2000)]) if c.isalpha()]
GREEK = {chr(point) for point in [*range(0x0391, 0x03AA), *range(0x03B1, 0x03CA)]} - {"\u03a2", "ς"}
CYRILLIC = set(map(chr, range(0x0410, 0x0450)))

# Unicode defines no equivalents for these letters, so the substitutes are our choice. Those in SAME
# look identical, and those in NEAR are approximations.
SAME = dict(zip("ЅѕІіЈјһӀԚԛԜԝϳ", "ＳｓＩｉＪｊｈＩＱｑＷｗｊ")) | {"Ү": "Ｙ"}
NEAR = dict(zip("ЇїҺӏүҰұЄєӨөӪӫ", "ＩｉＨｌｙＹｙΕεΘθΘθ"))


def bare(letter):
    """Returns the base letter without marks, hooks and descenders, or None."""
    base = normalize("NFKD", letter.replace("ς", "σ"))[0].replace("ς", "σ")
    name = re.sub(" WITH .*", "", unicodedata.name(base))
    try:
        base = unicodedata.lookup(name)
    except KeyError:
        return None
    return base if base in GREEK | CYRILLIC else None


def byte(letter):
    return 0xC0 + ord(letter) - 0x0390 if letter in GREEK else 0x40 + ord(letter) - 0x0410


def files():
    look_alikes = {c: (to, flag) for flag, table in [(0, SAME), (0x80, NEAR)] for c, to in table.items()}
    marked = [c for c in LETTERS if c not in GREEK | CYRILLIC and c not in look_alikes and bare(c)]
    return {
        "bare-letters.bin": segments({ord(c): byte(bare(c)) for c in marked}, lambda capital: capital | 0x20),
        "look-alikes.bin": ranges(look_alikes),
    }
