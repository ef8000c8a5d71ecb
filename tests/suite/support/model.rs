//! The screen, as plainly as it can be written: one `bool` to a pixel, one character to a cell.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use st7920_lcd::sim::Glass;
use st7920_lcd::{Cursor, Mirror, Panel, Power, Rotation};

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Half(char),
    Full(char),
    Glyph(usize),
    /// The right half of the cell before.
    Rest,
}

pub struct Model {
    panel: Panel,
    rotation: Rotation,
    pub mirror: Mirror,
    /// Rows of the rotated picture.
    pub pixels: Vec<Vec<bool>>,
    cells: Vec<Vec<Cell>>,
    pub glyphs: [[u16; 16]; 4],
    pub cursor: (usize, usize, Cursor),
    pub power: Power,
    /// A touch screen shows no cursor.
    pub is_touch_screen: bool,
}

impl Model {
    /// The characters that the random tests use, grouped by how they must be displayed.
    pub const HALF: &str = "AZaz09 ?~♥→←♪";
    pub const FULL: &str = "中文温度。";
    pub const SPACES: &str = "\t\u{A0}";
    pub const DROPPED: &str = "\u{FEFF}\u{200B}\u{FE0F}";
    pub const REPLACED: &str = "\0\u{1}\u{6}\u{1B}\u{7F}\u{85}한😀";

    pub fn new(panel: Panel, rotation: Rotation) -> Self {
        let width = panel.size().width as usize;
        let height = panel.size().height as usize;
        let upright = matches!(rotation, Rotation::Deg0 | Rotation::Deg180);
        Self {
            panel,
            rotation,
            mirror: Mirror::Off,
            pixels: if upright {
                vec![vec![false; width]; height]
            } else {
                vec![vec![false; height]; width]
            },
            cells: vec![vec![Cell::Half(' '); width / 8]; height / 16],
            glyphs: [[0; 16]; 4],
            cursor: (0, 0, Cursor::Hidden),
            power: Power::On,
            is_touch_screen: false,
        }
    }

    /// Sets each pixel in `area` from its place in the area and its old value.
    pub fn paint(&mut self, area: Rectangle, mut value: impl FnMut(u64, u64, bool) -> bool) {
        for (y, row) in (0..).zip(&mut self.pixels) {
            for (x, pixel) in (0..).zip(row) {
                let dx = x - i64::from(area.top_left.x);
                let dy = y - i64::from(area.top_left.y);
                if (0..area.size.width.into()).contains(&dx)
                    && (0..area.size.height.into()).contains(&dy)
                {
                    *pixel = value(dx as u64, dy as u64, *pixel);
                }
            }
        }
    }

    pub fn scroll(&mut self, down: i64) {
        let old = self.pixels.clone();
        for (y, row) in (0..).zip(&mut self.pixels) {
            match usize::try_from(y - down)
                .ok()
                .and_then(|from| old.get(from))
            {
                Some(source) => row.clone_from(source),
                None => row.fill(false),
            }
        }
    }

    pub fn clear_text(&mut self) {
        self.cells
            .iter_mut()
            .for_each(|row| row.fill(Cell::Half(' ')));
    }

    pub fn clear_row(&mut self, row: usize) {
        if let Some(cells) = self.cells.get_mut(row) {
            cells.fill(Cell::Half(' '));
        }
    }

    /// Returns how many characters were replaced, and how many clipped.
    pub fn print(&mut self, column: usize, row: usize, text: &str) -> (usize, usize) {
        let text: String = text
            .chars()
            .filter(|&c| !Self::DROPPED.contains(c))
            .collect();
        let mut replaced = 0;
        let mut clipped = 0;
        for (row, line) in (row..).zip(text.replace("\r\n", "\n").split(['\n', '\r'])) {
            let mut column = column;
            for c in line.chars() {
                replaced += usize::from(Self::REPLACED.contains(c));
                let cell = match c {
                    _ if Self::FULL.contains(c) => Cell::Full(c),
                    _ if Self::SPACES.contains(c) => Cell::Half(' '),
                    _ if Self::REPLACED.contains(c) => Cell::Half('?'),
                    _ => Cell::Half(c),
                };
                clipped += usize::from(!self.put(&mut column, row, cell));
            }
        }
        (replaced, clipped)
    }

    pub fn place(&mut self, mut column: usize, row: usize, glyph: usize) {
        self.put(&mut column, row, Cell::Glyph(glyph));
    }

    fn put(&mut self, column: &mut usize, row: usize, cell: Cell) -> bool {
        let cells = match cell {
            Cell::Half(_) => vec![cell],
            _ if *column % 2 == 1 => vec![Cell::Half(' '), cell, Cell::Rest],
            _ => vec![cell, Cell::Rest],
        };
        let start = *column;
        *column += cells.len();
        let Some(row) = self.cells.get_mut(row) else {
            return false;
        };
        // A character that fits only in part leaves blanks.
        let fits = *column <= row.len();
        for (at, cell) in (start..row.len()).zip(cells) {
            let cell = if fits { cell } else { Cell::Half(' ') };
            if row.get(at | 1) == Some(&Cell::Rest) {
                row[at & !1..=at | 1].fill(Cell::Half(' '));
            }
            row[at] = cell;
        }
        fits
    }

    fn text_pixel(&self, x: usize, y: usize) -> bool {
        let font = |c, x| unifont::get_glyph(c).unwrap().get_pixel(x, y % 16);
        let row = &self.cells[y / 16];
        // Panels 122 and 202 pixels wide end in a partial cell, which stays blank.
        let lit = match (row[x / 16 * 2], *row.get(x / 8).unwrap_or(&Cell::Half(' '))) {
            (Cell::Full(c), _) => font(c, x % 16),
            (Cell::Glyph(glyph), _) => self.glyphs[glyph][y % 16] & (0x8000 >> (x % 16)) != 0,
            (_, Cell::Half(c)) => font(c, x % 8),
            _ => unreachable!("half of a full-width character"),
        };
        let (column, row, cursor) = self.cursor;
        match cursor {
            _ if self.is_touch_screen => lit,
            _ if (column / 2, row) != (x / 16, y / 16) || column >= self.cells[0].len() => lit,
            Cursor::Underline | Cursor::UnderlineAndBlink if y % 16 == 15 => true,
            Cursor::Blink | Cursor::UnderlineAndBlink => !lit,
            Cursor::Underline | Cursor::Hidden => lit,
        }
    }

    pub fn glass(&self) -> Glass {
        let mut glass = Glass::blank(self.panel);
        let right = glass.size().width as usize - 1;
        let bottom = glass.size().height as usize - 1;
        let mut picture = self.pixels.clone();
        match self.mirror {
            Mirror::Off => {}
            Mirror::Horizontal => picture.iter_mut().for_each(|row| row.reverse()),
            Mirror::Vertical => picture.reverse(),
        }
        let pixels = glass.bounding_box().points().map(|point| {
            let x = point.x as usize;
            let y = point.y as usize;
            let graphics = match self.rotation {
                Rotation::Deg0 => picture[y][x],
                Rotation::Deg90 => picture[right - x][y],
                Rotation::Deg180 => picture[bottom - y][right - x],
                Rotation::Deg270 => picture[x][bottom - y],
            };
            Pixel(
                point,
                (self.power == Power::On && graphics != self.text_pixel(x, y)).into(),
            )
        });
        glass.draw_iter(pixels).unwrap();
        glass
    }
}
