//! The module check: numbered screens that show what an ST7920 module does. `docs/check.md` has
//! each screen's right picture, and says what a wrong one means.
//!
//! To run it on any board, copy this file into your firmware, and call [`run`] or [`run_on_spi`].
//! It needs `st7920-lcd`, `embedded-graphics` and `embedded-hal`, 128x64 glass, and 8 KB of RAM.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_5X8;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::{Baseline, Text};
use embedded_hal::delay::DelayNs;
use st7920_lcd::bus::{Bus, Register, Width};
use st7920_lcd::charset::{BIG5, GB2312};
use st7920_lcd::instruction::{Address, Direction, Instruction, Offset, Switch, TextLine};
use st7920_lcd::{Controller, Power, Pulses, St7920, TestPattern, Timing, encode};

/// How long each screen stays.
pub const HOLD_MS: u32 = 5_000;

/// The timing for everything except the stripes that test the pace.
const SAFE: Timing = Timing::SLOW;

/// The paces that step 3 tries, from slow to fast. Each has a screen name, a timing and a label.
pub const LADDER: &[(&str, Timing, &str)] = &[
    ("3a", Timing::SLOW, "SLOW"),
    ("3b", Timing::DATASHEET, "DATASHEET"),
    ("3c", Timing::DATASHEET.with_pace_us(45, 45), "45, 45 us"),
    ("3d", Timing::DATASHEET.with_pace_us(30, 45), "30, 45 us"),
    ("3e", Timing::FAST, "FAST"),
    ("3f", Timing::DATASHEET.with_pace_us(16, 33), "16, 33 us"),
];

/// The SPI clock for everything except the ladder.
pub const SAFE_HZ: u32 = 250_000;

/// Shows every screen once, and calls `on_screen` with the name of each as it appears. The last
/// screen stays on the glass. On SPI, call [`run_on_spi`] instead.
pub fn run<B: Bus>(bus: &mut B, on_screen: impl FnMut(&'static str)) -> Result<(), B::Error> {
    run_on_spi(bus, |bus, _| bus, on_screen)
}

/// Like [`run`]. `set_spi_hz` returns the bus with its SPI clock at the given rate, or the next
/// slower one.
///
/// Each rung of the ladder runs at its `Timing::spi_hz`, where a run of bytes is a single write. At
/// a faster clock each byte would be a write of its own, and the time that the HAL takes for a
/// write would make the chip seem faster than it is.
pub fn run_on_spi<B: Bus>(
    mut bus: B,
    mut set_spi_hz: impl FnMut(B, u32) -> B,
    mut on_screen: impl FnMut(&'static str),
) -> Result<(), B::Error> {
    bus = set_spi_hz(bus, SAFE_HZ);
    let mut check = Check::new(&mut bus, &mut on_screen);
    check.pattern()?;
    check.rom()?;
    for &(name, timing, label) in LADDER {
        bus = set_spi_hz(bus, timing.spi_hz());
        Check::new(&mut bus, &mut on_screen).pace(name, timing, label)?;
    }
    bus = set_spi_hz(bus, SAFE_HZ);
    let mut check = Check::new(&mut bus, on_screen);
    check.scrolling()?;
    check.page_flipping()?;
    check.power(["5a", "5a-blank", "5a-back"], Power::Off, "Display off")?;
    check.power(["5b", "5b-blank", "5b-back"], Power::Standby, "Standby")?;
    check.second_address()?;
    check.half_address()?;
    check.scroll_select()?;
    // These two come last because `init` relies on what they test. If either failed, later screens
    // could be wrong too.
    check.realigning()?;
    check.home()
}

struct Check<'a, B, F> {
    bus: &'a mut B,
    on_screen: F,
}

/// Returns a new driver. Its first flush starts the chip up, whatever state the chip is in.
fn fresh<B: Bus>(bus: &mut B) -> St7920<&mut B> {
    St7920::new(bus).with_timing(SAFE)
}

/// Starts the chip up with graphics off, and writes the two upper rows of text.
fn fresh_text<'a, B: Bus>(
    bus: &'a mut B,
    rows: [&str; 2],
) -> Result<Controller<&'a mut B>, B::Error> {
    let mut chip = Controller::new(bus).with_timing(SAFE);
    chip.init()?;
    write(&mut chip, TextLine::First, 0, rows[0])?;
    write(&mut chip, TextLine::Second, 0, rows[1])?;
    Ok(chip)
}

