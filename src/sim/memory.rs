//! The four RAMs, and the address counter.

use std::collections::BTreeMap;
use std::vec::Vec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ram {
    Text,
    Glyphs,
    Graphics,
    Icons,
}

/// One line of any of the four RAMs: sixteen 16-bit words.
#[derive(Clone, Debug)]
pub(super) struct RamLine {
    pub(super) bytes: [u8; 32],
    /// Bit `n` is set while byte `n` still holds power-on noise.
    pub(super) noise: u32,
}

impl RamLine {
    pub(super) fn word(&self, word: usize) -> u16 {
        u16::from_be_bytes([self.bytes[2 * word], self.bytes[2 * word + 1]])
    }
}

#[derive(Debug)]
pub(super) struct Memory {
    rams: [Vec<RamLine>; 4],
    /// Used only when simulating a touch screen that imitates the chip. For each text address, this
    /// holds the four custom glyphs as they were when that address was last written.
    drawn_glyphs: BTreeMap<usize, Vec<RamLine>>,
}

impl Memory {
    pub(super) fn noisy(rng: &mut fastrand::Rng) -> Self {
        let rams = [4, 4, 64, 1].map(|lines| {
            (0..lines)
                .map(|_| RamLine {
                    bytes: core::array::from_fn(|_| rng.u8(..)),
                    noise: u32::MAX,
                })
                .collect()
        });
        Self {
            rams,
            drawn_glyphs: BTreeMap::new(),
        }
    }

    pub(super) fn line(&self, ram: Ram, line: usize) -> &RamLine {
        &self.rams[ram as usize][line]
    }

    pub(super) fn read(&self, at: Counter) -> u8 {
        self.line(at.ram, at.line).bytes[at.byte]
    }

    pub(super) fn write(&mut self, at: Counter, value: u8) {
        let line = &mut self.rams[at.ram as usize][at.line];
        line.bytes[at.byte] = value;
        line.noise &= !(1 << at.byte);
    }

    pub(super) fn write_as_touch_screen(&mut self, mut at: Counter, value: u8) {
        match at.ram {
            Ram::Graphics => at.line %= 32,
            Ram::Text => {
                at.line %= 2;
                let ends_glyph = at.byte % 2 == 1
                    && self.read(Counter {
                        byte: at.byte - 1,
                        ..at
                    }) == 0;
                if matches!(value, 0x01..=0x1F | 0x7F) && !ends_glyph {
                    return;
                }
                let glyphs = self.rams[Ram::Glyphs as usize].clone();
                self.drawn_glyphs.insert(at.address(), glyphs);
            }
            Ram::Glyphs | Ram::Icons => {}
        }
        self.write(at, value);
    }

    /// Returns the bitmap of custom glyph number `glyph`, as it appears at the text address
    /// `address`.
    pub(super) fn glyph_at(&self, address: usize, glyph: usize) -> &RamLine {
        let drawn = self.drawn_glyphs.get(&address);
        &drawn.unwrap_or(&self.rams[Ram::Glyphs as usize])[glyph]
    }

    /// Replaces the power-on noise with blank content. The RAM still counts as never written.
    pub(super) fn blank(&mut self) {
        for (ram, lines) in self.rams.iter_mut().enumerate() {
            let byte = if ram == Ram::Text as usize { b' ' } else { 0 };
            lines.iter_mut().for_each(|line| line.bytes = [byte; 32]);
        }
    }

    /// Blanks all RAM and marks it as written, which is the state in which a touch screen starts.
    pub(super) fn erase(&mut self) {
        self.blank();
        self.rams
            .iter_mut()
            .flatten()
            .for_each(|line| line.noise = 0);
    }

    pub(super) fn clear_text(&mut self) {
        self.rams[Ram::Text as usize].fill(RamLine {
            bytes: [b' '; 32],
            noise: 0,
        });
    }
}

/// The address counter. It also tracks which byte of the 16-bit word is accessed next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Counter {
    pub(super) ram: Ram,
    pub(super) line: usize,
    pub(super) byte: usize,
}

impl Counter {
    /// Returns a counter at the first byte of word `address`, with 16 words to a line.
    pub(super) fn at(ram: Ram, address: usize) -> Self {
        Self {
            ram,
            line: address / 16,
            byte: address % 16 * 2,
        }
    }

    pub(super) fn word(self) -> usize {
        self.byte / 2
    }

    pub(super) fn address(self) -> usize {
        self.line * 16 + self.word()
    }

    /// Returns a counter at the first byte of the word that is `by` words away. In graphics RAM, X
    /// wraps around without carrying into Y (datasheet p. 12).
    pub(super) fn moved(self, by: isize) -> Self {
        let wrapped = |from: usize, count: isize| (from as isize + by).rem_euclid(count) as usize;
        match self.ram {
            Ram::Text | Ram::Glyphs => Self::at(self.ram, wrapped(self.address(), 64)),
            Ram::Graphics | Ram::Icons => Self {
                byte: 2 * wrapped(self.word(), 16),
                ..self
            },
        }
    }
}
