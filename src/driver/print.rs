//! The text layer, as users see it.

use super::St7920;
use crate::charset::{Code, Glyph};
use crate::planner::Mode;
use crate::protocol::Cursor;
use crate::text::{Console, Printed, TextWriter};

/// # Text
///
/// The chip's own fonts, on a grid of 8x16 cells. Text does not rotate, and the chip XORs it with
/// the graphics. [`guide::text`](crate::guide::text) has every rule.
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// The columns and rows of the grid: 16 and 4 on 128x64 glass.
    pub const fn text_grid(&self) -> (usize, usize) {
        self.planner.image.view.grid()
    }

    /// Prints `text` from a cell on. It clips at the row's end, and `\n` continues on the next row,
    /// below where the text began. What the ROM lacks becomes its plain form, or else a `?`.
    ///
    /// ```
    /// # let mut lcd = st7920_lcd::St7920::new(());
    /// let printed = lcd.print(0, 0, "I ♥ café");
    /// assert_eq!(printed.replaced, 1); // the half-width font has no é, so an e is shown
    /// ```
    pub fn print(&mut self, column: usize, row: usize, text: &str) -> Printed {
        self.write_at(column, row, |writer| writer.write_text(text))
    }

    /// As [`print`](Self::print), for the result of [`encode!`](crate::encode) or raw ROM codes.
    pub fn print_codes(&mut self, column: usize, row: usize, codes: &[Code]) -> Printed {
        self.write_at(column, row, |writer| writer.write_codes(codes))
    }

    /// As [`print`](Self::print), for text that is already in the ROM's encoding, as a UART may
    /// deliver it. A broken pair of bytes becomes one `?`.
    ///
    /// GB2312 needs no charset. Big5 and Shift JIS have pairs that end in an ASCII letter, and need a
    /// charset of theirs to tell those from broken ones.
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

    fn write_at(
        &mut self,
        column: usize,
        row: usize,
        write: impl FnOnce(&mut TextWriter<'_>),
    ) -> Printed {
        let mut writer = TextWriter::new(self.planner.image.grid(), &self.charset, column, row);
        write(&mut writer);
        let printed = writer.printed();
        self.make_room_if_needed();
        printed
    }

    fn make_room_if_needed(&mut self) {
        if self.planner.image.has_text() {
            self.planner.make_room_for_text();
        }
    }

    /// A handle for `write!` that prints from a cell on.
    ///
    /// ```
    /// use core::fmt::Write;
    /// # let mut lcd = st7920_lcd::St7920::new(());
    /// write!(lcd.writer(0, 3), "{:>5} rpm", 1450)?;
    /// # Ok::<(), core::fmt::Error>(())
    /// ```
    pub fn writer(&mut self, column: usize, row: usize) -> TextWriter<'_> {
        self.planner.make_room_for_text();
        TextWriter::new(self.planner.image.grid(), &self.charset, column, row)
    }

    /// A handle for `write!` whose text wraps and scrolls, as on a terminal. It goes on where the last
    /// one stopped, and never fails. Characters follow the rules of [`print`](Self::print).
    ///
    /// A character that does not fit its row moves down whole. Below the last row all text moves up,
    /// and graphics stay. A line break takes effect only when more text comes, so no row is wasted.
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
        self.planner.make_room_for_text();
        self.planner.image.console(&self.charset)
    }

    /// Blanks all text, and sends the [`console`](Self::console) home. Graphics, glyph patterns and the cursor stay.
    pub fn clear_text(&mut self) {
        self.planner.image.clear_text();
    }

    /// Shows or hides the cursor. It covers a pair of cells that starts at an even column; off the
    /// grid it is hidden.
    pub fn set_cursor(&mut self, column: usize, row: usize, cursor: Cursor) {
        self.planner.image.set_cursor(column, row, cursor);
        self.make_room_if_needed();
    }

    /// Sets a glyph's 16 rows, top first, with the leftmost pixel in the highest bit. It changes
    /// wherever it is shown.
    pub fn define_glyph(&mut self, glyph: Glyph, pattern: &[u16; 16]) {
        self.planner.image.define_glyph(glyph as usize, pattern);
    }

    /// Shows a glyph, by the rules of a full-width character. It is blank until defined.
    pub fn place_glyph(&mut self, column: usize, row: usize, glyph: Glyph) -> Printed {
        self.print_codes(column, row, &[Code::glyph(glyph)])
    }
}
