//! The blocking, polled and async flushes. Each repeatedly asks the planner for the next transfer
//! that brings the chip up to date, sends it, and tells the planner that it was sent.

use embedded_hal::digital::OutputPin;

use super::St7920;
#[cfg(feature = "async")]
use crate::bus::AsyncBus;
use crate::bus::{Bus, Wiring};
use crate::chip::{Lost, Reason, Transfer};
use crate::error::PinError;
use crate::planner::{Batch, Mode, Sender};

// The `Bus` bound is on each method, and the error type is a parameter `E`. Otherwise the compiler
// would not show the bus traits' diagnostic hints to a user who passed a HAL's SPI bus directly to
// the driver.

/// # Sending
///
/// A flush returns the error of the bus. Nothing is lost by that: the next flush sends the rest.
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// Resets the chip by holding RST low for the power-on wait, 50 ms by default. Calling this is
    /// optional. The next flush starts the chip up and restores the screen.
    ///
    /// Only the pin's error is returned. The next call that sends reports any of the bus.
    pub fn reset<RST: OutputPin>(&mut self, rst: &mut RST) -> Result<(), PinError<RST::Error>>
    where
        BUS: Bus,
    {
        self.controller.reset(rst)
    }

    /// Starts the chip up from any state, and sends the picture, text, glyphs and settings. The
    /// display stays blank until everything has been sent.
    ///
    /// The first flush does this automatically. Call `init` again after a brown-out; there is no
    /// need to redraw. [`refresh`](Self::refresh) is an alternative that does not blank the
    /// display.
    pub fn init<E>(&mut self) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        self.controller.forget();
        self.flush()
    }

    /// Sends everything that has changed. If nothing has changed, no pin is touched.
    // If this were inlined, its 90 bytes of stack on an Uno would stay in use while the caller
    // formats text.
    #[inline(never)]
    pub fn flush<E>(&mut self) -> Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        let mut out = Transfer::EMPTY;
        let mut result = Ok(());
        while self.plan(Batch::Run, &mut out) {
            result = self
                .controller
                .link
                .send(out.kind, out.bytes(), out.extra_wait);
            let Ok(()) = result else { break };
            self.sent(&out, Batch::Run);
        }
        self.controller.link.finish(result)
    }

    /// Sends at most one byte, if the chip is ready for it. The [`nb::Result`] is `WouldBlock`
    /// until everything has been sent.
    ///
    /// This method never waits for the chip, not even during start-up. If the next byte is not yet
    /// due, it does little more than read the clock. You may draw between calls: the rows are sent
    /// in turn, so none is starved.
    ///
    /// Apart from CPU time, a call takes at most 6 us plus the time that the bus needs to send a
    /// single byte. That time is the byte's time on the wire, plus two setup times. A setup time is
    /// [`Pulses::setup_ns`](crate::Pulses::setup_ns) in whole microseconds, and at least 2 us. Some
    /// calls may take as long as three such bytes: the first call, a call that fails, and a call
    /// that follows an error or a cancelled flush. An [`Interface`](crate::bus::Interface) adds its
    /// own waits.
    ///
    /// `clock` must count microseconds upward: for a timer that counts down, return
    /// `u32::MAX - count`. It may wrap at any value, since a step back counts as no time, but poll
    /// several times between two wraps. It may move in steps of up to 65 ms, and the smallest step
    /// that was seen is added to each wait. No interrupt can make a byte early.
    ///
    /// Each wait is the pace, minus the least time that the bus takes for a byte. An SPI or I2C bus
    /// works that out from the clock that you state. At the first byte that is quicker, this
    /// resends it and stops subtracting. An interrupt can hide the mistake until then.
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
    pub fn poll_flush<E>(&mut self, mut clock: impl FnMut() -> u32) -> nb::Result<(), E>
    where
        BUS: Bus<Error = E>,
    {
        if self.controller.link.is_waiting(&mut clock) {
            return Err(nb::Error::WouldBlock);
        }
        let mut out = Transfer::EMPTY;
        let has_work = self.plan(Batch::Byte, &mut out);
        let link = &mut self.controller.link;
        if has_work {
            // `try_send` sets the bus lines idle itself, even after an error.
            if link.try_send(&out, &mut clock)? {
                self.sent(&out, Batch::Byte);
            }
            return Err(nb::Error::WouldBlock);
        }
        link.finish(Ok(()))?;
        if !self.planner.is_pausing() {
            link.polls_ended();
            return Ok(());
        }
        if link.try_skip(&mut clock) {
            self.planner.paused();
        }
        Err(nb::Error::WouldBlock)
    }

    /// Returns how many microseconds to wait before polling again, after
    /// [`poll_flush`](Self::poll_flush) has returned `WouldBlock`. Use it to set a one-shot alarm.
    /// `clock` must be the same clock that you pass to `poll_flush`.
    ///
    /// The result is 1 to 5,000, so that even during a long wait the driver reads a 16-bit clock
    /// often enough to notice each wrap. Polling earlier or later is safe.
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
        self.controller.link.next_poll_us(clock())
    }

    /// Returns whether the display is up to date. That is true once a flush has ended, and false
    /// whenever a flush would send something: after drawing, a changed setting, a
    /// [`refresh`](Self::refresh) or an error.
    ///
    /// There is one exception. If a refresh is requested before the last one, a start-up or a
    /// wake-up has ended, a flush that goes byte by byte pauses between the two, and sends only
    /// what you draw. In that pause the waiting refresh does not count, so keep flushing until the
    /// flush itself returns `Ok`.
    ///
    /// To avoid mixing two frames, draw or copy the next frame only while this is true. See
    /// [`guide::flushing`](crate::guide::flushing).
    pub fn is_flushed(&self) -> bool {
        self.controller.link.is_idle()
            && self.controller.lost == Lost::Nothing
            && self.planner.is_done(&self.image, &self.controller.chip)
    }

    /// Tells the planner what must be sent again, and puts its next transfer in `out`. Returns
    /// false if there is nothing to send.
    fn plan(&mut self, batch: Batch, out: &mut Transfer) -> bool
    where
        BUS: Wiring,
    {
        let Self {
            controller,
            planner,
            image,
            ..
        } = self;
        controller.notice_interruption();
        let mut is_done = false;
        loop {
            let nothing_to_finish = is_done || controller.is_picture_stale();
            let chip = &mut controller.chip;
            let resent = planner.begin_due_refresh(chip, batch, nothing_to_finish);
            if is_done && resent == Lost::Nothing {
                return false;
            }
            let lost = core::mem::replace(&mut controller.lost, Lost::Nothing).max(resent);
            if lost >= Lost::State && controller.knows_sleep {
                chip.queue(Reason::Wake);
            }
            planner.mark_lost(image, chip, lost);
            let sender = Sender {
                batch,
                width: controller.link.width(),
                timing: controller.link.timing(),
            };
            if planner.next(image, chip, sender, out) {
                return true;
            }
            // Loop once more: a refresh may have just ended, and another may have been requested
            // while it ran.
            is_done = true;
        }
    }

    fn sent(&mut self, transfer: &Transfer, batch: Batch) {
        self.planner
            .sent(&mut self.image, &mut self.controller.chip, transfer, batch);
    }
}

