//! The 4-bit bus behind a PCF8574 port expander, as on an I2C backpack.

use core::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::PinState;
use embedded_hal::i2c::{self, I2c};

use super::pin_map::PinMap;
#[cfg(feature = "async")]
use crate::bus::wait::pause_async;
use crate::bus::wait::{pause, saturated};
use crate::bus::{Bus, Register, Width, Wiring};
use crate::chip::{MAX_RUN, Pulses};
use crate::error::Error;

/// The fastest I2C clock at which several bytes for the chip can share one I2C write. The
/// expander's port is updated twice from one byte's last nibble to the next byte's first. Up to
/// this clock, those two updates take at least the 83 us that the chip needs. Above it, a separate
/// write for each byte is quicker than one long write with padding.
const MAX_RUN_HZ: u32 = 216_000;

/// The maximum number of bytes for the chip in one I2C write. An AVR has no RAM to spare for a
/// buffer that holds a whole row.
const MAX_BYTES: usize = if cfg!(target_arch = "avr") {
    4
} else {
    MAX_RUN
};

/// The most port values in one I2C write: one that sets RS, and two for each nibble.
const MAX_VALUES: usize = 1 + 4 * MAX_BYTES;

/// The 4-bit bus through a PCF8574 I2C backpack. By default it expects the common wiring: P0 is RS,
/// P1 is R/W, P2 is E, P3 is the backlight, and P4-P7 are DB4-DB7. For any other wiring, call
/// [`with_pins`](Self::with_pins).
///
/// Up to 216 kHz, consecutive data bytes are sent in one I2C write. Above that, each byte gets its
/// own write. At start-up and after an error, the bus also reads the expander's port.
///
/// Backpacks are made for 16-pin modules, whose backlight is on pins 15 and 16. Join pins 1-14 one
/// to one, but leave out pin 3 if the module has its own potentiometer. Then:
///
/// | Module pin | Connect it to |
/// |---|---|
/// | 15, PSB | The backpack's pin 15, which carries the supply while the LED jumper is fitted. The parallel bus needs PSB high, so first remove any strap that ties PSB to ground. |
/// | 17, RST, and 19, A | The supply. |
/// | 20, K | The backpack's pin 16, which P3 switches, so that `set_backlight` works; or ground, for always on. |
///
/// On both `St7920` and `Banded`, `set_backlight` takes the level of the backlight pin. With every
/// pin map the backlight starts on; on `MJKDZ`, on is the low level.
///
/// ```
/// use embedded_hal::{delay::DelayNs, i2c::I2c};
/// use st7920_lcd::{St7920, bus::Pcf8574};
///
/// fn hello(i2c: impl I2c, delay: impl DelayNs) {
///     let mut lcd = St7920::new(Pcf8574::new(i2c, 0x27, delay, 100_000));
///     lcd.print(0, 0, "Hello");
///     lcd.flush().unwrap();
/// }
/// ```
#[derive(Debug)]
pub struct Pcf8574<I2C, D> {
    i2c: I2C,
    delay: D,
    byte_us: u16,
    bytes_per_write: u8,
    address: u8,
    backlight: PinState,
    port: PortState,
    pins: PinMap,
    /// The bytes of an async write or read, which DMA may use on after the future is dropped.
    #[cfg(feature = "async")]
    buffer: [u8; MAX_VALUES],
}

/// The known state of the expander's pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PortState {
    /// E may be high, as it is at power-on, or the backlight's pin may not have its new level yet.
    Unknown,
    /// E and R/W are low, and the backlight is as it should be.
    AtRest,
}

/// The sequence of port values for one I2C write. Each byte sets all eight pins of the expander.
struct PortValues {
    bytes: [u8; MAX_VALUES],
    len: usize,
}

