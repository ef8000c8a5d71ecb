//! Lays text out in a box: wraps it into rows, and aligns each row.

use core::ops::Range;

use super::box_text::BoxText;
use super::breaks::{Break, is_space};
use super::cells::{Align, Cells};
use super::grid::{Grid, SavedLines};
use super::measure::{Ruler, for_each_cluster};
use super::pen::{Pen, Printed};
use crate::chip::WORDS;
use crate::text::charset::{Charset, Cluster};

/// The number of cells in the widest row, plus one. Each character takes at least one cell, so a
/// full queue always overflows a row.
const MOST_QUEUED: usize = 2 * WORDS + 1;

/// Replaces the contents of `cells` with `text`.
pub(crate) fn print_in(
    mut grid: Grid<'_>,
    charset: &Charset,
    cells: Cells,
    align: Align,
    text: &dyn BoxText,
) -> Printed {
    let mut found = SavedLines::BLANK;
    let mut queue = [Cluster::NONE; MOST_QUEUED];
    let view = grid.view();
    grid.save_lines(&mut found);
    let (columns, rows) = cells.clip(view);
    let glyph_use = grid.glyph_use;
    let mut paragraph = Paragraph {
        pen: Pen::new(grid, charset, 0, 0),
        ruler: Ruler {
            charset,
            glyph_use,
            view,
        },
        align,
        overflow: match rows.len() {
            ..=1 => Overflow::Clip,
            _ => Overflow::Wrap,
        },
        rows: if columns.is_empty() { 0..0 } else { rows },
        columns,
        queue: &mut queue,
        queued: 0,
        has_wrapped: false,
    };
    for_each_cluster(text, charset, &mut |cluster| paragraph.push(cluster));
    paragraph.end_line();
    while !paragraph.rows.is_empty() {
        paragraph.write_row(0, Align::Left);
    }
    paragraph.pen.grid.mark_changes_since(&found);
    paragraph.pen.printed
}

/// What becomes of a line that is wider than the box.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Overflow {
    Clip,
    Wrap,
}

/// The result of measuring a sequence of characters from a given column.
struct Fit {
    /// How many of the characters fit in the box.
    count: usize,
    /// The width in cells of the characters that fit.
    width: u8,
    /// The number of spaces inserted to bring full-width characters to even columns.
    gaps: u8,
}

/// Queues the characters of a line until they overflow a row or the line ends, and then writes a
/// row.
///
/// **Invariant:** between two calls, no more characters are queued than the box has columns.
struct Paragraph<'a> {
    pen: Pen<'a>,
    ruler: Ruler<'a>,
    align: Align,
    overflow: Overflow,
    columns: Range<u8>,
    /// The rows that are not written yet.
    rows: Range<u8>,
    queue: &'a mut [Cluster; MOST_QUEUED],
    queued: usize,
    /// Whether the current line has wrapped. If it has, spaces at the start of the queue are
    /// dropped.
    has_wrapped: bool,
}

