//! Text that wraps and scrolls.

use core::fmt;
use core::ops::Range;

use super::box_text::write_target;
use super::decoder::{Decoder, Input};
use super::grid::{Grid, SavedLines};
use super::pen::{Mark, Pen};
use crate::chip::WORDS;
use crate::text::charset::{Added, Charset, Cluster};

/// A target for `write!` and `uwrite!` whose text wraps and scrolls, returned by
/// [`St7920::console`](crate::St7920::console) or [`console_in`](crate::St7920::console_in).
pub struct Console<'a> {
    pen: Pen<'a>,
    caret: &'a mut Caret,
    /// A copy of text RAM from before this console wrote anything. Only the 16-bit words that end
    /// up different from it are marked dirty, because a scroll changes many words that the next
    /// line changes back.
    found: SavedLines,
}

impl<'a> Console<'a> {
    /// `rows` must lie on the grid.
    pub(crate) fn new(
        mut grid: Grid<'a>,
        charset: &'a Charset,
        caret: &'a mut Caret,
        rows: Range<u8>,
    ) -> Self {
        caret.move_into(rows);
        let has_sign_moved = grid.ram().is_some_and(|ram| ram.glyph_use.take_moved());
        if caret.is_open_overwritten(&grid) {
            caret.undo = Undo::Impossible;
        } else if has_sign_moved {
            // The driver draws `°` in a borrowed custom glyph, and the user has since taken that
            // glyph. The text that was saved for an undo may still refer to it, so the last
            // character must not be undone.
            caret.open = Cluster::NONE;
        }
        let mut pen = Pen::new(grid, charset, 0, caret.row.into());
        pen.resume_at(caret.column);
        let mut found = SavedLines::BLANK;
        pen.grid.save_lines(&mut found);
        Self { pen, caret, found }
    }

    /// Writes UTF-8 in pieces of any size, as a UART delivers it. A piece may end inside a
    /// character. An invalid byte shows as one `?`, and so does a character that is never
    /// completed.
    ///
    /// ```
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(250_000));
    /// for piece in [&b"\x1B[32mI \xE2\x99"[..], b"\xA5 logs\x1B[0m\r\n"] {
    ///     lcd.console().write_utf8(piece);
    /// }
    /// lcd.flush()?;
    /// assert_eq!(sim.text()[0], "I ♥ logs");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_utf8(&mut self, bytes: &[u8]) {
        self.with_decoder(|console, decoder| {
            for &byte in bytes {
                decoder.push_byte(byte, &mut |input| console.obey(input));
            }
        });
    }

    /// Runs `write`, and then saves the console's state for the next call.
    fn with_decoder(&mut self, write: impl FnOnce(&mut Self, &mut Decoder)) {
        let mut decoder = self.caret.decoder;
        write(self, &mut decoder);
        self.caret.decoder = decoder;
        self.caret.column = self.pen.column;
        self.caret.row = self.pen.row;
        self.pen.grid.mark_changes_since(&self.found);
        self.pen.grid.forget_writes();
    }

    fn obey(&mut self, input: Input) {
        let open = core::mem::replace(&mut self.caret.open, Cluster::NONE);
        match input {
            _ if self.caret.rows.is_empty() => {}
            Input::LineBreak => {
                // Advancing by more rows than the console has would only blank the same rows again.
                let height = self.caret.rows.end - self.caret.rows.start;
                self.caret.pending_rows = height.min(self.caret.pending_rows + 1);
                self.pen.resume_at(0);
            }
            Input::Backspace => self.pen.resume_at(self.pen.column.saturating_sub(1)),
            // After a line break there is nothing to erase: the new row is blanked when the pen
            // enters it.
            Input::EraseLeft | Input::EraseRight if self.caret.pending_rows > 0 => {}
            Input::EraseLeft => self.erase(0..self.pen.column.saturating_add(1)),
            Input::EraseRight => self.erase(self.pen.column..2 * WORDS as u8),
            Input::Clear => {
                for row in self.caret.rows.clone() {
                    self.pen.grid.replace_row(row, &[]);
                }
                self.caret.go_to_top();
                self.pen.move_to(0, self.caret.row);
            }
            Input::Character(character) => match self.pen.charset.add(open, character) {
                Added::Next(cluster) => {
                    for _ in 0..core::mem::take(&mut self.caret.pending_rows) {
                        self.enter_row();
                    }
                    self.write(cluster);
                }
                Added::Joined(cluster) if self.caret.undo != Undo::Impossible => {
                    self.take_back();
                    self.write(cluster);
                }
                // An accent is dropped if other text has overwritten its letter.
                Added::Joined(_) | Added::Nothing => self.caret.open = open,
            },
        }
    }

    fn erase(&mut self, columns: Range<u8>) {
        for column in columns {
            self.pen.grid.put_half(column, self.pen.row, b' ');
        }
        self.pen.resume_at(self.pen.column);
    }

    fn write(&mut self, cluster: Cluster) {
        self.caret.open = cluster;
        self.pen.set_mark(&mut self.caret.before_open);
        let spelling = self.pen.spell(cluster);
        let end = usize::from(self.pen.column) + spelling.width_at(self.pen.column);
        self.caret.undo = if end > self.pen.grid.size().0 {
            self.enter_row()
        } else {
            Undo::Cells
        };
        self.pen.close_gap(cluster);
        self.pen.show(spelling);
    }

    /// Moves to the start of the next row and blanks it. After the last row, the text scrolls up.
    fn enter_row(&mut self) -> Undo {
        let rows = self.caret.rows.clone();
        let next = self.pen.row.wrapping_add(1);
        let undo = if next == rows.end {
            self.pen.grid.save(0, rows.start, &mut self.caret.displaced);
            for row in rows.start..self.pen.row {
                self.pen.grid.copy_row(row + 1, row);
            }
            Undo::Scroll
        } else {
            self.pen.grid.save(0, next, &mut self.caret.displaced);
            self.pen.row = next;
            Undo::NextRow
        };
        self.pen.grid.replace_row(self.pen.row, &[]);
        self.pen.resume_at(0);
        undo
    }

    /// Undoes the last character written (`Caret::open`), and any wrap that it caused.
    fn take_back(&mut self) {
        let displaced_row = match self.caret.undo {
            Undo::Impossible => return,
            Undo::Cells => return self.pen.take_back(&self.caret.before_open),
            Undo::NextRow => self.pen.row,
            Undo::Scroll => {
                for row in (self.caret.rows.start..self.pen.row).rev() {
                    self.pen.grid.copy_row(row, row + 1);
                }
                self.caret.rows.start
            }
        };
        self.pen
            .grid
            .replace_row(displaced_row, &self.caret.displaced);
        self.pen.return_to(&self.caret.before_open);
    }
}

