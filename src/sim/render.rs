//! Computes what the glass shows from the chip's RAM and modes.

use std::string::String;
use std::vec::Vec;

use super::chip::Chip;
use super::font::{self, Rom};
use super::glass::Glass;
use super::memory::{Ram, RamLine};
use crate::chip::Panel;

/// The chip drives 32 pixel rows, one for each common output. On taller glass, a row of RAM that
/// reaches the right edge continues at the left edge, 32 pixel rows further down.
const COMMONS: usize = 32;

/// What a 16-bit word of text RAM stands for: a custom glyph, a full-width character, or two
/// half-width characters (datasheet p. 11 and 13).
enum Cell {
    Glyph(usize),
    Full(u16),
    Pair(u8, u8),
}

pub(super) struct Screen<'a> {
    pub(super) chip: &'a Chip,
    pub(super) panel: Panel,
    pub(super) rom: Rom,
}

impl Screen<'_> {
    fn size(&self) -> (usize, usize) {
        (
            self.panel.size().width as usize,
            self.panel.size().height as usize,
        )
    }

    /// How many 16-bit words of each RAM row are visible on the glass.
    fn words(&self) -> usize {
        let (width, height) = self.size();
        (width * height / COMMONS).div_ceil(16)
    }

    fn is_lit(&self) -> bool {
        let modes = &self.chip.modes;
        self.chip.is_touch_screen() || (modes.display && !modes.standby && !modes.sleep)
    }

    /// Returns whether the display is off, in standby or asleep while graphics are on. This state
    /// is reported to put a DC voltage on the glass.
    pub(super) fn is_dark_with_graphics_on(&self) -> bool {
        !self.is_lit() && self.chip.modes.g
    }

    fn shown_rows(&self) -> impl Iterator<Item = usize> {
        let count = if self.is_lit() { COMMONS } else { 0 };
        (0..count).map(|common| (common + self.chip.offset()) % 64)
    }

    /// Applies the display shift: returns the index, within a line of text RAM, of the word that
    /// appears at position `word` on the glass.
    fn shifted(&self, word: usize) -> usize {
        (word + self.chip.modes.shift) % 16
    }

    fn cell(&self, line: usize, word: usize) -> Cell {
        match self
            .chip
            .memory
            .line(Ram::Text, line)
            .word(self.shifted(word))
        {
            code @ 0x0000..=0x000F => Cell::Glyph(usize::from(code) / 2 % 4),
            code @ 0x8000.. => Cell::Full(code),
            code => Cell::Pair((code >> 8) as u8, code as u8),
        }
    }

    fn glyph(&self, line: usize, word: usize, glyph: usize) -> &RamLine {
        self.chip
            .memory
            .glyph_at(line * 16 + self.shifted(word), glyph)
    }

    fn pixels(&self, row: usize, word: usize) -> u16 {
        let modes = &self.chip.modes;
        let line = row / 16;
        let y = row % 16;
        let half = |code| font::row(font::half_width(code), 8, y);
        let mut bits = match self.cell(line, word) {
            Cell::Glyph(glyph) => self.glyph(line, word, glyph).word(y),
            Cell::Full(code) => font::row(self.rom.full_width(code), 16, y),
            Cell::Pair(left, right) => (half(left) << 8) | half(right),
        };
        if !self.chip.is_touch_screen()
            && modes.counter.ram == Ram::Text
            && modes.counter.address() == line * 16 + self.shifted(word)
        {
            if modes.blink {
                bits = !bits;
            }
            if modes.cursor && y == 15 {
                bits = u16::MAX;
            }
        }
        if modes.reversed[line] {
            bits = !bits;
        }
        if modes.g || self.chip.is_touch_screen() {
            bits ^= self.chip.memory.line(Ram::Graphics, row).word(word);
        }
        bits
    }

    pub(super) fn glass(&self) -> Glass {
        let mut glass = Glass::blank(self.panel);
        let (width, height) = self.size();
        for (common, row) in self.shown_rows().enumerate() {
            for word in 0..self.words() {
                let bits = self.pixels(row, word);
                for bit in (0..16).filter(|bit| bits & (0x8000 >> bit) != 0) {
                    let segment = word * 16 + bit;
                    let y = common + segment / width * COMMONS;
                    if y < height {
                        glass.light(segment % width, y);
                    }
                }
            }
        }
        glass
    }

    pub(super) fn text(&self) -> Vec<String> {
        let (width, height) = self.size();
        let text_of = |row: usize| {
            let line = (self.chip.offset() / 16 + row % 2) % 4;
            let first = row / 2 * width / 16;
            let mut text = String::new();
            for word in first..first + (width / 8).div_ceil(2) {
                let cells = width / 8 - 2 * (word - first);
                match self.cell(line, word) {
                    Cell::Glyph(glyph) => text.push(['Ⓐ', 'Ⓑ', 'Ⓒ', 'Ⓓ'][glyph]),
                    Cell::Full(code) => text.push(self.rom.full_width(code)),
                    Cell::Pair(left, right) => {
                        text.extend([left, right].map(font::half_width).iter().take(cells))
                    }
                }
            }
            String::from(text.trim_end_matches(' '))
        };
        (0..height / 16).map(text_of).collect()
    }

    /// Whether a write at the address counter would land in a row that is being shown.
    pub(super) fn counter_is_shown(&self) -> bool {
        let counter = self.chip.modes.counter;
        self.shown_rows().any(|row| match counter.ram {
            Ram::Graphics => self.chip.modes.g && row == counter.line,
            Ram::Text => row / 16 == counter.line,
            Ram::Glyphs | Ram::Icons => false,
        })
    }

    pub(super) fn shows_noise(&self) -> bool {
        let memory = &self.chip.memory;
        let shown_bytes = u32::MAX >> (32 - 2 * self.words());
        let mut lines = [false; 4];
        for row in self.shown_rows() {
            if self.chip.modes.g && memory.line(Ram::Graphics, row).noise & shown_bytes != 0 {
                return true;
            }
            lines[row / 16] = true;
        }
        let is_noisy = |line: usize, word: usize| {
            (memory.line(Ram::Text, line).noise >> (2 * self.shifted(word))) & 0b11 != 0
                || matches!(self.cell(line, word), Cell::Glyph(glyph) if self.glyph(line, word, glyph).noise != 0)
        };
        (0..4).any(|line| lines[line] && (0..self.words()).any(|word| is_noisy(line, word)))
    }
}
