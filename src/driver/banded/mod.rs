//! The driver with no framebuffer.

mod band;
mod blank_rows;
mod print;

use core::convert::Infallible;
use core::fmt;

pub use band::Band;
use band::{Scene, TURNS, Turns};
use blank_rows::BlankRows;
use embedded_graphics_core::geometry::{OriginDimensions, Size};
use embedded_graphics_core::primitives::Rectangle;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::i2c::I2c;

use crate::bus::{Bus, LentDelay, Pcf8574};
use crate::chip::{
    Address, Lost, MAX_RUN, Mirror, Panel, Power, Reason, Rotation, Timing, View, Window,
};
use crate::driver::controller::Controller;
use crate::error::{Error, PinError};
use crate::text::charset::Charset;

/// An ST7920 display with no framebuffer, for boards with little RAM.
///
/// [`draw`](Self::draw) splits the screen into *bands* of a few pixel rows. For each band, it runs
/// your drawing code and sends the result. A band uses `BYTES` bytes of stack, and only during the
/// call. [`guide::memory`](crate::guide::memory) compares this driver with `St7920` and
/// `Controller`.
///
/// The driver keeps no copy of what it sends, so **after an error of the bus, repeat the call that
/// failed**. The next call first resynchronises with the chip.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
/// use st7920_lcd::Banded;
/// # let sim = st7920_lcd::sim::Simulator::serial();
/// # let bus = sim.serial_bus(250_000);
///
/// let mut lcd = Banded::new(bus);
/// let style = PrimitiveStyle::with_stroke(BinaryColor::On, 1);
/// lcd.draw(|band| Circle::new(Point::new(100, 8), 20).into_styled(style).draw(band))?;
/// lcd.print_row(1, "No framebuffer")?;
/// # assert_eq!(sim.text()[1], "No framebuffer");
/// # sim.assert_clean();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[repr(C)] // An AVR reaches the first fields in one instruction.
pub struct Banded<BUS, const BYTES: usize = 128> {
    view: View,
    turns: Option<&'static Turns>,
    power: Power,
    blank_rows: BlankRows,
    controller: Controller<BUS>,
    charset: Charset,
    /// A bit for each row of text that has been printed since start-up. All other text rows should
    /// be blank.
    printed_rows: u8,
    /// A bit for each text row that should be blank but may hold stray characters. The next print
    /// blanks these rows.
    stale_rows: u8,
}

// The functions that return the driver by value are always inlined. Otherwise an Uno would link 400
// bytes of `memcpy`, and hold two copies of the driver on its stack.

impl<BUS> Banded<BUS> {
    /// Creates a driver for an unrotated 128x64 display with [`Timing::DATASHEET`]. No pin is
    /// touched yet.
    #[inline(always)]
    pub const fn new(bus: BUS) -> Self {
        Self {
            controller: Controller::new(bus),
            charset: Charset::none(),
            view: View::UPRIGHT_128X64,
            turns: None,
            power: Power::On,
            blank_rows: BlankRows::unknown(),
            printed_rows: 0,
            stale_rows: 0,
        }
    }
}

impl<BUS, const BYTES: usize> Banded<BUS, BYTES> {
    /// Sets the size of a band, from 32 to 1,024 bytes. Doubling the size halves the number of
    /// times that your drawing code is called.
    #[must_use]
    #[inline(always)]
    pub fn with_band_bytes<const NEW: usize>(self) -> Banded<BUS, NEW> {
        const {
            assert!(
                NEW >= MAX_RUN && NEW <= 1024,
                "a band has 32 to 1,024 bytes"
            )
        };
        Banded {
            controller: self.controller,
            charset: self.charset,
            view: self.view,
            turns: self.turns,
            power: self.power,
            blank_rows: self.blank_rows,
            printed_rows: self.printed_rows,
            stale_rows: self.stale_rows,
        }
    }