impl PortValues {
    /// Builds one pulse of E for each item of `nibbles`, with the item's high four bits on the data
    /// lines. The sequence starts with only `control` (the RS and backlight bits), because RS must
    /// be stable before E rises.
    fn new(pins: &PinMap, control: u8, nibbles: impl Iterator<Item = u8>) -> Self {
        let mut bytes = [control; MAX_VALUES];
        let mut len = 1;
        for (pulse, nibble) in bytes[1..].chunks_exact_mut(2).zip(nibbles) {
            pulse[1] = pins.data_bits(nibble) | control;
            pulse[0] = pulse[1] | pins.e;
            len += 2;
        }
        Self { bytes, len }
    }

    fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.len).unwrap_or_default()
    }
}

impl<I2C, D> Pcf8574<I2C, D> {
    /// Creates the bus from the I2C bus, the address, a delay, and the I2C clock in Hz. The address
    /// is usually 0x27, or 0x3F for a PCF8574A.
    ///
    /// The driver computes its waits from `hz`, so the real clock may be slower but never faster.
    /// The expander's datasheet allows 100 kHz.
    pub const fn new(i2c: I2C, address: u8, delay: D, hz: u32) -> Self {
        // A byte for the chip takes four port values, and each value takes nine bits on the I2C
        // bus. Each write adds two more I2C bytes: the address, and the value that sets RS.
        let (bytes_per_write, bits) = match hz {
            ..=MAX_RUN_HZ => (MAX_BYTES as u8, 4 * 9),
            _ => (1, 6 * 9),
        };
        let byte_us = match u32::checked_div(bits * 1_000_000, hz) {
            Some(us) => saturated(us),
            None => 0,
        };
        Self {
            i2c,
            delay,
            byte_us,
            bytes_per_write,
            address,
            backlight: PinState::High,
            port: PortState::Unknown,
            pins: PinMap::COMMON,
            #[cfg(feature = "async")]
            buffer: [0; MAX_VALUES],
        }
    }

    /// Sets the wiring for a backpack that differs from the common layout, and sets the backlight's
    /// pin to the level that lights it. For another level, call
    /// [`with_backlight`](Self::with_backlight) afterwards.
    ///
    /// ```
    /// use st7920_lcd::bus::{Pcf8574, PinMap};
    ///
    /// fn mjkdz<I2C, D>(i2c: I2C, delay: D) -> Pcf8574<I2C, D> {
    ///     Pcf8574::new(i2c, 0x20, delay, 100_000).with_pins(PinMap::MJKDZ)
    /// }
    /// ```
    #[must_use]
    pub const fn with_pins(mut self, pins: PinMap) -> Self {
        self.pins = pins;
        self.with_backlight(pins.lit)
    }

    /// Sets the level of the backlight's pin. The default is the level that lights it: high on the
    /// common backpack, and low with [`PinMap::MJKDZ`].
    #[must_use]
    pub const fn with_backlight(mut self, level: PinState) -> Self {
        self.set_backlight(level);
        self
    }

    pub(crate) const fn set_backlight(&mut self, level: PinState) {
        self.backlight = level;
        self.port = PortState::Unknown;
    }

    /// Gives the hardware back.
    pub fn release(self) -> (I2C, D) {
        (self.i2c, self.delay)
    }

    fn control(&self, register: Register) -> u8 {
        let pins = &self.pins;
        let is_high = self.backlight == PinState::High;
        let rs = if register == Register::Data {
            pins.rs
        } else {
            0
        };
        rs | if is_high { pins.backlight } else { 0 }
    }

