//! Text output for `Banded`. It writes whole rows, because this driver keeps no text buffer.

use super::Banded;
use crate::bus::Bus;
use crate::chip::{Address, BLANK_TEXT, Row, Transfer, View, WORDS};
use crate::driver::hub::Hub;
use crate::text::charset::{Code, Glyph};
use crate::text::{FIRST_LINE, GRID_ROWS, Grid, History, Printed, TextWord, TextWriter};

const DEGREE_SIGN: Glyph = Glyph::D;

/// # Text
///
/// These methods use the chip's built-in fonts, and follow the rules of
/// [`St7920::print`](crate::St7920::print). A call replaces whole rows, from its starting row down to the
/// last row that it writes to. Custom glyphs are shown as spaces.
impl<BUS: Bus, const BYTES: usize> Banded<BUS, BYTES> {
    /// Prints `text` from the start of a row.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. Repeat the call, because this driver does not resend anything itself.
    pub fn print_row(&mut self, row: usize, text: &str) -> Result<Printed, BUS::Error> {
        self.write_row(row, |writer| writer.write_text(text))
    }

    /// Like [`print_row`](Self::print_row), but for the result of [`encode!`](crate::encode).
    ///
    /// # Errors
    ///
    /// Returns the bus's error. Repeat the call, because this driver does not resend anything itself.
    pub fn print_row_codes(&mut self, row: usize, codes: &[Code]) -> Result<Printed, BUS::Error> {
        self.write_row(row, |writer| writer.write_codes(codes))
    }

    /// Like [`print_row`](Self::print_row), but prints whatever the closure `write` writes. The writer
    /// never fails, so the closure's result is ignored.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. Repeat the call, because this driver does not resend anything itself.
    ///
    /// # Examples
    ///
    /// ```
    /// use core::fmt::Write;
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::Banded::new(sim.serial_bus(250_000));
    ///
    /// lcd.write_row(3, |row| write!(row, "{:>5} rpm", 1450))?;
    /// # assert_eq!(sim.text()[3], " 1450 rpm");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_row<T>(
        &mut self,
        row: usize,
        write: impl FnOnce(&mut TextWriter<'_>) -> T,
    ) -> Result<Printed, BUS::Error> {
        let (mut rows, mut dirty, mut history) =
            ([[0; WORDS]; GRID_ROWS], [0; GRID_ROWS], History::NONE);
        let grid = Grid::new(&mut rows, &mut dirty, &mut history, self.view);
        let mut writer = TextWriter::new(grid, &self.charset, 0, row);
        write(&mut writer);
        let (printed, last_row) = (writer.printed(), writer.last_row());
        self.start_up_if_due()?;
        let from = |row: usize| 0x0F_u8 << row.min(4);
        let (view, written) = (self.view, from(row) & !from(last_row + 1));
        self.printed_rows |= written;
        let sent = written | self.stale_rows;
        self.hub.call_at(self.power, |hub| {
            send_rows(hub, view, &rows, history.loan.lent(), sent)
        })?;
        self.stale_rows = 0;
        Ok(printed)
    }
}

/// Sends each text row whose bit is set in `rows`. `stored` holds the four custom glyphs, followed by the
/// text.
///
/// The half-width font has no degree sign, so the text writer borrows a custom glyph for it. If it did,
/// `lent` is the index of that glyph in `stored`. On the chip the sign always goes in glyph
/// `DEGREE_SIGN`, because rows that were printed earlier may still be showing that glyph.
fn send_rows<BUS: Bus>(
    hub: &mut Hub<BUS>,
    view: View,
    stored: &[Row; GRID_ROWS],
    lent: Option<usize>,
    rows: u8,
) -> Result<(), BUS::Error> {
    let mut run = Transfer::EMPTY;
    if let Some(pattern) = lent.and_then(|glyph| stored.get(glyph)) {
        run.set_words(pattern.iter().copied());
        hub.send_run(Address::in_glyph(DEGREE_SIGN as u8, 0), run.bytes())?;
    }
    for TextWord { line, word } in (0..4)
        .filter(|row| rows & (1 << row) != 0)
        .map_while(|row| TextWord::of(0, row, view))
    {
        let words = stored[FIRST_LINE + line].iter().skip(word);
        run.set_words(words.take(view.words().into()).map(|stored| {
            let code = stored ^ BLANK_TEXT;
            match Code::from_full(code).as_glyph().map(|glyph| glyph as usize) {
                None => code,
                glyph if glyph == lent => 2 * DEGREE_SIGN as u16,
                // The other glyphs are never written and hold random pixels, so show spaces instead.
                Some(_) => BLANK_TEXT,
            }
        }));
        hub.send_run(Address::in_text(line as u8, word as u8), run.bytes())?;
    }
    Ok(())
}
