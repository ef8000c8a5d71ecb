//! Decodes what a logger or a shell sends to the console: UTF-8, line breaks, and the control
//! functions of ECMA-48 (ANSI escape sequences). Backspace, tab, and the functions that erase a row
//! or clear the screen take effect. All others, such as `ESC [ 1 J`, are dropped.

use core::mem;

use crate::text::charset::is_invisible;

const BELL: char = '\u{07}';
const BACKSPACE: char = '\u{08}';
const FORM_FEED: char = '\u{0C}';
const CANCEL: char = '\u{18}';
const SUBSTITUTE: char = '\u{1A}';
const ESCAPE: char = '\u{1B}';

/// Something that the console must do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Character(char),
    LineBreak,
    Backspace,
    /// Blank the current row from the console's position to its end.
    EraseRight,
    /// Blank the current row from its start up to and including the console's position.
    EraseLeft,
    /// Blank all the console's rows, and start again at their top.
    Clear,
}

/// How much of an escape sequence has been received.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sequence {
    None,
    AfterEscape,
    /// ESC and some intermediate bytes, as in `ESC ( B`.
    Intermediate,
    /// `ESC [` and some parameter bytes, as in `ESC [ 31 m`. The value is the last number so far,
    /// or [`UNKNOWN_PARAMETER`].
    Control(u8),
    /// A string that runs until `ESC \` or BEL, such as a window's title after `ESC ]`.
    String,
}

/// Stands for any parameters that the console does not support.
const UNKNOWN_PARAMETER: u8 = u8::MAX;

/// The line break just seen, if the next character may still belong to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum OpenBreak {
    None,
    /// The break was `\n`. A `\r` that follows is part of the same line break.
    LineFeed,
    /// The break was `\r`, and the value counts the further `\r`s since. If `\n` follows, they are
    /// all one line break.
    CarriageReturns(u8),
}

/// Holds any unfinished character, escape sequence or line break, so that the input may be split
/// anywhere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decoder {
    /// The valid start of a UTF-8 character, padded with zeros.
    partial: [u8; 3],
    sequence: Sequence,
    open_break: OpenBreak,
    /// Whether nothing was written since `ESC [ H` (cursor home). On a terminal, `ESC [ J` would
    /// then clear the whole screen.
    is_home: bool,
}

impl Decoder {
    pub(super) const NEW: Self = Self {
        partial: [0; 3],
        sequence: Sequence::None,
        open_break: OpenBreak::None,
        is_home: false,
    };

    /// Takes one byte of UTF-8. An invalid byte, or a character that is never completed, becomes
    /// one U+FFFD.
    pub(super) fn push_byte(&mut self, byte: u8, out: &mut impl FnMut(Input)) {
        if !matches!(byte, 0x80..=0xBF) || !self.extend_partial(byte, out) {
            self.abandon_partial(out);
            if !self.extend_partial(byte, out) {
                self.push_character(char::REPLACEMENT_CHARACTER, out);
            }
        }
    }

