//! Reads Adobe's Glyph Bitmap Distribution Format, in which each line starts with a keyword.
//!
//! A glyph has `ENCODING`, `DWIDTH` (its advance), `BBX` (its size and offset), and then `BITMAP`
//! and a line of hexadecimal digits for each row. A pixel may have several bits, for its level of
//! grey.

use super::encoding::EncodingName;
use super::glyph::{BoxPixels, FileGlyph};
use super::problem::Problem;

/// What the lines before the first glyph say of all glyphs.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) encoding: EncodingName,
    pub(super) pixel_bits: i32,
    /// For each glyph that states none.
    advance: Option<[i32; 1]>,
}

impl Header {
    /// Returns `None` if `file` is no BDF file.
    pub(super) const fn of(file: &[u8]) -> Option<Self> {
        let mut line = match file {
            [0xEF, 0xBB, 0xBF, rest @ ..] => rest.trim_ascii_start(),
            _ => file.trim_ascii_start(),
        };
        while after(line, b"COMMENT").is_some() {
            line = next_line(line);
        }
        if after(line, b"STARTFONT").is_none() {
            return None;
        }
        let mut header = Self {
            encoding: EncodingName::NONE,
            pixel_bits: 1,
            advance: None,
        };
        let mut registry = None;
        let mut encoding: &[u8] = &[];
        while !line.is_empty() && after(line, b"ENCODING").is_none() {
            if let Some(rest) = after(line, b"FONT") {
                header.encoding.push(end_of_long_name(rest));
            } else if let Some(rest) = after(line, b"CHARSET_REGISTRY") {
                registry = Some(rest);
            } else if let Some(rest) = after(line, b"CHARSET_ENCODING") {
                encoding = rest;
            } else if let Some(rest) = after(line, b"DWIDTH") {
                header.advance = numbers(rest);
            } else if let Some([.., bits @ (2 | 4 | 8)]) = numbers_after::<4>(line, b"SIZE") {
                header.pixel_bits = bits;
            } else if let Some([bits @ (2 | 4 | 8)]) = numbers_after(line, b"BITS_PER_PIXEL") {
                header.pixel_bits = bits;
            }
            line = next_line(line);
        }
        if let Some(registry) = registry {
            header.encoding = EncodingName::NONE;
            header.encoding.push(registry);
            header.encoding.push(b"-");
            header.encoding.push(encoding);
        }
        Some(header)
    }
}

/// Returns the last two fields of an X11 font name, which name the encoding. Such a name should
/// have 14 fields, and any much shorter one has no encoding.
const fn end_of_long_name(mut line: &[u8]) -> &[u8] {
    let mut fields = 0;
    let mut last_two: [&[u8]; 2] = [&[], &[]];
    while let [byte @ (b'\t' | b' '..=u8::MAX), rest @ ..] = line {
        if *byte == b'-' {
            fields += 1_usize;
            last_two = [last_two[1], rest];
        }
        line = rest;
    }
    if fields >= 12 { last_two[0] } else { &[] }
}

/// Returns the code of the first glyph from `next` on that has one, and the position of its
/// `ENCODING`. Moves `next` past that glyph.
pub(super) const fn next_glyph(
    file: &[u8],
    next: &mut usize,
) -> Result<Option<(u32, usize)>, Problem<'static>> {
    let mut line = file.split_at(*next).1;
    while !line.is_empty() {
        if line[0] == b'E' {
            if let Some([code @ (0..)]) = numbers_after(line, b"ENCODING") {
                *next = match skip_glyph(line) {
                    [] => return Err(Problem::CutShort),
                    end => file.len() - end.len(),
                };
                return Ok(Some((code as u32, file.len() - line.len())));
            }
        }
        line = next_line(line);
    }
    // Many files lack the final `ENDFONT`.
    Ok(None)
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

/// Reads the lines of a glyph up to its `BITMAP`, and moves its position there. Returns whether
/// that keyword was found, with a valid advance and bounding box.
pub(super) const fn measure(file: &[u8], header: &Header, glyph: &mut FileGlyph) -> bool {
    let mut line = file.split_at(glyph.position).1;
    let mut advance = header.advance;
    let mut bounds = None;
    while !line.is_empty() && after(line, b"ENDCHAR").is_none() {
        if let Some(rest) = after(line, b"DWIDTH") {
            advance = numbers(rest);
        } else if let Some(rest) = after(line, b"BBX") {
            bounds = numbers(rest);
        } else if let (Some(_), Some([advance]), Some([width @ (0..), height @ (0..), x, y])) =
            (after(line, b"BITMAP"), advance, bounds)
        {
            let position = file.len() - line.len();
            *glyph = FileGlyph {
                advance,
                width,
                height,
                x,
                y,
                position,
                ..*glyph
            };
            return true;
        }
        line = next_line(line);
    }
    false
}

/// A pixel is set if its highest bit is, which for grey levels is a threshold of one half.
pub(super) const fn decode(
    file: &[u8],
    header: &Header,
    glyph: &FileGlyph,
    out: &mut BoxPixels,
) -> bool {
    let mut line = file.split_at(glyph.position).1;
    let row_bits = glyph.width * header.pixel_bits;
    let mut y = 0;
    while y < glyph.height {
        line = next_line(line);
        if let [b'E', b'N', ..] = line {
            return false;
        }
        let mut first_bit = 0;
        while first_bit < row_bits {
            let [digit, rest @ ..] = line else {
                return false;
            };
            let Some(mut bits) = (*digit as char).to_digit(16) else {
                return false;
            };
            let mut bit = first_bit;
            while bits != 0 && bit < row_bits {
                if bits & 8 != 0 && bit % header.pixel_bits == 0 {
                    out.set(bit / header.pixel_bits, y);
                }
                bits = (bits << 1) & 15;
                bit += 1;
            }
            line = rest;
            first_bit += 4;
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

const fn numbers_after<const N: usize>(line: &[u8], keyword: &[u8]) -> Option<[i32; N]> {
    match after(line, keyword) {
        Some(rest) => numbers(rest),
        None => None,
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
