//! The half-width font: ASCII, and the symbols of code page 437 (datasheet p. 14).

/// The characters of codes 0x02 to 0x1F.
#[rustfmt::skip]
const SYMBOLS: [char; 30] = [
              '☻', '♥', '♦', '♣', '♠', '•', '◘', '○', '◙', '♂', '♀', '♪', '♫', '☼',
    '►', '◄', '↕', '‼', '¶', '§', '▬', '↨', '↑', '↓', '→', '←', '∟', '↔', '▲', '▼',
];

/// A control character gives `None`, never the symbol that has its number.
pub(super) const fn encode(character: char) -> Option<u8> {
    let symbol = match character {
        ' '..='~' => return Some(character as u8),
        '\t' | '\u{00A0}' | '\u{2007}' | '\u{202F}' => return Some(b' '),
        '⌂' => return Some(0x7F),
        // What keyboards and emoji pickers give for the same shapes.
        '❤' => '♥',
        '▶' => '►',
        '◀' => '◄',
        other => other,
    };
    let mut index = 0;
    while index < SYMBOLS.len() {
        if SYMBOLS[index] == symbol {
            return Some(0x02 + index as u8);
        }
        index += 1;
    }
    None
}
