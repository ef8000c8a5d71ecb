//! Low-level access to the chip, one instruction at a time.

use embedded_hal::digital::OutputPin;

use crate::bus::{Bus, LentDelay, ReadBus};
use crate::chip::{Address, Instruction, Status, Timing};
use crate::driver::hub::Hub;
use crate::error::PinError;
use crate::text::charset::Code;

/// The unbuffered driver. It gives access to every instruction and every RAM of the chip, and needs only
/// a few dozen bytes of memory.
///
/// It waits between bytes as the chip requires, switches between the basic and extended instruction sets,
/// initialises the chip before its first use, and resynchronises with the chip after an error.
///
/// A call that failed may have taken effect partly or fully, and the next call may complete an
/// interrupted change of the graphics or scroll setting. Data is never resent. If you retry a toggle
/// or a relative move, such as `Reverse`, it may take effect twice.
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
    /// Creates the driver, without touching any pin.
    #[inline(always)] // Avoids a second copy of the driver on the stack.
    pub const fn new(bus: BUS) -> Self {
        Self { hub: Hub::new(bus) }
    }

    /// Sets the timing. The default is [`Timing::DATASHEET`].
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.hub.restart_with(timing);
        self
    }

    /// Changes the timing of a running driver, as [`St7920::set_timing`](crate::St7920::set_timing)
    /// does.
    pub fn set_timing(&mut self, timing: Timing) {
        self.hub.set_timing(timing);
    }

    /// Lends the bus's delay, as [`St7920::delay`](crate::St7920::delay) does.
    pub fn delay(&mut self) -> LentDelay<'_, BUS> {
        self.hub.delay()
    }

    /// Gives the bus back. The chip keeps its picture.
    pub fn release(self) -> BUS {
        self.hub.release()
    }
}

impl<BUS: Bus> Controller<BUS> {
    /// Resets the chip by holding RST low for as long as the power-on wait of the [`Timing`]. The next
    /// call that sends initialises the chip.
    ///
    /// # Errors
    ///
    /// Returns the RST pin's error. A bus error is reported by the next call that sends.
    pub fn reset<RST: OutputPin>(&mut self, rst: &mut RST) -> Result<(), PinError<RST::Error>> {
        self.hub.reset(rst)
    }

    /// Initialises the chip from any state: display on, text cleared, graphics off.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. The call may have taken effect in part or in full.
    pub fn init(&mut self) -> Result<(), BUS::Error> {
        self.hub.start_up()
    }

    /// Carries out one instruction.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. The call may have taken effect in part or in full.
    pub fn execute(&mut self, instruction: Instruction) -> Result<(), BUS::Error> {
        self.hub.execute(instruction)
    }

    /// Writes to RAM, high byte of each word first.
    ///
    /// After each 16-bit word the address advances according to the entry mode. In graphics RAM the
    /// address wraps within its row. `bytes` may have an odd length only for text RAM, but this is not
    /// checked.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. The call may have taken effect in part or in full.
    pub fn write(&mut self, address: Address, bytes: &[u8]) -> Result<(), BUS::Error> {
        if bytes.is_empty() {
            return self.execute(Instruction::SetAddress(address));
        }
        self.hub.write(address, bytes)
    }

    /// Writes the result of [`encode!`](crate::encode), or other ROM codes, starting at a text address.
    ///
    /// A space is inserted before a full-width character or glyph that would start in the middle of
    /// a 16-bit word. After a line break, the text continues below `address`, in the next line of
    /// RAM. Nothing is clipped. On a 128x64 panel the lower two rows are the second halves of the
    /// first two RAM lines, so write those rows with separate calls and their own addresses.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. The call may have taken effect in part or in full.
    ///
    /// # Examples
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
    /// Reads the busy flag and the address counter, without waiting for the chip to be ready. Like every
    /// call that sends, it first finishes any pending start-up or error recovery.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. The call may have taken effect in part or in full.
    pub fn status(&mut self) -> Result<Status, BUS::Error>
    where
        BUS: ReadBus,
    {
        self.hub.status()
    }

    /// Fills `bytes` from RAM, in the same order as [`write`](Self::write). The driver performs the
    /// dummy read that the chip needs after an address is set.
    ///
    /// # Errors
    ///
    /// Returns the bus's error. The call may have taken effect in part or in full.
    pub fn read(&mut self, address: Address, bytes: &mut [u8]) -> Result<(), BUS::Error>
    where
        BUS: ReadBus,
    {
        self.hub.read(address, bytes)
    }
}
