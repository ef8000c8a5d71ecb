//! Why a font cannot be converted, as the compiler reports it.

/// The reason why `font!` stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    UnknownFormat,
    NothingChosen,
    Lacks(char),
    Damaged(char),
    GlyphTooLarge(char),
    FontTooLarge,
}

impl Problem {
    /// Panics with a message that gives the cause and what to do. `font!` calls this only at
    /// compile time.
    #[track_caller]
    pub const fn stop_the_build(self) -> ! {
        let (before, character, after) = match self {
            Self::UnknownFormat => panic!(
                "this is neither a BDF file, which starts with STARTFONT, nor the whole of a u8g2 font's bytes: \
                 convert a TTF or PCF file to BDF, and take a u8g2 font from the u8g2-fonts crate"
            ),
            Self::NothingChosen => {
                panic!("no character is chosen: give a range such as ' '..='~', or a string")
            }
            Self::FontTooLarge => {
                panic!("the font would take 16 MB or 65,535 glyphs: choose fewer characters")
            }
            Self::Lacks(character) => (
                "the font has no ",
                character,
                ": leave it out, or take another font",
            ),
            Self::Damaged(character) => (
                "the file is damaged or cut short in the glyph of ",
                character,
                "",
            ),
            Self::GlyphTooLarge(character) => (
                "the glyph of ",
                character,
                " has a negative advance, or makes the font wider or taller than 255 pixels: leave it out",
            ),
        };
        let mut message = Message {
            bytes: [0; 160],
            length: 0,
        };
        message.push(before.as_bytes());
        message.push_name(character);
        message.push(after.as_bytes());
        match core::str::from_utf8(message.bytes.split_at(message.length).0) {
            Ok(text) => panic!("{}", text),
            Err(_) => panic!("{}", before),
        }
    }
}

/// A buffer in which the panic message is assembled, because a `const fn` cannot format text.
struct Message {
    bytes: [u8; 160],
    length: usize,
}

impl Message {
    const fn push(&mut self, mut text: &[u8]) {
        while let [byte, rest @ ..] = text {
            self.bytes[self.length] = *byte;
            self.length = self.length + 1;
            text = rest;
        }
    }

    /// Appends a name such as `'°' (U+00B0)`. A control character is named only by its number.
    const fn push_name(&mut self, character: char) {
        if matches!(character, ..' ' | '\u{7F}'..'\u{A0}') {
            return self.push_number(character);
        }
        self.push(b"'");
        self.push(character.encode_utf8(&mut [0; 4]).as_bytes());
        self.push(b"' (");
        self.push_number(character);
        self.push(b")");
    }

    const fn push_number(&mut self, character: char) {
        self.push(b"U+");
        let code = character as u32;
        let mut digits = 4;
        while code >> (4 * digits) != 0 {
            digits += 1;
        }
        while digits > 0 {
            digits -= 1;
            self.push(&[b"0123456789ABCDEF"[(code >> (4 * digits)) as usize % 16]]);
        }
    }
}
