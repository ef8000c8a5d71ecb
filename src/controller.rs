//! The chip, one instruction at a time.

use embedded_hal::digital::OutputPin;

use crate::bus::{Bus, ReadBus};
use crate::charset::Code;
use crate::error::PinError;
use crate::hub::Hub;
use crate::protocol::{Address, Instruction, Status};
use crate::timing::Timing;

/// The unbuffered driver: every instruction and every RAM, in a few dozen bytes.
///
/// It keeps the pace, chooses the instruction set, starts the chip up before its first use, and
/// gets back in step after an error. A call that failed may have been carried out in part or in whole,
/// and a change of graphics or scroll may be completed by the next. Data is not sent again. To repeat a
/// toggle or a relative move, such as `Reverse`, may do it twice.
///
/// ```
/// use st7920_lcd::Controller;
/// use st7920_lcd::instruction::{Address, Instruction, TextLine};
/// # let sim = st7920_lcd::sim::Simulator::serial();
/// # let bus = sim.serial_bus(1_000_000);
///
/// let mut chip = Controller::new(bus);
/// chip.init()?;
/// chip.write(Address::text(TextLine::First, 0)?, b"No framebuffer")?;
/// chip.execute(Instruction::Reverse(TextLine::First))?;
/// # assert_eq!(sim.text()[0], "No framebuffer");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Controller<BUS> {
    pub(crate) hub: Hub<BUS>,
}

impl<BUS> Controller<BUS> {
    /// Takes a bus. No pin moves yet.
    #[inline(always)] // See `St7920::new`.
    pub const fn new(bus: BUS) -> Self {
        Self { hub: Hub::new(bus) }
    }

    /// Replaces [`Timing::DATASHEET`].
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.hub.set_timing(timing);
        self
    }

    /// Gives the bus back. The chip keeps its picture.
    pub fn release(self) -> BUS {
        self.hub.release()
    }
}

impl<BUS: Bus> Controller<BUS> {
    /// Holds RST low through the wait for power. The next call starts the chip up.
    pub fn reset<RST: OutputPin>(&mut self, rst: &mut RST) -> Result<(), PinError<RST::Error>> {
        self.hub.reset(rst)
    }

    /// Starts the chip up from any state: display on, text cleared, graphics off.
    pub fn init(&mut self) -> Result<(), BUS::Error> {
        self.hub.start_up()
    }

    /// Carries out one instruction.
    pub fn execute(&mut self, instruction: Instruction) -> Result<(), BUS::Error> {
        self.hub.execute(instruction)
    }

    /// Writes to RAM, high byte of each word first.
    ///
    /// After each word the address moves as the entry mode says. In graphics RAM it wraps within
    /// its row. Only text may end in mid-word, which is not checked.
    pub fn write(&mut self, address: Address, bytes: &[u8]) -> Result<(), BUS::Error> {
        if bytes.is_empty() {
            return self.execute(Instruction::SetAddress(address));
        }
        self.hub.write(address, bytes)
    }

    /// Writes the result of [`encode!`](crate::encode), or other ROM codes, from a text address on.
    ///
    /// A full-width character or glyph that would start in mid-word gets a space before it. A line
    /// break goes on below `address`, in the next line of RAM. Nothing is clipped. The lower two rows of
    /// 128x64 glass continue the first two lines, so start those with an address of their own.
    ///
    /// ```
    /// use st7920_lcd::instruction::{Address, TextLine};
    /// use st7920_lcd::{charset::GB2312, encode};
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut chip = st7920_lcd::Controller::new(sim.serial_bus(250_000));
    ///
    /// chip.write_codes(Address::text(TextLine::First, 0)?, encode!(GB2312, "温度 21℃"))?;
    /// # assert_eq!(sim.text()[0], "温度 21 ℃");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_codes(&mut self, address: Address, codes: &[Code]) -> Result<(), BUS::Error> {
        self.hub.write_codes(address, codes)
    }
}

/// Reads need a parallel bus with an R/W pin and a [`ReadPort`](crate::bus::ReadPort). On any other
/// bus they do not compile:
///
/// ```compile_fail,E0277
/// # use st7920_lcd::{Controller, sim::Simulator};
/// let mut chip = Controller::new(Simulator::serial().serial_bus(1_000_000));
/// chip.status();
/// ```
///
/// ```compile_fail,E0277
/// # use st7920_lcd::{Controller, Signal, bus::Parallel8, sim::Simulator};
/// # let sim = Simulator::parallel();
/// # let (rs, e, port, delay) = (sim.pin(Signal::Rs), sim.pin(Signal::E), sim.port(), sim.delay());
/// let mut chip = Controller::new(Parallel8::new(rs, e, port, delay));
/// chip.status();
/// ```
///
/// ```
/// # use st7920_lcd::{Controller, Signal, bus::Parallel8, sim::Simulator};
/// # let sim = Simulator::parallel();
/// # let (rs, e, port, delay) = (sim.pin(Signal::Rs), sim.pin(Signal::E), sim.port(), sim.delay());
/// # let rw = sim.pin(Signal::Rw);
/// let mut chip = Controller::new(Parallel8::new(rs, e, port, delay).with_rw(rw));
/// assert_eq!(chip.status()?.address(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<BUS: Bus> Controller<BUS> {
    /// Reads the busy flag and the address counter. It does not wait for the chip to be ready, though
    /// like every call it first finishes any start-up or recovery.
    pub fn status(&mut self) -> Result<Status, BUS::Error>
    where
        BUS: ReadBus,
    {
        self.hub.status()
    }

    /// Fills `bytes` from RAM, in the order of [`write`](Self::write). The dummy read is made for
    /// you.
    pub fn read(&mut self, address: Address, bytes: &mut [u8]) -> Result<(), BUS::Error>
    where
        BUS: ReadBus,
    {
        self.hub.read(address, bytes)
    }
}
