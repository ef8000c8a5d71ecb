//! The 4-bit and 8-bit parallel buses (datasheet p. 25 and 40-42).

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use super::pins::{RwLine, TiedLow};
use super::{Bus, Port, ReadBus, ReadPort, Register, Width, Wiring};
use crate::error::{Error, Signal};
use crate::timing::Pulses;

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

/// The parallel bus on DB0-DB7. It is built as [`Parallel4`] is, and is no faster: the chip sets
/// the pace.
pub type Parallel8<RS, E, PORT, D, RW = TiedLow> = Parallel<8, RS, E, PORT, D, RW>;

/// A parallel bus of `N` data lines. Use it as [`Parallel4`] or [`Parallel8`].
#[derive(Debug)]
pub struct Parallel<const N: usize, RS, E, PORT, D, RW = TiedLow> {
    rs: RS,
    e: E,
    port: PORT,
    delay: D,
    rw: RW,
    next: Move,
    register: Register,
    byte: u8,
    /// Pulses that `byte` still needs.
    left: u8,
    /// R/W is high, so those pulses read.
    reading: bool,
}

/// The pin move that comes next.
///
/// It advances only when the move succeeded, and repeating one does no harm. So `idle` can finish
/// a byte after any fault, and the chip is not left holding half of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Move {
    /// The levels are unknown. E goes first, since R/W must not change while it is high.
    LowerEnable,
    SelectWrite,
    Present,
    Rise,
    Fall,
    Rest,
}

impl<const N: usize, RS, E, PORT, D> Parallel<N, RS, E, PORT, D> {
    /// Takes RS, E, the data lines as a [`Port`], and a delay. R/W must be wired to ground, or be
    /// given to [`with_rw`](Self::with_rw).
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
            next: Move::LowerEnable,
            register: Register::Instruction,
            byte: 0,
            left: 0,
            reading: false,
        }
    }

    /// Gives the hardware back, with R/W last.
    pub fn release(self) -> (RS, E, PORT, D, RW) {
        (self.rs, self.e, self.port, self.delay, self.rw)
    }

    fn load(&mut self, register: Register, byte: u8, pulses: u8) {
        (self.register, self.byte, self.left) = (register, byte, pulses);
        if self.next == Move::Rest {
            self.next = Move::Present;
        }
    }
}

impl<const N: usize, RS: ErrorType, E, PORT: Port<N>, D, RW> Wiring
    for Parallel<N, RS, E, PORT, D, RW>
{
    type Error = Error<PORT::Error, RS::Error>;

    fn width(&self) -> Width {
        if N == 4 { Width::Four } else { Width::Eight }
    }

    fn byte_ns(&self, pulses: &Pulses) -> u32 {
        u32::from(Self::PULSES_PER_BYTE) * pulses.enable_cycle_ns()
    }
}

impl<const N: usize, RS, E, PORT, D, RW> Parallel<N, RS, E, PORT, D, RW>
where
    RS: OutputPin,
    E: OutputPin<Error = RS::Error>,
    PORT: Port<N>,
    RW: RwLine<RS::Error>,
{
    /// Makes the next move, and says how long to hold it; `None` once at rest.
    fn step(&mut self, pulses: &Pulses) -> Result<Option<u32>, Error<PORT::Error, RS::Error>> {
        let present_or_rest = |left| if left > 0 { Move::Present } else { Move::Rest };
        let (hold, next) = match self.next {
            Move::LowerEnable => {
                Signal::E.blame(self.e.set_low())?;
                (pulses.enable_low_ns, Move::SelectWrite)
            }
            Move::SelectWrite => {
                Signal::Rw.blame(self.rw.select_write())?;
                self.reading = false;
                (pulses.setup_ns, present_or_rest(self.left))
            }
            Move::Present if self.reading => (pulses.setup_ns, Move::Rise),
            Move::Present => {
                Signal::Rs.blame(self.rs.set_state((self.register == Register::Data).into()))?;
                let bits = if self.left > 1 {
                    self.byte >> 4
                } else {
                    self.byte & Self::LINES
                };
                self.port.write(bits).map_err(Error::Port)?;
                (pulses.setup_ns, Move::Rise)
            }
            Move::Rise => {
                Signal::E.blame(self.e.set_high())?;
                (pulses.enable_high_ns, Move::Fall)
            }
            Move::Fall => {
                Signal::E.blame(self.e.set_low())?;
                self.left = self.left.saturating_sub(1);
                let read_ends = self.reading && self.left == 0;
                (
                    pulses.enable_low_ns,
                    if read_ends {
                        Move::SelectWrite
                    } else {
                        present_or_rest(self.left)
                    },
                )
            }
            Move::Rest => return Ok(None),
        };
        self.next = next;
        Ok(Some(hold.into()))
    }

    fn finish(&mut self, pulses: &Pulses) -> Result<(), Error<PORT::Error, RS::Error>>
    where
        D: DelayNs,
    {
        while let Some(ns) = self.step(pulses)? {
            self.delay.delay_ns(ns);
        }
        Ok(())
    }

    #[cfg(feature = "async")]
    async fn finish_async(&mut self, pulses: &Pulses) -> Result<(), Error<PORT::Error, RS::Error>>
    where
        D: embedded_hal_async::delay::DelayNs,
    {
        while let Some(ns) = self.step(pulses)? {
            self.delay.delay_ns(ns).await;
        }
        Ok(())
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
        for &byte in bytes {
            self.load(register, byte, Self::PULSES_PER_BYTE);
            self.finish(pulses)?;
        }
        Ok(())
    }

    fn delay_ns(&mut self, ns: u32) {
        self.delay.delay_ns(ns);
    }

    fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), Self::Error> {
        self.load(Register::Instruction, byte, 1);
        self.finish(pulses)
    }

    fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        if self.next != Move::Rest {
            // A fault may have cut the last hold short.
            self.delay.delay_ns(pulses.enable_cycle_ns());
        }
        self.finish(pulses)
    }
}

#[cfg(feature = "async")]
impl<const N: usize, RS, E, PORT, D, RW> super::AsyncBus for Parallel<N, RS, E, PORT, D, RW>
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
        for &byte in bytes {
            self.load(register, byte, Self::PULSES_PER_BYTE);
            self.finish_async(pulses).await?;
        }
        Ok(())
    }

    async fn delay_ns(&mut self, ns: u32) {
        self.delay.delay_ns(ns).await;
    }

    async fn write_nibble(&mut self, byte: u8, pulses: &Pulses) -> Result<(), Self::Error> {
        self.load(Register::Instruction, byte, 1);
        self.finish_async(pulses).await
    }

    async fn idle(&mut self, pulses: &Pulses) -> Result<(), Self::Error> {
        if self.next != Move::Rest {
            self.delay.delay_ns(pulses.enable_cycle_ns()).await;
        }
        self.finish_async(pulses).await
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
        self.finish(pulses)?;
        // Should one of these fail, `idle` lowers R/W again.
        self.next = Move::SelectWrite;
        self.port.float().map_err(Error::Port)?;
        Signal::Rs.blame(self.rs.set_state((register == Register::Data).into()))?;
        Signal::Rw.blame(self.rw.set_high())?;

        (self.reading, self.left, self.next) = (true, Self::PULSES_PER_BYTE, Move::Present);
        let mut byte = 0;
        while let Some(ns) = self.step(pulses)? {
            self.delay.delay_ns(ns);
            if self.next == Move::Fall {
                byte = (byte << 4) | (self.port.read().map_err(Error::Port)? & Self::LINES);
            }
        }
        Ok(byte)
    }
}
