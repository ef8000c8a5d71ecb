//! Writes the glyphs that `font!` selected, in the format that `font/mod.rs` describes.

use super::glyph::{BoxPixels, FileGlyph};
use super::problem::Problem;
use super::{bdf, u8g2};
use crate::graphics::font::{
    ASCENT, GlyphRun, HEADER_BYTES, HEIGHT, RUN_BYTES, RUN_COUNT, glyph_bytes,
};

/// The stand-in for a missing character is a box, which needs this many rows and columns to be
/// hollow.
const LEAST_SIZE: i32 = 3;

/// Writes a font that holds the sorted `glyphs` to `out`, which must be all zeros. Returns the
/// font's length in bytes. Call this first with an empty `out`, to learn that length.
pub const fn write(file: &[u8], glyphs: &[FileGlyph], out: &mut [u8]) -> Result<usize, Problem> {
    let mut ascent = LEAST_SIZE;
    let mut descent = 0;
    let mut runs = 0;
    let mut place = 0;
    let mut in_run = 0;
    while place < glyphs.len() {
        let glyph = &glyphs[place];
        if glyph.has_pixels() {
            ascent = max(ascent, glyph.y + glyph.height);
            descent = max(descent, -glyph.y);
        }
        if glyph.advance < 0 || max(box_width(glyph), ascent + descent) > u8::MAX as i32 {
            return Err(Problem::GlyphTooLarge(glyph.character));
        }
        in_run = number_in_run(glyphs, place, in_run);
        place = place + 1;
        runs = runs + (in_run == 1) as usize;
    }

    let height = (ascent + descent) as u8;
    let is_writing = !out.is_empty();
    let is_bdf = bdf::is_bdf(file);
    let stand_in_width = max(LEAST_SIZE, ascent * 2 / 3);
    let mut index = HEADER_BYTES + runs * RUN_BYTES;
    if is_writing {
        out[HEIGHT] = height;
        out[ASCENT] = ascent as u8;
        put(out, RUN_COUNT, &(runs as u16).to_le_bytes());
        outline(
            &mut start_glyph(out, index, stand_in_width + 1, height),
            stand_in_width,
            ascent,
        );
    }
    index += glyph_bytes(stand_in_width as u8 + 1, height);

    let mut run = GlyphRun::from_bytes([0; RUN_BYTES]);
    let mut place = 0;
    let mut run_end = HEADER_BYTES;
    while place < glyphs.len() {
        let glyph = &glyphs[place];
        run.count = number_in_run(glyphs, place, run.count);
        if is_writing {
            let (left, right) = overhangs(glyph);
            if run.count == 1 {
                run.first_character = glyph.character as u32;
                run.index = index as u32;
                run.overhangs = [left as u8, right as u8];
                run_end = run_end + RUN_BYTES;
            }
            put(out, run_end - RUN_BYTES, &run.to_bytes());
            let mut pixels = start_glyph(out, index, glyph.advance, height);
            pixels.left = (left + glyph.x) as usize;
            pixels.top = (ascent - glyph.y - glyph.height) as usize;
            let is_whole = match is_bdf {
                _ if !glyph.has_pixels() => true,
                true => bdf::decode(file, glyph, &mut pixels),
                false => u8g2::decode(file, glyph, &mut pixels),
            };
            if !is_whole {
                return Err(Problem::Damaged(glyph.character));
            }
        }
        place = place + 1;
        index = index + glyph_bytes(box_width(glyph) as u8, height);
    }
    if index as u64 >= 1 << 24 || runs as u64 >= 1 << 16 {
        return Err(Problem::FontTooLarge);
    }
    Ok(index)
}

/// Returns the position of `glyphs[place]` in its `GlyphRun`, counting from 1. `previous` is the
/// result for the glyph before it.
const fn number_in_run(glyphs: &[FileGlyph], place: usize, previous: u8) -> u8 {
    if place == 0 || previous == u8::MAX {
        return 1;
    }
    let before = &glyphs[place - 1];
    let glyph = &glyphs[place];
    let (left_before, right_before) = overhangs(before);
    let (left, right) = overhangs(glyph);
    let continues = before.character as u32 + 1 == glyph.character as u32
        && left_before == left
        && right_before == right
        && (box_width(before) + 7) / 8 == (box_width(glyph) + 7) / 8;
    if continues { previous + 1 } else { 1 }
}

/// Returns how many columns of the glyph lie to the left of the pen, and how many lie beyond its
/// advance.
const fn overhangs(glyph: &FileGlyph) -> (i32, i32) {
    if !glyph.has_pixels() {
        return (0, 0);
    }
    (
        max(0, -glyph.x),
        max(0, glyph.x + glyph.width - glyph.advance),
    )
}

const fn box_width(glyph: &FileGlyph) -> i32 {
    let (left, right) = overhangs(glyph);
    left + glyph.advance + right
}

/// Writes a glyph's advance at `index`, and returns the pixels that follow it.
const fn start_glyph(out: &mut [u8], index: usize, advance: i32, height: u8) -> BoxPixels<'_> {
    out[index] = advance as u8;
    BoxPixels {
        bytes: out.split_at_mut(index + 1).1,
        height: height as usize,
        left: 0,
        top: 0,
    }
}

/// Draws the stand-in: a hollow box.
const fn outline(pixels: &mut BoxPixels<'_>, width: i32, height: i32) {
    let mut pixel = 0;
    while pixel < width * height {
        let x = pixel % width;
        let y = pixel / width;
        if x == 0 || y == 0 || x == width - 1 || y == height - 1 {
            pixels.set(x, y);
        }
        pixel += 1;
    }
}

const fn put(out: &mut [u8], mut index: usize, mut bytes: &[u8]) {
    while let [byte, rest @ ..] = bytes {
        out[index] = *byte;
        index = index + 1;
        bytes = rest;
    }
}

const fn max(a: i32, b: i32) -> i32 {
    if a > b { a } else { b }
}
