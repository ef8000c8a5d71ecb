//! The 4-bit and 8-bit parallel buses (datasheet p. 25 and 40-42).

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use crate::bus::control_pins::{RwLine, TiedLow};
#[cfg(feature = "async")]
use crate::bus::wait::pause_async;
use crate::bus::wait::{pause, pulse_us};
use crate::bus::{Bus, Port, ReadBus, ReadPort, Register, Width, Wiring};
use crate::chip::Pulses;
use crate::error::{Error, Signal};

/// The parallel bus on DB4-DB7.
///
/// ```
/// use st7920_lcd::{St7920, bus::Parallel4};
/// # use st7920_lcd::{Signal::*, sim::Simulator};
/// # let sim = Simulator::parallel();
/// # let [rs, e, d4, d5, d6, d7] = [Rs, E, Db4, Db5, Db6, Db7].map(|line| sim.pin(line));
/// # let delay = sim.delay();
///
/// let mut lcd = St7920::new(Parallel4::new(rs, e, (d4, d5, d6, d7), delay));
/// lcd.init()?;
/// # sim.assert_clean();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Parallel4<RS, E, PORT, D, RW = TiedLow> = Parallel<4, RS, E, PORT, D, RW>;

/// The parallel bus on DB0-DB7. It is constructed like [`Parallel4`], and is hardly faster, because
/// the chip limits the speed.
pub type Parallel8<RS, E, PORT, D, RW = TiedLow> = Parallel<8, RS, E, PORT, D, RW>;

/// A parallel bus of `N` data lines. Use it as [`Parallel4`] or [`Parallel8`].
#[derive(Debug)]
pub struct Parallel<const N: usize, RS, E, PORT, D, RW = TiedLow> {
    rs: RS,
    e: E,
    port: PORT,
    delay: D,
    rw: RW,
    enable: Enable,
    direction: Access,
    /// The register that RS is known to select. `idle` resets it to `None`, because other code may
    /// use the line between driver calls. It is also reset when R/W changes, so that RS is written
    /// again and the setup time that follows covers both lines.
    selected: Option<Register>,
    register: Register,
    byte: u8,
    /// The number of E pulses that `byte` still needs. The count is kept after a fault, so that
    /// `idle` can finish the byte and the chip is not left holding half of it.
    left: u8,
    /// The wait that must follow the last pin change, and has not run yet. After a byte's final pin
    /// change, this wait is added to the wait for the chip to be ready.
    hold_us: u8,
}

/// The known level of E.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Enable {
    Low,
    MayBeHigh,
}

/// Whether a pulse of E writes or reads, which depends on the level of R/W.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Access {
    Write,
    MayBeRead,
}

/// [`Pulses`] in whole microseconds.
#[derive(Clone, Copy)]
struct Strobe {
    /// The wait after a change of RS or R/W.
    setup_us: u8,
    /// How long E stays high. The chip latches the data as E falls, so this includes the data setup
    /// time.
    high_us: u8,
    low_us: u8,
}

impl Strobe {
    fn of(pulses: &Pulses) -> Self {
        Self {
            setup_us: pulse_us(pulses.setup_ns),
            high_us: pulse_us(pulses.setup_ns.saturating_add(pulses.enable_high_ns)),
            low_us: pulse_us(pulses.enable_low_ns),
        }
    }
}

impl<const N: usize, RS, E, PORT, D> Parallel<N, RS, E, PORT, D> {
    /// Creates the bus from RS, E, the data lines as a [`Port`], and a delay. R/W must be wired to
    /// ground, or be given to [`with_rw`](Self::with_rw).
    pub const fn new(rs: RS, e: E, port: PORT, delay: D) -> Self {
        const { assert!(N == 4 || N == 8, "a parallel bus has 4 or 8 data lines") };
        Self::assemble(rs, e, port, delay, TiedLow)
    }

    /// Adds the R/W pin, which is low except during a read. With a [`ReadPort`] the bus can then
    /// read.
    pub fn with_rw<RW: OutputPin>(self, rw: RW) -> Parallel<N, RS, E, PORT, D, RW> {
        Parallel::assemble(self.rs, self.e, self.port, self.delay, rw)
    }
}

impl<const N: usize, RS, E, PORT, D, RW> Parallel<N, RS, E, PORT, D, RW> {
    const PULSES_PER_BYTE: u8 = (8 / N) as u8;
    const LINES: u8 = u8::MAX >> (8 - N);