write_target!([] Console<'_>, |console: &mut Self, text| {
    console.with_decoder(|console, decoder| decoder.push_str(text, &mut |input| console.obey(input)))
});

impl fmt::Debug for Console<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Console").finish_non_exhaustive()
    }
}

/// The length of `Caret::displaced`, which saves the row that a wrap removes, in case a late accent
/// undoes that wrap. An AVR has no RAM for it, and restores a blank row. That rarely shows: on AVR
/// an accent seldom changes a character's width, so the character wraps again.
const DISPLACED_WORDS: usize = if cfg!(target_arch = "avr") { 0 } else { WORDS };

/// What the last character changed. This must be undone if the character is rewritten with an
/// accent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Undo {
    /// The character changed only its own cells.
    Cells,
    /// The character wrapped, and blanked the next row.
    NextRow,
    /// The character wrapped, and scrolled the top row away.
    Scroll,
    /// Other text has since been printed where the undo would write.
    Impossible,
}

/// The state that outlives a `Console`: its rows, its position in them, and any unfinished input.
///
/// **Invariant:** `row` is the last row that the console has entered, or the row above `rows` if it
/// has entered none. `column` may be just past the end of a full row, because wraps and line breaks
/// are deferred until there is a character to show.
#[derive(Clone, Debug)]
pub(crate) struct Caret {
    rows: Range<u8>,
    column: u8,
    row: u8,
    /// The number of deferred line breaks: how many rows to advance before the next character.
    pending_rows: u8,
    decoder: Decoder,
    /// The last character written. It is kept because its accent may arrive in the next call.
    open: Cluster,
    /// The pen's state before `open` was written. The pen returns here to rewrite `open` with its
    /// accent.
    before_open: Mark,
    /// How to undo `open`. An accent can make a character narrower: full-width `ê` becomes `ế`,
    /// which is shown as half-width `e`. So a wrap must be undone too, and `displaced` holds the
    /// row that the wrap blanked or scrolled away.
    undo: Undo,
    displaced: [u16; DISPLACED_WORDS],
}

impl Caret {
    /// The state before the console is first used.
    pub(crate) const UNUSED: Self = Self {
        rows: 0..0,
        column: 0,
        row: 0,
        pending_rows: 0,
        decoder: Decoder::NEW,
        open: Cluster::NONE,
        before_open: Mark::HOME,
        undo: Undo::Cells,
        displaced: [0; DISPLACED_WORDS],
    };

    /// Makes the next console start at the top of its rows.
    pub(crate) fn go_home(&mut self) {
        self.rows = 0..0;
    }

    /// Switches to `rows` and moves to their top. Does nothing if the console already uses exactly
    /// these rows.
    fn move_into(&mut self, rows: Range<u8>) {
        if rows != self.rows {
            self.rows = rows;
            self.go_to_top();
        }
    }

    fn go_to_top(&mut self) {
        self.column = 0;
        self.row = self.rows.start.wrapping_sub(1);
        self.pending_rows = 1;
        self.open = Cluster::NONE;
    }

    /// Returns whether other text has been printed in the cells that undoing `open` would
    /// overwrite.
    fn is_open_overwritten(&self, grid: &Grid<'_>) -> bool {
        match self.undo {
            Undo::Cells => grid.was_written(self.before_open.columns(), self.row),
            _ => self
                .rows
                .clone()
                .any(|row| grid.was_written(0..2 * WORDS as u8, row)),
        }
    }
}
