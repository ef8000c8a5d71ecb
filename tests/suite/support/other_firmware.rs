//! Firmware that sends bytes straight to a bus, without the driver.

use st7920_lcd::Pulses;
use st7920_lcd::bus::{Bus, Register, Width};

/// Other firmware, which sends the bytes that it is given 72 us apart.
pub struct OtherFirmware<B>(B);

impl<B: Bus> OtherFirmware<B> {
    const PULSES: Pulses = Pulses::DATASHEET;

    /// Waits for the chip's power.
    pub fn start(mut bus: B) -> Self {
        bus.idle(&Self::PULSES).unwrap();
        bus.delay_us(50_000);
        Self(bus)
    }

    pub fn instructions(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if self.0.width() == Width::Four && matches!(byte, 0x32 | 0x33) {
                // The chip may be in 8-bit mode, where each nibble is an instruction.
                for nibble in [byte >> 4, byte] {
                    self.0.delay_us(200);
                    self.0.write_nibble(nibble, &Self::PULSES).unwrap();
                }
            } else {
                self.send(Register::Instruction, byte);
            }
            if byte == 0x01 {
                self.0.delay_us(10_000);
            }
        }
        self.0.idle(&Self::PULSES).unwrap();
    }

    pub fn data(&mut self, bytes: &[u8]) {
        bytes
            .iter()
            .for_each(|&byte| self.send(Register::Data, byte));
        self.0.idle(&Self::PULSES).unwrap();
    }

    fn send(&mut self, register: Register, byte: u8) {
        let lead_us = match self.0.width() {
            Width::Four => self.0.byte_us(&Self::PULSES) / 2,
            Width::Eight => self.0.byte_us(&Self::PULSES),
        };
        self.0.delay_us(72_u16.saturating_sub(lead_us));
        self.0.write(register, &[byte], &Self::PULSES).unwrap();
    }
}
