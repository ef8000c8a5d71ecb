//! The frame format of the serial bus (datasheet p. 26), and the time that a frame takes over SPI.

use crate::bus::Register;
use crate::bus::wait::saturated;
use crate::chip::{FRAME_BITS, MAX_RUN, MAX_SPI_HZ};
use crate::error::Error;

/// Encodes a byte as a serial frame: five ones, RW, RS and a zero, then each nibble followed by
/// four zeros.
pub(super) const fn frame(register: Register, byte: u8) -> [u8; 3] {
    let sync = match register {
        Register::Instruction => 0b1111_1000,
        Register::Data => 0b1111_1010,
    };
    [sync, byte & 0xF0, byte << 4]
}

/// The maximum number of frames in one SPI write. Each frame carries one byte for the chip. An AVR
/// sends one frame at a time: it has no RAM to spare for a larger buffer, and no DMA that would
/// benefit from one.
pub(super) const MAX_FRAMES: usize = if cfg!(target_arch = "avr") {
    1
} else {
    MAX_RUN
};

/// A buffer for the frames of one SPI write.
#[derive(Debug)]
// The program links the aligned `memclr` anyway.
#[cfg_attr(not(target_arch = "avr"), repr(align(4)))]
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

/// The SPI clock rate that the user passed to the bus, stored as the duration of a frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct StatedClock {
    /// The time that one frame takes, or 0 if the clock rate is out of range. The driver subtracts
    /// this time from its waits, so it is rounded down to keep them long enough.
    pub(super) frame_us: u16,
}

impl StatedClock {
    pub(super) const fn new(hz: u32) -> Self {
        let frame_us = match hz {
            1..=MAX_SPI_HZ => saturated(FRAME_BITS * 1_000_000 / hz),
            _ => 0,
        };
        Self { frame_us }
    }

    pub(super) fn check<B, P>(&self) -> Result<(), Error<B, P>> {
        match self.frame_us {
            0 => Err(Error::SpiClock),
            _ => Ok(()),
        }
    }
}
