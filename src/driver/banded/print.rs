//! Text output for `Banded`. It writes whole rows, because this driver keeps no text buffer.

use super::Banded;
use crate::bus::Bus;
use crate::chip::{Address, BLANK_TEXT, Transfer, View};
use crate::driver::controller::Controller;
use crate::text::charset::{Code, Glyph};
use crate::text::{Grid, Printed, TextRam, TextWord, TextWriter};

const DEGREE_SIGN: Glyph = Glyph::D;

/// # Text
///
/// These methods use the chip's built-in fonts, and follow the rules of
/// [`St7920::print`](crate::St7920::print). A call replaces whole rows, from its starting row down
/// to the last row that it writes to. Custom glyphs are shown as spaces.
impl<BUS: Bus, const BYTES: usize> Banded<BUS, BYTES> {
    /// Prints `text` from the start of a row.
    pub fn print_row(&mut self, row: usize, text: &str) -> Result<Printed, BUS::Error> {
        self.write_row(row, |writer| writer.write_text(text))
    }

    /// Like [`print_row`](Self::print_row), but for the result of [`encode!`](crate::encode).
    pub fn print_row_codes(&mut self, row: usize, codes: &[Code]) -> Result<Printed, BUS::Error> {
        self.write_row(row, |writer| writer.write_codes(codes))
    }

    /// Like [`print_row`](Self::print_row), but prints whatever the closure `write` writes. The
    /// writer never fails, so the closure's result is ignored.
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
        let mut ram = TextRam::BLANK;
        let grid = Grid::new(&mut ram, self.view);
        let mut writer = TextWriter::new(grid, &self.charset, 0, row);
        write(&mut writer);
        let printed = writer.printed();
        let last_row = writer.last_row();
        self.start_up_if_due()?;
        let from = |row: usize| 0x0F_u8 << row.min(4);
        let view = self.view;
        let written = from(row) & !from(last_row + 1);
        self.printed_rows |= written;
        let sent = written | self.stale_rows;
        self.controller.call_at(self.power, |controller| {
            send_rows(controller, view, &ram, sent)
        })?;
        self.stale_rows = 0;
        Ok(printed)
    }
}

/// Sends each text row whose bit is set in `rows`.
///
/// The half-width font has no degree sign, so the text writer borrows a custom glyph for it. On the
/// chip the sign always goes in glyph `DEGREE_SIGN`, because rows that were printed earlier may
/// still be showing that glyph.
fn send_rows<BUS: Bus>(
    controller: &mut Controller<BUS>,
    view: View,
    ram: &TextRam,
    rows: u8,
) -> Result<(), BUS::Error> {
    let mut run = Transfer::EMPTY;
    if let Some(pattern) = ram
        .degree_glyph()
        .and_then(|glyph| ram.rows.words.get(glyph))
    {
        run.set_words(pattern.iter().copied());
        controller.send_run(Address::in_glyph(DEGREE_SIGN as u8, 0), run.bytes())?;
    }
    for TextWord { line, word } in (0..4)
        .filter(|row| rows & (1 << row) != 0)
        .map_while(|row| TextWord::of(0, row, view))
    {
        let words = word..word + usize::from(view.words());
        run.set_words(words.map(|word| {
            let code = ram.code(TextWord { line, word });
            match Code::from_full(code).as_glyph().map(|glyph| glyph as usize) {
                None => code,
                glyph if glyph == ram.degree_glyph() => 2 * DEGREE_SIGN as u16,
                // The other glyphs are never written and hold random pixels, so show spaces
                // instead.
                Some(_) => BLANK_TEXT,
            }
        }));
        controller.send_run(Address::in_text(line as u8, word as u8), run.bytes())?;
    }
    Ok(())
}
