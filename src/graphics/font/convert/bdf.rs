//! Reads Adobe's Glyph Bitmap Distribution Format, in which each line starts with a keyword.
//!
//! A glyph has `ENCODING`, `DWIDTH` (its advance), `BBX` (its size and offset), and then `BITMAP`
//! and a line of hexadecimal digits for each row. The encoding is taken as Unicode.

use super::glyph::{BoxPixels, FileGlyph, wanted};
use super::problem::Problem;

pub(super) const fn is_bdf(file: &[u8]) -> bool {
    let mut text = match file {
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest.trim_ascii_start(),
        _ => file.trim_ascii_start(),
    };
    while after(text, b"COMMENT").is_some() {
        text = next_line(text);
    }
    after(text, b"STARTFONT").is_some()
}

/// Fills in the metrics and file position of each of the sorted `glyphs` that the file contains.
pub(super) const fn find(file: &[u8], glyphs: &mut [FileGlyph]) -> Result<(), Problem> {
    let mut line = file;
    let mut left = glyphs.len();
    let mut font_advance = None;
    while left > 0 && !line.is_empty() {
        if let (b'E', Some(rest)) = (line[0], after(line, b"ENCODING")) {
            let place = match numbers(rest) {
                Some([code]) => wanted(glyphs, code as u32),
                None => None,
            };
            if let Some(place) = place {
                if !read_glyph(file, line, font_advance, &mut glyphs[place]) {
                    return Err(Problem::Damaged(glyphs[place].character));
                }
                left -= 1;
            }
            line = skip_glyph(line);
        } else if let (b'D', Some(rest)) = (line[0], after(line, b"DWIDTH")) {
            // Outside a glyph, this gives the advance of every glyph that states none.
            font_advance = numbers(rest);
        }
        line = next_line(line);
    }
    Ok(())
}

/// Skips to the `ENDCHAR` that ends this glyph. With a large file, most of the compile time is
/// spent here.
const fn skip_glyph(mut text: &[u8]) -> &[u8] {
    // Each step looks at the byte where the `R` of `ENDCHAR` would be, as Horspool's search does.
    while let [a, b, c, d, e, f, last, beyond @ ..] = text {
        text = match last {
            b'R' if matches!(
                [*a, *b, *c, *d, *e, *f],
                [b'E', b'N', b'D', b'C', b'H', b'A']
            ) =>
            {
                return text;
            }
            b'A' | b'H' | b'C' | b'D' | b'N' | b'E' => text.split_at(1).1,
            _ => beyond,
        };
    }
    &[]
}

/// Reads the lines of a glyph up to its `BITMAP`. Returns whether that keyword was found, with a
/// valid advance and bounding box.
const fn read_glyph(
    file: &[u8],
    mut line: &[u8],
    mut advance: Option<[i32; 1]>,
    glyph: &mut FileGlyph,
) -> bool {
    let mut bounds = None;
    while !line.is_empty() && after(line, b"ENDCHAR").is_none() {
        if let Some(rest) = after(line, b"DWIDTH") {
            advance = numbers(rest);
        } else if let Some(rest) = after(line, b"BBX") {
            bounds = numbers(rest);
        } else if let (Some(_), Some([advance]), Some([width @ (0..), height @ (0..), x, y])) =
            (after(line, b"BITMAP"), advance, bounds)
        {
            let character = glyph.character;
            let position = file.len() - line.len();
            *glyph = FileGlyph {
                character,
                advance,
                width,
                height,
                x,
                y,
                position,
            };
            return true;
        }
        line = next_line(line);
    }
    false
}

/// Sets the glyph's pixels in `out`. Returns whether the file has all of them.
pub(super) const fn decode(file: &[u8], glyph: &FileGlyph, out: &mut BoxPixels) -> bool {
    let mut line = file.split_at(glyph.position).1;
    let mut y = 0;
    while y < glyph.height {
        line = next_line(line);
        if let [b'E', b'N', ..] = line {
            return false;
        }
        let mut x = 0;
        while x < glyph.width {
            let [digit, rest @ ..] = line else {
                return false;
            };
            let Some(mut bits) = (*digit as char).to_digit(16) else {
                return false;
            };
            let mut column = x;
            while bits != 0 && column < glyph.width {
                if bits & 8 != 0 {
                    out.set(column, y);
                }
                bits = (bits << 1) & 15;
                column = column + 1;
            }
            line = rest;
            x = x + 4;
        }
        y += 1;
    }
    true
}

/// Skips to the first word of the next line that is not blank.
const fn next_line(mut text: &[u8]) -> &[u8] {
    while let [byte, rest @ ..] = text {
        if matches!(byte, b'\n' | b'\r') {
            break;
        }
        text = rest;
    }
    text.trim_ascii_start()
}

/// If `line` starts with the word `keyword`, returns the text after it.
const fn after<'a>(mut line: &'a [u8], mut keyword: &[u8]) -> Option<&'a [u8]> {
    loop {
        match (line, keyword) {
            ([] | [..=b' ', ..], []) => return Some(line),
            ([a, rest @ ..], [b, wanted @ ..]) if *a == *b => {
                line = rest;
                keyword = wanted;
            }
            _ => return None,
        }
    }
}

/// Reads the first `N` numbers of a line. Each may have up to 8 digits, so sums of them fit an
/// `i32`.
const fn numbers<const N: usize>(mut text: &[u8]) -> Option<[i32; N]> {
    let mut numbers = [0; N];
    let mut count = 0;
    while count < N {
        while let [b' ' | b'\t' | b'+', rest @ ..] = text {
            text = rest;
        }
        let (sign, digits) = match text {
            [b'-', digits @ ..] => (-1, digits),
            digits => (1, digits),
        };
        text = digits;
        while let [digit @ b'0'..=b'9', rest @ ..] = text {
            if digits.len() - rest.len() > 8 {
                return None;
            }
            numbers[count] = 10 * numbers[count] + sign * (*digit - b'0') as i32;
            text = rest;
        }
        if text.len() == digits.len() {
            return None;
        }
        count += 1;
    }
    Some(numbers)
}
