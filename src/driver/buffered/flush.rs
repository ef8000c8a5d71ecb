//! The public methods of `St7920` that send to the chip.

use embedded_hal::digital::OutputPin;

use super::St7920;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::Bus;
use crate::error::PinError;
use crate::planner::Mode;

// The `Bus` bound is on each method, and the error type is a parameter `E`. Otherwise the compiler would
// not show the bus traits' diagnostic hints to a user who passed a HAL's SPI bus directly to the driver.

/// # Sending
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// Resets the chip by holding RST low for the power-on wait, 50 ms by default. Calling this is
    /// optional. The next flush starts the chip up and restores the screen.
    ///
    /// # Errors
    ///
    /// Returns the RST pin's error. A bus error is reported by the next call that sends.
    pub fn reset<RST: OutputPin>(&mut self, rst: &mut RST) -> Result<(), PinError<RST::Error>>
    where
        BUS: Bus,
    {
        self.controller.reset(rst)
    }

    /// Starts the chip up from any state, and sends the picture, text, glyphs and settings. The
    /// display stays blank until everything has been sent.
    ///
    /// The first flush does this automatically. Call `init` again after a brown-out; there is no need
    /// to redraw. [`refresh`](Self::refresh) is an alternative that does not blank the display.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. Nothing is lost: the next flush sends the rest.
    pub fn init<E>(&mut self) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        self.controller.hub.forget();
        self.flush()
    }

    /// Sends everything that has changed. If nothing has changed, no pin is touched.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. Nothing is lost: the next flush sends the rest.
    pub fn flush<E>(&mut self) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        self.controller
            .hub
            .flush(&mut self.planner, &mut self.image)
    }

    /// Sends at most one byte, if the chip is ready for it. The [`nb::Result`] is `WouldBlock` until
    /// everything has been sent.
    ///
    /// This method never waits for the chip, not even during start-up. If the next byte is not yet due,
    /// it does little more than read the clock. You may draw between calls: the rows are sent in turn, so
    /// none is starved.
    ///
    /// Apart from CPU time, a call takes at most 6 us plus the time that the bus needs to send a single
    /// byte. That time is the byte's time on the wire, plus two setup times. A setup time is
    /// [`Pulses::setup_ns`](crate::Pulses::setup_ns) in whole microseconds, and at least 2 us. Some calls
    /// may take as long as three such bytes: the first call, a call that fails, and a call that follows
    /// an error or a cancelled flush. An [`Interface`](crate::bus::Interface) adds its own waits.
    ///
    /// `clock` must count microseconds upward. It may wrap at any value, as a 16-bit timer does. For a
    /// timer that counts down, return `u32::MAX - count`. It may advance in steps of up to 65 ms,
    /// which only slows the flush. No interrupt can cause a byte to be sent too early: see
    /// [`guide::timing`](crate::guide::timing).
    ///
    /// # Errors
    ///
    /// Returns `WouldBlock` while work remains, or the bus's error. Nothing is lost: the next flush sends
    /// the rest.
    ///
    /// # Examples
    ///
    /// ```
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(1_000_000));
    /// # let now_us = || sim.now().as_micros() as u32;
    /// # let run_motor = || sim.advance(std::time::Duration::from_micros(30));
    /// lcd.print(0, 0, "Running");
    /// loop {
    ///     run_motor();
    ///     match lcd.poll_flush(now_us) {
    ///         Ok(()) => break,
    ///         Err(nb::Error::WouldBlock) => {}
    ///         Err(nb::Error::Other(error)) => return Err(error.into()),
    ///     }
    /// }
    /// # assert_eq!(sim.text()[0], "Running");
    /// # sim.assert_clean();
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn poll_flush<E>(&mut self, clock: impl FnMut() -> u32) -> nb::Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        self.controller
            .hub
            .poll_flush(&mut self.planner, &mut self.image, clock)
    }

    /// Returns how many microseconds to wait before polling again, after [`poll_flush`](Self::poll_flush)
    /// has returned `WouldBlock`. Use it to set a one-shot alarm. `clock` must be the same clock that you
    /// pass to `poll_flush`.
    ///
    /// The result is 1 to 5,000, so that even during a long wait the driver reads a 16-bit clock often
    /// enough to notice each wrap. Polling earlier or later is safe.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut lcd = st7920_lcd::St7920::new(sim.serial_bus(1_000_000));
    /// # let now_us = || sim.now().as_micros() as u32;
    /// # let sleep_us = |us: u32| sim.advance(Duration::from_micros(us.into()));
    /// while let Err(nb::Error::WouldBlock) = lcd.poll_flush(now_us) {
    ///     sleep_us(lcd.next_poll_us(now_us));
    /// }
    /// assert!(lcd.is_flushed());
    /// # sim.assert_clean();
    /// ```
    pub fn next_poll_us(&mut self, mut clock: impl FnMut() -> u32) -> u32
    where
        BUS: Bus,
    {
        self.controller.hub.next_poll_us(clock())
    }

    /// Returns whether the display is up to date. That is true once a flush has ended, and false whenever
    /// a flush would send something: after drawing, a changed setting, a [`refresh`](Self::refresh) or an
    /// error.
    ///
    /// There is one exception. If a refresh is requested before the last has ended, a flush that goes
    /// byte by byte pauses between the two, and sends only what you draw. In that pause the waiting
    /// refresh does not count, so keep flushing until the flush itself returns `Ok`.
    ///
    /// To avoid mixing two frames, draw or copy the next frame only while this is true. See
    /// [`guide::flushing`](crate::guide::flushing).
    pub fn is_flushed(&self) -> bool {
        self.controller.hub.is_flushed(&self.planner, &self.image)
    }
}

