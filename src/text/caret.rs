//! What the console remembers between two calls.

use super::pen::Mark;
use crate::charset::Cluster;

/// The console's position. The column may be just past a full row, and the row below the grid:
/// wrapping and scrolling wait until there is a character to show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Caret {
    pub(super) column: u8,
    pub(super) row: u8,
    /// The last character. An accent that belongs to it may come in the next call.
    pub(super) open: Cluster,
    /// The place before that character, to which the pen then goes back.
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
