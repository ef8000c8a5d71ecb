//! The serial bus on plain output pins.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use super::frame::frame;
use super::pins::ChipSelect;
#[cfg(feature = "async")]
use super::wait::pause_async;
use super::wait::{pause, pulse_us, whole_us};
use super::{Bus, Register, Wiring};
use crate::error::{Error, PinError, Signal};
use crate::timing::{FRAME_BITS, Pulses};

/// The 3-wire serial bus, clocked in software.
///
/// Each half of a clock cycle takes whole microseconds if the pace leaves room for 48 of them. A
/// faster one, such as [`Timing::FAST`](crate::Timing::FAST), asks the delay for less, which few HALs
/// get right: that needs a [`FineDelay`](super::FineDelay).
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
    /// From bit 31 down: the last bit sent, those still to go, and a 1 that marks their end. They
    /// outlive a fault, so that `idle` can finish the frame: with CS tied high, the next frame's
    /// bits would finish it as some other byte.
    frame: u32,
    /// Raising SCLK failed, so the chip may or may not have the next bit. Raising it again settles
    /// that, where lowering it first could clock the bit twice.
    may_have_risen: bool,
    /// The phase that has begun, until it is known to be over. A frame's last joins the wait that
    /// follows.
    hold: Phase,
}

/// Half a clock cycle, as the delay is asked for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Nanos(u16),
    Micros(u8),
    Over,
}

impl Phase {
    fn of(pulses: &Pulses) -> Self {
        match pulses.clock_phase_ns {
            0 => Self::Over,
            // There `delay_ns` divides. Elsewhere it is the safer call: on an STM32F1's timer it
            // waits too long, but `delay_us(1)` not at all.
            1_000 if cfg!(target_arch = "avr") => Self::Micros(1),
            ns @ ..=1_000 => Self::Nanos(ns),
            ns => Self::Micros(pulse_us(ns)),
        }
    }

    #[inline(always)] // A byte has 48 of these.
    fn wait(self, delay: &mut impl DelayNs) {
        match self {
            Self::Nanos(ns) => delay.delay_ns(ns.into()),
            Self::Micros(us) => delay.delay_us(us.into()),
            Self::Over => {}
        }
    }

    fn ns(self) -> u32 {
        match self {
            Self::Nanos(ns) => ns.into(),
            Self::Micros(us) => u32::from(us) * 1_000,
            Self::Over => 0,
        }
    }
}

/// The wait between a move of CS and the clock, unless the phase that is there anyway covers it.
fn select_ns(pulses: &Pulses) -> u32 {
    if pulses.setup_ns > pulses.clock_phase_ns {
        pulses.setup_ns.into()
    } else {
        0
    }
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
            may_have_risen: false,
            hold: Phase::Over,
        }
    }

    /// Gives the hardware back.
    pub fn release(self) -> (SCLK, SID, CS, D) {
        (self.sclk, self.sid, self.cs.pin, self.delay)
    }
}

/// The error of a [`BitBang`]: SCLK and SID are its port, and CS its control pin.
type Failure<SCLK, CS> = Error<PinError<<SCLK as ErrorType>::Error>, <CS as ErrorType>::Error>;