/// # Sending, with the `async` feature
#[cfg(feature = "async")]
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// The async version of [`reset`](Self::reset). If the future is dropped, RST is still released.
    ///
    /// # Errors
    ///
    /// Returns the RST pin's error. A bus error is reported by the next call that sends.
    pub async fn reset_async<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>>
    where
        BUS: AsyncBus,
    {
        self.controller.hub.reset_async(rst).await
    }

    /// The async version of [`init`](Self::init). To resume a cancelled start-up, call `flush_async`.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. Nothing is lost: the next flush sends the rest.
    pub async fn init_async(&mut self) -> Result<(), BUS::Error>
    where
        BUS: AsyncBus,
    {
        self.controller.hub.forget();
        self.flush_async().await
    }

    /// The async version of [`flush`](Self::flush). If the SPI clock is at or below
    /// [`Timing::spi_hz`](crate::Timing::spi_hz), each run of consecutive 16-bit RAM words is sent as one
    /// SPI write, and therefore as one DMA transfer.
    ///
    /// # Cancellation
    ///
    /// The future may be dropped at any await. The next flush continues from where this one stopped, and
    /// still produces the correct picture. A flush that is cancelled repeatedly still finishes, provided
    /// that each attempt lasts at least 2 ms and is long enough to send 25 bytes. On a serial bus, a byte
    /// takes the chip's execution time or the time on the wire, whichever is longer. On other buses it
    /// takes the sum of the two. So with the default pace of 83 us, an attempt needs 2.1 ms
    /// at an SPI clock of 290 kHz or more, and 6.1 ms at 100 kHz.
    ///
    /// A dropped future may leave CS high until the next flush. On a shared SPI bus, the logic gate that
    /// isolates the display then stays open, so traffic for other devices reaches the display.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. Nothing is lost: the next flush sends the rest.
    pub async fn flush_async(&mut self) -> Result<(), BUS::Error>
    where
        BUS: AsyncBus,
    {
        self.controller
            .hub
            .flush_async(&mut self.planner, &mut self.image)
            .await
    }
}
