//! Where the console stands between two calls.

use crate::charset::Cluster;

/// The column may be just past a full row, and the row below the grid: wrapping and scrolling wait
/// for the next character that shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Caret {
    pub(super) column: u8,
    pub(super) row: u8,
    /// The last character, which may go on in the next call, and the column at which it began.
    pub(super) open: Cluster,
    pub(super) start: u8,
}

impl Caret {
    pub(super) const HOME: Self = Self {
        column: 0,
        row: 0,
        open: Cluster::NONE,
        start: 0,
    };
}