    /// Appends `byte` to the unfinished character, or starts a new character with it. Returns
    /// false, and changes nothing, if the result is not valid UTF-8.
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
        match (self.sequence, character) {
            _ if is_invisible(character) => {}
            // A line break ends any sequence, so a broken one cannot swallow the next line.
            (_, '\n' | '\r') => {
                self.sequence = Sequence::None;
                self.break_line(character, out);
            }
            (_, ESCAPE) => self.sequence = Sequence::AfterEscape,
            (_, CANCEL | SUBSTITUTE) | (Sequence::String, BELL) => self.sequence = Sequence::None,
            // Each 8-bit control is short for ESC and one more byte.
            (_, '\u{80}'..='\u{9F}') => self.escape(character as u8 - 0x40, out),
            (Sequence::String, _) => {}
            (_, BACKSPACE) => self.emit(Input::Backspace, out),
            (_, FORM_FEED) => self.emit(Input::Clear, out),
            (_, '\t') => self.emit(Input::Character(character), out),
            (_, ..' ' | '\u{7F}') => {}
            (Sequence::AfterEscape, ' '..='~') => self.escape(character as u8, out),
            (Sequence::Intermediate, ' '..='/') => {}
            (Sequence::Intermediate, '0'..='~') => self.sequence = Sequence::None,
            (Sequence::Control(parameter), ' '..='~') => {
                self.control(parameter, character as u8, out)
            }
            _ => {
                self.sequence = Sequence::None;
                self.emit(Input::Character(character), out);
            }
        }
    }

    /// Takes the byte after ESC.
    fn escape(&mut self, byte: u8, out: &mut impl FnMut(Input)) {
        self.sequence = match byte {
            b' '..=b'/' => Sequence::Intermediate,
            b'[' => Sequence::Control(0),
            b']' | b'P' | b'X' | b'^' | b'_' => Sequence::String,
            _ => Sequence::None,
        };
        if byte == b'c' {
            self.emit(Input::Clear, out);
        }
    }

    /// Takes the next byte of a sequence that began with `ESC [`.
    fn control(&mut self, parameter: u8, byte: u8, out: &mut impl FnMut(Input)) {
        self.sequence = match byte {
            b'0'..=b'9' => {
                Sequence::Control(parameter.saturating_mul(10).saturating_add(byte - b'0'))
            }
            // `ESC [ 1 ; 1 H` is the long form of `ESC [ H`.
            b';' if parameter <= 1 => Sequence::Control(0),
            ..b'@' => Sequence::Control(UNKNOWN_PARAMETER),
            _ => Sequence::None,
        };
        match (byte, parameter) {
            (b'J', 0) if self.is_home => self.emit(Input::Clear, out),
            (b'J', 2) => self.emit(Input::Clear, out),
            (b'H', 0 | 1) => self.is_home = true,
            // Erasing bypasses `emit`, so that `\r`, an erase and `\n` still count as one line
            // break.
            (b'J' | b'K', 0) => out(Input::EraseRight),
            (b'K', 1) => out(Input::EraseLeft),
            (b'K', 2) => [Input::EraseLeft, Input::EraseRight]
                .into_iter()
                .for_each(out),
            _ => {}
        }
    }

    /// Takes `\n` or `\r`.
    fn break_line(&mut self, character: char, out: &mut impl FnMut(Input)) {
        self.open_break = match (self.open_break, character) {
            (OpenBreak::CarriageReturns(_), '\n') | (OpenBreak::LineFeed, '\r') => OpenBreak::None,
            (OpenBreak::CarriageReturns(more), _) => {
                OpenBreak::CarriageReturns(more.saturating_add(1))
            }
            _ => {
                self.emit(Input::LineBreak, out);
                if character == '\n' {
                    OpenBreak::LineFeed
                } else {
                    OpenBreak::CarriageReturns(0)
                }
            }
        };
    }

    /// Passes `input` to `out`. Repeated `\r`s that no `\n` followed are first passed on as line
    /// breaks.
    fn emit(&mut self, input: Input, out: &mut impl FnMut(Input)) {
        if let OpenBreak::CarriageReturns(more) =
            mem::replace(&mut self.open_break, OpenBreak::None)
        {
            (0..more).for_each(|_| out(Input::LineBreak));
        }
        self.is_home = false;
        out(input);
    }
}

#[cfg(test)]
mod tests {
    use std::string::String;
    use std::vec::Vec;

    use super::{Decoder, Input};

    fn decode(bytes: &[u8]) -> String {
        let mut decoder = Decoder::NEW;
        let mut text = String::new();
        for &byte in bytes {
            decoder.push_byte(byte, &mut |input| match input {
                Input::Character(character) => text.push(character),
                Input::LineBreak => text.push('|'),
                Input::Backspace => text.push('<'),
                other => text += &std::format!("{other:?}"),
            });
        }
        text
    }

    #[test]
    fn any_bytes_are_decoded_as_the_standard_library_does() {
        let alphabet = [
            b'\t', b'a', 0x80, 0x9F, 0xA0, 0xBF, 0xC0, 0xC3, 0xE0, 0xE4, 0xED, 0xF0, 0xF4, 0xFF,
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
            (b"a\r\nb\n\rc\n\nd\r\x1B[K\n\r\n", "a|b|c||d|EraseRight|"),
            (b"\x1B[3\nx\x1Bc\x1B\x1B[m", "|xClear"),
            (b"a\r\r\r\nb\r\rc\x1B[2K", "a|b||cEraseLeftEraseRight"),
        ] {
            assert_eq!(decode(bytes), expected);
        }
    }
}
