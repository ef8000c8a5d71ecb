//! Pacing by delays.

use embedded_hal::digital::OutputPin;

use super::{Lines, Link, RESET_NS};
use crate::bus::{Bus, ReadBus, Register, Width};
use crate::error::{PinError, Signal};
use crate::protocol::{Kind, Settle};

impl<BUS: Bus> Link<BUS> {
    /// Sends `bytes`, each when the chip is ready for it.
    pub(crate) fn send(
        &mut self,
        kind: Kind,
        bytes: &[u8],
        settle: Settle,
    ) -> Result<(), BUS::Error> {
        self.catch_up()?;
        for burst in bytes.chunks(self.burst()) {
            let gap = self.gap_ns(kind.register());
            self.begin(kind, settle);
            match kind {
                _ if gap == 0 => {}
                // A chip that is out of step cannot be asked whether it is ready.
                Kind::Sync => self.bus.delay_ns(gap),
                _ => self.bus.wait_ready(gap, &self.timing.pulses)?,
            }
            self.write(kind, burst)?;
        }
        self.end();
        Ok(())
    }

    #[inline(never)]
    pub(super) fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), BUS::Error> {
        match (kind, bytes) {
            (Kind::Sync, &[byte]) if self.bus.width() == Width::Four => {
                self.bus.write_nibble(byte, &self.timing.pulses)
            }
            _ => self.bus.write(kind.register(), bytes, &self.timing.pulses),
        }
    }

    /// Brings unknown lines to rest, and waits out what is owed.
    fn catch_up(&mut self) -> Result<(), BUS::Error> {
        if self.lines == Lines::Unknown {
            self.rest()?;
        }
        if self.owed_ns > 0 {
            self.bus.delay_ns(self.owed_ns);
            self.owed_ns = 0;
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn rest(&mut self) -> Result<(), BUS::Error> {
        if self.lines != Lines::AtRest {
            self.lines = Lines::Unknown;
            self.bus.idle(&self.timing.pulses)?;
            self.lines = Lines::AtRest;
        }
        Ok(())
    }

    /// Ends a call with the lines at rest, as far as they still obey. The first error wins.
    pub(crate) fn finish(&mut self, result: Result<(), BUS::Error>) -> Result<(), BUS::Error> {
        let result = result.and_then(|()| self.rest());
        if result.is_err() {
            let _ = self.rest();
        }
        result
    }

    pub(crate) fn reset<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        // Half a byte must not reach the chip after its reset. A bus that still fails will say so
        // at the next transfer.
        let _ = self.rest();

        Signal::Rst.blame(rst.set_low())?;
        self.bus.delay_ns(RESET_NS);
        Signal::Rst.blame(rst.set_high())
    }
}

impl<BUS: ReadBus> Link<BUS> {
    /// Reads RAM, which keeps the chip as busy as a write does.
    pub(crate) fn read_data(&mut self) -> Result<u8, BUS::Error> {
        self.catch_up()?;
        // Unlike a write, a read needs the chip from its first pulse on: the wire earns no credit.
        let gap = self.gap_ns(Register::Data).saturating_add(self.wire_ns());
        self.begin(Kind::Data, Settle::None);
        self.bus.wait_ready(gap, &self.timing.pulses)?;
        let byte = self.bus.read(Register::Data, &self.timing.pulses)?;
        self.end();
        Ok(byte)
    }

    /// Reads the status, which a busy chip answers too.
    pub(crate) fn read_status(&mut self) -> Result<u8, BUS::Error> {
        self.rest()?;
        (self.lines, self.interrupted) = (Lines::Unknown, true);
        let byte = self.bus.read(Register::Instruction, &self.timing.pulses)?;
        (self.lines, self.interrupted) = (Lines::Active, false);
        Ok(byte)
    }
}
