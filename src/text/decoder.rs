//! Decodes what a logger sends to the console: UTF-8, line breaks, backspace and ANSI sequences.

use crate::charset::is_invisible;

const BACKSPACE: char = '\u{08}';
const ESCAPE: char = '\u{1B}';

/// Something that the console must do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Character(char),
    LineBreak,
    Backspace,
}

/// How much of an ANSI sequence has come. Such a sequence is ESC, `[`, any parameters, and a final
/// byte such as the `m` that sets a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sequence {
    None,
    AfterEscape,
    InParameters,
}

/// The line break just seen, if it may be the first half of `\r\n` or `\n\r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum OpenBreak {
    None,
    CarriageReturn,
    LineFeed,
}

/// Holds whatever is unfinished, so that the input may be cut anywhere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decoder {
    /// The valid start of a UTF-8 character, padded with zeros.
    partial: [u8; 3],
    sequence: Sequence,
    open_break: OpenBreak,
}

impl Decoder {
    pub(super) const NEW: Self = Self {
        partial: [0; 3],
        sequence: Sequence::None,
        open_break: OpenBreak::None,
    };

    /// Takes one byte of UTF-8. A bad byte, or a character that breaks off, becomes one U+FFFD.
    pub(super) fn push_byte(&mut self, byte: u8, out: &mut impl FnMut(Input)) {
        if !matches!(byte, 0x80..=0xBF) || !self.extend_partial(byte, out) {
            self.abandon_partial(out);
            if !self.extend_partial(byte, out) {
                self.push_character(char::REPLACEMENT_CHARACTER, out);
            }
        }
    }

    /// Adds `byte` to the unfinished character, if any. Returns false, and changes nothing, if that
    /// is not valid UTF-8.
    fn extend_partial(&mut self, byte: u8, out: &mut impl FnMut(Input)) -> bool {
        let [first, second, third] = self.partial;
        let (bytes, length) = match self.partial {
            [0, ..] => ([byte, 0, 0, 0], 1),
            [_, 0, _] => ([first, byte, 0, 0], 2),
            [.., 0] => ([first, second, byte, 0], 3),
            _ => ([first, second, third, byte], 4),
        };
        match core::str::from_utf8(&bytes[..length]) {
            Ok(text) => {
                self.partial = [0; 3];
                self.push_str(text, out);
            }
            Err(error) if error.error_len().is_some() => return false,
            Err(_) => self.partial = [bytes[0], bytes[1], bytes[2]],
        }
        true
    }

    fn abandon_partial(&mut self, out: &mut impl FnMut(Input)) {
        if self.partial[0] != 0 {
            self.partial = [0; 3];
            self.push_character(char::REPLACEMENT_CHARACTER, out);
        }
    }

    pub(super) fn push_str(&mut self, text: &str, out: &mut impl FnMut(Input)) {
        for character in text.chars() {
            self.abandon_partial(out);
            self.push_character(character, out);
        }
    }

    fn push_character(&mut self, character: char, out: &mut impl FnMut(Input)) {
        if is_invisible(character) {
            return;
        }
        match (
            core::mem::replace(&mut self.sequence, Sequence::None),
            character,
        ) {
            (Sequence::AfterEscape, '[') | (Sequence::InParameters, ' '..='?') => {
                self.sequence = Sequence::InParameters;
                return;
            }
            (Sequence::InParameters, '@'..='~') => return,
            // An ESC that starts no sequence is shown like any other control character.
            (Sequence::AfterEscape, _) => self.push_text(ESCAPE, out),
            // Any other character ends a sequence, so a broken one cannot swallow the next line.
            (Sequence::InParameters | Sequence::None, _) => {}
        }
        if character == ESCAPE {
            self.sequence = Sequence::AfterEscape;
        } else {
            self.push_text(character, out);
        }
    }

    fn push_text(&mut self, character: char, out: &mut impl FnMut(Input)) {
        let (open_break, input) = match (self.open_break, character) {
            (OpenBreak::CarriageReturn, '\n') | (OpenBreak::LineFeed, '\r') => {
                self.open_break = OpenBreak::None;
                return;
            }
            (_, '\r') => (OpenBreak::CarriageReturn, Input::LineBreak),
            (_, '\n') => (OpenBreak::LineFeed, Input::LineBreak),
            (_, BACKSPACE) => (OpenBreak::None, Input::Backspace),
            _ => (OpenBreak::None, Input::Character(character)),
        };
        self.open_break = open_break;
        out(input);
    }
}

#[cfg(test)]
mod tests {
    use std::string::String;
    use std::vec::Vec;

    use super::{Decoder, Input};

    fn decode(bytes: &[u8]) -> String {
        let (mut decoder, mut text) = (Decoder::NEW, String::new());
        for &byte in bytes {
            decoder.push_byte(byte, &mut |input| match input {
                Input::Character(character) => text.push(character),
                Input::LineBreak => text.push('|'),
                Input::Backspace => text.push('<'),
            });
        }
        text
    }

    #[test]
    fn any_bytes_are_decoded_as_the_standard_library_does() {
        let alphabet = [
            0, b'a', 0x80, 0x9F, 0xA0, 0xBF, 0xC0, 0xC3, 0xE0, 0xE4, 0xED, 0xF0, 0xF4, 0xFF,
        ];
        for number in 0..alphabet.len().pow(4) {
            let byte = |place| alphabet[number / alphabet.len().pow(place) % alphabet.len()];
            let bytes = Vec::from_iter((0..4).map(byte).chain([b'.']));
            assert_eq!(decode(&bytes), String::from_utf8_lossy(&bytes));
        }
    }

    #[test]
    fn sequences_are_dropped_and_either_pair_is_one_line_break() {
        for (bytes, expected) in [
            (&b"\x1B[1;31mE\x1B[0m\x08"[..], "E<"),
            (b"a\r\nb\n\rc\n\nd\r\x1B[K\n\r\n", "a|b|c||d||"),
            (b"\x1B[3\nx\x1Bc\x1B\x1B[m", "|x\u{1B}c\u{1B}"),
        ] {
            assert_eq!(decode(bytes), expected);
        }
    }
}
