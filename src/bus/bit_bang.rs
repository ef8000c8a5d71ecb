//! The serial bus on plain output pins.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use super::frame::frame;
use super::pins::ChipSelect;
use super::{Bus, Register, Wiring};
use crate::error::{Error, PinError, Signal};
use crate::timing::{FRAME_BITS, Pulses};

/// The 3-wire serial bus, clocked in software.
///
/// ```
/// use st7920_lcd::{St7920, bus::BitBang};
/// # use st7920_lcd::{Signal, sim::Simulator};
/// # let sim = Simulator::serial();
/// # let [sclk, sid, cs] = [Signal::Sclk, Signal::Sid, Signal::Cs].map(|line| sim.pin(line));
/// # let delay = sim.delay();
///
/// let mut lcd = St7920::new(BitBang::new(sclk, sid, cs, delay));
/// lcd.init()?;
/// # sim.assert_clean();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct BitBang<SCLK, SID, CS, D> {
    sclk: SCLK,
    sid: SID,
    cs: ChipSelect<CS>,
    delay: D,
    frame: u32,
    /// Clock phases of `frame` still to go. They outlive a fault, so that `idle` can finish the
    /// frame: with CS tied high, the next frame's bits would finish it as some other byte.
    phases: u8,
}

impl<SCLK, SID, CS, D> BitBang<SCLK, SID, CS, D> {
    /// Takes the clock and data pins, the active-high CS or [`TiedHigh`](super::TiedHigh), and a
    /// delay.
    pub const fn new(sclk: SCLK, sid: SID, cs: CS, delay: D) -> Self {
        Self {
            sclk,
            sid,
            cs: ChipSelect::new(cs),
            delay,
            frame: 0,
            phases: 0,
        }
    }

    /// Gives the hardware back.
    pub fn release(self) -> (SCLK, SID, CS, D) {
        (self.sclk, self.sid, self.cs.pin, self.delay)
    }
}

/// The error of a [`BitBang`]: SCLK and SID are its port, and CS its control pin.
type Failure<SCLK, CS> = Error<PinError<<SCLK as ErrorType>::Error>, <CS as ErrorType>::Error>;

impl<SCLK: OutputPin, SID: OutputPin<Error = SCLK::Error>, CS: OutputPin, D>
    BitBang<SCLK, SID, CS, D>
{
    fn load(&mut self, register: Register, byte: u8) {
        let [sync, high, low] = frame(register, byte);
        self.frame = u32::from_be_bytes([0, sync, high, low]);
        self.phases = 2 * FRAME_BITS as u8;
    }

    /// Starts the next clock phase, and says how long it lasts; `None` after the last.
    fn step(&mut self, pulses: &Pulses) -> Result<Option<u32>, Failure<SCLK, CS>> {
        let Some(left) = self.phases.checked_sub(1) else {
            return Ok(None);
        };
        if left % 2 == 1 {
            self.lower_clock()?;
            let bit = (self.frame >> (left / 2)) & 1 == 1;
            Signal::Sid
                .blame(self.sid.set_state(bit.into()))
                .map_err(Error::Port)?;
        } else {
            Signal::Sclk
                .blame(self.sclk.set_high())
                .map_err(Error::Port)?;
        }
        self.phases = left;
        Ok(Some(pulses.clock_phase_ns.into()))
    }

    fn lower_clock(&mut self) -> Result<(), Failure<SCLK, CS>> {
        Signal::Sclk.blame(self.sclk.set_low()).map_err(Error::Port)
    }

    /// Lowers CS, whatever became of the frame before.
    fn deselect(&mut self, before: Result<(), Failure<SCLK, CS>>) -> Result<(), Failure<SCLK, CS>> {
        self.phases = 0;
        let lowered = self.cs.lower();
        before?;
        Ok(lowered?)
    }
}

impl<SCLK: ErrorType, SID, CS: ErrorType, D> Wiring for BitBang<SCLK, SID, CS, D> {
    type Error = Failure<SCLK, CS>;

    fn byte_ns(&self, pulses: &Pulses) -> u32 {
        2 * FRAME_BITS * u32::from(pulses.clock_phase_ns)
    }
}

impl<SCLK, SID, CS, D> BitBang<SCLK, SID, CS, D>
where
    SCLK: OutputPin,
    SID: OutputPin<Error = SCLK::Error>,
    CS: OutputPin,
    D: DelayNs,
{
    fn shift_out(&mut self, pulses: &Pulses) -> Result<(), Failure<SCLK, CS>> {
        while let Some(ns) = self.step(pulses)? {
            self.delay.delay_ns(ns);
        }
        Ok(())
    }
}

impl<SCLK, SID, CS, D> Bus for BitBang<SCLK, SID, CS, D>
where
    SCLK: OutputPin,
    SID: OutputPin<Error = SCLK::Error>,
    CS: OutputPin,
    D: DelayNs,
{
    fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        if !self.cs.settled {
            self.cs.raise()?;
            self.delay.delay_ns(pulses.setup_ns.into());
            self.cs.settled = true;
        }
        for &byte in bytes {
            self.load(register, byte);
            self.shift_out(pulses)?;
        }
        Ok(())
    }

    fn delay_ns(&mut self, ns: u32) {
        self.delay.delay_ns(ns);
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        // A fault may have cut the last phase short.
        self.delay.delay_ns(pulses.clock_phase_ns.into());
        let finished = self.shift_out(pulses).and_then(|()| self.lower_clock());
        self.delay.delay_ns(pulses.setup_ns.into());
        self.deselect(finished)
    }
}

#[cfg(feature = "async")]
impl<SCLK, SID, CS, D> BitBang<SCLK, SID, CS, D>
where
    SCLK: OutputPin,
    SID: OutputPin<Error = SCLK::Error>,
    CS: OutputPin,
    D: embedded_hal_async::delay::DelayNs,
{
    async fn shift_out_async(&mut self, pulses: &Pulses) -> Result<(), Failure<SCLK, CS>> {
        while let Some(ns) = self.step(pulses)? {
            self.delay.delay_ns(ns).await;
        }
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<SCLK, SID, CS, D> super::AsyncBus for BitBang<SCLK, SID, CS, D>
where
    SCLK: OutputPin,
    SID: OutputPin<Error = SCLK::Error>,
    CS: OutputPin,
    D: embedded_hal_async::delay::DelayNs,
{
    async fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        if !self.cs.settled {
            self.cs.raise()?;
            self.delay.delay_ns(pulses.setup_ns.into()).await;
            self.cs.settled = true;
        }
        for &byte in bytes {
            self.load(register, byte);
            self.shift_out_async(pulses).await?;
        }
        Ok(())
    }

    async fn delay_ns(&mut self, ns: u32) {
        self.delay.delay_ns(ns).await;
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        self.delay.delay_ns(pulses.clock_phase_ns.into()).await;
        let finished = self
            .shift_out_async(pulses)
            .await
            .and_then(|()| self.lower_clock());
        self.delay.delay_ns(pulses.setup_ns.into()).await;
        self.deselect(finished)
    }
}
