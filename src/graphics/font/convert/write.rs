//! Writes the selected glyphs, in the format that `font/mod.rs` describes.

use core::ops::Range;

use super::file::FontFile;
use super::glyph::{BoxPixels, FileGlyph};
use super::problem::Problem;
use crate::graphics::font::glyph::{LONG_MEASURES, SHORT_MEASURES};
use crate::graphics::font::{
    ASCENT, HEADER_BYTES, HEIGHT, MEASURE_BYTES, RUN_BYTES, RUN_COUNT, THIRD_BYTES, run_index,
};

/// The stand-in for a missing character is a box, which needs this many rows and columns to be
/// hollow.
const LEAST_SIZE: i32 = 3;

/// What must be known of all the glyphs before one can be written.
#[derive(Clone, Copy)]
pub struct Outline {
    ascent: i32,
    height: i32,
    measure_bytes: u8,
    /// A bound on the font's length in bytes.
    pub capacity: usize,
}

impl Outline {
    /// Reads the metrics of `glyphs` from their `files`.
    pub const fn of(
        files: &[FontFile<'_>],
        glyphs: &mut [FileGlyph],
    ) -> Result<Self, Problem<'static>> {
        let mut ascent = LEAST_SIZE;
        let mut descent = 0;
        let mut rest = &mut *glyphs;
        while let [glyph, after @ ..] = rest {
            if !files[glyph.file].measure(glyph) {
                return Err(Problem::Damaged(glyph.point));
            }
            if glyph.has_pixels() {
                ascent = max(ascent, glyph.y + glyph.height);
                descent = max(descent, -glyph.y);
            }
            let [overhang, width, ..] = box_of(glyph, ascent);
            if glyph.advance < 0
                || max(max(width, overhang + glyph.advance), ascent + descent) > 255
            {
                return Err(Problem::GlyphTooLarge(glyph.point));
            }
            rest = after;
        }
        let mut measure_bytes = SHORT_MEASURES;
        let mut capacity = HEADER_BYTES as u64;
        let mut number = 0;
        while number <= glyphs.len() {
            let [overhang, width, top, height] = box_of(&numbered(glyphs, number, ascent), ascent);
            if overhang | width | top | height >= 16 {
                measure_bytes = LONG_MEASURES;
            }
            let rows = (width as u64).div_ceil(8) * height as u64;
            capacity += (RUN_BYTES as u8 + 3 + LONG_MEASURES) as u64 + rows + rows.div_ceil(8);
            number += 1;
        }
        if capacity >= 1 << 24 || number as u64 >= 1 << 16 {
            return Err(Problem::FontTooLarge);
        }
        Ok(Self {
            ascent,
            height: ascent + descent,
            measure_bytes,
            capacity: capacity as usize,
        })
    }

    /// Writes a font that holds the sorted `glyphs` to `bytes`, which must be `capacity` zeros.
    /// Returns the font's length.
    pub const fn write(
        &self,
        files: &[FontFile<'_>],
        glyphs: &[FileGlyph],
        bytes: &mut [u8],
    ) -> Result<usize, Problem<'static>> {
        let count = glyphs.len() + 1;
        let third_bytes = if self.capacity as u64 > 1 << 16 {
            count
        } else {
            0
        };
        let runs = write_runs(glyphs, bytes);
        bytes[HEIGHT] = self.height as u8;
        bytes[ASCENT] = self.ascent as u8;
        bytes[MEASURE_BYTES] = self.measure_bytes;
        put(bytes, RUN_COUNT, &(runs as u16).to_le_bytes());
        put(bytes, THIRD_BYTES, &(third_bytes as u16).to_le_bytes());

        let starts = run_index(runs);
        let mut end = starts + 2 * count + third_bytes;
        let mut number = 0;
        while number < count {
            let [low, middle, high, _] = (end as u32).to_le_bytes();
            put(bytes, starts + 2 * number, &[low, middle]);
            if third_bytes > 0 {
                bytes[starts + 2 * count + number] = high;
            }
            let glyph = numbered(glyphs, number, self.ascent);
            let [overhang, width, top, height] = box_of(&glyph, self.ascent);
            let mut pixels = BoxPixels {
                bytes: [0; 32 * 255],
                height: height as usize,
                left: (overhang + glyph.x) as usize,
                inked: height..0,
            };
            let is_whole = match number {
                _ if !glyph.has_pixels() => true,
                0 => draw_frame(&mut pixels, width, height),
                _ => files[glyph.file].decode(&glyph, &mut pixels),
            };
            if !is_whole {
                return Err(Problem::Damaged(glyph.point));
            }
            let Range { start, end: below } = pixels.inked;
            let (top, height) = if start < below {
                (top + start, below - start)
            } else {
                (0, 0)
            };
            end = put(bytes, end, &[glyph.advance as u8]);
            end = match self.measure_bytes {
                SHORT_MEASURES => put(
                    bytes,
                    end,
                    &[(16 * overhang + width) as u8, (16 * top + height) as u8],
                ),
                _ => put(
                    bytes,
                    end,
                    &[overhang as u8, width as u8, top as u8, height as u8],
                ),
            };
            end = compress(
                bytes,
                end,
                &pixels,
                (width as usize).div_ceil(8),
                height as usize,
            );
            number += 1;
        }
        Ok(end)
    }
}