    const fn assemble(rs: RS, e: E, port: PORT, delay: D, rw: RW) -> Self {
        Self {
            rs,
            e,
            port,
            delay,
            rw,
            enable: Enable::MayBeHigh,
            direction: Access::MayBeRead,
            register: Register::Instruction,
            byte: 0,
            left: 0,
            selected: None,
            hold_us: 0,
        }
    }

    /// Gives the hardware back, with R/W last.
    pub fn release(self) -> (RS, E, PORT, D, RW) {
        (self.rs, self.e, self.port, self.delay, self.rw)
    }
}

type ParallelError<PORT, RS, const N: usize> =
    Error<<PORT as Port<N>>::Error, <RS as ErrorType>::Error>;

impl<const N: usize, RS: ErrorType, E, PORT: Port<N>, D, RW> Wiring
    for Parallel<N, RS, E, PORT, D, RW>
{
    type Error = Error<PORT::Error, RS::Error>;

    fn width(&self) -> Width {
        if N == 4 { Width::Four } else { Width::Eight }
    }

    fn byte_us(&self, pulses: &Pulses) -> u16 {
        let Strobe {
            high_us, low_us, ..
        } = Strobe::of(pulses);
        u16::from(high_us + low_us) * u16::from(Self::PULSES_PER_BYTE)
    }
}

/// Pin operations shared by the blocking and async implementations.
impl<const N: usize, RS, E, PORT, D, RW> Parallel<N, RS, E, PORT, D, RW>
where
    RS: OutputPin,
    E: OutputPin<Error = RS::Error>,
    PORT: Port<N>,
    RW: RwLine<RS::Error>,
{
    /// Returns whether pin changes are pending: `byte` needs more pulses of E, or R/W has yet to be
    /// set low.
    fn has_moves(&self) -> bool {
        self.left > 0 || self.direction != Access::Write
    }

    /// Makes the next pin change, and sets `hold_us` to the wait after it. The state advances only
    /// if the change succeeds, and repeating a change is harmless, so a failed call can be retried.
    #[inline(always)] // Saves a tenth of the time that an Uno takes to send a whole picture.
    fn make_move(&mut self, strobe: Strobe) -> Result<(), ParallelError<PORT, RS, N>> {
        if self.enable == Enable::MayBeHigh {
            // No other line may change while E is high, so lower E first.
            self.hold_us = strobe.low_us;
            Signal::E.name_error(self.e.set_low())?;
            self.enable = Enable::Low;
            self.left = self.left.saturating_sub(1);
        } else if self.left == 0 {
            self.hold_us = 0;
            self.selected = None;
            Signal::Rw.name_error(self.rw.select_write())?;
            self.direction = Access::Write;
        } else if self.selected != Some(self.register) {
            self.hold_us = strobe.setup_us;
            self.selected = None;
            Signal::Rs.name_error(self.rs.set_state((self.register == Register::Data).into()))?;
            self.selected = Some(self.register);
        } else {
            self.hold_us = strobe.high_us;
            if self.direction == Access::Write {
                // The high nibble goes first.
                let bits = if self.left > 1 {
                    self.byte >> 4
                } else {
                    self.byte
                };
                self.port.write(bits & Self::LINES).map_err(Error::Port)?;
            }
            Signal::E.name_error(self.e.set_high())?;
            self.enable = Enable::MayBeHigh;
        }
        Ok(())
    }

    /// Queues `byte` to be sent with `pulses` pulses of E. No pin changes may be pending.
    fn load(&mut self, register: Register, byte: u8, pulses: u8) {
        self.register = register;
        self.byte = byte;
        self.left = pulses;
    }

    fn hold(&mut self)
    where
        D: DelayNs,
    {
        if self.hold_us > 0 {
            self.delay.delay_us(self.hold_us.into());
            self.hold_us = 0;
        }
    }

    /// Makes all pending pin changes.
    #[cfg_attr(target_arch = "avr", inline(always))] // An Uno then sends a picture in 5% less time.
    fn finish_moves(&mut self, strobe: Strobe) -> Result<(), ParallelError<PORT, RS, N>>
    where
        D: DelayNs,
    {
        while self.has_moves() {
            self.hold();
            self.make_move(strobe)?;
        }
        Ok(())
    }

    /// Finishes any pending pin changes, then sends each of `bytes` with `count` pulses of E.
    fn send(
        &mut self,
        register: Register,
        bytes: &[u8],
        count: u8,
        gap_us: u16,
        pulses: &Pulses,
    ) -> Result<(), ParallelError<PORT, RS, N>>
    where
        D: DelayNs,
    {
        let strobe = Strobe::of(pulses);
        self.finish_moves(strobe)?;
        for (index, &byte) in bytes.iter().enumerate() {
            if index > 0 && gap_us > 0 {
                self.delay_us(gap_us);
            }
            self.load(register, byte, count);
            self.finish_moves(strobe)?;
        }
        Ok(())
    }

    #[cfg(feature = "async")]
    async fn send_async(
        &mut self,
        register: Register,
        bytes: &[u8],
        count: u8,
        pulses: &Pulses,
    ) -> Result<(), ParallelError<PORT, RS, N>>
    where
        D: embedded_hal_async::delay::DelayNs,
    {
        let strobe = Strobe::of(pulses);
        let mut bytes = bytes.iter();
        loop {
            while self.has_moves() {
                if self.hold_us > 0 {
                    self.delay.delay_us(self.hold_us.into()).await;
                }
                self.make_move(strobe)?;
            }
            let Some(&byte) = bytes.next() else {
                return Ok(());
            };
            self.load(register, byte, count);
        }
    }
}

