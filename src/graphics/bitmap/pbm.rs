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
    /// Its header ends in CR LF, and it is longer than its rows need, so they may start after
    /// either.
    LineEnds,
    /// It is longer than its rows need by a blank line or a comment, which may be part of them or
    /// not.
    ExtraLine,
}

impl PbmError {
    /// Returns the cause and what to do, as `Display` prints them. A `const` can `panic!` with
    /// this, so that the compiler shows it.
    pub const fn message(self) -> &'static str {
        match self {
            Self::Png => "this is a PNG: convert it in a build script, with st7920_lcd::build",
            Self::PlainPbm => {
                "this PBM is in the ASCII format (P1): convert it in a build script, with st7920_lcd::build"
            }
            Self::OtherNetpbm => {
                "this is a grey or colour Netpbm file: convert it in a build script, with st7920_lcd::build"
            }
            Self::NotPbm => {
                "this is not a PBM, which starts with P4: convert a picture in a build script, with st7920_lcd::build, or give bare pixels to Bitmap::new"
            }
            Self::LineEnds => {
                "the PBM has CR LF line ends, so its rows may have been changed too: export it again, and mark it `binary` in .gitattributes"
            }
            Self::ExtraLine => {
                "the PBM has a blank line or a comment after its size, which may be pixels: export it again"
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
    // By the format, the rows come first, and anything may follow them. But if the surplus bytes
    // could as well be the end of an edited header, the rows may come last.
    let (rows, surplus) = body.split_at(length as usize);
    match (*delimiter, body.split_at(surplus.len()).0) {
        (b'\r', [b'\n', ..]) => Err(PbmError::LineEnds),
        (_, before @ [.., b'\n']) if skip_blanks(before).is_empty() => Err(PbmError::ExtraLine),
        _ => Ok((Size::new(width, height), rows)),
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
