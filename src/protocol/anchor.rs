//! A word of text RAM whose value is known, so that writing it changes nothing.
//!
//! A chip may hold on to the Y of a graphics address through any instruction, and take the next Y for
//! its X. Only data is sure to end that, and this is the data to send.

use super::instruction::Switch;
use super::opcode;

/// The first word of the latest run of text. The chip holds it, unless a later run failed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    pub(super) address: u8,
    pub(super) word: [u8; 2],
    /// Whether the entry mode shifts the text for each word. Then only its first byte is written.
    pub(super) shift: Switch,
}

impl Anchor {
    /// As start-up leaves it.
    pub(super) const BLANK: Self = Self {
        address: opcode::TEXT_ADDRESS,
        word: *b"  ",
        shift: Switch::Off,
    };

    pub(crate) fn text_cleared(&mut self) {
        (self.address, self.word) = (Self::BLANK.address, Self::BLANK.word);
    }

    pub(crate) fn entry_mode_set(&mut self, shift: Switch) {
        self.shift = shift;
    }

    /// A run that began at a text `address` has written these `bytes`. It may end in mid-word, and
    /// wrap over its own start.
    pub(super) fn follow(&mut self, address: u8, bytes: impl Iterator<Item = u8>) {
        const TEXT_BYTES: usize = 128;
        let mut first = 0;
        for (index, byte) in bytes.enumerate() {
            match index % TEXT_BYTES {
                0 if address == self.address => (first, self.word[0]) = (byte, byte),
                0 => first = byte,
                1 => (self.address, self.word) = (address, [first, byte]),
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Anchor;

    #[test]
    fn it_follows_the_first_whole_word_of_each_run() {
        let mut anchor = Anchor::BLANK;
        let wrapping = [&[b'-'; 128][..], b"ef"].concat();
        for (address, run, expected) in [
            (0x93, &b"abc"[..], (0x93, *b"ab")),
            (0x85, b"c", (0x93, *b"ab")),
            (0x93, b"d", (0x93, *b"db")),
            (0x85, &wrapping, (0x85, *b"ef")),
        ] {
            anchor.follow(address, run.iter().copied());
            assert_eq!((anchor.address, anchor.word), expected);
        }
    }
}
