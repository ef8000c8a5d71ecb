//! A PCF8574 backpack on the simulator's pins, from the expander's datasheet.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::i2c::{self, ErrorKind, Operation};
use st7920_lcd::Signal;
use st7920_lcd::bus::{Port, ReadPort};
use st7920_lcd::sim::{HalError, Simulator};

#[derive(Debug)]
pub struct Nack(HalError);

impl i2c::Error for Nack {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

/// A board's schematic.
#[derive(Clone, Copy, Debug)]
pub struct Board {
    /// What P0 to P7 go to.
    pub nets: &'static str,
    pub lit_when: PinState,
}

impl Board {
    pub const COMMON: Self = Self {
        nets: "RS RW E LED DB4 DB5 DB6 DB7",
        lit_when: PinState::High,
    };

    fn pin(self, net: &str) -> usize {
        self.nets.split(' ').position(|name| name == net).unwrap()
    }

    pub fn is_high(self, port: u8, net: &str) -> bool {
        port & (1 << self.pin(net)) != 0
    }

    pub fn is_lit(self, port: u8) -> bool {
        self.lit_when == self.is_high(port, "LED").into()
    }
}

pub struct Backpack {
    board: Board,
    sim: Simulator,
    bit: Duration,
    port: u8,
    /// The bytes of each write.
    pub writes: Arc<Mutex<Vec<Vec<u8>>>>,
}

impl Backpack {
    pub const ADDRESS: u8 = 0x27;

    pub fn new(sim: &Simulator, hz: u32) -> Self {
        Self::on(Board::COMMON, sim, hz)
    }

    /// Creates a backpack that has just powered up. Every pin is high, so the chip sees a read in
    /// progress.
    pub fn on(board: Board, sim: &Simulator, hz: u32) -> Self {
        let mut backpack = Self {
            board,
            sim: sim.clone(),
            bit: Duration::from_secs(1) / hz,
            port: 0,
            writes: Arc::default(),
        };
        backpack.output(u8::MAX).unwrap();
        sim.take_violations();
        backpack
    }

    /// Sets all pins at once. An injected failure is reported only after the pins have changed.
    fn output(&mut self, port: u8) -> Result<(), Nack> {
        self.port = port;
        let result = self.move_pins();
        result
            .map_err(Nack)
            .inspect_err(|_| while self.move_pins().is_err() {})
    }

    fn move_pins(&mut self) -> Result<(), HalError> {
        let is_high = |net| self.board.is_high(self.port, net);
        let data = ["DB7", "DB6", "DB5", "DB4"].into_iter();
        // The expander's highs are weak, and so do not fight the chip.
        match data.fold(0, |nibble, net| 2 * nibble + u8::from(is_high(net))) {
            0x0F => ReadPort::<4>::float(&mut self.sim.port())?,
            nibble => Port::<4>::write(&mut self.sim.port(), nibble)?,
        }
        for (net, line) in [("RS", Signal::Rs), ("RW", Signal::Rw), ("E", Signal::E)] {
            self.sim.pin(line).set_state(is_high(net).into())?;
        }
        Ok(())
    }

    /// Simulates the I2C start condition and the address byte.
    fn begin(&mut self, address: u8, operation: &mut Operation<'_>) -> Vec<u8> {
        assert_eq!(address, Self::ADDRESS);
        self.sim.advance(10 * self.bit);
        match operation {
            Operation::Write(bytes) => {
                self.writes.lock().unwrap().push(bytes.to_vec());
                bytes.to_vec()
            }
            Operation::Read(bytes) => {
                self.sim.advance(9 * self.bit * bytes.len() as u32);
                // If a high level turns the backlight transistor on, the transistor pulls that pin
                // low.
                let pulled = u8::from(self.board.lit_when == PinState::High);
                bytes.fill(self.port & !(pulled << self.board.pin("LED")));
                Vec::new()
            }
        }
    }

    fn take(&mut self, byte: u8) -> Result<(), Nack> {
        self.sim.advance(9 * self.bit);
        self.output(byte)
    }
}

impl i2c::ErrorType for Backpack {
    type Error = Nack;
}

impl i2c::I2c for Backpack {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Nack> {
        embassy_futures::block_on(embedded_hal_async::i2c::I2c::transaction(
            self, address, operations,
        ))
    }
}

/// The async transaction yields before every byte.
impl embedded_hal_async::i2c::I2c for Backpack {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Nack> {
        for operation in operations {
            for byte in self.begin(address, operation) {
                embassy_futures::yield_now().await;
                self.take(byte)?;
            }
        }
        self.sim.advance(self.bit);
        Ok(())
    }
}
