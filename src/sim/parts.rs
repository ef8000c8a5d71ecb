//! The embedded-hal parts that are wired to the simulated chip.
//!
//! Pins change instantly, which is the hardest case for a driver's timing. Async parts suspend
//! often, so that a test can drop a future in the middle of any operation.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, MODE_0, Mode, Phase, Polarity, SpiBus};

use super::{Failure, HalError, MS, NS, Simulator, Time};
use crate::bus::{Parallel4, Parallel8, Port, ReadPort, Serial};
use crate::error::Signal;

/// # Parts
impl Simulator {
    /// An output pin on `line`.
    ///
    /// CS is tied high and R/W is tied low until you create a pin for them. A CS pin then starts
    /// low, and an R/W pin starts high because of the chip's pull-up.
    pub fn pin(&self, line: Signal) -> Pin {
        let wire = &mut self.board().module.wires[line as usize];
        match line {
            Signal::Cs if wire.changed_at.is_none() => wire.driven = Some(false),
            Signal::Rw if wire.changed_at.is_none() => wire.driven = None,
            _ => {}
        }
        Pin(self.clone(), line)
    }

    /// An SPI peripheral with a clock of `hz`. A value of 0 is treated as 1.
    pub fn spi(&self, hz: u32) -> Spi {
        Spi::new(self.clone(), hz)
    }

    /// The data lines as one port.
    pub fn port(&self) -> DataPort {
        DataPort(self.clone())
    }

    /// A delay on the virtual clock.
    pub fn delay(&self) -> Delay {
        Delay(self.clone())
    }

    /// A serial bus with an SPI clock of `hz`, wired to the simulated chip.
    pub fn serial_bus(&self, hz: u32) -> Serial<Spi, Pin, Delay> {
        Serial::new(self.spi(hz), self.pin(Signal::Cs), self.delay(), hz)
    }

    /// A 4-bit bus that is wired to the simulated chip.
    pub fn parallel4_bus(&self) -> Parallel4<Pin, Pin, [Pin; 4], Delay> {
        let pins = [Signal::Db4, Signal::Db5, Signal::Db6, Signal::Db7].map(|line| self.pin(line));
        let [rs, e] = [Signal::Rs, Signal::E].map(|line| self.pin(line));
        Parallel4::new(rs, e, pins, self.delay())
    }

    /// An 8-bit bus that is wired to the simulated chip.
    pub fn parallel8_bus(&self) -> Parallel8<Pin, Pin, [Pin; 8], Delay> {
        let pins = Signal::DATA.map(|line| self.pin(line));
        let [rs, e] = [Signal::Rs, Signal::E].map(|line| self.pin(line));
        Parallel8::new(rs, e, pins, self.delay())
    }
}

impl digital::Error for HalError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl spi::Error for HalError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

/// An output pin, from [`Simulator::pin`].
#[derive(Debug)]
pub struct Pin(Simulator, Signal);

impl digital::ErrorType for Pin {
    type Error = HalError;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), HalError> {
        self.0
            .board()
            .hal_call(|board| board.drive(self.1, Some(false)))
    }

    fn set_high(&mut self) -> Result<(), HalError> {
        self.0
            .board()
            .hal_call(|board| board.drive(self.1, Some(true)))
    }
}

/// The data lines as one 4-bit or 8-bit port that can also be read. Created by [`Simulator::port`].
#[derive(Debug)]
pub struct DataPort(Simulator);

impl DataPort {
    fn drive(&mut self, count: usize, bits: Option<u8>) -> Result<(), HalError> {
        self.0.board().hal_call(|board| {
            let lines = &Signal::DATA[8_usize.saturating_sub(count)..];
            for (index, &line) in lines.iter().enumerate() {
                board.drive(line, bits.map(|bits| bits & (1 << index) != 0));
            }
        })
    }
}

impl<const N: usize> Port<N> for DataPort {
    type Error = HalError;

    fn write(&mut self, bits: u8) -> Result<(), HalError> {
        self.drive(N, Some(bits))
    }
}

impl<const N: usize> ReadPort<N> for DataPort {
    fn float(&mut self) -> Result<(), HalError> {
        self.drive(N, None)
    }

    fn read(&mut self) -> Result<u8, HalError> {
        self.0.board().hal_call(|board| board.sample() >> (8 - N))
    }
}

/// A delay that advances the virtual clock, and returns at once. From [`Simulator::delay`].
#[derive(Clone, Debug)]
pub struct Delay(Simulator);

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.board().advance(Time::from(ns) * NS);
    }
}

/// An SPI peripheral on SCLK and SID, from [`Simulator::spi`].
///
/// It has a FIFO of eight bytes, so a write returns before all its bits are sent. Reads return
/// zeros.
#[derive(Debug)]
pub struct Spi {
    sim: Simulator,
    half_cycle: Time,
    mode: Mode,
    fifo_depth: Time,
    /// The time at which the last queued bit will have been sent.
    idle_at: Time,
}

impl Spi {
    fn new(sim: Simulator, hz: u32) -> Self {
        Self {
            sim,
            half_cycle: (500 * MS).div_ceil(hz.max(1).into()),
            mode: MODE_0,
            fifo_depth: 8,
            idle_at: 0,
        }
    }