    /// Sets the timing. The default is [`Timing::DATASHEET`].
    #[must_use]
    #[inline(always)]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.controller.link.restart_with(timing);
        self
    }

    /// Sets the panel size. The next call that draws or prints starts the chip up.
    #[must_use]
    #[inline(always)]
    pub const fn with_panel(mut self, panel: Panel) -> Self {
        self.view = self.view.with_panel(panel);
        self.printed_rows = 0;
        self.controller.lost = Lost::Everything;
        self
    }

    /// Rotates all graphics that are drawn from now on. Text is not rotated.
    #[must_use]
    #[inline(always)]
    pub const fn with_rotation(mut self, rotation: Rotation) -> Self {
        self.set_rotation(rotation);
        self
    }

    /// Mirrors all graphics that are drawn from now on, in any rotation. Text is not mirrored.
    #[must_use]
    #[inline(always)]
    pub const fn with_mirror(mut self, mirror: Mirror) -> Self {
        self.set_mirror(mirror);
        self
    }

    /// Selects the charset of the module's Chinese font ROM, so that [`print_row`](Self::print_row)
    /// can use that ROM.
    #[must_use]
    #[inline(always)]
    pub const fn with_charset(mut self, charset: Charset) -> Self {
        self.charset = charset;
        self
    }

    /// Like [`with_rotation`](Self::with_rotation), but through a mutable reference.
    pub const fn set_rotation(&mut self, rotation: Rotation) {
        self.set_view(self.view.with_rotation(rotation));
    }

    /// Like [`with_mirror`](Self::with_mirror), but through a mutable reference.
    pub const fn set_mirror(&mut self, mirror: Mirror) {
        self.set_view(self.view.with_mirror(mirror));
    }

    const fn set_view(&mut self, view: View) {
        self.view = view;
        self.turns = if view.is_upright() {
            None
        } else {
            Some(&TURNS)
        };
    }

    /// Like [`with_charset`](Self::with_charset), but through a mutable reference.
    pub const fn set_charset(&mut self, charset: Charset) {
        self.charset = charset;
    }

    /// Changes the timing of a running driver, as [`St7920::set_timing`](crate::St7920::set_timing)
    /// does.
    pub fn set_timing(&mut self, timing: Timing) {
        self.controller.set_timing(timing);
    }

    /// Lends the bus's delay, as [`St7920::delay`](crate::St7920::delay) does.
    pub fn delay(&mut self) -> LentDelay<'_, BUS> {
        self.controller.delay()
    }

    /// Returns the number of columns and rows in the text grid: 16 and 4 on a 128x64 display.
    pub const fn text_grid(&self) -> (usize, usize) {
        self.view.grid()
    }

    /// Requests a repair of the chip's state, which stray bytes or a brown-out may have corrupted.
    /// This call does no I/O: the next call that draws or prints makes the repair first. The repair
    /// does not blank a screen that is working.
    ///
    /// The driver keeps no copy of the screen, so **send the whole screen again afterwards**:
    /// [`draw`](Self::draw) the graphics, and print each text row that you have printed since
    /// start-up. The driver blanks the other text rows.
    ///
    /// ```
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::Banded::new(sim.serial_bus(250_000));
    /// # let scene = |_: &mut st7920_lcd::Band<'_>| Ok(());
    /// lcd.refresh(); // every few seconds
    /// lcd.draw(scene)?;
    /// lcd.print_row(0, "Still here")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn refresh(&mut self) {
        self.blank_rows.forget_all();
        let chip = &mut self.controller.chip;
        chip.queue(Reason::Refresh);
        chip.restore(0, chip.graphics());
        match self.printed_rows {
            0 => chip.queue(Reason::ClearText),
            printed => self.stale_rows = !printed,
        }
    }

    /// Consumes the driver and returns the bus. The chip keeps its picture.
    pub fn release(self) -> BUS {
        self.controller.release()
    }

    /// Resets the chip by holding RST low for the power-on wait. Calling this is optional. The next
    /// call that draws or prints starts the chip up.
    ///
    /// Only the pin's error is returned. The next call that sends reports any of the bus.
    pub fn reset<RST: OutputPin>(&mut self, rst: &mut RST) -> Result<(), PinError<RST::Error>>
    where
        BUS: Bus,
    {
        self.printed_rows = 0;
        self.controller.reset(rst)
    }

    /// Starts the chip up from any state, and leaves the screen blank. The first call that draws
    /// or prints does this by itself.
    pub fn init<E>(&mut self) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        self.printed_rows = 0;
        self.controller.lost = Lost::Everything;
        self.controller.link.await_power();
        self.start_up_if_due()
    }

    /// Turns the display on or off, or puts the chip in standby, immediately. The picture is kept.
    ///
    /// While the display is off or in standby, what you draw or print goes to the chip's RAM, and
    /// shows after `set_power(Power::On)`. Until then graphics stay disabled, because enabling them
    /// while the display is off is reported to damage the panel. **A touch screen that emulates the
    /// ST7920 cannot take that:** it loses the graphics, and may show them as characters.
    pub fn set_power<E>(&mut self, power: Power) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        if power != self.power {
            // A touch screen takes no graphics in the dark.
            self.blank_rows.forget_all();
        }
        self.power = power;
        self.start_up_if_due()?;
        self.controller.call_at(power, |_| Ok(()))
    }

    /// Replaces all graphics with what `scene` draws. `scene` is called once for each band, and
    /// must draw the same picture each time. Text is unchanged.
    ///
    /// A row of the glass that was blank and still is, is not sent. Each call does send one such
    /// row, in turn, so that noise goes away.
    pub fn draw<T, E>(
        &mut self,
        mut scene: impl FnMut(&mut Band<'_>) -> Result<T, Infallible>,
    ) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        self.blank_rows.forget_one();
        self.redraw(self.view.whole_glass(), Some(&mut scene))
    }

    /// Like [`draw`](Self::draw), but sends only the words of graphics RAM that overlap `area`.
    ///
    /// A word is 16 pixels of one physical row, and is always replaced as a whole. `scene` must
    /// therefore also draw anything up to 15 pixels beside `area`, so it is simplest to draw the
    /// whole scene.
    pub fn draw_area<T, E>(
        &mut self,
        area: &Rectangle,
        mut scene: impl FnMut(&mut Band<'_>) -> Result<T, Infallible>,
    ) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        self.start_up_if_due()?;
        let window = self.view.whole_picture().clip(area);
        if window.is_empty() {
            return Ok(());
        }
        self.redraw(self.view.onto_glass(window), Some(&mut scene))
    }
}

