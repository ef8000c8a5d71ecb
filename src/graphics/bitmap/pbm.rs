//! Reads the header of a binary PBM file, at compile time if need be.
//!
//! The file is `P4`, the width and the height, with whitespace and `#` comments between them. One
//! more whitespace character follows, and then the rows.

use core::fmt;

use embedded_graphics_core::geometry::Size;

/// The largest width or height accepted. No picture for a display needs more.
const MOST_PIXELS: u32 = u16::MAX as u32;

/// Why [`Bitmap::from_pbm`](crate::Bitmap::from_pbm) refused a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PbmError {
    /// It is a PNG.
    Png,
    /// It is a PBM written as text, which starts with `P1`.
    PlainPbm,
    /// It is a PGM, PPM or PAM, which have more than one bit a pixel.
    OtherNetpbm,
    /// It is no Netpbm file at all.
    NotPbm,
    /// The width or the height is not a number.
    BadHeader,
    /// The width or the height is 0, or above 65,535.
    BadSize,
    /// It ends before its last row.
    TooShort,
}

impl PbmError {
    /// Returns the cause and what to do, as `Display` prints them. A `const` can `panic!` with
    /// this, so that the compiler shows it.
    pub const fn message(self) -> &'static str {
        match self {
            Self::Png => {
                "this is a PNG: convert it to binary PBM, as by `convert logo.png -background white -alpha remove -threshold 50% logo.pbm` (in ImageMagick 7, `magick` for `convert`)"
            }
            Self::PlainPbm => "this PBM is in the ASCII format (P1): export it as raw (P4)",
            Self::OtherNetpbm => {
                "this is a grey or colour Netpbm file: make it black and white, and export it as raw PBM"
            }
            Self::NotPbm => {
                "this is not a PBM, which starts with P4: convert it, or give bare pixels to Bitmap::new"
            }
            Self::BadHeader => {
                "the PBM's header does not hold a width and a height: export it again"
            }
            Self::BadSize => "the PBM's width and height must be 1 to 65,535: export it again",
            Self::TooShort => {
                "the PBM ends before its last row: export it again, and copy it as binary"
            }
        }
    }
}

impl fmt::Display for PbmError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for PbmError {}

/// Returns the size, and the bytes of the rows.
pub(super) const fn parse(file: &[u8]) -> Result<(Size, &[u8]), PbmError> {
    let header = match file {
        [b'P', b'4', header @ ..] => header,
        [b'P', b'1', ..] => return Err(PbmError::PlainPbm),
        [b'P', b'2'..=b'7', ..] => return Err(PbmError::OtherNetpbm),
        [0x89, b'P', b'N', b'G', ..] => return Err(PbmError::Png),
        [] | [b'P'] => return Err(PbmError::TooShort),
        _ => return Err(PbmError::NotPbm),
    };
    let (width, rest) = match number(header) {
        Ok(found) => found,
        Err(error) => return Err(error),
    };
    let (height, rest) = match number(rest) {
        Ok(found) => found,
        Err(error) => return Err(error),
    };
    let [delimiter, body @ ..] = skip_comment(rest) else {
        return Err(PbmError::TooShort);
    };
    if !is_whitespace(*delimiter) {
        return Err(PbmError::BadHeader);
    }
    let length = width.div_ceil(8) * height;
    if length as u64 > body.len() as u64 {
        return Err(PbmError::TooShort);
    }
    match rows_in(body, length as usize, *delimiter) {
        Some(rows) => Ok((Size::new(width, height), rows)),
        None => Err(PbmError::TooShort),
    }
}

/// Picks the `length` bytes of the rows out of `body`, which follows the header's `delimiter`.
///
/// According to the format, the rows start immediately. But an edited header may end in CR LF, or
/// in extra whitespace or comments. Pixel data can look like those too, so such bytes are skipped
/// only if the file is too long by that many bytes.
const fn rows_in(body: &[u8], length: usize, delimiter: u8) -> Option<&[u8]> {
    let body = match (delimiter, body) {
        (b'\r', [b'\n', rest @ ..]) if rest.len() >= length => rest,
        _ => body,
    };
    let Some((first, after)) = body.split_at_checked(length) else {
        return None;
    };
    match body.split_at_checked(after.len()) {
        Some((before, last))
            if skip_blanks(before).is_empty() && !skip_blanks(after).is_empty() =>
        {
            Some(last)
        }
        _ => Some(first),
    }
}

/// Reads a width or a height, and returns it with the bytes after it.
const fn number(bytes: &[u8]) -> Result<(u32, &[u8]), PbmError> {
    let mut value = 0;
    let mut rest = skip_blanks(bytes);
    match rest {
        [] => return Err(PbmError::TooShort),
        [b'0'..=b'9', ..] => {}
        _ => return Err(PbmError::BadHeader),
    }
    while let ([digit @ b'0'..=b'9', after @ ..], ..=MOST_PIXELS) = (rest, value) {
        value = 10 * value + (*digit - b'0') as u32;
        rest = after;
    }
    match value {
        1..=MOST_PIXELS => Ok((value, rest)),
        _ => Err(PbmError::BadSize),
    }
}

const fn is_whitespace(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// If `bytes` starts with a comment, skips to the line break that ends it.
const fn skip_comment(mut bytes: &[u8]) -> &[u8] {
    if let [b'#', ..] = bytes {
        while let [byte, rest @ ..] = bytes {
            if matches!(*byte, b'\n' | b'\r') {
                break;
            }
            bytes = rest;
        }
    }
    bytes
}

/// Skips whitespace, and comments that end in a line break.
const fn skip_blanks(mut bytes: &[u8]) -> &[u8] {
    while let [first, rest @ ..] = skip_comment(bytes) {
        if !is_whitespace(*first) {
            break;
        }
        bytes = rest;
    }
    bytes
}