    /// Sets the SPI mode. The default is mode 0.
    #[must_use]
    pub fn with_mode(mut self, mode: Mode) -> Self {
        self.mode = mode;
        self.sim.board().module.wires[Signal::Sclk as usize].driven =
            Some(mode.polarity == Polarity::IdleHigh);
        self
    }

    /// Sets the depth of the FIFO. This crate's tests use a deep FIFO to model DMA. Not part of the
    /// API.
    #[doc(hidden)]
    #[must_use]
    pub fn with_fifo_depth(mut self, bytes: usize) -> Self {
        self.fifo_depth = bytes.max(1) as Time;
        self
    }

    /// Applies any scheduled failure to a write: returns the bytes that are actually sent, and the
    /// result.
    fn begin<'a>(&mut self, bytes: &'a [u8]) -> (&'a [u8], Result<(), HalError>) {
        match self.sim.board().next_failure() {
            None => (bytes, Ok(())),
            Some(Failure::NoEffect) => (&[], Err(HalError)),
            Some(Failure::SomeEffect) => (&bytes[..bytes.len().div_ceil(2)], Err(HalError)),
        }
    }

    /// Returns the time at which the FIFO has room for another byte.
    fn room_at(&self) -> Time {
        self.idle_at
            .saturating_sub((self.fifo_depth - 1).saturating_mul(16 * self.half_cycle))
    }

    fn push(&mut self, byte: u8) {
        let mut board = self.sim.board();
        let half = self.half_cycle;
        board.advance_to(self.room_at());
        let idle = self.mode.polarity == Polarity::IdleHigh;
        let mut time = self.idle_at.max(board.module.now);
        for bit in (0..8).rev() {
            let lead = if self.mode.phase == Phase::CaptureOnFirstTransition {
                time.saturating_add(half)
            } else {
                time
            };
            board
                .fifo
                .push_back((time, Signal::Sid, byte & (1 << bit) != 0));
            board.fifo.push_back((lead, Signal::Sclk, !idle));
            board
                .fifo
                .push_back((lead.saturating_add(half), Signal::Sclk, idle));
            time = time.saturating_add(2 * half);
        }
        self.idle_at = time;
    }
}

/// Prepares a transfer: fills `read` with zeros, and returns the bytes to send. These are `write`,
/// padded with zeros if `read` is longer.
fn exchange(read: &mut [u8], write: &[u8]) -> std::vec::Vec<u8> {
    let mut padded = write.to_vec();
    padded.resize(read.len().max(write.len()), 0);
    read.fill(0);
    padded
}

impl spi::ErrorType for Spi {
    type Error = HalError;
}

impl SpiBus for Spi {
    fn write(&mut self, bytes: &[u8]) -> Result<(), HalError> {
        let (bytes, result) = self.begin(bytes);
        bytes.iter().for_each(|&byte| self.push(byte));
        result
    }

    fn flush(&mut self) -> Result<(), HalError> {
        self.sim
            .board()
            .hal_call(|board| board.advance_to(self.idle_at))
    }

    fn read(&mut self, bytes: &mut [u8]) -> Result<(), HalError> {
        self.transfer(bytes, &[])
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), HalError> {
        self.write(&exchange(read, write))?;
        self.flush()
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), HalError> {
        let write = bytes.to_vec();
        self.transfer(bytes, &write)
    }
}

#[cfg(feature = "async")]
mod asynch {
    use embedded_hal_async::spi::SpiBus;

    use super::{Delay, Failure, HalError, NS, Spi, Time};

    /// A delay suspends at least once for every 100 us. The delays and transfers of different tasks
    /// overlap in virtual time.
    impl embedded_hal_async::delay::DelayNs for Delay {
        async fn delay_ns(&mut self, ns: u32) {
            let deadline = self
                .0
                .board()
                .module
                .now
                .saturating_add(Time::from(ns) * NS);
            if ns > 0 {
                self.0.sleep_until(deadline, 100_000 * NS).await;
            }
        }
    }

    /// A write suspends before every byte. A flush suspends at least once.
    impl SpiBus for Spi {
        async fn write(&mut self, bytes: &[u8]) -> Result<(), HalError> {
            let (bytes, result) = self.begin(bytes);
            for &byte in bytes {
                self.sim.sleep_until(self.room_at(), Time::MAX).await;
                self.push(byte);
            }
            result
        }

        async fn flush(&mut self) -> Result<(), HalError> {
            let failure = self.sim.board().next_failure();
            let end = if failure == Some(Failure::NoEffect) {
                0
            } else {
                self.idle_at
            };
            self.sim.sleep_until(end, Time::MAX).await;
            failure.map_or(Ok(()), |_| Err(HalError))
        }

        async fn read(&mut self, bytes: &mut [u8]) -> Result<(), HalError> {
            self.transfer(bytes, &[]).await
        }

        async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), HalError> {
            self.write(&super::exchange(read, write)).await?;
            self.flush().await
        }

        async fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), HalError> {
            let write = bytes.to_vec();
            self.transfer(bytes, &write).await
        }
    }
}
