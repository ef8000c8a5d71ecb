//! The buffered driver: its parts, how it is built, and its settings.

mod draw;
mod flush;
mod print;

use core::fmt;

pub use draw::Xor;
use embedded_hal::digital::PinState;

use crate::bus::{LentDelay, Pcf8574};
use crate::chip::{Lost, Mirror, Panel, Power, Rotation, Timing};
use crate::driver::controller::Controller;
use crate::image::Image;
use crate::planner::{Mode, PageFlip, Plain, Planner, Shadow};
use crate::text::charset::Charset;

/// An ST7920 display, with a framebuffer and a text layer.
///
/// Drawing, printing and changing settings do no I/O and cannot fail. A flush then sends what
/// changed: [`flush`](Self::flush) blocks, [`poll_flush`](Self::poll_flush) sends a byte at a time,
/// and `flush_async` is async. You can mix the three. The first flush starts the chip up.
///
/// The `with_*` methods are meant for a newly created driver. On a driver that is already running
/// they keep what was drawn, but the next flush may repeat the power-on wait or the start-up. The
/// `set_*` methods never cause either to be repeated.
///
/// ```
/// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::*};
/// use st7920_lcd::{St7920, Timing, charset};
/// # let sim = st7920_lcd::sim::Simulator::serial().with_pace_us(20, 45);
/// # let bus = sim.serial_bus(1_200_000);
///
/// let mut lcd = St7920::new(bus)
///     .with_timing(Timing::FAST)
///     .with_shadow()
///     .with_charset(charset::GB2312);
///
/// Circle::new(Point::new(100, 8), 20)
///     .into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1))
///     .draw(&mut lcd)?;
/// lcd.print(0, 1, "温度: 21℃");
/// lcd.flush()?;
/// # assert_eq!(sim.text()[1], "温度: 21℃");
/// # sim.assert_clean();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[repr(C)] // Small fields first: see `Planner`.
pub struct St7920<BUS, MODE: Mode = Plain> {
    controller: Controller<BUS>,
    charset: Charset,
    planner: Planner<MODE>,
    image: Image,
}

// Every function that returns the driver by value is always inlined. So is every function that such
// a function calls with a reference to the driver. Otherwise the stack would hold two copies of the
// driver, and an Uno has room for only one.

impl<BUS> St7920<BUS> {
    /// Creates a driver for a blank, unrotated 128x64 display with [`Timing::DATASHEET`]. No pin is
    /// touched yet.
    #[inline(always)]
    pub const fn new(bus: BUS) -> Self {
        Self::in_mode(bus)
    }

    /// Adds a *shadow*, which is a copy of the chip's RAM. A flush then sends only the 16-bit words
    /// that differ from that copy.
    ///
    /// Use this if you clear and redraw the screen for each frame. It needs 1.3 KB more RAM.
    #[must_use]
    #[inline(always)]
    pub fn with_shadow(self) -> St7920<BUS, Shadow> {
        self.with_mode()
    }

    /// Enables page flipping, so that each frame appears all at once: a flush writes the hidden
    /// half of the chip's RAM, and then shows that half with one change of the scroll offset.
    ///
    /// **This is based only on the datasheet and a few reports**, so check it on your module.
    ///
    /// **A page (a half of the RAM) is shown only once it is complete.** If you keep drawing
    /// between calls of [`poll_flush`](Self::poll_flush), no frame ever shows. So draw the next
    /// frame only while [`is_flushed`](Self::is_flushed) is true.
    ///
    /// - The hidden page is two frames old, so a flush sends the words that changed in either
    ///   frame. The second page is written in full when it is first used.
    /// - The pages share the four custom glyphs, so redefining one changes it in place.
    /// - `Instruction::Reverse` affects only one page.
    /// - The flush after a `refresh` also rewrites all of the other page.
    #[must_use]
    #[inline(always)]
    pub fn with_page_flip(self) -> St7920<BUS, PageFlip> {
        self.with_mode()
    }
}

impl<BUS> St7920<BUS, PageFlip> {
    /// Adds a shadow (a copy of the chip's RAM) for each page, which takes 2.6 KB more RAM.
    #[must_use]
    #[inline(always)]
    pub fn with_shadow(self) -> St7920<BUS, PageFlip<Shadow>> {
        self.with_mode()
    }
}

impl<BUS> St7920<BUS, Shadow> {
    /// Adds page flipping, with a shadow for each page.
    #[must_use]
    #[inline(always)]
    pub fn with_page_flip(self) -> St7920<BUS, PageFlip<Shadow>> {
        self.with_mode()
    }
}

impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// Like [`new`](St7920::new), but creates the driver in the mode given by the `MODE` type
    /// parameter. Unlike `with_shadow` and `with_page_flip`, this works in a `const` or a `static`.
    ///
    /// ```
    /// use st7920_lcd::{Rotation, St7920, mode::Shadow};
    ///
    /// const fn driver<B>(bus: B) -> St7920<B, Shadow> {
    ///     St7920::in_mode(bus).with_rotation(Rotation::Deg180)
    /// }
    /// ```
    ///
    /// A bus is seldom `const`, so firmware usually keeps the driver in a cell:
    ///
    /// ```
    /// use st7920_lcd::sim::{Delay, Pin, Simulator, Spi}; // in firmware, your HAL's types
    /// use st7920_lcd::{St7920, bus::Serial, mode::Shadow};
    /// use static_cell::StaticCell;
    ///
    /// static LCD: StaticCell<St7920<Serial<Spi, Pin, Delay>, Shadow>> = StaticCell::new();
    /// let bus = Simulator::serial().serial_bus(250_000);
    /// let lcd: &'static mut _ = LCD.init_with(|| St7920::in_mode(bus));
    /// ```
    #[inline(always)]
    pub const fn in_mode(bus: BUS) -> Self {
        Self {
            controller: Controller::new(bus),
            charset: Charset::none(),
            planner: Planner::new(),
            image: Image::blank(),
        }
    }

    #[inline(always)]
    fn with_mode<NEW: Mode>(mut self) -> St7920<BUS, NEW> {
        self.controller.forget();
        St7920 {
            controller: self.controller,
            charset: self.charset,
            planner: self.planner.restarted(),
            image: self.image,
        }
    }

    /// Sets the timing. The default is [`Timing::DATASHEET`].
    #[must_use]
    #[inline(always)]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.controller.link.restart_with(timing);
        self
    }

    /// Sets the panel size. Call this before drawing, because existing content is not rearranged.
    #[must_use]
    #[inline(always)]
    pub const fn with_panel(mut self, panel: Panel) -> Self {
        self.image.set_panel(panel);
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

    /// Selects the charset of the module's Chinese font ROM, so that [`print`](Self::print) can use
    /// that ROM. Only the table that you select is linked.
    #[must_use]
    #[inline(always)]
    pub const fn with_charset(mut self, charset: Charset) -> Self {
        self.charset = charset;
        self
    }

    /// Lets [`scroll_up`](Self::scroll_up) and [`scroll_down`](Self::scroll_down) move the chip's
    /// scroll offset, so that a flush sends only the rows that come into view.
    ///
    /// **This is based only on the datasheet and a few reports**, so check it on your module. It
    /// garbles the picture on 3D printers' touch screens that imitate the ST7920.
    ///
    /// After a `refresh`, a scroll also writes the two hidden lines of text. The driver still sends
    /// the words that changed if:
    ///
    /// - you chose page flipping;
    /// - the chip's own text or cursor is on screen, since the offset would move it too;
    /// - the rotation is a quarter turn;
    /// - the step is 32 rows or more, counting steps that are not yet flushed;
    /// - the display is off, or a start-up or refresh is under way.
    ///
    /// After a hardware scroll, the first time that you print, show the cursor or turn the display
    /// back on costs one full frame, because the picture returns to the top of RAM.
    #[must_use]
    #[inline(always)]
    pub const fn with_hardware_scroll(mut self) -> Self {
        self.planner.scroll_by_offset();
        self
    }

    /// Like [`with_rotation`](Self::with_rotation), but through a mutable reference. What is
    /// already drawn stays where it is on the display.
    #[inline(always)]
    pub const fn set_rotation(&mut self, rotation: Rotation) {
        self.image.view = self.image.view.with_rotation(rotation);
    }

    /// Returns the rotation that was last set.
    pub const fn rotation(&self) -> Rotation {
        self.image.view.rotation()
    }

    /// Like [`with_mirror`](Self::with_mirror), but through a mutable reference. What is already
    /// drawn stays as it is.
    #[inline(always)]
    pub const fn set_mirror(&mut self, mirror: Mirror) {
        self.image.view = self.image.view.with_mirror(mirror);
    }

    /// Changes the timing of a running driver, even between two polls of a flush.
    ///
    /// A wait that is already running is not cut short. If you call this before the first flush,
    /// the driver uses the old or the new power-on wait, whichever is longer.
    pub fn set_timing(&mut self, timing: Timing) {
        self.controller.set_timing(timing);
    }

    /// Like [`with_charset`](Self::with_charset), but through a mutable reference. Text that is
    /// already printed stays as it is.
    pub const fn set_charset(&mut self, charset: Charset) {
        self.charset = charset;
    }

    /// Lends out the delay provider that the bus owns, since many HALs offer only one.
    ///
    /// ```
    /// use embedded_hal::delay::DelayNs;
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(250_000));
    ///
    /// lcd.print(0, 0, "Welcome");
    /// lcd.flush()?;
    /// lcd.delay().delay_ms(5_000);
    /// # assert_eq!(sim.now().as_secs(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn delay(&mut self) -> LentDelay<'_, BUS> {
        self.controller.delay()
    }

    /// Consumes the driver and returns the bus. Call the bus's own `release` to get the pins and
    /// peripherals back. The chip keeps its picture.
    pub fn release(self) -> BUS {
        self.controller.release()
    }

    /// Returns the underlying unbuffered controller, for reads and single instructions.
    ///
    /// The next flush restores the chip to this driver's state: it sends the settings again, and
    /// also the contents of RAM if you wrote to RAM. It does not undo reversed lines or changes to
    /// icon RAM. [`status`](Controller::status) is the only controller call after which nothing
    /// needs restoring.
    pub fn controller(&mut self) -> &mut Controller<BUS> {
        self.controller.is_mid_row = self.planner.stop_for_controller(&mut self.controller.chip);
        &mut self.controller
    }

    /// Copies the graphics, text and glyphs of another driver, such as an `St7920::new(())`, which
    /// has no bus. This lets one task draw whole frames while another flushes. The next flush sends
    /// only the 16-bit words that the copy changed.
    ///
    /// The picture is copied as `frame`'s own panel would show it, so set the rotation, mirroring
    /// and charset on `frame`. If the panel sizes differ, the top left corners coincide: anything
    /// that does not fit is clipped, and any area that `frame` does not cover turns blank. The
    /// cursor, the power setting and the console's position are not copied.
    ///
    /// **Copy only while [`is_flushed`](Self::is_flushed) is true.** A copy in the middle of a
    /// flush tears the picture. With page flipping, it keeps the frame that was being sent from
    /// ever showing.
    ///
    /// ```
    /// use st7920_lcd::St7920;
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = St7920::new(sim.serial_bus(250_000));
    ///
    /// let mut frame = St7920::new(());
    /// frame.print(0, 0, "Drawn elsewhere");
    /// lcd.copy_from(&frame);
    /// lcd.flush()?;
    /// # assert_eq!(sim.text()[0], "Drawn elsewhere");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn copy_from<B, M: Mode>(&mut self, frame: &St7920<B, M>) {
        self.image.copy_graphics(&frame.image);
        self.image
            .text
            .copy_from(self.image.view, &frame.image.text, frame.image.view);
        self.make_room_if_needed();
    }

    /// Makes the next flush, of any kind, send everything again without blanking the display. If a
    /// start-up or an earlier refresh is still in progress, the new refresh starts after it, and
    /// after a pause of 1,300 bytes' time for new frames. What you draw therefore reaches the
    /// display, and [`is_flushed`](Self::is_flushed) turns true, however often you call this. But
    /// `poll_flush` returns `Ok` only once no refresh is pending.
    ///
    /// Call this every few seconds if interference or brown-outs may corrupt the screen.
    /// [`guide::flushing`](crate::guide::flushing) lists what a refresh repairs.
    pub fn refresh(&mut self) {
        self.planner
            .request_refresh(&mut self.image, &mut self.controller.chip);
    }

    /// Turns the display on or off, or puts the chip in standby. The change takes effect with the
    /// next flush. While the display is blank, flushes hold back whatever is drawn or printed until
    /// it is turned on again.
    pub fn set_power(&mut self, power: Power) {
        self.image.settings.set_power(power);
    }
}

impl<I2C, D, MODE: Mode> St7920<Pcf8574<I2C, D>, MODE> {
    /// Sets the backlight level, like [`Pcf8574::with_backlight`]. The change takes effect with the
    /// next flush.
    pub fn set_backlight(&mut self, level: PinState) {
        self.controller.link.bus_mut().set_backlight(level);
    }
}

/// Creates a blank driver with no bus, to draw on and pass to [`copy_from`](St7920::copy_from).
impl Default for St7920<()> {
    fn default() -> Self {
        Self::new(())
    }
}

/// A driver with no bus can be cloned, so that it can be passed between tasks through a channel or
/// a watch.
impl<MODE: Mode> Clone for St7920<(), MODE> {
    fn clone(&self) -> Self {
        Self {
            controller: Controller::new(()),
            charset: self.charset,
            planner: self.planner.restarted(),
            image: self.image.clone(),
        }
    }
}

impl<BUS, MODE: Mode> fmt::Debug for St7920<BUS, MODE> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("St7920")
            .field("size", &self.image.view.size())
            .finish_non_exhaustive()
    }
}
