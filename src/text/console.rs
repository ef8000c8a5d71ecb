//! Text that wraps and scrolls.

use core::fmt;

use super::caret::Caret;
use super::grid::{Grid, Lines};
use super::pen::Pen;
use crate::charset::{Charset, Cluster, Code, is_invisible};

/// Text for `write!` that wraps and scrolls, from [`St7920::console`](crate::St7920::console).
pub struct Console<'a> {
    pen: Pen<'a>,
    caret: &'a mut Caret,
    /// The text before this console wrote anything. Only words that end up different from this copy are
    /// marked dirty, because a scroll changes many words that the next line changes back.
    found: Lines,
}

impl<'a> Console<'a> {
    pub(crate) fn new(grid: Grid<'a>, charset: &'a Charset, caret: &'a mut Caret) -> Self {
        let mut pen = Pen::new(grid, charset, 0, caret.row.into());
        pen.resume_at(caret.column);
        let found = pen.grid.lines();
        Self { pen, caret, found }
    }

    fn write_character(&mut self, character: char) {
        let open = core::mem::replace(&mut self.caret.open, Cluster::NONE);
        let cluster = match character {
            _ if !open.takes(character) => Cluster::new(character),
            '\n' => return,
            _ => {
                self.pen.take_back(&self.caret.before_open);
                self.pen.charset.join(open, character)
            }
        };
        let spelling = self.pen.spell(cluster);
        if spelling.first != Some(Code::NEW_LINE) {
            self.make_room(spelling.width_at(self.pen.column));
        }
        self.caret.open = cluster;
        self.pen.set_mark(&mut self.caret.before_open);
        self.pen.close_gap(cluster);
        self.pen.show(spelling);
    }

    /// Wraps and scrolls until the pen is on the grid, and `width` cells are left in its row.
    fn make_room(&mut self, width: usize) {
        let (columns, rows) = self.pen.grid.size();
        if usize::from(self.pen.column) + width > columns {
            self.pen.put(Code::NEW_LINE);
        }
        let below = (usize::from(self.pen.row) + 1).saturating_sub(rows);
        if below > 0 {
            self.pen.grid.move_up(below);
            self.pen.row -= below as u8;
        }
    }
}

impl fmt::Write for Console<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars().filter(|&character| !is_invisible(character)) {
            self.write_character(character);
        }
        (self.caret.column, self.caret.row) = (self.pen.column, self.pen.row);
        self.pen.grid.mark_changes_since(&self.found);
        Ok(())
    }
}

impl fmt::Debug for Console<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Console").finish_non_exhaustive()
    }
}