/// Writes ASCII into a line of text RAM. On the glass, word 8 of a line starts the row two further
/// down.
fn write<B: Bus>(
    chip: &mut Controller<B>,
    line: TextLine,
    word: u8,
    text: &str,
) -> Result<(), B::Error> {
    let address = Address::text(line, word).expect("a line has 16 words");
    chip.write(address, text.as_bytes())
}

impl<'a, B: Bus, F: FnMut(&'static str)> Check<'a, B, F> {
    fn new(bus: &'a mut B, on_screen: F) -> Self {
        Self { bus, on_screen }
    }

    fn hold(&mut self, name: &'static str) -> Result<(), B::Error> {
        (self.on_screen)(name);
        Controller::new(&mut *self.bus).delay().delay_ms(HOLD_MS);
        Ok(())
    }

    fn pattern(&mut self) -> Result<(), B::Error> {
        let mut lcd = fresh(self.bus);
        let Ok(()) = TestPattern::new().draw(&mut lcd);
        lcd.print(3, 0, "1 Frame,F");
        lcd.print(7, 3, "one line");
        lcd.flush()?;
        self.hold("1")
    }

    /// The first three characters are one, two and three bars, so anyone can tell which row is
    /// right.
    fn rom(&mut self) -> Result<(), B::Error> {
        let mut lcd = fresh(self.bus);
        lcd.print(0, 0, "2 Which row has\n1, 2 and 3 bars?");
        lcd.print_codes(0, 2, encode!(GB2312, "GB2312  一二三中"));
        lcd.print_codes(0, 3, encode!(BIG5, "BIG5    一二三中"));
        lcd.flush()?;
        self.hold("2")
    }

    fn pace(&mut self, name: &'static str, timing: Timing, label: &str) -> Result<(), B::Error> {
        let mut lcd = fresh(self.bus);
        lcd.init()?;
        // No two adjacent bytes are equal, so a lost byte breaks the stripes.
        let area = Rectangle::new(Point::new(0, 16), Size::new(128, 32));
        let stripes = area.points().map(|at| ((at.x + at.y) % 12 < 6).into());
        let Ok(()) = lcd.fill_contiguous(&area, stripes);
        lcd.set_timing(timing);
        lcd.flush()?;

        // The controller's `init` repairs what lost bytes did to the modes, and keeps graphics RAM.
        lcd.set_timing(SAFE);
        let chip = lcd.controller();
        chip.init()?;
        chip.execute(Instruction::Graphics(Switch::On))?;
        write(chip, TextLine::First, 0, name)?;
        write(chip, TextLine::First, 2, label)?;
        write(chip, TextLine::Second, 8, "Stripes unbroken")?;
        self.hold(name)
    }

    /// Scrolls 13 times by 8 rows. The offset wraps once at the chip's 64 rows, and the final
    /// screen shows rows from both ends of the RAM.
    fn scrolling(&mut self) -> Result<(), B::Error> {
        const LINES: [&str; 8] = [
            "4a Scrolling. At the end,",
            "2   the lines count",
            "3    from 2 to 8,",
            "4     each whole,",
            "5      and each a step",
            "6       to the right",
            "7        of the line",
            "8         above it.",
        ];
        let mut lcd = fresh(self.bus).with_hardware_scroll();
        let style = MonoTextStyle::new(&FONT_5X8, BinaryColor::On);
        lcd.init()?;
        for line in LINES[3..].iter().chain(&LINES) {
            lcd.delay().delay_ms(200);
            lcd.scroll_up(8);
            let Ok(_) =
                Text::with_baseline(line, Point::new(0, 56), style, Baseline::Top).draw(&mut lcd);
            lcd.flush()?;
        }
        self.hold("4a")
    }

    fn page_flipping(&mut self) -> Result<(), B::Error> {
        let mut lcd = fresh(self.bus).with_page_flip();
        lcd.init()?;
        lcd.print(0, 0, "4b Flipping...");
        lcd.flush()?;
        lcd.delay().delay_ms(500);
        lcd.print(0, 0, "4b Page flipping\nworks if a bar\nis below this:");
        let bar = Rectangle::new(Point::new(0, 52), Size::new(128, 8));
        let Ok(()) = lcd.fill_solid(&bar, BinaryColor::On);
        lcd.flush()?;
        // After these three frames the top of RAM is the hidden page. So this shows only on a
        // module that ignores the offset, or that has no second page.
        write(lcd.controller(), TextLine::First, 0, "4b WRONG PAGE   ")?;
        self.hold("4b")
    }

    fn power(
        &mut self,
        names: [&'static str; 3],
        power: Power,
        label: &str,
    ) -> Result<(), B::Error> {
        let mut lcd = fresh(self.bus);
        lcd.print(0, 0, names[0]);
        lcd.print(3, 0, label);
        lcd.print(0, 1, "All goes blank,\nthen comes back.");
        let bar = Rectangle::new(Point::new(0, 52), Size::new(128, 8));
        let Ok(()) = lcd.fill_solid(&bar, BinaryColor::On);
        for (name, power) in names.into_iter().zip([Power::On, power, Power::On]) {
            lcd.set_power(power);
            lcd.flush()?;
            (self.on_screen)(name);
            lcd.delay().delay_ms(HOLD_MS / 2);
        }
        Ok(())
    }

    /// Sends two graphics addresses with no data between them. The line follows A if the chip
    /// ignores the second.
    fn second_address(&mut self) -> Result<(), B::Error> {
        self.line_after("6a Two addresses", &[ROW, AT_A, ROW, AT_B])?;
        self.hold("6a")
    }

    /// Sends half an address, two function sets, and a whole address. The line follows A if the
    /// chip keeps the half, because it then takes the second `ROW` for a column.
    fn half_address(&mut self) -> Result<(), B::Error> {
        let [basic, extended] = [0, EXTENDED].map(|set| self.function_set(set | GRAPHICS));
        self.line_after("6b Half address", &[ROW, basic, extended, ROW, AT_B])?;
        self.hold("6b")
    }

    fn line_after(&mut self, title: &str, instructions: &[u8]) -> Result<(), B::Error> {
        let mut lcd = fresh(self.bus);
        lcd.print(0, 0, title);
        lcd.print(0, 1, "The line follows\nA:      B:");
        lcd.flush()?;
        self.send(
            Register::Instruction,
            &[self.function_set(EXTENDED | GRAPHICS)],
        )?;
        self.send(Register::Instruction, instructions)?;
        self.send(Register::Data, &[0xFF; 4])
    }

    /// Scrolls to the hidden lines of text, and then clears SR, the scroll select bit.
    fn scroll_select(&mut self) -> Result<(), B::Error> {
        let mut chip = fresh_text(self.bus, ["6c SR=0", "A: scroll ends"])?;
        write(&mut chip, TextLine::Third, 0, "6c SR=0")?;
        write(&mut chip, TextLine::Fourth, 0, "B: scroll stays")?;
        chip.execute(Instruction::Scroll(
            Offset::new(32).expect("RAM has 64 rows"),
        ))?;
        self.send(
            Register::Instruction,
            &[self.function_set(EXTENDED), CLEAR_SR],
        )?;
        self.hold("6c")
    }

    /// Leaves a chip on a 4-bit bus in the middle of a byte, as a reset of the MCU can, and starts
    /// it up.
    fn realigning(&mut self) -> Result<(), B::Error> {
        if self.bus.width() != Width::Four {
            return Ok(());
        }
        fresh_text(self.bus, ["6d Half a byte", "B: init failed"])?;
        self.bus.delay_us(GAP_US);
        self.bus.write_nibble(0x33, &PULSES)?;
        fresh_text(self.bus, ["6d Half a byte", "A: init works"])?;
        self.hold("6d")
    }

    fn home(&mut self) -> Result<(), B::Error> {
        let mut chip = fresh_text(self.bus, ["6e HOME. The end", "<- No gap here"])?;
        chip.execute(Instruction::ShiftDisplay(Direction::Right))?;
        chip.execute(Instruction::Home)?;
        self.hold("6e")
    }

    fn function_set(&self, bits: u8) -> u8 {
        match self.bus.width() {
            Width::Four => 0x20 | bits,
            Width::Eight => 0x30 | bits,
        }
    }

    /// Sends bytes straight to the bus, because the drivers avoid the sequences that step 6 tries.
    fn send(&mut self, register: Register, bytes: &[u8]) -> Result<(), B::Error> {
        for &byte in bytes {
            self.bus.delay_us(GAP_US);
            self.bus.write(register, &[byte], &PULSES)?;
        }
        self.bus.idle(&PULSES)
    }
}

/// The gap and the pulses for raw bytes, both longer than those of `SAFE`.
const GAP_US: u16 = 1_000;
const PULSES: Pulses = Pulses::DATASHEET
    .with_setup_ns(5_000)
    .with_enable_ns(5_000, 5_000)
    .with_clock_phase_ns(5_000);

/// Bits of a function set.
const EXTENDED: u8 = 0x04;
const GRAPHICS: u8 = 0x02;
const CLEAR_SR: u8 = 0x02;

/// The halves of a graphics address, in the third row of text. `ROW` is the same byte as `AT_A`.
const ROW: u8 = 0x89;
const AT_A: u8 = 0x89;
const AT_B: u8 = 0x8D;
