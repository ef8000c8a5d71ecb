//! What the console remembers between two calls.

use super::pen::Mark;
use crate::charset::Cluster;

/// The console's position. The column may be just past a full row, and the row below the grid:
/// wrapping and scrolling wait until there is a character to show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Caret {
    pub(super) column: u8,
    pub(super) row: u8,
    /// The last character written. It is kept because its accent may arrive in the next call.
    pub(super) open: Cluster,
    /// The state before that character. The pen returns here to rewrite it with its accent.
    pub(super) before_open: Mark,
}

impl Caret {
    pub(crate) const HOME: Self = Self {
        column: 0,
        row: 0,
        open: Cluster::NONE,
        before_open: Mark::HOME,
    };
}
