//! The serial bus on plain output pins.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use super::frame::frame;
use crate::bus::control_pins::ChipSelect;
#[cfg(feature = "async")]
use crate::bus::wait::pause_async;
use crate::bus::wait::{pause, pulse_us};
use crate::bus::{Bus, Register, Width, Wiring};
use crate::chip::{FRAME_BITS, Pulses};
use crate::error::{Error, PinError, Signal};

/// The 3-wire serial bus, clocked in software.
///
/// A byte is sent as a 24-bit frame, which takes 48 half cycles of the clock. If the timing allows
/// at least 48 us per byte, each half cycle lasts a whole number of microseconds. A faster timing,
/// such as [`Timing::FAST`](crate::Timing::FAST), needs delays of under a microsecond. Few HALs get
/// those right, so use a [`FineDelay`](crate::bus::FineDelay) with it.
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
    /// The shift register for the current 24-bit frame. From bit 31 down, it holds the last bit
    /// sent, the bits still to send, and a 1 that marks their end.
    ///
    /// The bits are kept after a fault so that `idle` can finish the frame. Otherwise, with CS tied
    /// high, the next frame's first bits would complete this one, and the chip would get two bytes
    /// too close together.
    frame: u32,
    /// Set when raising SCLK failed, so the chip may or may not have clocked in the next bit.
    /// Raising SCLK again gives exactly one edge either way, whereas lowering it first could clock
    /// the bit twice.
    may_have_risen: bool,
    /// The clock phase (half cycle) that has started, and whose delay has not run yet. The delay
    /// for a frame's last phase is added to the wait that follows the frame.
    hold: Phase,
}

/// The length of half a clock cycle, in ns for `delay_ns` or in us for `delay_us`. `Over` needs no
/// wait.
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
            // On an AVR, `delay_ns` does a slow division, so use `delay_us`. Elsewhere `delay_ns`
            // is safer: with an STM32F1's timer, `delay_ns(1_000)` waits too long, which is
            // harmless, whereas `delay_us(1)` does not wait at all.
            1_000 if cfg!(target_arch = "avr") => Self::Micros(1),
            ns @ ..=1_000 => Self::Nanos(ns),
            ns => Self::Micros(pulse_us(ns)),
        }
    }

    #[inline(always)] // Called 48 times for each byte.
    fn wait(self, delay: &mut impl DelayNs) {
        match self {
            Self::Nanos(ns) => delay.delay_ns(ns.into()),
            Self::Micros(us) => delay.delay_us(us.into()),
            Self::Over => {}
        }
    }

    /// Returns the time for this phase and then a wait of `us`. A phase of under a microsecond is
    /// not added, which would round it up, but passes within the wait.
    fn before(self, us: u16) -> u16 {
        match self {
            Self::Nanos(..1_000) => us.max(1),
            whole => us.saturating_add(whole.us()),
        }
    }

    /// Returns the length, rounded up.
    fn us(self) -> u16 {
        match self {
            Self::Nanos(_) => 1,
            Self::Micros(us) => us.into(),
            Self::Over => 0,
        }
    }

    #[cfg(feature = "async")]
    fn ns(self) -> u32 {
        match self {
            Self::Nanos(ns) => ns.into(),
            Self::Micros(us) => u32::from(us) * 1_000,
            Self::Over => 0,
        }
    }
}

/// Returns the wait between a change of CS and the nearest clock edge, or 0 if a clock phase is
/// already long enough.
fn select_us(pulses: &Pulses) -> u8 {
    if pulses.setup_ns > pulses.clock_phase_ns {
        pulse_us(pulses.setup_ns)
    } else {
        0
    }
}

