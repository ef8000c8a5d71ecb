//! A bus wrapper that waits for the chip by polling its busy flag.

use core::fmt::Debug;

use crate::bus::{Bus, ReadBus, Register, Width, Wiring};
use crate::chip::Pulses;
use crate::error::Error;

/// Wraps a readable bus and polls the chip's busy flag before each byte, so that the bus runs as
/// fast as the connected chip allows.
///
/// The waits during start-up and after CLEAR and HOME still come from the
/// [`Timing`](crate::Timing). [`poll_flush`](crate::St7920::poll_flush) also uses the timing
/// instead of the flag, because it must not block.
///
/// ```
/// use st7920_lcd::St7920;
/// use st7920_lcd::bus::{BusyFlag, Parallel8};
/// # use st7920_lcd::{Signal, sim::Simulator};
/// # let sim = Simulator::parallel();
/// # let [rs, rw, e] = [Signal::Rs, Signal::Rw, Signal::E].map(|line| sim.pin(line));
/// # let (port, delay) = (sim.port(), sim.delay());
///
/// let bus = Parallel8::new(rs, e, port, delay).with_rw(rw);
/// let mut lcd = St7920::new(BusyFlag::new(bus, 5_000));
/// lcd.init()?;
/// # sim.assert_clean();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct BusyFlag<BUS> {
    bus: BUS,
    timeout_us: u16,
}

impl<BUS: ReadBus> BusyFlag<BUS> {
    /// Wraps `bus`. A wait fails with [`Error::Timeout`] once the flag has stayed set for at least
    /// `timeout_us`.
    pub const fn new(bus: BUS, timeout_us: u16) -> Self {
        Self { bus, timeout_us }
    }

    /// Gives the bus back.
    pub fn release(self) -> BUS {
        self.bus
    }
}

// `byte_us` stays 0, so that the driver calls `wait_ready` before every byte.
impl<BUS: Wiring> Wiring for BusyFlag<BUS> {
    type Error = BUS::Error;

    fn width(&self) -> Width {
        self.bus.width()
    }
}

impl<B: Debug, P: Debug, BUS: ReadBus<Error = Error<B, P>>> Bus for BusyFlag<BUS> {
    fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        self.bus.write(register, bytes, pulses)
    }

    fn delay_us(&mut self, us: u16) {
        self.bus.delay_us(us);
    }

    fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), Self::Error> {
        self.bus.write_nibble(byte, pulses)
    }

    fn wait_ready(&mut self, _: u16, pulses: &Pulses) -> Result<(), Self::Error> {
        // The timeout is counted by adding up the time of each read. If the bus does not report
        // that time (`byte_us` is 0), pause between reads and count the pauses instead.
        let (attempt_us, pause_us) = match self.bus.byte_us(pulses) {
            0 => (2, 2),
            read_us => (read_us, 0),
        };
        let mut left_us = self.timeout_us;
        while self.bus.read(Register::Instruction, pulses)? & 0x80 != 0 {
            if left_us == 0 {
                return Err(Error::Timeout);
            }
            self.bus.delay_us(pause_us);
            left_us = left_us.saturating_sub(attempt_us);
        }
        Ok(())
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        self.bus.idle(pulses)
    }
}

impl<B: Debug, P: Debug, BUS: ReadBus<Error = Error<B, P>>> ReadBus for BusyFlag<BUS> {
    fn read(&mut self, register: Register, pulses: &Pulses) -> Result<u8, Self::Error> {
        self.bus.read(register, pulses)
    }
}
