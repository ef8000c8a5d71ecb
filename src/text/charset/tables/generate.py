#!/usr/bin/env python3
"""Writes the tables of this folder, from Python's codecs and its copy of Unicode's data.

With --check, it fails if the files differ from what it would write.
"""

import pathlib
import sys

sys.dont_write_bytecode = True

import alphabets
import roms
import spellings


def main():
    folder = pathlib.Path(__file__).parent
    for name, data in {**roms.files(), **spellings.files(roms.characters()), **alphabets.files()}.items():
        if "--check" not in sys.argv:
            (folder / name).write_bytes(data)
        elif (folder / name).read_bytes() != data:
            sys.exit(f"{name} is out of date: run {__file__}")
        print(f"{name}: {len(data)} bytes")


if __name__ == "__main__":
    main()
