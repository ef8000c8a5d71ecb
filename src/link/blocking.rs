//! Pacing by delays.

use embedded_hal::digital::OutputPin;

use super::Link;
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
            // A chip that is out of step cannot be asked whether it is ready.
            Kind::Sync => self.bus.delay_ns(gap),
            _ => self.bus.wait_ready(gap, pulses)?,
        }
        match bytes {
            &[byte] if kind.is_nibble_on(self.width()) => self.bus.write_nibble(byte, pulses)?,
            _ => {
                let spacing = self.pace.wait_ns(register, lead_ns);
                self.bus.write_spaced(register, bytes, spacing, pulses)?;
            }
        }
        self.lines.transfer_ended();
        Ok(())
    }

    /// Brings unknown lines to rest, and waits out what is pending. Follow it with `begin`.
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

    /// Ends a call with the lines at rest, as far as they still obey. The first error wins.
    pub(crate) fn finish(&mut self, result: Result<(), BUS::Error>) -> Result<(), BUS::Error> {
        let result = result.and_then(|()| self.rest());
        if result.is_err() {
            let _ = self.rest();
        }
        result
    }

    /// Holds RST low through the wait for power (datasheet p. 34-35).
    pub(crate) fn reset<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        // Half a byte must not reach the chip after its reset. A bus that still fails will say so
        // at the next transfer.
        let _ = self.rest();

        Signal::Rst.blame(rst.set_low())?;
        self.bus.delay_ns(self.timing().power_on_us() * 1_000);
        Signal::Rst.blame(rst.set_high())
    }
}

impl<BUS: ReadBus> Link<BUS> {
    /// Reads RAM, which keeps the chip as busy as a write does.
    pub(crate) fn read_data(&mut self) -> Result<u8, BUS::Error> {
        self.catch_up()?;
        // Unlike a write, a read needs the chip from its first pulse on: the wire earns no credit.
        let gap = self.pace.wait_ns(Register::Data, 0);
        self.begin(Register::Data, 0);
        self.bus.wait_ready(gap, &self.pace.timing().pulses)?;
        let byte = self.bus.read(Register::Data, &self.pace.timing().pulses)?;
        self.lines.transfer_ended();
        Ok(byte)
    }

    /// Reads the status, which a busy chip answers too.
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
