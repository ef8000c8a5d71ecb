//! The characters that a chip has, and their codes.

use super::table::{RomTable, TableFile};
use crate::chip::Code;

/// A full-width font. It adds to the half-width font that every chip has.
#[derive(Clone, Copy)]
pub(super) enum RomFont {
    Table(&'static RomTable),
    Pairs(&'static [(char, u16)]),
}

impl RomFont {
    pub(super) const NONE: Self = Self::Pairs(&[]);

    /// Returns the code that shows `character`, preferring a half-width code.
    pub(super) const fn encode(self, character: char) -> Option<Code> {
        match half_width(character) {
            Some(byte) => Some(Code::from_half(byte)),
            None => self.look_up(TableFile::Chart, character),
        }
    }

    /// Like `encode`, but also accepts line breaks, and alternative Unicode code points for
    /// characters that the ROM has.
    pub(super) const fn read(self, character: char) -> Option<Code> {
        if matches!(character, '\n' | '\r') {
            return Some(Code::NEW_LINE);
        }
        match self.encode(character) {
            None => self.look_up(TableFile::Doubles, character),
            found => found,
        }
    }

    // A program that uses only `NONE` then does not link `search`, saving 400 bytes.
    #[inline(always)]
    pub(super) const fn look_up(self, part: TableFile, character: char) -> Option<Code> {
        match self {
            Self::Pairs([]) => None,
            _ => self.search(part, character),
        }
    }

    const fn search(self, part: TableFile, character: char) -> Option<Code> {
        match self {
            Self::Table(table) => {
                if let Some(code) = table.look_up(part, character) {
                    return Some(Code::from_full(code));
                }
            }
            Self::Pairs(mut pairs) => {
                while let &[(known, code), ref rest @ ..] = pairs {
                    if known == character && code >= 0x8000 {
                        return Some(Code::from_full(code));
                    }
                    pairs = rest;
                }
            }
        }
        None
    }

    /// Returns whether the second byte of a code can be below 0xA1, as in Big5 and Shift JIS.
    pub(super) fn has_low_trails(self) -> bool {
        match self {
            Self::Table(table) => table.has_low_trails(),
            Self::Pairs(pairs) => pairs
                .iter()
                .any(|&(_, code)| code >= 0x8000 && (code as u8) < 0xA1),
        }
    }
}

/// Returns whether `character` is a tab or a no-break space, which show as a space.
pub(super) const fn is_plain_space(character: char) -> bool {
    matches!(character, '\t' | '\u{00A0}' | '\u{2007}' | '\u{202F}')
}

/// Searches the listed symbols, which have consecutive codes from 0x02. On a match, it makes the
/// calling function return that code. On AVR a table would take RAM, so there the macro expands to
/// one comparison per symbol, which takes more flash.
macro_rules! find {
    ($wanted:ident, $($symbol:literal)*) => {
        let mut code = 0x02;
        if cfg!(target_arch = "avr") {
            $(if $wanted == $symbol { return Some(code) } code += 1;)*
        }
        let mut symbols: &[u16] = if cfg!(target_arch = "avr") { &[] } else { &[$($symbol as u16),*] };
        while let [symbol, rest @ ..] = symbols {
            if *symbol as u32 == $wanted as u32 {
                return Some(code);
            }
            symbols = rest; code += 1;
        }
    };
}

/// Returns the code of `character` in the half-width font, which has ASCII and the symbols of code
/// page 437 (datasheet p. 14). A tab becomes a space. Other control characters give `None`, not the
/// symbol that the ROM has at the same code.
#[rustfmt::skip]
const fn half_width(character: char) -> Option<u8> {
    let symbol = match character {
        ' '..='~' => return Some(character as u8),
        _ if is_plain_space(character) => return Some(b' '),
        '⌂' => return Some(0x7F),
        // Keyboards and emoji pickers produce these code points for the same shapes.
        '❤' => '♥',
        '▶' => '►',
        '◀' => '◄',
        other => other,
    };
    find!(symbol,
                '☻' '♥' '♦' '♣' '♠' '•' '◘' '○' '◙' '♂' '♀' '♪' '♫' '☼'
        '►' '◄' '↕' '‼' '¶' '§' '▬' '↨' '↑' '↓' '→' '←' '∟' '↔' '▲' '▼'
    );
    None
}
