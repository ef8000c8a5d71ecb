//! The public text methods of `St7920`.

use core::ops::{Bound, RangeBounds};

use embedded_graphics_core::primitives::Rectangle;

use super::St7920;
use crate::chip::{Cursor, WORDS};
use crate::planner::Mode;
use crate::text::charset::{Code, Glyph};
use crate::text::{
    self, Align, BoxText, Cells, Console, Grid, Printed, Ruler, TextWord, TextWriter,
};

/// # Text
///
/// These methods use the chip's built-in fonts, on a grid of 8x16 cells. Text does not rotate, and
/// the chip XORs it with the graphics. [`guide::text`](crate::guide::text) has the full rules.
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// Returns the number of columns and rows in the text grid: 16 and 4 on a 128x64 display.
    pub const fn text_grid(&self) -> (usize, usize) {
        self.image.view.grid()
    }

    /// Prints `text`, starting at the given cell. Text is clipped at the end of the row, and `\n`
    /// continues on the next row, in the starting column. A character that is not in the ROM is
    /// replaced by a plain equivalent if it has one, and otherwise by `?`.
    ///
    /// | Layout | Result |
    /// |---|---|
    /// | A full-width character or glyph at an odd column | a space, then the character |
    /// | A full-width letter at an odd column inside a Latin word | the plain letter and no space, as with no charset: `Zuruck`. `encode!` keeps the space. |
    /// | A Greek or Cyrillic letter at an odd column after `-` or `'` | the `-` or `'` becomes full-width, which fills the gap |
    /// | Text past the row's end, or off the grid | left out, and counted in `clipped`; a full-width character that half fits leaves a blank |
    /// | `\n`, `\r` or `\r\n` | the next row, at the column where the text began |
    /// | Overwriting half of a full-width character or glyph | the other half is blanked |
    ///
    /// ```
    /// # let mut lcd = st7920_lcd::St7920::new(());
    /// let printed = lcd.print(0, 0, "I ♥ café");
    /// assert_eq!(printed.replaced, 1); // the half-width font has no é, so an e is shown
    /// ```
    pub fn print(&mut self, column: usize, row: usize, text: &str) -> Printed {
        self.write_at(column, row, |writer| writer.write_text(text))
    }

    /// Like [`print`](Self::print), but for the result of [`encode!`](crate::encode) or raw ROM
    /// codes.
    pub fn print_codes(&mut self, column: usize, row: usize, codes: &[Code]) -> Printed {
        self.write_at(column, row, |writer| writer.write_codes(codes))
    }

    /// Like [`print`](Self::print), but for text that is already in the ROM's encoding, such as
    /// text received from a UART. An invalid pair of bytes becomes one `?`. The bytes 0x02 to 0x1F
    /// and 0x7F show the ROM's half-width symbols, except for tabs and line breaks.
    ///
    /// GB2312 text needs no charset. In Big5 and Shift JIS, the second byte of a pair can be an
    /// ASCII letter, so the matching charset must be set to distinguish such pairs from invalid
    /// ones.
    ///
    /// ```
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(250_000));
    /// lcd.print_bytes(0, 0, b"T:5\xCE\xC2\xB6\xC8\r\n");
    /// # lcd.flush()?;
    /// # assert_eq!(sim.text()[0], "T:5 温度");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn print_bytes(&mut self, column: usize, row: usize, bytes: &[u8]) -> Printed {
        self.write_at(column, row, |writer| writer.write_bytes(bytes))
    }

    /// Replaces the contents of a box with `text`, aligned. Characters follow the rules of
    /// [`print`](Self::print), and the rest of the box is blanked.
    ///
    /// In a box of several rows, text wraps at spaces, which are dropped, and beside Chinese
    /// characters, but not between a sign such as `［` or `。` and the text that it touches. A word
    /// that is wider than the box is broken, after a `-` or `/` if it can be. `\n` starts a new
    /// row, and a box that reaches off the grid is clipped first. Text that does not fit is
    /// dropped, and counted in [`Printed::clipped`]. Full-width characters must start at even
    /// columns, so a row may be shifted by one cell if that avoids inserting a space before them.
    ///
    /// No cell outside the box changes, with one exception: if the box's edge cuts through a
    /// full-width character, the half that lies outside changes too. Printing the same text again
    /// gives the next flush nothing to send.
    ///
    /// ```
    /// use st7920_lcd::{Align, Cells, charset::GB2312};
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(250_000)).with_charset(GB2312);
    ///
    /// let celsius = 205;
    /// lcd.print_in(Cells::new(0, 0, 10, 1), Align::Left, "喷嘴");
    /// lcd.print_in(Cells::new(10, 0, 6, 1), Align::Right, format_args!("{celsius}℃"));
    /// lcd.print_in(Cells::new(0, 2, 16, 2), Align::Center, "Insert the filament now");
    /// lcd.flush()?;
    /// assert_eq!(sim.text(), ["喷嘴       205℃", "", "   Insert the", "  filament now"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn print_in(&mut self, cells: Cells, align: Align, text: impl BoxText) -> Printed {
        let printed = text::print_in(
            Grid::new(&mut self.image.text, self.image.view),
            &self.charset,
            cells,
            align,
            &text,
        );
        self.make_room_if_needed();
        printed
    }

    /// Returns the number of cells that [`print`](Self::print) needs for `text` when it starts at
    /// an even column. The result is not limited to the width of the grid. If `text` has several
    /// lines, the result is the width of the widest.
    ///
    /// ```
    /// # let lcd = st7920_lcd::St7920::new(()).with_charset(st7920_lcd::charset::GB2312);
    /// assert_eq!(["Bed", "语言", "a中"].map(|text| lcd.text_width(text)), [3, 4, 4]);
    /// ```
    pub fn text_width(&self, text: impl BoxText) -> usize {
        Ruler::new(&self.image.text, self.image.view, &self.charset).width(&text)
    }

    /// Returns the rectangle of pixels that a box of cells covers. It is in drawing coordinates, so
    /// it takes rotation and mirroring into account. The box is first clipped to the grid, so the
    /// result may be empty.
    ///
    /// ```
    /// # let mut lcd = st7920_lcd::St7920::new(());
    /// use st7920_lcd::{Canvas, Cells};
    ///
    /// let second_row = Cells::new(0, 1, 16, 1);
    /// lcd.invert(&lcd.cell_area(second_row)); // highlights it
    /// ```
    pub fn cell_area(&self, cells: Cells) -> Rectangle {
        cells.area(self.image.view)
    }

    fn write_at(
        &mut self,
        column: usize,
        row: usize,
        write: impl FnOnce(&mut TextWriter<'_>),
    ) -> Printed {
        let mut writer = TextWriter::new(
            Grid::new(&mut self.image.text, self.image.view),
            &self.charset,
            column,
            row,
        );
        write(&mut writer);
        let printed = writer.printed();
        self.make_room_if_needed();
        printed
    }

    pub(super) fn make_room_if_needed(&mut self) {
        if self.image.has_text() {
            self.planner.make_room_for_text(&mut self.image);
        }
    }

    /// Returns a writer for `write!` that prints starting at the given cell.
    ///
    /// ```
    /// use core::fmt::Write;
    /// # let mut lcd = st7920_lcd::St7920::new(());
    /// write!(lcd.writer(0, 3), "{:>5} rpm", 1450)?;
    /// # Ok::<(), core::fmt::Error>(())
    /// ```
    pub fn writer(&mut self, column: usize, row: usize) -> TextWriter<'_> {
        self.planner.make_room_for_text(&mut self.image);
        TextWriter::new(
            Grid::new(&mut self.image.text, self.image.view),
            &self.charset,
            column,
            row,
        )
    }

    /// Returns a writer for `write!` whose text wraps and scrolls, as on a terminal. It continues
    /// where the previous console writer stopped, and never fails. Characters follow the rules of
    /// [`print`](Self::print).
    ///
    /// A character that does not fit in the current row moves to the next row as a whole. After the
    /// last row, all text scrolls up, while graphics stay in place. A line break takes effect only
    /// when more text follows, so no row is wasted. The console blanks each row when it moves on to
    /// that row.
    ///
    /// It takes the output of loggers and shells, which may be cut anywhere:
    ///
    /// | Input | Result |
    /// |---|---|
    /// | `\n`, `\r`, `\r\n`, `\r\r\n` or `\n\r` | one line break |
    /// | Backspace | one cell back within the row |
    /// | `ESC[K`, `ESC[1K`, `ESC[2K` | the row is blanked to its end, from its start, or whole; `ESC[J` acts as `ESC[K` |
    /// | `\f`, `ESC c`, `ESC[2J`, or `ESC[H ESC[J` | the console's rows are blanked, and it returns to their top |
    /// | Any other control or sequence of ECMA-48, such as a colour, a title or `ESC[1J` | dropped; a line break ends a broken one |
    /// | An accent whose letter you have since printed over | dropped |
    /// | A bad byte of UTF-8, or a character that breaks off | one `?` |
    ///
    /// ```
    /// use core::fmt::Write;
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(250_000));
    ///
    /// for n in 1..=6 {
    ///     writeln!(lcd.console(), "{n} frames")?;
    /// }
    /// lcd.flush()?;
    /// assert_eq!(sim.text(), ["3 frames", "4 frames", "5 frames", "6 frames"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn console(&mut self) -> Console<'_> {
        self.console_in(..)
    }

    /// Like [`console`](Self::console), but on the given rows only. The other rows keep their text.
    ///
    /// The driver remembers only one console position. The console continues from there if `rows`
    /// is the same as last time, and otherwise starts at the top of `rows`. Rows outside the grid
    /// are ignored.
    ///
    /// ```
    /// use core::fmt::Write;
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(250_000));
    ///
    /// lcd.print(0, 0, "Start-up\n\n\n[Ok]");
    /// for part in ["clocks", "card", "radio"] {
    ///     writeln!(lcd.console_in(1..3), "{part}")?;
    /// }
    /// lcd.flush()?;
    /// assert_eq!(sim.text(), ["Start-up", "card", "radio", "[Ok]"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn console_in(&mut self, rows: impl RangeBounds<usize>) -> Console<'_> {
        let start = match rows.start_bound() {
            Bound::Included(&row) => row,
            Bound::Excluded(&row) => row.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match rows.end_bound() {
            Bound::Included(&row) => row.saturating_add(1),
            Bound::Excluded(&row) => row,
            Bound::Unbounded => usize::MAX,
        };
        let cells = Cells::new(0, start, usize::MAX, end.saturating_sub(start));
        let (_, rows) = cells.clip(self.image.view);
        self.planner.make_room_for_text(&mut self.image);
        let grid = Grid::new(&mut self.image.text, self.image.view);
        Console::new(grid, &self.charset, &mut self.image.caret, rows)
    }

    /// Blanks all text, and moves the [`console`](Self::console) position to the top of its rows.
    /// Graphics, glyph patterns and the cursor are unchanged.
    pub fn clear_text(&mut self) {
        self.image.caret.go_home();
        self.image.text.clear_text();
    }

    /// Shows or hides the cursor. The cursor covers a pair of cells that starts at an even column.
    /// A position outside the grid hides it.
    pub fn set_cursor(&mut self, column: usize, row: usize, cursor: Cursor) {
        let place = TextWord::of(column, row, self.image.view);
        let word = place.map(|place| (place.line * WORDS + place.word) as u8);
        self.image.settings.set_cursor(cursor, word);
        self.make_room_if_needed();
    }

    /// Defines a custom 16x16 glyph. `pattern` holds its rows from the top down, with the leftmost
    /// pixel in the highest bit. Every cell that already shows the glyph changes too.
    pub fn define_glyph(&mut self, glyph: Glyph, pattern: &[u16; 16]) {
        self.image.text.define_glyph(glyph, pattern);
    }

    /// Prints a custom glyph at the given cell, following the same rules as a full-width character.
    /// A glyph is blank until it is defined.
    pub fn place_glyph(&mut self, column: usize, row: usize, glyph: Glyph) -> Printed {
        self.print_codes(column, row, &[Code::glyph(glyph)])
    }
}
