//! A 16-bit word of text RAM whose value is known, so that it can be rewritten harmlessly.
//!
//! A graphics address is two bytes, Y and then X. If the transfer stops after Y, a chip may keep
//! waiting for X across other instructions, and mistake the Y of the next address for that X. Only
//! a data write is sure to clear this state, so the driver rewrites the known word.

use super::instruction::Switch;
use super::opcode;

/// The address and value of the first word of the most recent text write. The chip holds this
/// value, unless a later write failed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct KnownWord {
    pub(super) address: u8,
    pub(super) word: [u8; 2],
    /// Whether the entry mode shifts the display after each word. If so, only the first byte of the
    /// known_word is rewritten, so that the display does not shift.
    pub(super) shift: Switch,
}

impl KnownWord {
    /// The known word after start-up, which fills text RAM with spaces.
    pub(super) const BLANK: Self = Self {
        address: opcode::TEXT_ADDRESS,
        word: *b"  ",
        shift: Switch::Off,
    };

    pub(crate) fn text_cleared(&mut self) {
        self.address = Self::BLANK.address;
        self.word = Self::BLANK.word;
    }

    pub(crate) fn entry_mode_set(&mut self, shift: Switch) {
        self.shift = shift;
    }

    /// Updates the known word after `bytes` were written to text RAM, starting at `address`. The
    /// write may end in the middle of a word, and may be long enough to wrap around and overwrite
    /// its own start.
    pub(super) fn follow(&mut self, address: u8, bytes: impl Iterator<Item = u8>) {
        const TEXT_BYTES: usize = 128;
        let mut first = 0;
        for (index, byte) in bytes.enumerate() {
            match index % TEXT_BYTES {
                0 if address == self.address => {
                    first = byte;
                    self.word[0] = byte;
                }
                0 => first = byte,
                1 => {
                    self.address = address;
                    self.word = [first, byte];
                }
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::KnownWord;

    #[test]
    fn it_follows_the_first_whole_word_of_each_run() {
        let mut known_word = KnownWord::BLANK;
        let wrapping = [&[b'-'; 128][..], b"ef"].concat();
        for (address, run, expected) in [
            (0x93, &b"abc"[..], (0x93, *b"ab")),
            (0x85, b"c", (0x93, *b"ab")),
            (0x93, b"d", (0x93, *b"db")),
            (0x85, &wrapping, (0x85, *b"ef")),
        ] {
            known_word.follow(address, run.iter().copied());
            assert_eq!((known_word.address, known_word.word), expected);
        }
    }
}
