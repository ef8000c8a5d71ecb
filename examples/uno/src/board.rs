//! Just enough of a HAL for the display. With avr-hal, use its SPI, pin and delay instead.

use core::convert::Infallible;

use avr_device::atmega328p::{PORTB, Peripherals, SPI};
use embedded_hal::{delay, digital, spi};

const CPU_HZ: u32 = 16_000_000;

/// Sets up SPI on D11 and D13, at `hz` or the next slower clock, and CS on D10. Call it once.
pub fn take(hz: u32) -> (Spi, Cs, Delay) {
    // SAFETY: nothing else uses SPI or port B.
    let chip = unsafe { Peripherals::steal() };
    chip.PORTB
        .ddrb()
        .write(|w| w.pb2().set_bit().pb3().set_bit().pb5().set_bit());

    // The SPI clock is the CPU clock divided by 2^`halvings`.
    let halvings = (1..7).find(|n| CPU_HZ >> n <= hz).unwrap_or(7_u8);
    let doubles = halvings % 2 == 1 && halvings < 7;
    chip.SPI.spsr().write(|w| w.spi2x().bit(doubles));
    chip.SPI.spcr().write(|w| {
        w.spr().set((halvings - 1) / 2);
        w.spe().set_bit().mstr().set_bit()
    });
    let spi = Spi {
        registers: chip.SPI,
        is_sending: false,
    };
    (spi, Cs(chip.PORTB), Delay)
}

/// Mode 0, most significant bit first.
pub struct Spi {
    registers: SPI,
    is_sending: bool,
}

impl spi::ErrorType for Spi {
    type Error = Infallible;
}

impl spi::SpiBus for Spi {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        for &byte in bytes {
            self.flush()?;
            self.registers.spdr().write(|w| w.set(byte));
            self.is_sending = true;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        if self.is_sending {
            while self.registers.spsr().read().spif().bit_is_clear() {}
            self.is_sending = false;
        }
        Ok(())
    }

    fn read(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.transfer(bytes, &[])
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
        for (index, byte) in read.iter_mut().enumerate() {
            *byte = write.get(index).copied().unwrap_or(0);
        }
        self.transfer_in_place(read)?;
        self.write(write.get(read.len()..).unwrap_or_default())
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for byte in bytes {
            self.write(&[*byte])?;
            self.flush()?;
            *byte = self.registers.spdr().read().bits();
        }
        Ok(())
    }
}

/// The chip select pin, D10.
pub struct Cs(PORTB);

impl digital::ErrorType for Cs {
    type Error = Infallible;
}

impl digital::OutputPin for Cs {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.portb().modify(|_, w| w.pb2().clear_bit());
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.portb().modify(|_, w| w.pb2().set_bit());
        Ok(())
    }
}

/// A delay that counts CPU cycles.
pub struct Delay;

impl delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.delay_us(ns.div_ceil(1_000));
    }

    fn delay_us(&mut self, us: u32) {
        avr_device::asm::delay_cycles(us.saturating_mul(CPU_HZ / 1_000_000));
    }
}

/// Holds D8 high during `work`, so that a logic analyser or the emulator can time it.
pub fn with_d8_high<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: nothing else uses D8, and no interrupt is on.
    let port = unsafe { Peripherals::steal() }.PORTB;
    port.ddrb().modify(|_, w| w.pb0().set_bit());
    port.portb().modify(|_, w| w.pb0().set_bit());
    let result = work();
    port.portb().modify(|_, w| w.pb0().clear_bit());
    result
}