impl<const N: usize, RS, E, PORT, D, RW> Bus for Parallel<N, RS, E, PORT, D, RW>
where
    RS: OutputPin,
    E: OutputPin<Error = RS::Error>,
    PORT: Port<N>,
    D: DelayNs,
    RW: RwLine<RS::Error>,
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
        self.send(register, bytes, Self::PULSES_PER_BYTE, gap_us, pulses)
    }

    fn delay_us(&mut self, us: u16) {
        pause(&mut self.delay, us.saturating_add(self.hold_us.into()));
        self.hold_us = 0;
    }

    fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), Self::Error> {
        self.send(Register::Instruction, &[byte], 1, 0, pulses)
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        if self.has_moves() {
            self.write(Register::Instruction, &[], pulses)?;
        }
        self.selected = None;
        self.hold();
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<const N: usize, RS, E, PORT, D, RW> crate::bus::AsyncBus for Parallel<N, RS, E, PORT, D, RW>
where
    RS: OutputPin,
    E: OutputPin<Error = RS::Error>,
    PORT: Port<N>,
    D: embedded_hal_async::delay::DelayNs,
    RW: RwLine<RS::Error>,
{
    async fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        pulses: &Pulses,
    ) -> Result<(), Self::Error> {
        self.send_async(register, bytes, Self::PULSES_PER_BYTE, pulses)
            .await
    }

    async fn delay_us(&mut self, us: u16) {
        pause_async(&mut self.delay, us.saturating_add(self.hold_us.into())).await;
        self.hold_us = 0;
    }

    async fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), Self::Error> {
        self.send_async(Register::Instruction, &[byte], 1, pulses)
            .await
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        self.write(Register::Instruction, &[], pulses).await?;
        self.selected = None;
        self.delay_us(0).await;
        Ok(())
    }
}

impl<const N: usize, RS, E, PORT, D, RW> ReadBus for Parallel<N, RS, E, PORT, D, RW>
where
    RS: OutputPin,
    E: OutputPin<Error = RS::Error>,
    PORT: ReadPort<N>,
    D: DelayNs,
    RW: OutputPin<Error = RS::Error>,
{
    fn read(&mut self, register: Register, pulses: &Pulses) -> Result<u8, Self::Error> {
        let strobe = Strobe::of(pulses);
        self.write(register, &[], pulses)?;
        self.hold();
        // Record the direction first, so that `idle` lowers R/W again if either of the next two
        // calls fails.
        self.direction = Access::MayBeRead;
        self.selected = None;
        self.port.float().map_err(Error::Port)?;
        Signal::Rw.name_error(self.rw.set_high())?;

        self.load(register, 0, Self::PULSES_PER_BYTE);
        let mut byte = 0;
        while self.has_moves() {
            self.hold();
            if self.enable == Enable::MayBeHigh {
                byte = (byte << 4) | (self.port.read().map_err(Error::Port)? & Self::LINES);
            }
            self.make_move(strobe)?;
        }
        Ok(byte)
    }
}
