//! Paces the bus with blocking delays.

use embedded_hal::digital::OutputPin;

use super::{Link, TRIES_BEFORE_RESET};
use crate::bus::{Bus, ReadBus, Register};
use crate::error::{PinError, Signal};
use crate::protocol::Kind;
use crate::timing::ExtraWait;

impl<BUS: Bus> Link<BUS> {
    /// Sends one or more `bytes`, each when the chip is ready for it.
    pub(crate) fn send(
        &mut self,
        kind: Kind,
        bytes: &[u8],
        wait: ExtraWait,
    ) -> Result<(), BUS::Error> {
        self.catch_up()?;
        let (register, lead_ns) = (kind.register(), self.lead_ns());
        let gap = self.pace.wait_ns(register, lead_ns);
        self.begin(register, self.timing().extra_us(wait));
        let pulses = &self.pace.timing().pulses;
        match kind {
            _ if gap == 0 => {}
            // The busy flag cannot be read from a chip that is out of sync with the bus.
            Kind::Sync => self.bus.delay_ns(gap),
            _ => self.bus.wait_ready(gap, pulses)?,
        }
        match bytes {
            &[byte] if kind.is_nibble_on(self.width()) => self.bus.write_nibble(byte, pulses)?,
            _ => {
                let spacing = self.pace.spacing_ns(lead_ns);
                self.bus.write_spaced(register, bytes, spacing, pulses)?;
            }
        }
        self.end();
        Ok(())
    }

    /// Idles the bus if its line levels are unknown, then sleeps through the pending wait. The
    /// caller must call `begin` afterwards, which replaces the pending wait.
    fn catch_up(&mut self) -> Result<(), BUS::Error> {
        if self.lines.are_unknown() {
            self.rest()?;
        }
        if self.pace.pending_us() > 0 {
            self.bus.delay_ns(self.pace.pending_us() * 1_000);
        }
        Ok(())
    }

    pub(super) fn rest(&mut self) -> Result<(), BUS::Error> {
        if !self.lines.are_at_rest() {
            self.begin_idling();
            while self.lines.in_flight() > 0 {
                self.bus.delay_ns(self.wire_ns());
                self.lines.landed(1);
            }
            self.bus.idle(&self.pace.timing().pulses)?;
            self.lines.came_to_rest();
        }
        Ok(())
    }

    /// Ends a call by idling the bus, as far as the pins still work. Returns the first error.
    pub(crate) fn finish(&mut self, result: Result<(), BUS::Error>) -> Result<(), BUS::Error> {
        let result = result.and_then(|()| self.rest());
        if result.is_err() {
            let _ = self.rest();
        }
        result
    }

    /// Holds RST low for the length of the power-on wait (datasheet p. 34-35).
    pub(crate) fn reset<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        // A bus that keeps failing reports its error at the next transfer.
        let _ = (0..TRIES_BEFORE_RESET).any(|_| self.rest().is_ok());
        Signal::Rst.blame(rst.set_low())?;
        self.bus.delay_ns(self.timing().power_on_us() * 1_000);
        Signal::Rst.blame(rst.set_high())
    }
}

impl<BUS: ReadBus> Link<BUS> {
    /// Reads RAM, which keeps the chip as busy as a write does.
    pub(crate) fn read_data(&mut self) -> Result<u8, BUS::Error> {
        self.catch_up()?;
        // Unlike a write, a read needs the chip to be ready at the first pulse, so no wire time is
        // subtracted from the wait.
        let gap = self.pace.wait_ns(Register::Data, 0);
        self.begin(Register::Data, 0);
        self.bus.wait_ready(gap, &self.pace.timing().pulses)?;
        let byte = self.bus.read(Register::Data, &self.pace.timing().pulses)?;
        self.end();
        Ok(byte)
    }

    /// Reads the status register without waiting, because the chip answers this read even while busy.
    pub(crate) fn read_status(&mut self) -> Result<u8, BUS::Error> {
        self.rest()?;
        self.lines.transfer_begins();
        let byte = self
            .bus
            .read(Register::Instruction, &self.pace.timing().pulses)?;
        self.lines.transfer_ended();
        Ok(byte)
    }
}
