//! A `display-interface` on the simulator's pins.

use std::time::Duration;

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use st7920_lcd::Signal;
use st7920_lcd::bus::{Port, Register};
use st7920_lcd::sim::{DataPort, Simulator};

/// A user's 4-bit `display-interface`. It can fail or be dropped between any two nibbles, and
/// refuses an empty write, as the I2C of the RP2040's HALs does.
pub struct Expander(pub Simulator);

impl Expander {
    /// The time between an instruction's nibbles. It suits a pace of up to 170 us.
    const NIBBLE_US: u32 = 172;

    fn nibbles(format: DataFormat<'_>) -> Result<Vec<u8>, DisplayError> {
        match format {
            DataFormat::U8([]) => Err(DisplayError::BusWriteError),
            DataFormat::U8(bytes) => Ok(bytes
                .iter()
                .flat_map(|byte| [byte >> 4, byte & 0x0F])
                .collect()),
            _ => Err(DisplayError::DataFormatNotImplemented),
        }
    }

    fn strobe(&self, register: Register, nibble: u8) -> Result<(), DisplayError> {
        <DataPort as Port<4>>::write(&mut self.0.port(), nibble)
            .map_err(|_| DisplayError::BusWriteError)?;
        let mut result = Ok(());
        let is_data = register == Register::Data;
        for (line, level) in [(Signal::Rs, is_data), (Signal::E, true), (Signal::E, false)] {
            while self.0.pin(line).set_state(level.into()).is_err() {
                result = Err(DisplayError::BusWriteError);
            }
            self.0.advance(Duration::from_micros(1));
        }
        result
    }

    fn send(&self, register: Register, format: DataFormat<'_>) -> Result<(), DisplayError> {
        for (index, nibble) in Self::nibbles(format)?.into_iter().enumerate() {
            if index > 0 && register == Register::Instruction {
                self.0.delay().delay_us(Self::NIBBLE_US);
            }
            self.strobe(register, nibble)?;
        }
        Ok(())
    }

    #[cfg(feature = "async")]
    async fn send_async(
        &self,
        register: Register,
        format: DataFormat<'_>,
    ) -> Result<(), DisplayError> {
        for (index, nibble) in Self::nibbles(format)?.into_iter().enumerate() {
            let is_slow = index > 0 && register == Register::Instruction;
            let us = if is_slow { Self::NIBBLE_US } else { 1 };
            embedded_hal_async::delay::DelayNs::delay_us(&mut self.0.delay(), us).await;
            self.strobe(register, nibble)?;
        }
        Ok(())
    }
}

impl WriteOnlyDataCommand for Expander {
    fn send_commands(&mut self, format: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send(Register::Instruction, format)
    }

    fn send_data(&mut self, format: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send(Register::Data, format)
    }
}

#[cfg(feature = "async")]
impl display_interface::AsyncWriteOnlyDataCommand for Expander {
    async fn send_commands(&mut self, format: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send_async(Register::Instruction, format).await
    }

    async fn send_data(&mut self, format: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send_async(Register::Data, format).await
    }
}