/// The pin moves, for blocking and async alike.
impl<SCLK: OutputPin, SID: OutputPin<Error = SCLK::Error>, CS: OutputPin, D>
    BitBang<SCLK, SID, CS, D>
{
    fn load(&mut self, register: Register, byte: u8) {
        let [sync, high, low] = frame(register, byte);
        // A frame starts with a 1, so after this 0 its first bit is always written.
        self.frame = u32::from_be_bytes([sync, high, low, 0x80]) >> 1;
    }

    fn has_bits(&self) -> bool {
        self.frame << 2 != 0
    }

    fn last_and_next(&self) -> u32 {
        self.frame >> 30
    }

    fn lower_clock(&mut self) -> Result<(), PinError<SCLK::Error>> {
        Signal::Sclk.blame(self.sclk.set_low())
    }

    fn put_bit(&mut self) -> Result<(), PinError<SCLK::Error>> {
        Signal::Sid.blame(self.sid.set_state((self.last_and_next() & 1 == 1).into()))
    }

    /// Says whether more bits follow.
    #[inline(always)] // A call would add to each bit.
    fn rise(&mut self) -> Result<bool, PinError<SCLK::Error>> {
        let risen = self.sclk.set_high();
        Signal::Sclk.blame(risen.inspect_err(|_| self.may_have_risen = true))?;
        self.frame <<= 1;
        Ok(self.has_bits())
    }

    /// Settles a rise that failed, and says whether the frame has bits left.
    fn settle(&mut self) -> Result<bool, PinError<SCLK::Error>> {
        if core::mem::take(&mut self.may_have_risen) {
            self.rise()?;
        }
        Ok(self.has_bits())
    }

    /// Lowers the clock and CS, whatever became of the frame before.
    fn deselect(
        &mut self,
        before: Result<(), PinError<SCLK::Error>>,
    ) -> Result<(), Failure<SCLK, CS>> {
        (self.frame, self.may_have_risen, self.hold) = (0, false, Phase::Over);
        let rested = self.lower_clock();
        let lowered = self.cs.lower();
        before.and(rested).map_err(Error::Port)?;
        Ok(lowered?)
    }

    /// Sends the bits that are left, which must be one at least.
    fn shift_out(&mut self, phase: Phase) -> Result<(), PinError<SCLK::Error>>
    where
        D: DelayNs,
    {
        core::mem::replace(&mut self.hold, phase).wait(&mut self.delay);
        loop {
            self.lower_clock()?;
            // Setting SID even where it stays is quicker than finding out whether it does.
            self.put_bit()?;
            phase.wait(&mut self.delay);
            if !self.rise()? {
                return Ok(());
            }
            phase.wait(&mut self.delay);
        }
    }

    #[cfg(feature = "async")]
    async fn shift_out_async(&mut self, phase: Phase) -> Result<(), PinError<SCLK::Error>>
    where
        D: embedded_hal_async::delay::DelayNs,
    {
        // No async HAL is known to get `delay_ns` wrong, and a choice would slow each phase down.
        let ns = phase.ns();
        if self.hold != Phase::Over {
            self.delay.delay_ns(ns).await;
        }
        self.hold = phase;
        loop {
            self.lower_clock()?;
            if matches!(self.last_and_next(), 0b01 | 0b10) {
                self.put_bit()?;
            }
            self.delay.delay_ns(ns).await;
            if !self.rise()? {
                return Ok(());
            }
            self.delay.delay_ns(ns).await;
        }
    }
}

impl<SCLK: ErrorType, SID, CS: ErrorType, D> Wiring for BitBang<SCLK, SID, CS, D> {
    type Error = Failure<SCLK, CS>;

    fn byte_ns(&self, pulses: &Pulses) -> u32 {
        2 * FRAME_BITS * Phase::of(pulses).ns()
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
        self.write_spaced(register, bytes, 0, pulses)
    }

    fn write_spaced(
        &mut self,
        register: Register,
        bytes: &[u8],
        gap_ns: u32,
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        if !self.cs.settled {
            self.cs.raise()?;
            pause(&mut self.delay, select_ns(pulses));
            self.cs.settled = true;
        }
        let phase = Phase::of(pulses);
        let gap_us = (gap_ns > 0).then(|| whole_us(gap_ns.saturating_add(phase.ns())));
        for (index, &byte) in bytes.iter().enumerate() {
            if let (1.., Some(us)) = (index, gap_us) {
                self.delay.delay_us(us);
                self.hold = Phase::Over;
            }
            self.load(register, byte);
            self.shift_out(phase).map_err(Error::Port)?;
        }
        Ok(())
    }

    fn delay_ns(&mut self, ns: u32) {
        pause(&mut self.delay, ns.saturating_add(self.hold.ns()));
        self.hold = Phase::Over;
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        let phase = Phase::of(pulses);
        let finished = match self.settle() {
            Ok(true) => self.shift_out(phase),
            other => other.map(drop),
        };
        // Even before the first write the clock may be high, and have only just risen.
        phase.wait(&mut self.delay);
        pause(&mut self.delay, select_ns(pulses));
        self.deselect(finished)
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
            pause_async(&mut self.delay, select_ns(pulses)).await;
            self.cs.settled = true;
        }
        for &byte in bytes {
            self.load(register, byte);
            self.shift_out_async(Phase::of(pulses))
                .await
                .map_err(Error::Port)?;
        }
        Ok(())
    }

    async fn delay_ns(&mut self, ns: u32) {
        pause_async(&mut self.delay, ns.saturating_add(self.hold.ns())).await;
        self.hold = Phase::Over;
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        let phase = Phase::of(pulses);
        let finished = match self.settle() {
            Ok(true) => self.shift_out_async(phase).await,
            other => other.map(drop),
        };
        pause_async(&mut self.delay, phase.ns() + select_ns(pulses)).await;
        self.deselect(finished)
    }
}
