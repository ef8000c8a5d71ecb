//! Prints text starting at a given cell. `write!` may split the text into pieces at any character.

use core::fmt;

use super::box_text::write_target;
use super::grid::Grid;
use super::pen::{Mark, Pen, Printed};
use crate::chip::Mask;
use crate::text::charset::{Added, Charset, Cluster, Code, Spelling};

/// The last character, if the next input may still belong to it.
#[derive(Clone, Copy)]
enum Open {
    Nothing,
    /// A combining accent may follow this character, or `\n` may follow `\r`.
    Text(Cluster),
    /// The second byte of a full-width character may follow.
    FirstByte(u8),
}

/// A target for `write!` and `uwrite!` in the chip's own font, returned by
/// [`St7920::writer`](crate::St7920::writer) or passed by
/// [`Banded::write_row`](crate::Banded::write_row).
///
/// Writing never fails; [`printed`](Self::printed) tells what was replaced or clipped.
pub struct TextWriter<'a> {
    pen: Pen<'a>,
    open: Open,
    /// These three fields hold the state from before the character in `open` was written, so that
    /// it can be undone: the pen's position, its counts, and the dirty mask of its line.
    mark: Mark,
    printed_at_mark: Printed,
    dirty_at_mark: Mask,
}

impl<'a> TextWriter<'a> {
    pub(crate) fn new(grid: Grid<'a>, charset: &'a Charset, column: usize, row: usize) -> Self {
        let pen = Pen::new(grid, charset, column, row);
        Self {
            open: Open::Nothing,
            mark: Mark::HOME,
            printed_at_mark: pen.printed,
            dirty_at_mark: 0,
            pen,
        }
    }

    /// Returns the counts for all text written so far, such as how much was replaced or clipped.
    pub fn printed(&self) -> Printed {
        self.pen.printed
    }

    /// Returns the last row that was written to, or the starting row if nothing was written.
    pub(crate) fn last_row(&self) -> usize {
        self.pen.last_row.into()
    }

    /// Writes ROM codes, such as a glyph between two strings.
    pub fn write_codes(&mut self, codes: &[Code]) {
        for &code in codes {
            if let (Some(glyph), Some(ram)) = (code.as_glyph(), self.pen.grid.ram()) {
                ram.give_to_user(glyph as usize);
            }
            self.open = Open::Nothing;
            self.pen.put(code);
        }
    }

    /// Writes text that is in the ROM's own encoding, as
    /// [`print_bytes`](crate::St7920::print_bytes) does. A two-byte character may be split between
    /// two calls.
    pub fn write_bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let spelling = match self.open {
                Open::FirstByte(first) if self.pen.charset.ends_pair(byte) => {
                    self.take_back();
                    self.open = Open::Nothing;
                    self.pen.charset.read_pair(first, byte)
                }
                // Tabs and line breaks keep their meaning. These other control codes show the ROM's
                // symbols.
                _ if matches!(byte, 0x02..=0x08 | 0x0B | 0x0C | 0x0E..=0x1F | 0x7F) => {
                    self.open = Open::Nothing;
                    Spelling::exact(Code::from_half(byte))
                }
                _ if byte.is_ascii() => {
                    self.write_character(byte.into());
                    continue;
                }
                _ => {
                    self.remember();
                    let begins_pair = matches!(byte, 0x81..=0xFE);
                    self.open = if begins_pair {
                        Open::FirstByte(byte)
                    } else {
                        Open::Nothing
                    };
                    Spelling::MISSING
                }
            };
            self.pen.show(spelling);
        }
    }

    pub(crate) fn write_text(&mut self, text: &str) {
        text.chars()
            .for_each(|character| self.write_character(character));
    }

    fn write_character(&mut self, character: char) {
        let open = match self.open {
            Open::Text(cluster) => cluster,
            Open::Nothing | Open::FirstByte(_) => Cluster::NONE,
        };
        let cluster = match self.pen.charset.add(open, character) {
            Added::Nothing => return,
            Added::Joined(cluster) => {
                self.take_back();
                cluster
            }
            Added::Next(cluster) => {
                self.remember();
                cluster
            }
        };
        self.open = Open::Text(cluster);
        self.pen.write(cluster);
    }

    fn remember(&mut self) {
        let dirty = self
            .pen
            .grid
            .dirty_mask(self.pen.row)
            .map_or(0, |mask| *mask);
        self.pen.set_mark(&mut self.mark);
        self.printed_at_mark = self.pen.printed;
        self.dirty_at_mark = dirty;
    }

    fn take_back(&mut self) {
        self.pen.take_back(&self.mark);
        self.pen.printed = self.printed_at_mark;
        // Restore the dirty mask too. The undone character was never flushed, and leaving its words
        // dirty would make the driver resend text that has not changed.
        if let Some(mask) = self.pen.grid.dirty_mask(self.pen.row) {
            *mask = self.dirty_at_mark;
        }
    }
}

write_target!([] TextWriter<'_>, Self::write_text);

impl fmt::Debug for TextWriter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextWriter")
            .field("column", &self.pen.column)
            .field("row", &self.pen.row)
            .finish_non_exhaustive()
    }
}