/// Returns a glyph by its number in the font. The stand-in comes before the `glyphs`.
const fn numbered(glyphs: &[FileGlyph], number: usize, ascent: i32) -> FileGlyph {
    if number > 0 {
        return glyphs[number - 1];
    }
    let width = max(LEAST_SIZE, ascent * 2 / 3);
    FileGlyph {
        advance: width + 1,
        width,
        height: ascent,
        ..FileGlyph::MISSING
    }
}

/// Returns the overhang, width, top and height of a glyph's box, which starts at the pen or before.
const fn box_of(glyph: &FileGlyph, ascent: i32) -> [i32; 4] {
    if !glyph.has_pixels() {
        return [0; 4];
    }
    let overhang = max(0, -glyph.x);
    let width = overhang + glyph.x + glyph.width;
    [
        overhang,
        width,
        ascent - glyph.y - glyph.height,
        glyph.height,
    ]
}

/// Writes the table of runs, and returns their number.
const fn write_runs(glyphs: &[FileGlyph], bytes: &mut [u8]) -> usize {
    let mut runs = 0;
    let mut length = u8::MAX;
    let mut place = 0;
    while place < glyphs.len() {
        let point = glyphs[place].point;
        if length == u8::MAX || glyphs[place - 1].point + 1 != point {
            let index = put(bytes, run_index(runs), &(place as u16 + 1).to_le_bytes());
            put(bytes, index, &point.to_le_bytes());
            runs += 1;
            length = 0;
        }
        length += 1;
        bytes[run_index(runs) - 1] = length;
        place += 1;
    }
    runs
}

/// Writes the `height` inked rows of each strip at `end`, with their marks. Returns the new end.
const fn compress(
    bytes: &mut [u8],
    mut end: usize,
    pixels: &BoxPixels,
    strips: usize,
    height: usize,
) -> usize {
    let mut marks = 0;
    let mut last = 0;
    let mut place = 0;
    while place < strips * height {
        if place % 8 == 0 {
            marks = end;
            end += 1;
        }
        let row = pixels.inked.start as usize + place % height;
        let bits = pixels.bytes[place / height * pixels.height + row];
        if bits != last {
            last = bits;
            bytes[marks] |= 0x80 >> (place % 8);
            bytes[end] = last;
            end += 1;
        }
        place += 1;
    }
    end
}

/// Draws the stand-in: a hollow box. Returns true, as a decoder does for a whole glyph.
const fn draw_frame(pixels: &mut BoxPixels, width: i32, height: i32) -> bool {
    let mut pixel = 0;
    while pixel < width * height {
        let x = pixel % width;
        let y = pixel / width;
        if x == 0 || y == 0 || x == width - 1 || y == height - 1 {
            pixels.set(x, y);
        }
        pixel += 1;
    }
    true
}

/// Copies `values` to `index`, and returns the index after them.
const fn put(bytes: &mut [u8], mut index: usize, mut values: &[u8]) -> usize {
    while let [value, rest @ ..] = values {
        bytes[index] = *value;
        index += 1;
        values = rest;
    }
    index
}

const fn max(a: i32, b: i32) -> i32 {
    if a > b { a } else { b }
}
