//! The half-width font: ASCII, and the symbols of code page 437 (datasheet p. 14).

/// Searches the listed symbols, which have consecutive codes from 0x02, and returns the code of a match
/// from the calling function. On AVR a table would take RAM, so there the macro expands to one
/// comparison per symbol, which takes more flash.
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
            (symbols, code) = (rest, code + 1);
        }
    };
}

/// Returns the half-width code of `character`. A tab becomes a space. Other control characters give
/// `None`, not the symbol that the ROM has at the same code.
#[rustfmt::skip]
pub(super) const fn encode(character: char) -> Option<u8> {
    let symbol = match character {
        ' '..='~' => return Some(character as u8),
        '\t' | '\u{00A0}' | '\u{2007}' | '\u{202F}' => return Some(b' '),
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