/// # Sending, with the `async` feature
#[cfg(feature = "async")]
impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// The async version of [`reset`](Self::reset). If the future is dropped, RST is still
    /// released.
    ///
    /// Only the pin's error is returned. The next call that sends reports any of the bus.
    pub async fn reset_async<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>>
    where
        BUS: AsyncBus,
    {
        self.controller.forget();
        self.controller.link.reset_async(rst).await
    }

    /// The async version of [`init`](Self::init). To resume a cancelled start-up, call
    /// `flush_async`.
    pub async fn init_async(&mut self) -> Result<(), BUS::Error>
    where
        BUS: AsyncBus,
    {
        self.controller.forget();
        self.flush_async().await
    }

    /// The async version of [`flush`](Self::flush). If the SPI clock is at or below
    /// [`Timing::spi_hz`](crate::Timing::spi_hz), each run of consecutive 16-bit RAM words is sent
    /// as one SPI write, and therefore as one DMA transfer.
    ///
    /// # Cancellation
    ///
    /// The future may be dropped at any await. The next flush continues from where this one
    /// stopped, and still produces the correct picture. A flush that is cancelled repeatedly still
    /// finishes, provided that each attempt lasts at least 2 ms and is long enough to send 25
    /// bytes. On a serial bus, a byte takes the chip's execution time or the time on the wire,
    /// whichever is longer. On other buses it takes the sum of the two. So with the default pace of
    /// 83 us, an attempt needs 2.1 ms at an SPI clock of 290 kHz or more, and 6.1 ms at 100 kHz.
    ///
    /// A dropped future may leave CS high until the next flush. On a shared SPI bus, the logic gate
    /// that isolates the display then stays open, so traffic for other devices reaches the display.
    pub async fn flush_async(&mut self) -> Result<(), BUS::Error>
    where
        BUS: AsyncBus,
    {
        // A cancelled run of bytes must be sent again in full. If the previous flush failed or was
        // dropped, this one may well be cut short too, so it sends single bytes to keep making
        // progress.
        let was_cut_short = core::mem::replace(&mut self.controller.is_async_flush_open, true);
        let batch = if was_cut_short {
            Batch::Byte
        } else {
            Batch::Run
        };
        let mut out = Transfer::EMPTY;
        let mut result = Ok(());
        while result.is_ok() {
            if self.plan(batch, &mut out) {
                let bytes = match batch {
                    Batch::Run => out.bytes(),
                    Batch::Byte => &[out.first_byte()],
                };
                result = self
                    .controller
                    .link
                    .send_async(out.kind, bytes, out.extra_wait)
                    .await;
                if result.is_ok() {
                    self.sent(&out, batch);
                }
            } else if self.planner.is_pausing() {
                result = self.controller.link.skip_async().await;
                self.planner.paused();
            } else {
                break;
            }
        }
        self.controller.link.finish_async(result).await?;
        self.controller.is_async_flush_open = false;
        Ok(())
    }
}
