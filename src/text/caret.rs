//! What the console remembers between two calls.

use core::ops::Range;

use super::decoder::Decoder;
use super::grid::Grid;
use super::pen::Mark;
use crate::charset::Cluster;
use crate::ram::WORDS;

/// An AVR has no RAM for the row that a wrap displaces, and gets a blank one back. It composes no
/// accents, so almost every character that is taken back there wraps again.
const DISPLACED_WORDS: usize = if cfg!(target_arch = "avr") { 0 } else { WORDS };

/// What must be undone to take the open character back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Undo {
    /// The character changed only its own cells.
    Cells,
    /// It wrapped, and blanked the next row.
    NextRow,
    /// It wrapped, and scrolled the top row away.
    Scroll,
    /// Other text has since been printed where the undo would write.
    Impossible,
}

/// The console's rows, and its position in them.
///
/// **Invariant:** `row` is the last row that the console has entered, or the one above `rows` if it
/// has entered none. `column` may be just past a full row. Wrapping and line breaks wait until there
/// is a character to show.
#[derive(Clone, Debug)]
pub(crate) struct Caret {
    pub(super) rows: Range<u8>,
    pub(super) column: u8,
    pub(super) row: u8,
    /// How many rows to enter before the next character.
    pub(super) pending_rows: u8,
    pub(super) decoder: Decoder,
    /// The last character written. It is kept because its accent may arrive in the next call.
    pub(super) open: Cluster,
    /// The state before that character. The pen returns here to rewrite it with its accent.
    pub(super) before_open: Mark,
    /// An accent can make a character narrower, as `ê` becomes `e` for `ế`. So a wrap must be
    /// undone too, and `displaced` keeps the row that the wrap blanked or scrolled away.
    pub(super) undo: Undo,
    pub(super) displaced: [u16; DISPLACED_WORDS],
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

    /// Moves to the top of `rows`, unless the console is already on exactly these.
    pub(super) fn move_into(&mut self, rows: Range<u8>) {
        if rows != self.rows {
            self.rows = rows;
            self.go_to_top();
        }
    }

    pub(super) fn go_to_top(&mut self) {
        (self.column, self.row) = (0, self.rows.start.wrapping_sub(1));
        (self.pending_rows, self.open) = (1, Cluster::NONE);
    }

    /// Returns whether other text has been printed where an undo of the open character would write.
    pub(super) fn is_open_overwritten(&self, grid: &Grid<'_>) -> bool {
        match self.undo {
            Undo::Cells => grid.was_written(self.before_open.columns(), self.row),
            _ => self
                .rows
                .clone()
                .any(|row| grid.was_written(0..2 * WORDS as u8, row)),
        }
    }
}