impl<SCLK, SID, CS, D> BitBang<SCLK, SID, CS, D> {
    /// Creates the bus from the clock and data pins, the active-high CS pin (or
    /// [`TiedHigh`](crate::bus::TiedHigh)), and a delay.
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

/// The error of a [`BitBang`]: `Error::Port` if SCLK or SID fails, and `Error::Pin` if CS does.
type BitBangError<SCLK, CS> = Error<PinError<<SCLK as ErrorType>::Error>, <CS as ErrorType>::Error>;

/// Pin operations shared by the blocking and async implementations.
impl<SCLK: OutputPin, SID: OutputPin<Error = SCLK::Error>, CS: OutputPin, D>
    BitBang<SCLK, SID, CS, D>
{
    fn load(&mut self, register: Register, byte: u8) {
        let [sync, high, low] = frame(register, byte);
        // The shift puts a 0 in the "last bit sent" position. A frame starts with a 1, so the first
        // bit counts as a change and is always written to SID.
        self.frame = u32::from_be_bytes([sync, high, low, 0x80]) >> 1;
    }

    fn has_bits(&self) -> bool {
        self.frame << 2 != 0
    }

    fn last_and_next(&self) -> u32 {
        self.frame >> 30
    }

    fn lower_clock(&mut self) -> Result<(), PinError<SCLK::Error>> {
        Signal::Sclk.name_error(self.sclk.set_low())
    }

    fn put_bit(&mut self) -> Result<(), PinError<SCLK::Error>> {
        Signal::Sid.name_error(self.sid.set_state((self.last_and_next() & 1 == 1).into()))
    }

    /// Raises SCLK to clock one bit in, and returns whether more bits follow.
    #[inline(always)] // A function call would slow down every bit.
    fn rise(&mut self) -> Result<bool, PinError<SCLK::Error>> {
        let risen = self.sclk.set_high();
        Signal::Sclk.name_error(risen.inspect_err(|_| self.may_have_risen = true))?;
        self.frame <<= 1;
        Ok(self.has_bits())
    }

    /// Retries a rising clock edge that failed, if any, and returns whether the frame still has
    /// bits to send.
    fn retry_rise(&mut self) -> Result<bool, PinError<SCLK::Error>> {
        if core::mem::take(&mut self.may_have_risen) {
            self.rise()?;
        }
        Ok(self.has_bits())
    }

    /// Lowers CS, and before it SCLK unless `may_have_risen` is set. Returns the first error,
    /// starting with `finished`, the result of `finish_frame`. Any unsent bits stay in `frame` for
    /// the next call to send.
    fn deselect(
        &mut self,
        finished: Result<(), BitBangError<SCLK, CS>>,
    ) -> Result<(), BitBangError<SCLK, CS>> {
        self.hold = Phase::Over;
        let rested = if self.may_have_risen {
            Ok(())
        } else {
            self.lower_clock()
        };
        let lowered = self.cs.lower();
        finished.and(rested.map_err(Error::Port))?;
        Ok(lowered?)
    }

    /// Sends the rest of a frame that a fault cut short.
    fn finish_frame(&mut self, pulses: &Pulses) -> Result<(), BitBangError<SCLK, CS>>
    where
        D: DelayNs,
    {
        if self.has_bits() {
            self.cs.select(&mut self.delay, select_us(pulses))?;
            // SCLK may have changed just before this call, and `retry_rise` may raise it, so wait a
            // phase first.
            self.hold = Phase::of(pulses);
            self.hold.wait(&mut self.delay);
            if self.retry_rise().map_err(Error::Port)? {
                self.shift_out(self.hold).map_err(Error::Port)?;
            }
        }
        Ok(())
    }

    #[cfg(feature = "async")]
    async fn finish_frame_async(&mut self, pulses: &Pulses) -> Result<(), BitBangError<SCLK, CS>>
    where
        D: embedded_hal_async::delay::DelayNs,
    {
        if self.has_bits() {
            self.cs
                .select_async(&mut self.delay, select_us(pulses))
                .await?;
            self.hold = Phase::of(pulses);
            pause_async(&mut self.delay, self.hold.us()).await;
            if self.retry_rise().map_err(Error::Port)? {
                self.shift_out_async(self.hold).await.map_err(Error::Port)?;
            }
        }
        Ok(())
    }

    /// Sends the remaining bits of the frame. At least one bit must remain.
    // An Uno then sends a picture in a fifth less time.
    #[cfg_attr(target_arch = "avr", inline(always))]
    fn shift_out(&mut self, phase: Phase) -> Result<(), PinError<SCLK::Error>>
    where
        D: DelayNs,
    {
        core::mem::replace(&mut self.hold, phase).wait(&mut self.delay);
        loop {
            self.lower_clock()?;
            // Writing SID for every bit is faster than checking whether its level changes.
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
        // Always use `delay_ns`: no async HAL is known to get it wrong, and choosing between two
        // calls would slow down each phase.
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

#[diagnostic::do_not_recommend] // Compile errors then show the trait's `on_unimplemented` notes.
impl<SCLK: ErrorType, SID, CS: ErrorType, D> Wiring for BitBang<SCLK, SID, CS, D> {
    type Error = BitBangError<SCLK, CS>;

    fn width(&self) -> Width {
        Width::Eight
    }

    fn byte_us(&self, pulses: &Pulses) -> u16 {
        const PHASES: u16 = 2 * FRAME_BITS as u16;
        match Phase::of(pulses) {
            // A wait takes the place of the last phase: see `Phase::before`. Small cores divide in
            // software, and 48/1024 is just under 47/1000.
            Phase::Nanos(ns @ ..1_000) => (ns * PHASES) >> 10,
            whole => PHASES * whole.us(),
        }
    }
}

#[diagnostic::do_not_recommend] // Compile errors then show the trait's `on_unimplemented` notes.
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
        gap_us: u16,
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        self.cs.select(&mut self.delay, select_us(pulses))?;
        let phase = Phase::of(pulses);
        for (index, &byte) in bytes.iter().enumerate() {
            if index > 0 && gap_us > 0 {
                self.delay_us(gap_us);
            }
            self.load(register, byte);
            self.shift_out(phase).map_err(Error::Port)?;
        }
        Ok(())
    }

    fn delay_us(&mut self, us: u16) {
        pause(&mut self.delay, self.hold.before(us));
        self.hold = Phase::Over;
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        let phase = Phase::of(pulses);
        let finished = self.finish_frame(pulses);
        // Wait a phase before lowering SCLK. This is needed even if nothing has been written yet,
        // because the pin may have been set high just before this call.
        phase.wait(&mut self.delay);
        pause(&mut self.delay, select_us(pulses).into());
        self.deselect(finished)
    }
}

#[cfg(feature = "async")]
impl<SCLK, SID, CS, D> crate::bus::AsyncBus for BitBang<SCLK, SID, CS, D>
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
        self.cs
            .select_async(&mut self.delay, select_us(pulses))
            .await?;
        for &byte in bytes {
            self.load(register, byte);
            self.shift_out_async(Phase::of(pulses))
                .await
                .map_err(Error::Port)?;
        }
        Ok(())
    }

    async fn delay_us(&mut self, us: u16) {
        pause_async(&mut self.delay, self.hold.before(us)).await;
        self.hold = Phase::Over;
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        let phase = Phase::of(pulses);
        let finished = self.finish_frame_async(pulses).await;
        pause_async(&mut self.delay, phase.us() + u16::from(select_us(pulses))).await;
        self.deselect(finished)
    }
}
