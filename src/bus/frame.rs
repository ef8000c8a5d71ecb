//! The serial format, and the clock that carries it (datasheet p. 26).

use super::{MAX_RUN, Register};
use crate::error::Error;
use crate::timing::{FRAME_BITS, MAX_SPI_HZ};

/// Encodes a byte as a serial frame: five ones, RW, RS and a zero, then each nibble followed by four
/// zeros.
pub(super) const fn frame(register: Register, byte: u8) -> [u8; 3] {
    let sync = match register {
        Register::Instruction => 0b1111_1000,
        Register::Data => 0b1111_1010,
    };
    [sync, byte & 0xF0, byte << 4]
}

/// The most chip bytes, of one frame each, in one SPI write. An AVR sends one at a time: it has no
/// RAM to spare for a larger buffer, and no DMA that would benefit from one.
pub(super) const MAX_FRAMES: usize = if cfg!(target_arch = "avr") {
    1
} else {
    MAX_RUN
};

/// A buffer for the frames of one SPI write.
pub(super) struct Frames([[u8; 3]; MAX_FRAMES]);

impl Frames {
    pub(super) const EMPTY: Self = Self([[0; 3]; MAX_FRAMES]);

    /// Encodes the first [`MAX_FRAMES`] bytes of `run`.
    pub(super) fn encode(&mut self, register: Register, run: &[u8]) -> &[u8] {
        for (slot, &byte) in self.0.iter_mut().zip(run) {
            *slot = frame(register, byte);
        }
        self.0[..run.len().min(MAX_FRAMES)].as_flattened()
    }
}

/// An SPI clock as the user stated it.
#[derive(Clone, Copy, Debug)]
pub(super) struct StatedClock {
    /// The time that one frame takes. It is rounded down, so that the waits it is subtracted from
    /// are rounded up. 0 means that the clock is out of range.
    pub(super) frame_ns: u32,
}

impl StatedClock {
    pub(super) const fn new(hz: u32) -> Self {
        const SECOND: u32 = 1_000_000_000;
        let frame_ns = match hz {
            1..=MAX_SPI_HZ => (SECOND / hz)
                .saturating_mul(FRAME_BITS)
                .saturating_add(SECOND % hz * FRAME_BITS / hz),
            _ => 0,
        };
        Self { frame_ns }
    }

    pub(super) fn check<B, P>(&self) -> Result<(), Error<B, P>> {
        match self.frame_ns {
            0 => Err(Error::SpiClock),
            _ => Ok(()),
        }
    }
}
