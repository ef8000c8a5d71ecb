//! What the console remembers between two calls.

use core::ops::Range;

use super::decoder::Decoder;
use super::pen::Mark;
use crate::charset::Cluster;
use crate::ram::WORDS;

/// An AVR has no RAM for the row that a wrap displaces, and gets a blank one back. It composes no
/// accents, so almost every character that is taken back there wraps again.
const DISPLACED_WORDS: usize = if cfg!(target_arch = "avr") { 0 } else { WORDS };

/// What the console did to make room for the open character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wrap {
    None,
    /// It blanked the next row.
    NextRow,
    /// It scrolled its top row away.
    Scrolled,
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
    pub(super) wrap: Wrap,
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
        wrap: Wrap::None,
        displaced: [0; DISPLACED_WORDS],
    };

    /// Makes the next console start at the top of its rows.
    pub(crate) fn go_home(&mut self) {
        self.rows = 0..0;
    }

    /// Moves to the top of `rows`, unless the console is already on exactly these.
    pub(super) fn move_into(&mut self, rows: Range<u8>) {
        if rows != self.rows {
            (self.column, self.row, self.pending_rows) = (0, rows.start.wrapping_sub(1), 1);
            (self.rows, self.open) = (rows, Cluster::NONE);
        }
    }
}