impl Paragraph<'_> {
    fn push(&mut self, cluster: Cluster) {
        if cluster.is_line_break() {
            return self.end_line();
        }
        if let Some(slot) = self.queue.get_mut(self.queued) {
            *slot = cluster;
            self.queued += 1;
        }
        self.dequeue(0);
        while self.queued > self.columns.len() {
            self.take_row();
        }
    }

    fn end_line(&mut self) {
        if self.queued == 0 && !self.has_wrapped {
            self.write_row(0, Align::Left);
        }
        while self.queued > 0 {
            self.take_row();
        }
        self.has_wrapped = false;
    }

    /// Writes the next row from the queue. If the box has no room for the first queued character,
    /// drops that character and counts it as clipped.
    fn take_row(&mut self) {
        let queue = self.first(self.queued);
        let fitting = self.fit(queue, 0).count.max(self.fit(queue, 1).count);
        if self.rows.is_empty() {
            self.has_wrapped = false;
            self.clip_first();
        } else if fitting == self.queued {
            self.write_row(fitting, self.align);
            self.dequeue(fitting);
        } else if self.overflow == Overflow::Clip {
            self.write_row(fitting, Align::Left);
            self.dequeue(fitting);
        } else if fitting == 0 {
            // The box is too narrow for this character, so it is clipped and its row stays blank.
            self.write_row(0, Align::Left);
            self.has_wrapped = true;
            self.clip_first();
        } else {
            let end = wrap_point(queue, fitting);
            let last_shown = self
                .first(end)
                .iter()
                .rposition(|&cluster| !is_space(cluster));
            self.write_row(last_shown.map_or(0, |last| last + 1), self.align);
            self.has_wrapped = true;
            self.dequeue(end);
        }
    }

    fn clip_first(&mut self) {
        let [first, ..] = *self.queue;
        let replaced = self.ruler.dry_run(0, |pen| {
            pen.write(first);
            pen.printed.replaced
        });
        let printed = &mut self.pen.printed;
        printed.replaced = printed.replaced.saturating_add(replaced);
        printed.clipped = printed.clipped.saturating_add(1);
        self.dequeue(1);
    }

    /// Removes `count` characters from the queue. After a wrap, also removes the spaces that follow
    /// them.
    fn dequeue(&mut self, mut count: usize) {
        let queue = self.first(self.queued);
        while self.has_wrapped && queue.get(count).copied().is_some_and(is_space) {
            count += 1;
        }
        self.queued = self.queued.saturating_sub(count);
        for index in 0..self.queued.min(MOST_QUEUED) {
            self.queue[index] = self
                .queue
                .get(index + count)
                .copied()
                .unwrap_or(Cluster::NONE);
        }
    }

    fn first(&self, count: usize) -> &[Cluster] {
        self.queue.get(..count).unwrap_or_default()
    }

    /// Measures `clusters` starting at the box's first column (`indent` 0) or its second (`indent`
    /// 1). No other start needs measuring, because the layout depends only on whether the column is
    /// odd or even.
    fn fit(&self, clusters: &[Cluster], indent: u8) -> Fit {
        let start = self.columns.start + indent;
        let mut count = 0;
        let mut width = 0;
        let mut gaps = 0;
        self.ruler.dry_run(start, |pen| {
            for &cluster in clusters {
                let gap = pen.write(cluster);
                if pen.column > self.columns.end {
                    break;
                }
                count += 1;
                width = pen.column - start;
                gaps += gap;
            }
        });
        Fit { count, width, gaps }
    }

    /// Chooses the starting column for `clusters`. Of the columns that need the fewest padding
    /// spaces, it takes the one that best matches `align`.
    fn start_of(&self, clusters: &[Cluster], align: Align) -> u8 {
        let fits = [self.fit(clusters, 0), self.fit(clusters, 1)];
        let candidates = self.columns.clone().filter_map(|start| {
            let left = start - self.columns.start;
            let fit = &fits[usize::from(left % 2)];
            let right = (self.columns.end - start).checked_sub(fit.width)?;
            let misalignment = match align {
                Align::Left => left,
                Align::Center => left.abs_diff(right),
                Align::Right => right,
            };
            (fit.count == clusters.len()).then_some((fit.gaps, misalignment, start))
        });
        candidates
            .min()
            .map_or(self.columns.start, |(.., start)| start)
    }

    /// Fills the next row, if there is one, with the first `count` queued characters and blanks.
    fn write_row(&mut self, count: usize, align: Align) {
        let Some(row) = self.rows.next() else { return };
        let start = self.start_of(self.first(count), align);
        for column in self.columns.clone() {
            self.pen.grid.put_half(column, row, b' ');
        }
        self.pen.move_to(start, row);
        for &cluster in self.queue.iter().take(count) {
            self.pen.write(cluster);
        }
    }
}

/// Returns how many characters of `queue` go in a row that has room for `fitting` of them. The row
/// ends at the best kind of `Break` available, and at the last one if there are several.
fn wrap_point(queue: &[Cluster], fitting: usize) -> usize {
    let indent = queue
        .iter()
        .take_while(|&&cluster| is_space(cluster))
        .count();
    let mut best = (Break::BesideSign, fitting);
    for end in indent + 1..fitting + 1 {
        if let Some(&[before, after, ..]) = queue.get(end - 1..) {
            let kind = match Break::between(before, after) {
                // At the start of the row's text, a hyphen is a minus sign and a slash begins a
                // path.
                Break::AfterHyphenOrSlash if end == indent + 1 => Break::InWord,
                kind => kind,
            };
            if kind >= best.0 {
                best = (kind, end);
            }
        }
    }
    best.1
}