    /// Splits `bytes` into chunks, one for each I2C write.
    fn runs<'a>(&self, bytes: &'a [u8]) -> core::slice::Chunks<'a, u8> {
        bytes.chunks(self.bytes_per_write.max(1).into())
    }

    fn levels(&self, register: Register, run: &[u8]) -> PortValues {
        let nibbles = run.iter().flat_map(|&byte| [byte, byte << 4]);
        PortValues::new(&self.pins, self.control(register), nibbles)
    }

    fn lone_nibble(&self, byte: u8) -> PortValues {
        let control = self.control(Register::Instruction);
        PortValues::new(&self.pins, control, [byte << 4].into_iter())
    }

    /// Returns the two port values that take the pins from the levels in `read` to their idle
    /// levels. The first value lowers E without changing the data lines, so that an interrupted
    /// pulse still latches the intended nibble.
    fn values_to_idle(&self, read: u8) -> [u8; 2] {
        let rest = self.control(Register::Instruction);
        let pins = &self.pins;
        // Ignore the backlight bit that was read: a high pin may read low if it drives a
        // transistor.
        [(read & !pins.e & !pins.backlight) | rest, rest]
    }
}

impl<I2C: i2c::ErrorType, D> Wiring for Pcf8574<I2C, D> {
    type Error = Error<I2C::Error, Infallible>;

    fn width(&self) -> Width {
        Width::Four
    }

    fn byte_us(&self, _: &Pulses) -> u16 {
        self.byte_us
    }
}

impl<I2C: I2c, D> Pcf8574<I2C, D> {
    fn send(&mut self, levels: &[u8]) -> Result<(), Error<I2C::Error, Infallible>> {
        self.port = PortState::Unknown;
        self.i2c.write(self.address, levels).map_err(Error::I2c)?;
        self.port = PortState::AtRest;
        Ok(())
    }
}

impl<I2C: I2c, D: DelayNs> Bus for Pcf8574<I2C, D> {
    fn write(&mut self, register: Register, bytes: &[u8], _: &Pulses) -> Result<(), Self::Error> {
        for run in self.runs(bytes) {
            self.send(self.levels(register, run).bytes())?;
        }
        Ok(())
    }

    fn delay_us(&mut self, us: u16) {
        pause(&mut self.delay, us);
    }

    fn write_nibble(&mut self, byte: u8, _: &Pulses) -> Result<(), Self::Error> {
        self.send(self.lone_nibble(byte).bytes())
    }

    fn idle(&mut self, _: &Pulses) -> Result<(), Self::Error> {
        if self.port == PortState::Unknown {
            let mut read = [u8::MAX];
            self.i2c.read(self.address, &mut read).map_err(Error::I2c)?;
            self.send(&self.values_to_idle(read[0]))?;
        }
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<I2C: embedded_hal_async::i2c::I2c, D> Pcf8574<I2C, D> {
    async fn send_async(&mut self, levels: &[u8]) -> Result<(), Error<I2C::Error, Infallible>> {
        self.port = PortState::Unknown;
        let kept = &mut self.buffer[..levels.len()];
        kept.copy_from_slice(levels);
        self.i2c
            .write(self.address, kept)
            .await
            .map_err(Error::I2c)?;
        self.port = PortState::AtRest;
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<I2C, D> crate::bus::AsyncBus for Pcf8574<I2C, D>
where
    I2C: embedded_hal_async::i2c::I2c,
    D: embedded_hal_async::delay::DelayNs,
{
    async fn write(
        &mut self,
        register: Register,
        bytes: &[u8],
        _: &Pulses,
    ) -> Result<(), Self::Error> {
        for run in self.runs(bytes) {
            self.send_async(self.levels(register, run).bytes()).await?;
        }
        Ok(())
    }

    async fn delay_us(&mut self, us: u16) {
        pause_async(&mut self.delay, us).await;
    }

    async fn write_nibble(&mut self, byte: u8, _: &Pulses) -> Result<(), Self::Error> {
        self.send_async(self.lone_nibble(byte).bytes()).await
    }

    async fn idle(&mut self, _: &Pulses) -> Result<(), Self::Error> {
        if self.port == PortState::Unknown {
            self.i2c
                .read(self.address, &mut self.buffer[..1])
                .await
                .map_err(Error::I2c)?;
            self.send_async(&self.values_to_idle(self.buffer[0]))
                .await?;
        }
        Ok(())
    }
}
