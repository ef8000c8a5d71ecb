//! Sending, as users see it.

use embedded_hal::digital::OutputPin;

use super::St7920;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::Bus;
use crate::error::PinError;
use crate::planner::Mode;

// Each method has its own bound, and names its error as `E`. Only so does the compiler show the
// bus traits' hints to someone who passed a bare SPI bus.

/// # Sending
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// Holds RST low through the wait for power, 50 ms by default. It is optional. The next flush
    /// starts the chip up and restores the screen.
    pub fn reset<RST: OutputPin>(&mut self, rst: &mut RST) -> Result<(), PinError<RST::Error>>
    where
        BUS: Bus,
    {
        self.controller.reset(rst)
    }

    /// Starts the chip up from any state, and sends picture, text, glyphs and settings. The glass
    /// is blank until all of it is there.
    ///
    /// The first flush does this by itself. Call it again after a brown-out, with no need to
    /// redraw; or see [`refresh`](Self::refresh), which does not blank.
    pub fn init<E>(&mut self) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        self.controller.hub.forget();
        self.flush()
    }

    /// Sends all that has changed. If nothing has, no pin moves.
    ///
    /// After an error nothing is lost: the next flush gets back in step and sends the rest.
    pub fn flush<E>(&mut self) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        self.controller.hub.flush(&mut self.planner)
    }

    /// Sends at most one byte, if the chip is ready for it. The [`nb::Result`] is `WouldBlock` until
    /// all is sent.
    ///
    /// It never waits for the chip, not even during start-up: a call takes the wire time of one
    /// byte and 6 us at most, and little more than a clock reading while that byte is not yet due. You
    /// may draw between calls; rows are served in turn.
    ///
    /// `clock` must count microseconds upward. It may wrap at any value, as a 16-bit timer does.
    /// Pass one that counts down as `u32::MAX - count`. If yours moves in larger steps, add one step
    /// to each time in the [`Timing`](crate::Timing). No interrupt can then make a byte early:
    /// see [`guide::timing`](crate::guide::timing).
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
        self.controller.hub.poll_flush(&mut self.planner, clock)
    }
}

/// # Sending, with the `async` feature
#[cfg(feature = "async")]
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// As [`reset`](Self::reset). If the future is dropped, RST is still released.
    pub async fn reset_async<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>>
    where
        BUS: AsyncBus,
    {
        self.controller.hub.reset_async(rst).await
    }

    /// As [`init`](Self::init). To resume one that was cancelled, call `flush_async`.
    pub async fn init_async(&mut self) -> Result<(), BUS::Error>
    where
        BUS: AsyncBus,
    {
        self.controller.hub.forget();
        self.flush_async().await
    }

    /// As [`flush`](Self::flush). At or below [`Timing::spi_hz`](crate::Timing::spi_hz), each run
    /// of words is one SPI write, and so one DMA transfer.
    ///
    /// # Cancellation
    ///
    /// The future may be dropped at any await. The next flush is exact, and carries on from where
    /// this one stopped. A flush that is cancelled again and again still finishes, provided that
    /// each attempt has time for some 25 bytes: 2 ms at the datasheet's pace.
    ///
    /// A dropped future may leave CS high until the next flush, and on a shared SPI bus the gate
    /// open.
    ///
    /// **On embassy-nrf**, DMA runs on from the dropped future's memory, and sends whatever is put
    /// there next. Avoid cancelling there, or call [`refresh`](Self::refresh) afterwards.
    pub async fn flush_async(&mut self) -> Result<(), BUS::Error>
    where
        BUS: AsyncBus,
    {
        self.controller.hub.flush_async(&mut self.planner).await
    }
}
