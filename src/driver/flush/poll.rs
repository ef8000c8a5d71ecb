//! The flush that never waits.

use crate::bus::Bus;
use crate::driver::St7920;
use crate::planner::{Batch, Mode};
use crate::protocol::Transfer;

impl<BUS, MODE: Mode> St7920<BUS, MODE> {
    /// Sends at most one byte, if the chip is ready for it. The [`nb::Result`] is `WouldBlock` until
    /// all is sent.
    ///
    /// It never waits for the chip, not even during start-up: a call takes the wire time of one
    /// byte and 6 us at most, and little more than a clock reading while that byte is not yet due. You
    /// may draw between calls; rows are served in turn.
    ///
    /// It times its own bytes, and takes the least that they have been seen to take off its waits. So
    /// it does not depend on the SPI clock that you stated, and the MCU's own time is not lost.
    ///
    /// `clock` must count single microseconds, and may wrap. If yours moves in larger steps, add
    /// one step to each time in the [`Timing`](crate::Timing).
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
        if self.controller.link().is_waiting(&mut clock) {
            return Err(nb::Error::WouldBlock);
        }
        let mut transfer = Transfer::EMPTY;
        if !self.plan(Batch::Byte, &mut transfer) {
            return Ok(self.controller.link().finish(Ok(()))?);
        }
        if self.controller.link().try_send(&transfer, &mut clock)? {
            self.planner
                .sent(self.controller.modes(), &transfer, Batch::Byte);
        }
        Err(nb::Error::WouldBlock)
    }
}