impl<I2C: I2c, D: DelayNs, const BYTES: usize> Banded<Pcf8574<I2C, D>, BYTES> {
    /// Sets the backlight level immediately, like [`Pcf8574::with_backlight`]. This does not start
    /// the chip up.
    pub fn set_backlight(&mut self, level: PinState) -> Result<(), Error<I2C::Error, Infallible>> {
        self.controller.link.bus_mut().set_backlight(level);
        self.controller.link.finish(Ok(()))
    }
}

impl<BUS: Bus, const BYTES: usize> Banded<BUS, BYTES> {
    fn start_up_if_due(&mut self) -> Result<(), BUS::Error> {
        if self.controller.is_picture_stale() {
            self.redraw(self.view.whole_glass(), None)?;
        }
        Ok(())
    }

    /// Redraws the words that `area` of the glass touches, blank if there is no `scene`. If a
    /// start-up is due, it must be all.
    fn redraw(
        &mut self,
        area: Window,
        mut scene: Option<&mut dyn Scene>,
    ) -> Result<(), BUS::Error> {
        let Window { columns, rows } = area;
        let stride = usize::from(band::stride(self.view));
        let touched = usize::from(columns.first / 16 * 2)..usize::from(columns.last / 16 * 2 + 2);
        let is_whole_row = columns == self.view.whole_glass().columns;
        self.controller.call_drawing(self.power, |controller| {
            if controller.lost != Lost::Nothing {
                self.blank_rows.forget_all();
            }
            let mut y = rows.first;
            while y <= rows.last {
                let mut bytes = [0; BYTES];
                if let Some(scene) = &mut scene {
                    Band::render(self.view, self.turns, y, &mut bytes, *scene);
                }
                let mut start = 0;
                while y <= rows.last && start + stride <= BYTES {
                    let run = bytes.get(start + touched.start..start + touched.end);
                    let run = run.unwrap_or_default();
                    let is_blank = run.iter().all(|&byte| byte == 0);
                    let was_blank = self.blank_rows.replace(y, is_blank && is_whole_row);
                    if is_blank && was_blank {
                        self.blank_rows.replace(y, true);
                    } else {
                        let (row, word) = View::locate(columns.first, y);
                        controller.send_run(Address::in_graphics(row, word), run)?;
                    }
                    y += 1;
                    start += stride;
                }
            }
            Ok(())
        })
    }
}

/// The size of the rotated picture.
impl<BUS, const BYTES: usize> OriginDimensions for Banded<BUS, BYTES> {
    fn size(&self) -> Size {
        self.view.size()
    }
}

impl<BUS, const BYTES: usize> fmt::Debug for Banded<BUS, BYTES> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Banded")
            .field("size", &self.size())
            .finish_non_exhaustive()
    }
}
