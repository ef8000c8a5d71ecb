//! The set-ups whose frame time is measured on the emulated Pico. The two programs in `bin` run
//! them, and `tests/firmware` holds each to its budget.
#![no_std]

use st7920_lcd::Timing;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    SpiAtPace,
    /// 1 MHz under `DATASHEET`, and 2 MHz under `FAST`.
    SpiAbovePace,
    Spi250k,
    Parallel4,
    Parallel8,
    BitBang,
    /// These three are on pins whose types are erased, so that each move takes longer.
    ErasedParallel4,
    ErasedParallel8,
    ErasedBitBang,
    /// The `st7920` crate, at the fastest clock that keeps the pace.
    Peer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flush {
    Blocking,
    Polled,
    /// Runs on embassy-rp. The blocking and polled flushes run on rp2040-hal.
    Async,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delay {
    Plain,
    Fine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Datasheet,
    Fast,
}

/// A bus, a flush and a delay, with the milliseconds that they may take at each pace: about 10%
/// over what was measured.
pub type Row = (Bus, Flush, Delay, [u16; 2]);

#[rustfmt::skip]
pub const ROWS: &[Row] = &[
    (Bus::Spi250k,         Flush::Blocking, Delay::Plain, [117, 117]),
    (Bus::SpiAtPace,       Flush::Blocking, Delay::Plain, [102, 28]),
    (Bus::SpiAtPace,       Flush::Async,    Delay::Plain, [101, 28]),
    (Bus::SpiAbovePace,    Flush::Blocking, Delay::Plain, [102, 28]),
    (Bus::SpiAbovePace,    Flush::Async,    Delay::Plain, [112, 41]),
    (Bus::SpiAbovePace,    Flush::Polled,   Delay::Plain, [105, 31]),
    (Bus::SpiAtPace,       Flush::Polled,   Delay::Plain, [112, 38]),
    (Bus::Parallel4,       Flush::Blocking, Delay::Fine,  [111, 37]),
    (Bus::Parallel4,       Flush::Polled,   Delay::Fine,  [118, 44]),
    (Bus::ErasedParallel4, Flush::Polled,   Delay::Fine,  [122, 48]),
    (Bus::Parallel4,       Flush::Async,    Delay::Fine,  [123, 48]),
    (Bus::Parallel4,       Flush::Blocking, Delay::Plain, [106, 33]),
    (Bus::Parallel8,       Flush::Blocking, Delay::Fine,  [104, 30]),
    (Bus::Parallel8,       Flush::Polled,   Delay::Fine,  [111, 38]),
    (Bus::ErasedParallel8, Flush::Polled,   Delay::Fine,  [115, 41]),
    (Bus::Parallel8,       Flush::Blocking, Delay::Plain, [102, 28]),
    (Bus::BitBang,         Flush::Blocking, Delay::Fine,  [115, 41]),
    (Bus::BitBang,         Flush::Polled,   Delay::Fine,  [119, 46]),
    (Bus::ErasedBitBang,   Flush::Polled,   Delay::Fine,  [121, 48]),
    (Bus::BitBang,         Flush::Async,    Delay::Fine,  [141, 60]),
    (Bus::BitBang,         Flush::Blocking, Delay::Plain, [101, 67]),
    (Bus::Peer,            Flush::Blocking, Delay::Plain, [101, 55]),
];

/// `cortex_m::asm::delay` takes three cycles a count on this core.
pub const SPIN_HZ: u32 = 125_000_000_u32.div_ceil(3);

/// A picture in which every word differs from a blank screen.
pub const PICTURE: &[u8; 1024] = &{
    let mut bytes = [0; 1024];
    let mut index = 0;
    while index < bytes.len() {
        bytes[index] =
            ((index as u32 + 1).wrapping_mul(0x9E37_79B9) >> 13) as u8 | (index % 2) as u8;
        index += 1;
    }
    bytes
};

#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub bus: Bus,
    pub flush: Flush,
    pub delay: Delay,
    pub pace: Pace,
}

impl Setup {
    /// Set-ups are numbered row by row, with two paces to a row.
    pub fn numbered(number: usize) -> Self {
        let (bus, flush, delay, _) = ROWS[number / 2];
        let pace = [Pace::Datasheet, Pace::Fast][number % 2];
        Self {
            bus,
            flush,
            delay,
            pace,
        }
    }

    /// Returns the set-up whose number the emulator has written to RAM.
    #[cfg(target_os = "none")]
    pub fn chosen() -> Self {
        // SAFETY: this word of RAM lies outside the linker's map, and has no other user.
        Self::numbered(unsafe { (0x2004_0000 as *const usize).read_volatile() })
    }

    pub fn timing(self) -> Timing {
        match self.pace {
            Pace::Datasheet => Timing::DATASHEET,
            Pace::Fast => Timing::FAST,
        }
    }

    pub fn spi_hz(self) -> u32 {
        match (self.bus, self.pace) {
            (Bus::Spi250k, _) => 250_000,
            (Bus::SpiAbovePace, Pace::Datasheet) => 1_000_000,
            (Bus::SpiAbovePace, Pace::Fast) => 2_000_000,
            (Bus::Peer, Pace::Fast) => 24_000_000 / 45,
            _ => self.timing().spi_hz(),
        }
    }
}
