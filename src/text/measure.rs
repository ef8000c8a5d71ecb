//! Measures text by writing it to a grid that stores nothing.

use super::box_text::{BoxText, TakePiece, TextSink};
use super::glyph_use::GlyphUse;
use super::grid::Grid;
use super::pen::Pen;
use super::ram::TextRam;
use crate::chip::View;
use crate::text::charset::{Added, Charset, Cluster};

/// Everything that determines how many cells a character takes.
#[derive(Clone, Copy)]
pub(crate) struct Ruler<'a> {
    pub(super) charset: &'a Charset,
    pub(super) glyph_use: GlyphUse,
    pub(super) view: View,
}

impl<'a> Ruler<'a> {
    pub(crate) fn new(ram: &TextRam, view: View, charset: &'a Charset) -> Self {
        Self {
            charset,
            glyph_use: ram.glyph_use,
            view,
        }
    }

    /// Calls `write` with a pen at `column`, on a grid that stores nothing.
    pub(super) fn dry_run<T>(self, column: u8, write: impl FnOnce(&mut Pen<'_>) -> T) -> T {
        let grid = Grid::for_measuring(self.glyph_use, self.view);
        write(&mut Pen::new(grid, self.charset, column.into(), 0))
    }

    /// Returns the width in cells of the widest line of `text`, when it starts at an even column.
    pub(crate) fn width(self, text: &dyn BoxText) -> usize {
        let mut widest = 0;
        let mut passed = 0_usize;
        self.dry_run(0, |pen| {
            for_each_cluster(text, self.charset, &mut |cluster: Cluster| {
                if cluster.is_line_break() {
                    passed = 0;
                    return pen.resume_at(0);
                }
                pen.write(cluster);
                widest = passed.saturating_add(pen.column.into()).max(widest);
                // Move the pen back to column 0 or 1, keeping its parity, so that a long text stays
                // on the grid.
                passed = passed.saturating_add((pen.column & !1).into());
                pen.column %= 2;
            });
        });
        widest
    }
}

/// Writes `text` once, and calls `take` with each cluster: a character with all its combining
/// accents.
pub(super) fn for_each_cluster(text: &dyn BoxText, charset: &Charset, take: &mut dyn TakeCluster) {
    let mut clusters = Clusters {
        charset,
        open: None,
        take,
    };
    text.write_to(&mut TextSink(&mut clusters));
    if let Some(last) = clusters.open {
        take.take(last);
    }
}

/// This trait replaces `dyn FnMut(Cluster)`, whose vtable includes `call_once` and so links each
/// closure twice.
pub(super) trait TakeCluster {
    fn take(&mut self, cluster: Cluster);
}

impl<F: FnMut(Cluster)> TakeCluster for F {
    fn take(&mut self, cluster: Cluster) {
        self(cluster);
    }
}

struct Clusters<'a> {
    charset: &'a Charset,
    open: Option<Cluster>,
    take: &'a mut dyn TakeCluster,
}

impl TakePiece for Clusters<'_> {
    fn take(&mut self, text: &str) {
        for character in text.chars() {
            match self
                .charset
                .add(self.open.unwrap_or(Cluster::NONE), character)
            {
                Added::Nothing => {}
                Added::Joined(cluster) => self.open = Some(cluster),
                Added::Next(cluster) => {
                    if let Some(complete) = self.open.replace(cluster) {
                        self.take.take(complete);
                    }
                }
            }
        }
    }
}
