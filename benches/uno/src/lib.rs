//! The set-up that the emulator asks for, plain pins, and a pin that marks the time.
#![no_std]
#![feature(asm_experimental_arch)]

pub mod scenes;

use core::convert::Infallible;

use avr_device::atmega328p::Peripherals;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_hal::digital::{ErrorType, OutputPin};
use st7920_lcd::bus::{Bus, Serial};
use st7920_lcd::{Band, Banded, Rotation, St7920, Timing};
use uno::board::{Cs, Delay, Spi};

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

/// Returns the number that the emulator has put in GPIOR0.
pub fn setup_number() -> u8 {
    // SAFETY: nothing else uses this register.
    unsafe { Peripherals::steal() }.CPU.gpior0().read().bits()
}

/// Builds the bus and timing that the emulator selects. Bits 0 and 1 give the number
/// of times to double a 250 kHz SPI clock, and adding 4 selects `FAST`.
pub fn setup() -> (Serial<Spi, Cs, Delay>, Timing) {
    let number = setup_number();
    let hz = 250_000 << (number % 4);
    let (spi, cs, delay) = uno::board::take(hz);
    (
        Serial::new(spi, cs, delay, hz),
        if number < 4 {
            Timing::DATASHEET
        } else {
            Timing::FAST
        },
    )
}

/// On SPI at 2 MHz, with the gaps that u8g2 leaves.
#[inline(always)] // As if it stood in `main`, where users build the driver.
pub fn banded_like_u8g2() -> Banded<impl Bus> {
    let (spi, cs, delay) = uno::board::take(2_000_000);
    let bus = Serial::new(spi, cs, delay, 2_000_000);
    Banded::new(bus).with_timing(Timing::FAST.with_pace_us(17, 61))
}

/// The Uno's pin D`N`, as an output.
pub struct Pin<const N: u8>(Peripherals);

impl<const N: u8> Pin<N> {
    const BIT: u8 = 1 << (N % 8);

    pub fn take() -> Self {
        // SAFETY: each pin changes only its own bit, and no interrupt is on.
        let chip = unsafe { Peripherals::steal() };
        if N < 8 {
            chip.PORTD
                .ddrd()
                .modify(|r, w| unsafe { w.bits(r.bits() | Self::BIT) });
        } else {
            chip.PORTB
                .ddrb()
                .modify(|r, w| unsafe { w.bits(r.bits() | Self::BIT) });
        }
        Self(chip)
    }

    fn change(&mut self, change: impl Fn(u8) -> u8) -> Result<(), Infallible> {
        // SAFETY: a port takes any value.
        if N < 8 {
            self.0
                .PORTD
                .portd()
                .modify(|r, w| unsafe { w.bits(change(r.bits())) });
        } else {
            self.0
                .PORTB
                .portb()
                .modify(|r, w| unsafe { w.bits(change(r.bits())) });
        }
        Ok(())
    }
}

impl<const N: u8> ErrorType for Pin<N> {
    type Error = Infallible;
}

impl<const N: u8> OutputPin for Pin<N> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.change(|levels| levels & !Self::BIT)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.change(|levels| levels | Self::BIT)
    }
}

/// Holds D8 high during `work`, and then ends the run.
pub fn time<T>(work: impl FnOnce() -> T) -> ! {
    uno::board::with_d8_high(work);
    loop {
        avr_device::asm::sleep();
    }
}

/// Times a flush in which every word has changed.
pub fn time_frame(bus: impl Bus, timing: Timing) -> ! {
    let mut lcd = St7920::new(bus).with_timing(timing);
    let _ = lcd.init();
    let Ok(()) = lcd.clear(BinaryColor::On);
    time(|| lcd.flush())
}

/// Shows `scene`, with D8 high while it draws each band, and then ends the run.
pub fn time_drawing(rotation: Rotation, scene: &dyn Fn(&mut Band<'_>)) -> ! {
    let _ = banded_like_u8g2().with_rotation(rotation).draw(|band| {
        uno::board::with_d8_high(|| scene(band));
        Ok(())
    });
    loop {
        avr_device::asm::sleep();
    }
}
