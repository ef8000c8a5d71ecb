//! Encoding text at compile time.

use super::{Charset, Code, Typed};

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
/// The rules are those of [`print`](crate::St7920::print), except that what would show as `?` does
/// not compile:
///
/// ```compile_fail,E0080
/// # use st7920_lcd::{charset::GB2312, encode};
/// encode!(GB2312, "溫度"); // traditional, so not in this ROM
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
        let (mut rest, mut count) = (text.as_bytes(), 0);
        while let Some((_, after)) = self.next_visible(rest) {
            (rest, count) = (after, count + 1);
        }
        count
    }

    pub const fn __encode<const N: usize>(self, text: &str) -> Option<[Code; N]> {
        let (mut rest, mut index, mut codes) = (text.as_bytes(), 0, [Code::REPLACEMENT; N]);
        while index < N {
            let Some((Some(code), after)) = self.next_visible(rest) else {
                return None;
            };
            codes[index] = code;
            (rest, index) = (after, index + 1);
        }
        Some(codes)
    }

    /// The code of the next character that takes a cell or ends a line, and the text after it.
    const fn next_visible(self, mut text: &[u8]) -> Option<(Option<Code>, &[u8])> {
        let mut after_return = None;
        while let Some((character, rest)) = next_char(text) {
            match (self.read(character), after_return) {
                (Typed::Invisible, _) => {}
                (_, None) if character == '\r' => after_return = Some(rest),
                (_, Some(_)) if character != '\n' => break,
                (Typed::Code(code), _) => return Some((Some(code), rest)),
                (Typed::Missing, _) => return Some((None, rest)),
            }
            text = rest;
        }
        match after_return {
            Some(rest) => Some((None, rest)),
            None => None,
        }
    }
}

/// `str::chars` cannot run at compile time.
const fn next_char(utf8: &[u8]) -> Option<(char, &[u8])> {
    let [first, after @ ..] = utf8 else {
        return None;
    };
    let (mut point, mut rest) = (*first as u32 & (0x7F >> first.leading_ones()), after);
    while let [next @ 0x80..=0xBF, after @ ..] = rest {
        (point, rest) = ((point << 6) | (*next as u32 & 0x3F), after);
    }
    match char::from_u32(point) {
        Some(character) => Some((character, rest)),
        None => None,
    }
}
