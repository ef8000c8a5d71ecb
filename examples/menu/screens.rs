//! The screens. Every text goes in a box of cells, so the same layout serves both languages.

use embedded_graphics::pixelcolor::BinaryColor::{Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{PrimitiveStyle, StyledDrawable};
use st7920_lcd::Align::{Center, Left, Right};
use st7920_lcd::mode::Mode;
use st7920_lcd::{Canvas, Cells, St7920};

use crate::printer::{ITEMS, Item, Language, Printer, Screen};

pub fn draw<B, M: Mode>(lcd: &mut St7920<B, M>, printer: &Printer) {
    let Ok(()) = lcd.clear(Off);
    lcd.clear_text();
    match printer.screen {
        Screen::Status => status(lcd, printer),
        Screen::Menu | Screen::Editing => menu(lcd, printer),
        Screen::ConfirmingStop => {
            menu(lcd, printer);
            pop_up(
                lcd,
                say(printer, "Really stop the print?", "确定要停止打印吗？"),
            );
        }
    }
}

fn say(printer: &Printer, english: &'static str, chinese: &'static str) -> &'static str {
    match printer.language {
        Language::English => english,
        Language::Chinese => chinese,
    }
}

/// Prints an item's name and value in `row`, and returns the value's box.
fn field<B, M: Mode>(lcd: &mut St7920<B, M>, printer: &Printer, item: Item, row: usize) -> Cells {
    let (english, chinese, value) = match item {
        Item::Nozzle => ("Nozzle", "喷嘴", format!("{}℃", printer.nozzle_celsius)),
        Item::Bed => ("Bed", "热床", format!("{}℃", printer.bed_celsius)),
        Item::Fan => ("Fan", "风扇", format!("{}%", printer.fan_percent)),
        Item::Language => ("Language", "语言", say(printer, "English", "中文").into()),
        Item::Stop => ("Stop", "停止打印", "►".into()),
    };
    let name_box = Cells::new(0, row, 9, 1);
    let value_box = Cells::new(9, row, 7, 1);
    lcd.print_in(name_box, Left, say(printer, english, chinese));
    lcd.print_in(value_box, Right, value.as_str());
    value_box
}

fn status<B, M: Mode>(lcd: &mut St7920<B, M>, printer: &Printer) {
    let title = match printer.done_percent {
        Some(_) => say(printer, "Printing", "正在打印"),
        None => say(printer, "Stopped", "已停止"),
    };
    let top_row = Cells::new(0, 0, 16, 1);
    lcd.print_in(top_row, Center, title);
    lcd.invert(&lcd.cell_area(top_row));
    field(lcd, printer, Item::Nozzle, 1);
    field(lcd, printer, Item::Bed, 2);

    let percent = printer.done_percent.unwrap_or(0);
    lcd.print_in(Cells::new(12, 3, 4, 1), Right, format_args!("{percent}%"));
    let frame = lcd.cell_area(Cells::new(0, 3, 12, 1)).offset(-3);
    let Ok(()) = frame.draw_styled(&PrimitiveStyle::with_stroke(On, 1), lcd);
    let mut bar = frame.offset(-2);
    bar.size.width = bar.size.width * percent / 100;
    let Ok(()) = lcd.fill_solid(&bar, On);
}

fn menu<B, M: Mode>(lcd: &mut St7920<B, M>, printer: &Printer) {
    let (columns, rows) = lcd.text_grid();
    let first = (printer.chosen + 1).saturating_sub(rows);
    for (row, &item) in ITEMS[first..].iter().take(rows).enumerate() {
        let value = field(lcd, printer, item, row);
        match printer.screen {
            _ if item != ITEMS[printer.chosen] => {}
            Screen::Menu => lcd.invert(&lcd.cell_area(Cells::new(0, row, columns, 1))),
            Screen::Editing => lcd.invert(&lcd.cell_area(value)),
            Screen::Status | Screen::ConfirmingStop => {}
        }
    }
}

fn pop_up<B, M: Mode>(lcd: &mut St7920<B, M>, question: &str) {
    let whole = Cells::new(0, 1, 16, 2);
    lcd.print_in(whole, Left, "");
    lcd.print_in(Cells::new(2, 1, 12, 2), Center, question);
    lcd.invert(&lcd.cell_area(whole));
}
