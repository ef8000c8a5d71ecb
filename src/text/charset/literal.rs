//! Encoding text at compile time.

use super::{Charset, Cluster, Code, alphabets, is_invisible};

/// Encodes a string constant at compile time, as a `&'static [Code]` for
/// [`print_codes`](crate::St7920::print_codes). No table is linked.
///
/// ```
/// use st7920_lcd::{charset::GB2312, encode};
/// # let mut lcd = st7920_lcd::St7920::new(());
///
/// lcd.print_codes(0, 0, encode!(GB2312, "温度: 21℃"));
/// ```
///
/// **A full-width letter may get a space before it, even inside a word**: `Zurück` is shown as
/// `Zur ück`. This is because `encode!` always uses the exact letter, whereas `print` would fall
/// back to `Zuruck`.
///
/// Otherwise the rules are the same as for [`print`](crate::St7920::print), except that two things
/// are compile errors: a character that `print` would count as `replaced`, and a degree sign that
/// is not in the ROM.
///
/// ```compile_fail,E0080
/// # use st7920_lcd::{charset::GB2312, encode};
/// encode!(GB2312, "溫度"); // traditional, so not in this ROM
/// ```
///
/// ```compile_fail,E0080
/// # use st7920_lcd::{charset::GB2312, encode};
/// encode!(GB2312, "Größe"); // only "Grosse" can be shown
/// ```
#[macro_export]
macro_rules! encode {
    ($charset:expr, $text:expr $(,)?) => {{
        const ST7920_CODES: &[$crate::charset::Code] =
            &match $charset.__encode::<{ $charset.__count($text) }>($text) {
                ::core::option::Option::Some(codes) => codes,
                ::core::option::Option::None => {
                    ::core::panic!("the text has a character that this charset cannot show")
                }
            };
        ST7920_CODES
    }};
}

/// For `encode!` only; not part of the API.
#[doc(hidden)]
impl Charset {
    pub const fn __count(self, text: &str) -> usize {
        match self.encode_into(text.as_bytes(), &mut []) {
            Some(count) => count,
            None => 0,
        }
    }

    pub const fn __encode<const N: usize>(self, text: &str) -> Option<[Code; N]> {
        let mut codes = [Code::REPLACEMENT; N];
        match self.encode_into(text.as_bytes(), &mut codes) {
            Some(_) => Some(codes),
            None => None,
        }
    }

    /// Stores as many codes as fit in `codes`, and returns the total number of codes for `text`.
    /// Returns `None` if a character cannot be shown exactly.
    const fn encode_into(self, mut text: &[u8], codes: &mut [Code]) -> Option<usize> {
        let mut count = 0;
        while let Some((cluster, rest)) = next_cluster(text) {
            let mut spelling = alphabets::spell(cluster, self.font);
            let mut next = spelling.first;
            if spelling.is_replaced || next.is_none() {
                return None;
            }
            while let Some(code) = next {
                if count < codes.len() {
                    codes[count] = code;
                }
                next = spelling.next_of_tail();
                count += 1;
            }
            text = rest;
        }
        Some(count)
    }
}

const fn next_cluster(mut text: &[u8]) -> Option<(Cluster, &[u8])> {
    let mut found: Option<(Cluster, &[u8])> = None;
    while let Some((character, rest)) = next_char(text) {
        found = match found {
            _ if is_invisible(character) => found,
            None => Some((Cluster::new(character), rest)),
            Some((cluster, _)) if cluster.takes(character) => {
                Some((cluster.composed_with(character), rest))
            }
            Some(_) => break,
        };
        text = rest;
    }
    found
}

/// Decodes the first character of `utf8`. This is needed because `str::chars` is not `const`.
const fn next_char(utf8: &[u8]) -> Option<(char, &[u8])> {
    let Some((point, rest)) = next_code_point(utf8) else {
        return None;
    };
    match char::from_u32(point) {
        Some(character) => Some((character, rest)),
        None => None,
    }
}

/// Decodes the first code point of `utf8`. On AVR this takes 200 bytes less flash than
/// `str::chars`.
pub(crate) const fn next_code_point(utf8: &[u8]) -> Option<(u32, &[u8])> {
    let [first, after @ ..] = utf8 else {
        return None;
    };
    let bits = match *first {
        ..0x80 => *first,
        0x80..0xE0 => *first & 0x1F,
        _ => *first & 0x0F,
    };
    let mut point = bits as u32;
    let mut rest = after;
    while let [next @ 0x80..=0xBF, after @ ..] = rest {
        point = (point << 6) | (*next as u32 & 0x3F);
        rest = after;
    }
    Some((point, rest))
}
